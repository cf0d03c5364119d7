"""exactapprox finite-difference and boundary-value"""

from typing import Any

import click

from .. import options
from . import inputs


def _weights(report: Any) -> None:
    table, problem = report.table, report.table["problem"]
    title = (
        f"weights, to be divided by h^{problem['derivative']}"
        if problem["spacing"] == "1" and problem["derivative"]
        else "weights"
    )
    report.section(title, problem["stencil"], table["weights"])
    if order := table["order"]:
        report.line(
            f"leading error term: {report.number(table['error_coefficient'])} "
            f"h^{order} f^({problem['derivative'] + order})"
        )


@click.command("finite-difference")
@click.option("--derivative", type=int, required=True, help="The order of the derivative.")
@click.option("--stencil", required=True, metavar="S,S,...", help="The points, in units of the spacing h.")
@click.option(
    "--point", default="0", metavar="X", help="Where the derivative is taken, in the same units; 0 by default."
)
@click.option("--spacing", default="1", metavar="H", help="A value for h.")
@inputs.precision_and_output
def finite_difference(**given: Any) -> None:
    """The weights of a finite-difference formula, its order and its leading error term.

    \b
    Example:
      exactapprox finite-difference --derivative 2 --stencil -2,-1,0,1,2
    """
    from ...methods.differences import finite_difference

    job = inputs.Job(given)
    with job.running("finite-difference"):
        stencil = options.listed(given["stencil"])
        result = finite_difference(
            given["derivative"], stencil, at=given["point"], spacing=given["spacing"], **job.precision
        )
        job.finish(result, f"finite difference {result._summary()}", _weights)


def _condition(side: str) -> inputs.Decorator:
    meaning = f"At the {side} end: dirichlet,U or neumann,SLOPE or A,B,C for A u + B u' = C; u = 0 by default."
    return click.option(f"--{side}", default="dirichlet,0", metavar="CONDITION", help=meaning)


def _values(report: Any) -> None:
    report.grid("solution", ["x", "u"], list(zip(report.table["points"], report.table["values"], strict=True)))


@click.command("boundary-value", cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@click.option("--steps", type=int, required=True, help="The number of equal steps.")
@_condition("left")
@_condition("right")
@click.option("--order", type=int, default=2, help="The order of the formula for u' at an end: 1, or 2 by default.")
@inputs.precision_and_output
def boundary_value(**given: Any) -> None:
    """The finite-difference solution of -u'' = FUNCTION.

    \b
    Example:
      exactapprox boundary-value "cos(pi x/2)" --interval 0 1 --steps 8 --left neumann,0
    """
    from ...methods.differences import boundary_value

    job = inputs.Job(given)
    with job.running("boundary-value"):
        ends: dict[str, Any] = {side: options.listed(given[side]) for side in ("left", "right")}
        result = boundary_value(
            given["function"], given["interval"], given["steps"], order=given["order"], **ends, **job.precision
        )
        job.finish(result, f"solution of -u'' = {result._statement['function'].text()} {result._summary()}", _values)
