"""exactapprox supnorm"""

from typing import Any

import click

from . import options


@click.command(cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@options.digits
@options.timeout
@options.plot
@options.table_output
def supnorm(function: str, plot: str | None, as_json: bool, output: str | None, **problem: Any) -> None:
    """The maximum of |FUNCTION| over an interval.

    \b
    Example:
      exactapprox supnorm "sin(x)/x - (1 - x^2/6)" --interval 0 pi/4 --digits 20
    """
    from .. import supnorm, tables
    from ..output.report import supnorm_report

    result = supnorm(function, **problem)
    table = tables.from_result(result)
    options.emit(table, lambda: supnorm_report(table), as_json, output)
    if plot:
        result.plot(plot)
