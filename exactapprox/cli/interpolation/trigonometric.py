"""exactapprox trigonometric"""

from typing import Any

import click

from . import inputs


@click.command()
@click.argument("file", required=False)
@click.option("--function", metavar="FUNCTION", help="Take the values from this function, and not from a file.")
@click.option("--count", type=int, help="The number of points at which the function is taken.")
@inputs.optional_interval
@inputs.data_options
@click.option("--complex", "is_complex", is_flag=True, help="Show the coefficients of exp(ikwx).")
@inputs.precision_and_output
def trigonometric(**given: Any) -> None:
    """The trigonometric polynomial through equispaced values over one period.

    The values leave out the period's right end. A file gives x and y; with --interval only y is read, in the order of
    the file. For a function the interval is 0 to 2 pi by default.

    \b
    Examples:
      exactapprox trigonometric --function "exp(sin x)" --count 9
      exactapprox trigonometric tides.csv --y height --interval 0 24
    """
    from ...methods.interpolation import trigonometric_interpolate

    job = inputs.Job(given)
    job.check_source()
    with job.running("trigonometric"):
        ys, interval = given["function"], given["interval"] or (0, "2*pi")
        if given["file"] is not None and given["interval"]:
            if given["x"] is not None:
                raise click.UsageError("--interval places the values, so leave out --x")
            (ys,) = job.read(y=given["y"])
        elif given["file"] is not None:
            xs, ys = job.read(x=given["x"], y=given["y"])
            interval = _period(xs)
        result = trigonometric_interpolate(ys, interval, count=given["count"], **job.precision)
        job.finish(result, f"trigonometric interpolant {result._summary()}", _complex if given["is_complex"] else _real)


def _period(xs: list[Any]) -> tuple[Any, Any]:
    from ...methods.interpolation.points import BadPoints

    step = xs[1] - xs[0] if xs[1:] else 0
    if uneven := [j for j in range(len(xs)) if not step or xs[j] != xs[0] + j * step]:
        raise BadPoints(
            "the x must be exactly equispaced; if they are rounded, give the period with --interval", uneven[0]
        )
    return xs[0], xs[-1] + step


def _real(report: Any) -> None:
    rows = enumerate(zip(report.table["cosine_coefficients"], report.table["sine_coefficients"], strict=True))
    report.grid(
        "coefficients, for w = 2 pi / period", ["k", "cos(kwx)", "sin(kwx)"], [[str(k), *row] for k, row in rows]
    )


def _complex(report: Any) -> None:
    rows = enumerate(
        zip(report.table["real_parts"], report.table["imaginary_parts"], strict=True), -report.table["degree"]
    )
    report.grid(
        "coefficients of exp(ikwx), for w = 2 pi / period",
        ["k", "real", "imaginary"],
        [[str(k), *row] for k, row in rows],
    )
