"""exactapprox minimax"""

from typing import Any

import click

from . import options


def _powers(_context: click.Context, _option: click.Parameter, text: str | None) -> list[int] | None:
    try:
        return None if text is None else [int(item) for item in options.listed(text) or ()]
    except ValueError:
        raise click.BadParameter("give whole numbers, such as 1,3,5") from None


@click.command(cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@click.option("--degree", type=int, help="The degree of the polynomial.")
@click.option("--powers", metavar="K,K,...", callback=_powers, help="Use only these powers of x.")
@click.option("--fixed", metavar="POLYNOMIAL", help="A part of the polynomial that is given.")
@click.option("--tolerance", metavar="NUMBER", help="Find the least degree that reaches this error.")
@click.option("--relative", is_flag=True, help="Minimize the relative error.")
@click.option("--weight", metavar="FUNCTION", help="Minimize the error times this weight.")
@click.option("--start", metavar="X,X,...", help="The points from which the exchange starts.")
@click.option("--cycles", is_flag=True, help="Show each cycle of the exchange.")
@options.digits
@options.exact
@options.basis
@options.timeout
@options.plot
@options.table_output
def minimax(
    function: str,
    start: str | None,
    cycles: bool,
    basis: str,
    plot: str | None,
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
