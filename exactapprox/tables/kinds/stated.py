"""Kinds of table for results that keep their problem as a statement."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ...arithmetic.exact import Number
from ...functions.givens import text_of
from ...functions.inputs import Function
from ..fields import Kind, Problem, number_fields, precision_fields

DATA = {"x": list, "y": list, "function": str}
Groups = Mapping[str, Any]  # of Numbers, lists of them, or lists of such lists


def stated_kind(
    name: str,
    result_type: type,
    fields: Mapping[str, type],
    solve: Callable[..., Any],
    results_of: Callable[[Any, Problem], dict[str, Any]],
    required: Sequence[str] = (),
    still_true: Mapping[str, Callable[[Any, Any], bool]] | None = None,
) -> Kind:
    """`solve` takes the problem's fields as keywords: all but those that only say what the table holds."""

    def problem_of(result: Any) -> Problem:
        return {key: _written(value) for key, value in result._statement.items()} | precision_fields(result.digits)

    def solved(problem: Problem) -> Any:
        return solve(**{key: value for key, value in problem.items() if key not in ("basis", "measures")})

    every = {**fields, "digits": int, "exact": bool}
    return Kind(name, result_type, problem_of, results_of, solved, every, tuple(required), still_true or {})


def of_data(method: Callable[..., Any]) -> Callable[..., Any]:
    """A method whose first arguments are xs, and ys or a function."""

    def solve(x: Any, y: Any = None, function: Any = None, terms: Any = None, **options: Any) -> Any:
        return method(x, function if y is None else y, *([] if terms is None else [terms]), **options)

    return solve


def _written(value: Any) -> Any:
    if isinstance(value, Function):
        return value.text()
    if type(value) in (list, tuple):
        return [_written(item) for item in value]
    return value if value is None or isinstance(value, str | int) else text_of(value)


def with_rows(groups: Groups, **tables: Sequence[Sequence[Number]]) -> dict[str, Any]:
    """As `number_fields`, with fields that are lists of lists too."""
    found = number_fields(dict(groups))
    bounds = found.pop("zero_bounds")
    for name, rows in tables.items():
        found[name] = [[str(number) for number in row] for row in rows]
        for j, row in enumerate(rows):
            bounds |= {f"{name}[{j}][{k}]": str(number.bound) for k, number in enumerate(row) if number.bound}
    return found | {"zero_bounds": bounds}
