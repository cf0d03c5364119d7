"""Tables of a sup norm."""

from typing import Any

from ...arithmetic.precision import bits_for
from ...functions.search.survey import Survey
from ...methods.supnorm import SupNorm, supnorm
from ..fields import Kind, Problem, number_fields, stored_ball


def _problem_of(result: SupNorm) -> Problem:
    return {
        "function": result._function.text(),
        "interval": result._interval.texts(),
        "digits": result.digits,
    }


def _results_of(result: SupNorm, _: Problem) -> dict[str, Any]:
    return number_fields({"value": result._value}) | {
        "lower": str(result._lower),
        "upper": str(result._upper),
    }


def _tight(result: SupNorm) -> Survey:
    return result._survey(2 * bits_for(result.digits) + 64)


SUPNORM = Kind(
    "supnorm",
    SupNorm,
    _problem_of,
    _results_of,
    lambda problem: supnorm(problem["function"], problem["interval"], digits=problem["digits"]),
    {"function": str, "interval": list, "digits": int},
    ("function", "interval", "digits"),
    {
        "lower": lambda result, stored: bool(stored_ball(stored) <= _tight(result).lower),
        "upper": lambda result, stored: bool(stored_ball(stored) >= _tight(result).upper),
    },
)
