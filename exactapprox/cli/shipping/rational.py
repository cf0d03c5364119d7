"""exactapprox rational-minimax, and exactapprox pade"""

from typing import Any

import click

from ...arithmetic.clock import time_limit
from .. import options
from . import shared

_type = click.option(
    "--type", nargs=2, type=int, required=True, metavar="M N", help="The degrees of the numerator and the denominator."
)
_roots = click.option("--roots", is_flag=True, help="Also give the zeros, the poles and the partial fractions.")


@click.command("rational-minimax", cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@_type
@options.relative
@options.weight
@_roots
@options.digits
@options.timeout
@options.plot
@options.table_output
def rational_minimax(function: str, **given: Any) -> None:
    """The rational function with the least maximum error.

    One end of the interval may be oo or -oo.

    \b
    Examples:
      exactapprox rational-minimax "sqrt(x)" --interval 0 1 --type 4 4 --digits 30
      exactapprox rational-minimax "exp(x)" --interval -oo 0 --type 14 14 --roots
    """
    from ...methods import rational
    from ...output.shipping_report import rational_report

    problem, outputs = shared.split(given)
    with time_limit(outputs["timeout"]):
        result = rational.rational_minimax(function, **problem)
        shared.finish(result, rational_report, result._statement.common.named.name, outputs)


@click.command(cls=options.FormulaCommand)
@click.argument("function", required=False)
@click.option("--series", metavar="C,C,...", help="Taylor coefficients, in place of a function.")
@_type
@click.option("--at", default="0", metavar="NUMBER", help="The point of expansion; 0 by default.")
@_roots
@options.digits
@options.exact
@options.timeout
@options.plot
@options.table_output
def pade(function: str | None, series: str | None, type: tuple[int, int], **given: Any) -> None:
    """The Padé approximant of a function or of a power series.

    \b
    Examples:
      exactapprox pade "tan(x)" --type 5 4
      exactapprox pade --series 1,1,1/2,1/6 --type 1 2 --digits 20
    """
    if (function is None) == (series is None):
        raise click.UsageError("give either a function or --series")
    from ...methods import rational
    from ...output.shipping_report import pade_report

    problem, outputs = shared.split(given)
    with time_limit(outputs["timeout"]):
        result = rational.pade(options.listed(series) if function is None else function, *type, **problem)
        shared.finish(result, pade_report, str(result._variable or "x"), outputs)
