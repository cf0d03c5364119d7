"""exactapprox minimax"""

from typing import Any

import click

from . import options


@click.command(cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@options.degree
@options.powers
@options.fixed
@options.tolerance
@options.relative
@options.weight
@click.option("--start", metavar="X,X,...", help="The points from which the exchange starts.")
@click.option("--cycles", is_flag=True, help="Show each cycle of the exchange.")
@options.digits
@options.exact
@options.basis
@options.timeout
@options.plot
@options.plot_convergence
@options.table_output
def minimax(
    function: str,
    start: str | None,
    cycles: bool,
    basis: str,
    plot: str | None,
    plot_convergence: str | None,
    as_json: bool,
    output: str | None,
    **problem: Any,
) -> None:
    """The polynomial with the least maximum error.

    \b
    Examples:
      exactapprox minimax "exp(x)" --interval 0 1 --degree 5 --digits 50
      exactapprox minimax "sin x" --interval -pi/4 pi/4 --fixed x --powers 3,5,7 --relative
    """
    from .. import minimax, tables
    from ..output.report import cycles_report, minimax_report

    if cycles and as_json:
        raise click.UsageError("--cycles is for reading, and is no part of a table: leave out --json")
    result = minimax(function, start=options.listed(start), **problem)
    table = tables.from_result(result, basis=basis)

    def report() -> str:
        text = minimax_report(table, result._statement.named.name, result.notes)
        return f"{text}\n{cycles_report(result.cycles, result.digits or 15)}" if cycles else text

    options.emit(table, report, as_json, output)
    if plot:
        result.plot(plot)
    if plot_convergence:
        result.plot_convergence(plot_convergence, timeout=problem["timeout"])
