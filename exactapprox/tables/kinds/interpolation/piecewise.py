"""Tables of splines and other piecewise interpolants."""

from typing import Any

from ....methods.interpolation.bsplines import BSpline, bspline
from ....methods.interpolation.piecewise import CubicHermite, cubic_hermite
from ....methods.interpolation.splines import Spline, spline
from ...fields import Problem
from ..stated import DATA, of_data, stated_kind, with_rows


def _results_of(result: Any, problem: Problem) -> dict[str, Any]:
    groups: dict[str, Any] = {"breakpoints": result._given_numbers(result._breaks)}
    if not isinstance(result, BSpline):
        groups["bending_energy"] = result._bending_energy
        if "error" in problem.get("measures", []):
            groups["error"] = result._error
    pieces = [result._numbers(index) for index in range(result._count)]
    return {"degree": result.degree, **with_rows(groups, coefficients=pieces)}


def _spline(xs: Any, ys: Any, ends: Any = "natural", given_ends: Any = None, **options: Any) -> Spline:
    return spline(xs, ys, ends=given_ends or ends, **options)


KINDS = [
    stated_kind(
        "spline",
        Spline,
        DATA | {"degree": int, "ends": str, "given_ends": list, "measures": list},
        of_data(_spline),
        _results_of,
        ["x"],
    ),
    stated_kind(
        "cubic_hermite",
        CubicHermite,
        DATA | {"slopes": list, "measures": list},
        of_data(cubic_hermite),
        _results_of,
        ["x"],
    ),
    stated_kind("bspline", BSpline, {"knots": list, "coefficients": list}, bspline, _results_of, ["knots"]),
]
