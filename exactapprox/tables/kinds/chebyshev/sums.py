"""Tables of Chebyshev sums, and of their comparison with the minimax polynomial."""

from typing import Any

from ....arithmetic.errors import InvalidInput
from ....methods.chebyshev.comparison import Comparison, compare_approximations
from ....methods.chebyshev.economization import Economized, economize
from ....methods.chebyshev.interpolants import ModifiedInterpolant, modified_interpolation
from ....methods.chebyshev.polynomials import ChebyshevPolynomial, chebyshev_polynomial, chebyshev_sum
from ....methods.chebyshev.power.api import Rearrangement, chebyshev_from_power_series
from ....methods.chebyshev.series.api import ChebyshevSeries, chebyshev_series
from ....methods.chebyshev.sums import ChebyshevSum
from ...fields import Groups, Kind, Problem, number_fields, stored_ball, texts
from .shared import SETTING, solver, stated, sum_groups

_FUNCTION = SETTING | {"function": str, "degree": int}


def _problem_of(result: ChebyshevSum) -> Problem:
    if result._problem is None:
        raise InvalidInput("a result with symbols in it has no table")
    return stated(result._problem, result)


def _results(result: ChebyshevSum, problem: Problem, **others: Any) -> dict[str, Any]:
    return {"degree": result.degree, **number_fields(sum_groups(result, problem) | others)}


def _is_truncation_bound(result: ChebyshevSeries, stored: Any) -> bool:
    bound = stored_ball(stored)
    return bool(bound > stored_ball(str(result._bound)) or bound >= result._distance(32))


def _problem_of_sum(result: ChebyshevSum) -> Problem:
    """The outcome of arithmetic is stated by its own coefficients, as they are rounded."""
    if result.reason or (not result.digits and any(c.free_symbols for c in result.coefficients("chebyshev"))):
        raise InvalidInput("a sum with symbols in it, or one made from an estimated result, has no table")
    return stated(result._problem or {"chebyshev_coefficients": texts(result._numbers("chebyshev"))}, result)


_solve_sum = solver(chebyshev_sum, "chebyshev_coefficients")


def _comparison_results(result: Comparison, _: Problem) -> dict[str, Any]:
    errors, ratios = zip(*result._numbers.values(), strict=True)
    groups: Groups = {"errors": errors} | ({} if None in ratios else {"ratios": ratios})
    return {"methods": list(result._numbers), **number_fields(groups)}


SERIES = Kind(
    "chebyshev_series",
    ChebyshevSeries,
    _problem_of,
    lambda result, problem: _results(result, problem) | {"truncation_bound": str(result._bound)},
    solver(chebyshev_series, "function"),
    _FUNCTION | {"tolerance": str},
    ("function", "interval"),
    {"truncation_bound": _is_truncation_bound},
)
REARRANGED = Kind(
    "chebyshev_from_power_series",
    Rearrangement,
    _problem_of,
    _results,
    solver(chebyshev_from_power_series, "series", "coefficients"),
    SETTING | {"series": str, "coefficients": list, "degree": int, "start": int, "acceleration": str},
    ("interval",),
)
ECONOMIZED = Kind(
    "economize",
    Economized,
    _problem_of,
    lambda result, problem: _results(result, problem, added_error=result._added),
    solver(economize, "coefficients"),
    SETTING | {"coefficients": list, "degree": int, "tolerance": str},
    ("coefficients", "interval"),
)
MODIFIED = Kind(
    "modified_interpolation",
    ModifiedInterpolant,
    _problem_of,
    lambda result, problem: _results(result, problem, level=result._level),
    solver(modified_interpolation, "function"),
    _FUNCTION,
    ("function", "interval", "degree"),
)
COMPARISON = Kind(
    "compare_approximations",
    Comparison,
    lambda result: stated(result._problem, result._near["truncated series"]),
    _comparison_results,
    solver(compare_approximations, "function"),
    {"function": str, "degree": int, "interval": list, "digits": int},
    ("function", "interval", "degree"),
)
POLYNOMIAL = Kind(
    "chebyshev_polynomial",
    ChebyshevPolynomial,
    _problem_of,
    lambda result, problem: _results(result, problem, zeros=result._zeros, extrema=result._extrema),
    lambda problem: chebyshev_polynomial(problem["degree"], problem["interval"], digits=problem.get("digits")),
    SETTING | {"degree": int},
    ("degree", "interval"),
)
SUM = Kind(
    "chebyshev_sum",
    ChebyshevSum,
    _problem_of_sum,
    lambda result, problem: _results(result if result._problem else _solve_sum(problem), problem),
    _solve_sum,
    SETTING | {"chebyshev_coefficients": list},
    ("chebyshev_coefficients", "interval"),
)
