"""Tables of finite-difference formulas, and of the solutions that they give."""

from typing import Any

from ....methods.differences.boundary import BoundaryValue, boundary_value
from ....methods.differences.formulas import FiniteDifference, finite_difference
from ...fields import Problem, number_fields
from ..stated import stated_kind


def _formula(result: FiniteDifference, _: Problem) -> dict[str, Any]:
    numbers = number_fields({"weights": result._weights(), "error_coefficient": result._error_coefficient()})
    return {"order": result.order, **numbers}


KINDS = [
    stated_kind(
        "finite_difference",
        FiniteDifference,
        {"derivative": int, "stencil": list, "at": str, "spacing": str},
        finite_difference,
        _formula,
        ["derivative", "stencil"],
    ),
    stated_kind(
        "boundary_value",
        BoundaryValue,
        {"function": str, "interval": list, "steps": int, "left": list, "right": list, "order": int},
        lambda function, **rest: boundary_value(function, **rest),
        lambda result, _: number_fields({"points": result._given_numbers(result._breaks), "values": result._values()}),
        ["function", "interval", "steps"],
    ),
]
