"""exactapprox interpolate, hermite, birkhoff and taylor"""

from typing import Any

import click

from .. import options
from . import inputs


def _basis(*more: str) -> inputs.Decorator:
    choices = click.Choice(["monomial", "chebyshev", "legendre", *more])
    return click.option(
        "--basis",
        type=choices,
        default="monomial",
        help="Give the coefficients in this basis; a table has the monomial ones too.",
    )


_bound = click.option("--bound", is_flag=True, help="With a function: give the classical bound on the remainder.")
_differences = click.option("--differences", is_flag=True, help="Give the table of divided differences.")


def _fill(report: Any) -> None:
    table = report.coefficients().table
    if "barycentric_weights" in table:
        report.section("barycentric weights", table["problem"]["x"], table["barycentric_weights"])
    if columns := table.get("divided_differences"):
        rows = [[column[j] for column in columns[: len(columns) - j]] for j in range(len(columns))]
        report.grid("divided differences", [f"order {k}" for k in range(len(columns))], rows)


@click.command()
@inputs.file_or_function
@inputs.terms
@_basis("newton", "lagrange")
@_differences
@inputs.error
@_bound
@click.option("--lebesgue", is_flag=True, help="Give the Lebesgue constant also for more than 200 nodes.")
@click.option("--condition", is_flag=True, help="Give the condition number of the basis at the nodes.")
@inputs.precision_and_output
def interpolate(**given: Any) -> None:
    """The polynomial through the points of a file, or of a function.

    \b
    Examples:
      exactapprox interpolate data.csv --basis newton
      exactapprox interpolate --function "1/(1+25x^2)" --nodes chebyshev2 --count 21 --interval -1 1 --error
    """
    from ...methods.interpolation import interpolate, interpolate_in_basis

    job = inputs.Job(given)
    with job.running("interpolate"):
        xs, ys = job.points("chebyshev2")
        if given["terms"]:
            result: Any = interpolate_in_basis(xs, ys, given["terms"], **job.precision)
        else:
            result = interpolate(xs, ys, interval=given["interval"], **job.precision)
        measures = {"lebesgue_constant": given["lebesgue"], "condition_number": given["condition"]}
        job.finish(result, f"interpolant {result._summary()}", _fill, **measures, **_measures(given))


def _measures(given: dict[str, Any]) -> dict[str, bool]:
    return {
        "error": given["error"],
        "remainder_bound": given["bound"],
        "divided_differences": given.get("differences", False),
    }


@click.command()
@inputs.file_or_function
@click.option("--slopes", metavar="COLUMN", help="The column of first derivatives.")
@click.option("--order", type=int, help="With --function: match its derivatives up to this order; 1 by default.")
@click.option("--fejer", is_flag=True, help="Make the slope 0 at every node.")
@_basis("newton")
@_differences
@inputs.error
@_bound
@inputs.precision_and_output
def hermite(**given: Any) -> None:
    """The polynomial that matches values and derivatives.

    \b
    Examples:
      exactapprox hermite data.csv --slopes dy
      exactapprox hermite --function "exp(x)" --nodes 0,1 --order 2 --bound
    """
    from ...methods.interpolation import hermite_fejer, hermite_interpolate

    if sum([given["slopes"] is not None, given["order"] is not None, given["fejer"]]) > 1:
        raise click.UsageError("give only one of --slopes, --order and --fejer")
    if given["file"] is not None and given["slopes"] is None and not given["fejer"]:
        raise click.UsageError("name the column of the derivatives with --slopes, or give --fejer")
    job = inputs.Job(given)
    with job.running("hermite"):
        xs, ys, slopes = job.points("chebyshev1", slopes=given["slopes"])
        shared = {"interval": given["interval"], **job.precision}
        if given["fejer"]:
            result = hermite_fejer(xs, ys, **shared)
        else:
            result = hermite_interpolate(xs, ys, *[slopes] * bool(slopes), order=given["order"], **shared)
        job.finish(result, f"Hermite interpolant {result._summary()}", _fill, **_measures(given))


@click.command()
@click.option(
    "--match",
    "conditions",
    type=(str, int, str),
    multiple=True,
    required=True,
    metavar="X K VALUE",
    help="The K-th derivative at X is VALUE; repeat it.",
)
@click.option("--degree", type=int, help="The degree of the polynomial; one less than the conditions by default.")
@options.basis
@inputs.precision_and_output
def birkhoff(**given: Any) -> None:
    """The polynomial with any derivatives at any points, if there is just one.

    \b
    Example:
      exactapprox birkhoff --match 0 0 1 --match 1 1 0 --match 0 2 4
    """
    from ...methods.interpolation import hermite_birkhoff

    job = inputs.Job(given)
    with job.running("birkhoff"):
        result = hermite_birkhoff(given["conditions"], degree=given["degree"], **job.precision)
        job.finish(result, f"Birkhoff interpolant {result._summary()}", _fill)


@click.command(cls=options.FormulaCommand)
@click.argument("function")
@click.option("--point", default="0", metavar="X", help="The point about which to expand; 0 by default.")
@click.option("--degree", type=int, required=True, help="The degree of the polynomial.")
@inputs.optional_interval
@_basis("newton")
@inputs.error
@inputs.precision_and_output
def taylor(**given: Any) -> None:
    """The Taylor polynomial and, with --interval, a proved bound on its remainder there.

    \b
    --basis newton gives the powers of x minus the point.
    Example:
      exactapprox taylor "sin x" --degree 7 --interval 0 pi/4 --exact
    """
    from ...methods.interpolation import taylor

    job = inputs.Job(given)
    with job.running("taylor"):
        result = taylor(given["function"], given["point"], given["degree"], interval=given["interval"], **job.precision)
        title = f"Taylor polynomial about {given['point']} {result._summary()}"
        job.finish(result, title, _fill, error=given["error"], remainder_bound=given["interval"] is not None)
