"""exactapprox chebyshev-polynomial, chebyshev-sum and clenshaw"""

from typing import Any

import click

from .. import options
from . import shared

_OPERATIONS = {"derivative": "derivative", "integral": "integral", "times-x": "times_x", "over-x": "divided_by_x"}


@click.command(cls=options.FormulaCommand)
@click.argument("degree", type=int)
@shared.unit_interval
@options.digits
@shared.polynomial_output
def chebyshev_polynomial(degree: int, **given: Any) -> None:
    """T_DEGREE on an interval, with its zeros and extrema; exact unless digits are asked for.

    \b
    Example:
      exactapprox chebyshev-polynomial 4 --interval 0 1 --basis monomial --at 2
    """
    from ...methods.chebyshev import chebyshev_polynomial

    shared.Output.taken_from(given).polynomial("T_{degree}", lambda: chebyshev_polynomial(degree, **given))


@click.command(cls=options.FormulaCommand)
@click.argument("coefficients")
@shared.unit_interval
@shared.primed
@click.option("--times", multiple=True, metavar="C,C,...", help="Multiply by the sum with these coefficients.")
@click.option(
    "--apply", "operations", multiple=True, type=click.Choice(list(_OPERATIONS)), help="Then do this; may be repeated."
)
@options.digits
@options.exact
@shared.polynomial_output
def chebyshev_sum(coefficients: str, times: tuple[str, ...], operations: tuple[str, ...], **given: Any) -> None:
    """Arithmetic on the sum of c_k T_k, and its change of basis. COEFFICIENTS are the c_k.

    \b
    Example:
      exactapprox chebyshev-sum 1,0,1/2 --times 0,1 --apply integral --basis monomial
    """
    from ...methods.chebyshev import chebyshev_sum

    output, interval = shared.Output.taken_from(given), given.pop("interval")

    def solve() -> Any:
        primed = given.pop("primed")
        first, *others = (
            chebyshev_sum(options.listed(c), interval, primed=primed, exact=True) for c in (coefficients, *times)
        )
        for other in others:
            first *= other
        for operation in operations:
            first = getattr(first, _OPERATIONS[operation])()
        return chebyshev_sum(first.coefficients("chebyshev"), interval, **given)

    output.polynomial("Chebyshev sum of degree {degree}", solve)


@click.command(cls=options.FormulaCommand)
@click.argument("coefficients")
@click.option("--at", required=True, metavar="X,X,...", help="The points.")
@click.option(
    "--form",
    type=click.Choice(["full", "even", "odd", "shifted"]),
    default="full",
    help="Coefficient k is that of T_k, T_2k, T_(2k+1) or T*_k.",
)
@shared.primed
@options.digits
@options.exact
@options.timeout
@options.table_output
def clenshaw(coefficients: str, at: str, **given: Any) -> None:
    """The values of a Chebyshev sum, by Clenshaw's recurrence.

    \b
    Example:
      exactapprox clenshaw 1,1/2,1/4 --form odd --at 1/3,2
    """
    from ...methods.chebyshev.polynomials import SumValues

    shared.Output.taken_from(given).deliver(
        lambda: SumValues(options.listed(coefficients), options.listed(at), **given),
        lambda _, table: "\n".join(table["values"]),
    )
