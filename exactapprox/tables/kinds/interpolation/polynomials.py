"""Tables of polynomial and trigonometric interpolants, and of those in a given basis."""

from typing import Any

from ....arithmetic.errors import InvalidInput
from ....methods.interpolation.birkhoff import BirkhoffInterpolant, hermite_birkhoff
from ....methods.interpolation.hermite import HermiteInterpolant, TaylorPolynomial, hermite_interpolate, taylor
from ....methods.interpolation.in_basis import BasisInterpolant, interpolate_in_basis
from ....methods.interpolation.lagrange import Interpolant, interpolate
from ....methods.interpolation.trigonometric import TrigonometricInterpolant, trigonometric_interpolate
from ...fields import Problem, coefficient_groups, number_fields, stored_ball
from ..stated import DATA, of_data, stated_kind, with_rows

MOST_FOR_LEBESGUE = 200  # nodes up to which every table has the Lebesgue constant
_POLYNOMIAL = {"interval": list, "basis": str, "measures": list}


def polynomial_groups(result: Any, problem: Problem) -> dict[str, Any]:
    return coefficient_groups(result, problem.get("basis", "monomial"))


def _results_of(result: Any, problem: Problem) -> dict[str, Any]:
    """The problem's "measures" name the costlier numbers that the table holds."""
    groups, tables, asked = polynomial_groups(result, problem), {}, problem.get("measures", [])
    if isinstance(result, Interpolant):
        if problem.get("basis") == "lagrange":
            groups["barycentric_weights"] = result._weights()
        if result.degree < MOST_FOR_LEBESGUE or "lebesgue_constant" in asked:
            groups["lebesgue_constant"] = result._lebesgue_constant
        if "condition_number" in asked:
            groups["condition_number"] = result._measures.condition_number(problem.get("basis", "monomial"))
    if "error" in asked:
        groups["error"] = result._error
    if "remainder_bound" in asked:
        groups["remainder_bound"] = result._remainder_bound
    if "divided_differences" in asked:
        tables["divided_differences"] = result._difference_table()
    return {"degree": result.degree, **with_rows(groups, **tables)}


def _is_remainder_bound(result: Any, stored: Any) -> bool:
    return result._points.function is not None and bool(stored_ball(stored) > stored_ball(str(result._remainder_bound)))


def _combination_results(result: BasisInterpolant, problem: Problem) -> dict[str, Any]:
    groups: dict[str, Any] = {"coefficients": result._numbers()}
    for measure in problem.get("measures", []):
        if measure != "condition_number":
            raise InvalidInput(f"an interpolant in a basis of your own has no measure {measure!r:.40}")
        groups[measure] = result._condition_number()
    return with_rows(groups)


def _hermite(x: Any, y: Any = None, function: Any = None, derivatives: Any = (), **options: Any) -> Any:
    return hermite_interpolate(x, function if y is None else y, *derivatives, **options)


def _trigonometric_results(result: TrigonometricInterpolant, _: Problem) -> dict[str, Any]:
    groups = {"cosine_coefficients": result._numbers(0), "sine_coefficients": result._numbers(1)}
    groups |= {"real_parts": result._complex_numbers(0), "imaginary_parts": result._complex_numbers(1)}
    return {"degree": result.degree, **with_rows(groups)}


_BOUNDS = {"remainder_bound": _is_remainder_bound}
KINDS = [
    stated_kind("interpolant", Interpolant, DATA | _POLYNOMIAL, of_data(interpolate), _results_of, ["x"], _BOUNDS),
    stated_kind(
        "hermite",
        HermiteInterpolant,
        DATA | _POLYNOMIAL | {"derivatives": list, "order": int},
        _hermite,
        _results_of,
        ["x"],
        _BOUNDS,
    ),
    stated_kind(
        "taylor",
        TaylorPolynomial,
        _POLYNOMIAL | {"function": str, "point": str, "degree": int},
        lambda function, **rest: taylor(function, **rest),
        _results_of,
        ["function", "point", "degree"],
        _BOUNDS,
    ),
    stated_kind(
        "birkhoff",
        BirkhoffInterpolant,
        {"conditions": list, "degree": int, "basis": str},
        hermite_birkhoff,
        lambda result, problem: number_fields(polynomial_groups(result, problem)),
        ["conditions"],
    ),
    stated_kind(
        "basis_interpolant",
        BasisInterpolant,
        DATA | {"terms": list, "measures": list},
        of_data(interpolate_in_basis),
        _combination_results,
        ["x", "terms"],
    ),
    stated_kind(
        "trigonometric",
        TrigonometricInterpolant,
        {"y": list, "function": str, "count": int, "interval": list},
        lambda y=None, function=None, **rest: trigonometric_interpolate(function if y is None else y, **rest),
        _trigonometric_results,
    ),
]
