"""The kinds of table, and the table of a result."""

import importlib
from collections.abc import Iterator, Mapping
from typing import Any

from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import LOCK
from ..document import FORMAT_VERSION, Table
from ..fields import Kind, Problem
from .minimax import MINIMAX
from .supnorm import SUPNORM

_FAMILIES = ("interpolation", "least_squares", "chebyshev", "values", "shipping")


def _every_kind() -> Iterator[Kind]:
    """A family is imported only when the search gets to it: all of them take longer than most problems do."""
    yield from (MINIMAX, SUPNORM)
    for family in _FAMILIES:
        yield from importlib.import_module(f".{family}", __name__).KINDS


class _ByName(Mapping[str, Kind]):
    def __getitem__(self, name: str) -> Kind:
        for kind in _every_kind():
            if kind.name == name:
                return kind
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        return (kind.name for kind in _every_kind())

    def __len__(self) -> int:
        return sum(1 for _ in _every_kind())


KINDS = _ByName()


def kind_of(result: Any) -> Kind:
    kind = next((kind for kind in _every_kind() if type(result) is kind.result_type), None)
    if kind is None:
        raise InvalidInput(f"there is no table for a {type(result).__name__}; pass what a method returned")
    return kind


def from_result(result: Any, *, basis: str = "monomial") -> Table:
    """The table of a result. For a polynomial, `basis` adds its coefficients in that basis."""
    kind = kind_of(result)
    problem = kind.problem_of(result) | ({} if basis == "monomial" else {"basis": basis})
    kind.check_problem(problem)
    return build(kind, problem, result)


def build(kind: Kind, problem: Problem, result: Any) -> Table:
    head = {"format_version": FORMAT_VERSION, "kind": kind.name, "problem": problem, "status": result.status}
    with LOCK:
        return Table(head | ({"reason": result.reason} if result.reason else {}) | kind.results_of(result, problem))
