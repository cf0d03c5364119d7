"""exactapprox spline and bspline"""

from typing import Any

import click

from .. import options
from . import inputs

_ENDS = click.Choice(["natural", "complete", "not-a-knot", "periodic"])


def _end(side: str) -> inputs.Decorator:
    return click.option(
        f"--{side}-derivative",
        side,
        type=(int, str),
        multiple=True,
        metavar="K VALUE",
        help=f"The K-th derivative at the {side} end; repeat it.",
    )


def _pieces(report: Any) -> None:
    table = report.table
    heads = ["from", "to", *(f"t^{k}" for k in range(table["degree"] + 1))]
    rows = zip(table["breakpoints"], table["breakpoints"][1:], table["coefficients"], strict=False)
    report.grid("pieces, in powers of t = x - from", heads, [[lo, hi, *numbers] for lo, hi, numbers in rows])


@click.command()
@inputs.file_or_function
@click.option("--degree", type=int, default=3, help="The degree of the pieces; 3 by default.")
@click.option("--ends", type=_ENDS, help="The end conditions; natural by default.")
@_end("left")
@_end("right")
@click.option("--slopes", metavar="COLUMN", help="The column of first derivatives, for a piecewise cubic Hermite.")
@click.option("--hermite", is_flag=True, help="With --function: the piecewise cubic with its values and slopes.")
@inputs.error
@inputs.precision_and_output
def spline(**given: Any) -> None:
    """The spline through the points of a file, or of a function.

    \b
    Examples:
      exactapprox spline data.csv --ends not-a-knot --digits 20 --plot spline.png
      exactapprox spline data.csv --left-derivative 1 0 --right-derivative 2 1/2
    """
    from ...methods.interpolation import cubic_hermite, spline

    is_hermite, has_derivatives = given["hermite"] or given["slopes"] is not None, given["left"] or given["right"]
    if sum(map(bool, (is_hermite, has_derivatives, given["ends"]))) > 1 or (is_hermite and given["degree"] != 3):
        raise click.UsageError("choose one: --ends, derivatives at the ends, or a cubic with --slopes or --hermite")
    if given["interval"] and given["count"] is None:
        raise click.UsageError("a spline spans its nodes, so --interval goes with --count only")
    job = inputs.Job(given)
    with job.running("spline"):
        xs, ys, slopes = job.points("equispaced", slopes=given["slopes"])
        if is_hermite:
            result: Any = cubic_hermite(xs, ys, slopes, **job.precision)
        else:
            ends = (given["left"], given["right"]) if has_derivatives else given["ends"] or "natural"
            result = spline(xs, ys, given["degree"], ends=ends, **job.precision)
        job.finish(
            result,
            f"{'Hermite interpolant' if is_hermite else 'spline'} {result._summary()}",
            _pieces,
            error=given["error"],
        )


@click.command()
@click.option("--knots", required=True, metavar="X,X,...", help="Ascending knots, which may repeat.")
@click.option("--coefficients", default="1", metavar="C,C,...", help="For a sum of B-splines; one B-spline by default.")
@inputs.precision_and_output
def bspline(**given: Any) -> None:
    """The pieces of a B-spline, or of a sum of them.

    \b
    Example:
      exactapprox bspline --knots 0,1,3,4,7
    """
    from ...methods.interpolation import bspline

    job = inputs.Job(given)
    with job.running("bspline"):
        result = bspline(options.listed(given["knots"]), options.listed(given["coefficients"]), **job.precision)
        job.finish(result, f"B-spline {result._summary()}", _pieces)
