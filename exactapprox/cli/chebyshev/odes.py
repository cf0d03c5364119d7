"""exactapprox ode and tau"""

from typing import Any

import click

from .. import options
from . import shared

_conditions = click.option(
    "--condition", "conditions", multiple=True, metavar="EQUATION", help='Such as "y\'(0) = 1"; once for each.'
)


@click.command(cls=options.FormulaCommand)
@click.argument("equation")
@options.interval
@_conditions
@options.degree
@options.tolerance
@options.digits
@shared.polynomial_output
def ode(equation: str, **given: Any) -> None:
    """The Chebyshev series of the solution of a linear differential equation, by Clenshaw's method.

    \b
    Examples:
      exactapprox ode "y'' + y = 0" --interval 0 1 --condition "y(0) = 0" --condition "y'(0) = 1"
      exactapprox ode "2x u'' + (3 - 2ix) u' = i u" --interval -1 1 --condition "u(0) = sqrt(2/pi)" --degree 8
    """
    from ...methods.chebyshev import chebyshev_from_ode

    def notes(result: Any) -> list[str]:
        relation = result.recurrence
        return [f"recurrence: {relation.lhs} = {relation.rhs}", f"run backwards from k = {result.start_index}"]

    output = shared.Output.taken_from(given)
    output.polynomial("Chebyshev series of degree {degree}", lambda: chebyshev_from_ode(equation, **given), notes)


@click.command(cls=options.FormulaCommand)
@click.argument("equation")
@options.interval
@_conditions
@shared.required_degree
@options.digits
@options.exact
@shared.polynomial_output
def tau(equation: str, **given: Any) -> None:
    """A polynomial that nearly solves a linear differential equation, by Lanczos's tau method.

    \b
    Example:
      exactapprox tau "y' = y" --interval 0 1 --condition "y(0) = 1" --degree 4 --basis monomial
    """
    from ...methods.chebyshev import tau_method

    output = shared.Output.taken_from(given)
    output.polynomial("tau solution of degree {degree}", lambda: tau_method(equation, **given))
