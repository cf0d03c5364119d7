"""Tables of correctly rounded values."""

from typing import Any

from ....arithmetic.errors import InvalidInput
from ....oracle.columns import Columns
from ...fields import Kind, Problem

_SAMPLING = ("interval", "samples", "seed")


def _problem_of(result: Columns) -> Problem:
    subject = result.subject
    target = {"digits": result.digits} if result.digits else {"format": subject.binary.name}
    bounds = {"bounds": True} if "up" in result.columns else {}
    return {
        "function": subject.function.text(),
        **target,
        "rounding": subject.rounding,
        **bounds,
        "inputs": result.inputs,
    }


def _results_of(result: Columns, _: Problem) -> dict[str, Any]:
    return result.columns | {"zero_bounds": result.zero_bounds}


def _solve(problem: Problem) -> Columns:
    """A manifest may have the inputs drawn; its table then lists them."""
    from ....oracle import sample_inputs
    from ....oracle.tabulation import tabulate

    f, inputs, format = problem["function"], problem.get("inputs", []), problem.get("format")
    if any(isinstance(item, list) for item in inputs):
        raise InvalidInput("the inputs must be one list of numbers")
    sampling = {name: problem[name] for name in _SAMPLING if name in problem}
    if sampling or "inputs" not in problem:
        inputs = [*sample_inputs(f, format=format or "binary64", **sampling).tolist(), *inputs]
    rounding = problem.get("rounding", "nearest")
    return tabulate(f, inputs, format, rounding, problem.get("digits"), problem.get("bounds", False))


VALUES = Kind(
    "values",
    Columns,
    _problem_of,
    _results_of,
    _solve,
    {"function": str, "format": str, "digits": int, "rounding": str, "bounds": bool, "inputs": list}
    | {"interval": list, "samples": int, "seed": int},
    ("function",),
)
