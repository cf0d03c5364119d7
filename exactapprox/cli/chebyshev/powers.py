"""exactapprox rearrange, rearrangement-matrix and economize"""

from typing import Any

import click

from .. import options
from . import shared

_coefficients = click.option("--coefficients", metavar="C,C,...", help="Those of the powers of x, ascending.")


def _one_of(formula: str | None, coefficients: str | None) -> Any:
    if (formula is None) == (coefficients is None):
        raise click.UsageError("give either a formula or --coefficients")
    return options.listed(coefficients) if formula is None else formula


@click.command(cls=options.FormulaCommand)
@click.argument("series", required=False)
@_coefficients
@options.interval
@options.degree
@click.option("--first-k", "start", type=int, default=0, help="The k from which a general term is summed.")
@click.option(
    "--acceleration",
    type=click.Choice(["auto", "none", "euler", "wynn", "levin"]),
    default="auto",
    help="How to sum a series that converges slowly.",
)
@options.digits
@options.exact
@shared.polynomial_output
def rearrange(series: str | None, coefficients: str | None, **given: Any) -> None:
    """A power series as a Chebyshev series. SERIES is a function, or a general term in k and x.

    \b
    Examples:
      exactapprox rearrange --coefficients 1,0,1/2 --interval -1 1
      exactapprox rearrange "(-1)^k x^(2k+1) / (2k+1)" --interval -1 1 --degree 9
    """
    from ...methods.chebyshev import chebyshev_from_power_series

    source, output = _one_of(series, coefficients), shared.Output.taken_from(given)
    output.polynomial(
        "rearranged series of degree {degree}",
        lambda: chebyshev_from_power_series(source, **given),
        lambda result: [f"acceleration: {result.acceleration}"] if series else [],
    )


@click.command()
@click.argument("size", type=int)
@click.option("--shifted", is_flag=True, help="The matrix for [0, 1], and not that for [-1, 1].")
@options.timeout
@options.table_output
def rearrangement_matrix(size: int, **given: Any) -> None:
    """The matrix from the scaled coefficients of a power series to the primed Chebyshev ones.

    \b
    Example:
      exactapprox rearrangement-matrix 6 --shifted
    """
    from ...methods.chebyshev.power.api import RearrangementMatrix

    def report(_: Any, table: Any) -> str:
        widths = [max(map(len, entries)) for entries in zip(*table["rows"], strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in table["rows"])

    shared.Output.taken_from(given).deliver(lambda: RearrangementMatrix(size, **given), report)


@click.command(cls=options.FormulaCommand)
@click.argument("polynomial", required=False)
@_coefficients
@options.interval
@options.degree
@options.tolerance
@options.digits
@options.exact
@shared.polynomial_output
def economize(polynomial: str | None, coefficients: str | None, **given: Any) -> None:
    """Lower the degree of a polynomial, by leaving out its last Chebyshev terms.

    \b
    Example:
      exactapprox economize "1 + x + x^2/2 + x^3/6 + x^4/24" --interval -1 1 --tolerance 0.01 --basis monomial
    """
    from ...methods.chebyshev import economize

    source, output = _one_of(polynomial, coefficients), shared.Output.taken_from(given)
    output.polynomial("economized polynomial of degree {degree}", lambda: economize(source, **given))
