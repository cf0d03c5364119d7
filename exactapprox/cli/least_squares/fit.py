"""exactapprox fit"""

from typing import Any

import click

from .. import options
from ..interpolation import inputs


@click.command()
@click.argument("file")
@options.degree
@inputs.terms
@click.option("--norm", type=click.Choice(["l2", "max"]), default="l2", help="Least squares, or the least maximum.")
@click.option("--weights", metavar="COLUMN", help="The column of weights.")
@inputs.data_options
@click.option("--start", metavar="X,X,...", help="The points from which the exchange starts.")
@click.option("--cycles", is_flag=True, help="Show each cycle of the exchange.")
@options.basis
@inputs.precision_and_output
def fit(**given: Any) -> None:
    """The polynomial that best fits the data of a file; - is standard input.

    \b
    Examples:
      exactapprox fit data.csv --degree 3 --digits 15
      exactapprox fit data.csv --degree 3 --norm max --cycles
      exactapprox fit data.csv --x time --y height --term 1 --term "sin(x)"
    """
    from ...methods.least_squares import fit, fit_in_basis

    _check(given)
    job = inputs.Job(given)
    with job.running("fit"):
        roles = {role: given[role] for role in ("x", "y", "weights") if role != "weights" or given[role] is not None}
        xs, ys, *weights = job.read(**roles)
        shared = {"weights": weights[0] if weights else None, **job.precision}
        if given["terms"]:
            result: Any = fit_in_basis(xs, ys, given["terms"], **shared)
        else:
            result = fit(xs, ys, given["degree"], norm=given["norm"], start=_rows(xs, given["start"]), **shared)
        job.finish(result, f"fit {result._summary()}", lambda report: _fill(report, result, given["cycles"]))


def _check(given: dict[str, Any]) -> None:
    if (given["degree"] is None) == (not given["terms"]):
        raise click.UsageError("give --degree, or a basis with --term, but not both")
    if given["norm"] == "max" and given["terms"]:
        raise click.UsageError("--norm max fits polynomials only; give --degree")
    if given["norm"] != "max" and (given["cycles"] or given["start"]):
        raise click.UsageError("--cycles and --start belong to the exchange; add --norm max")
    if given["cycles"] and given["as_json"]:
        raise click.UsageError("--cycles is for reading, and is no part of a table: leave out --json")


def _rows(xs: list[Any], start: str | None) -> list[int] | None:
    from ...functions.givens import read_givens

    if start is None:
        return None
    points = read_givens(options.listed(start), "--start")
    if not all(point in xs for point in points):
        raise click.UsageError("each point of --start must be an x of the data")
    return [xs.index(point) for point in points]


def _fill(report: Any, result: Any, shows_cycles: bool) -> None:
    report.coefficients()
    xs = report.table["problem"]["x"]

    def places(rows: list[int]) -> str:
        return f"x = {', '.join(xs[row] for row in rows)} (rows {', '.join(map(str, rows))})"

    for number, (rows, numbers) in enumerate(result._cycles() if shows_cycles else (), 1):
        labels = [*(f"x^{k}" for k in range(len(numbers) - 1)), "level"]
        report.section(f"cycle {number}, at {places(rows)}", labels, [str(value) for value in numbers])
    if rows := report.table.get("rows"):
        report.line(f"the residual alternates at {places(rows)}")
