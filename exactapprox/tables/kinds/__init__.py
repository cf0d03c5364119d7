"""The kinds of table, and the table of a result."""

from typing import Any

from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import LOCK
from ..document import FORMAT_VERSION, Table
from ..fields import Kind, Problem
from . import chebyshev, interpolation, least_squares, shipping, values
from .minimax import MINIMAX
from .supnorm import SUPNORM

_FAMILIES = (chebyshev, interpolation, least_squares, values, shipping)
KINDS = {kind.name: kind for kind in (MINIMAX, SUPNORM, *(kind for family in _FAMILIES for kind in family.KINDS))}


def from_result(result: Any, *, basis: str = "monomial") -> Table:
    """The table of a result. For a polynomial, `basis` adds its coefficients in that basis."""
    kind = next((kind for kind in KINDS.values() if type(result) is kind.result_type), None)
    if kind is None:
        raise InvalidInput(f"there is no table for a {type(result).__name__}; pass what a method returned")
    problem = kind.problem_of(result) | ({} if basis == "monomial" else {"basis": basis})
    kind.check_problem(problem)
    return build(kind, problem, result)


def build(kind: Kind, problem: Problem, result: Any) -> Table:
    head = {"format_version": FORMAT_VERSION, "kind": kind.name, "problem": problem, "status": result.status}
    with LOCK:
        return Table(head | ({"reason": result.reason} if result.reason else {}) | kind.results_of(result, problem))
