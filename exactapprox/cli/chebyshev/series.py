"""exactapprox chebyshev, closed-form, modified-interpolation and compare"""

from typing import Any

import click

from .. import options
from . import shared


@click.command(cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@options.degree
@options.tolerance
@options.digits
@options.exact
@shared.polynomial_output
def chebyshev(function: str, **given: Any) -> None:
    """The first terms of the true Chebyshev series, with a bound on the rest.

    \b
    Examples:
      exactapprox chebyshev "exp(x)" --interval -1 1 --degree 20 --digits 30
      exactapprox chebyshev "atan(x)/x" --interval -1 1 --tolerance 1e-8
    """
    from ...methods.chebyshev import chebyshev_series

    output = shared.Output.taken_from(given)
    output.polynomial("Chebyshev series of degree {degree}", lambda: chebyshev_series(function, **given))


@click.command(cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@click.option("--variable", metavar="NAME", help="The variable, if it is not x; other names are parameters.")
@click.option("--steps", is_flag=True, help="Show the derivation.")
@options.timeout
@options.plot
@options.table_output
def closed_form(function: str, steps: bool, **given: Any) -> None:
    """The Chebyshev coefficients as a formula in k.

    \b
    Examples:
      exactapprox closed-form "atan(x)" --interval -1 1
      exactapprox closed-form "1/(a - x)" --interval -1 1 --steps
    """
    from ...methods.chebyshev import chebyshev_closed_form
    from ...output.chebyshev_report import heading

    output = shared.Output.taken_from(given)
    if steps and output.as_json:
        raise click.UsageError("--steps is for reading, and is no part of a table: leave out --json")

    def report(result: Any, table: Any) -> str:
        derivation = ["", *result.steps] if steps else []
        return "\n".join([*heading("coefficients c[k] of T_k", table), "", str(result), *derivation])

    output.deliver(lambda: chebyshev_closed_form(function, **given), report)


@click.command(cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@shared.required_degree
@options.digits
@options.exact
@shared.polynomial_output
def modified_interpolation(function: str, **given: Any) -> None:
    """A near-minimax polynomial, whose error is level at the extrema of T_(n+1).

    \b
    Example:
      exactapprox modified-interpolation "4 ln((x+3)/4) / (x-1)" --interval -1 1 --degree 4
    """
    from ...methods.chebyshev import modified_interpolation

    output = shared.Output.taken_from(given)
    output.polynomial("modified interpolant of degree {degree}", lambda: modified_interpolation(function, **given))


@click.command(cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@shared.required_degree
@options.digits
@options.timeout
@options.plot
@options.table_output
def compare(function: str, **given: Any) -> None:
    """The errors of three near-minimax polynomials, beside the minimax error.

    \b
    Example:
      exactapprox compare "exp(x)" --interval -1 1 --degree 5 --digits 6
    """
    from ...methods.chebyshev import compare_approximations
    from ...output.chebyshev_report import heading
    from ...output.report import zero_notes

    def report(result: Any, table: Any) -> str:
        meaning = "ratio: the distance from the minimax polynomial, over the minimax error"
        title = f"approximations of degree {given['degree']}"
        return "\n".join([*heading(title, table), "", str(result), "", meaning, *zero_notes(table)])

    shared.Output.taken_from(given).deliver(lambda: compare_approximations(function, **given), report)
