"""Tables of a best polynomial."""

from typing import Any

from ...arithmetic.limits import MAX_DEGREE
from ...arithmetic.precision import bits_for
from ...arithmetic.rounding import Rounded
from ...functions.language.printer import to_text
from ...methods.minimax.api import minimax
from ...methods.minimax.findings import rounded_points
from ...methods.minimax.result import Minimax
from ...methods.minimax.rounded_error import rounded_error
from ..fields import Kind, Problem, coefficient_groups, number_fields, precision_fields, stored_ball, texts


def _problem_of(result: Minimax) -> Problem:
    statement = result._statement
    name, degree = statement.named.name, statement.stated_degree()
    problem: Problem = {"function": statement.function.text(name), "interval": statement.interval.texts()}
    if degree is None:
        problem["powers"] = list(statement.powers)
    elif degree < MAX_DEGREE or not result._tolerance:
        problem["degree"] = degree
    if result._tolerance:
        problem["tolerance"] = to_text(result._tolerance)
    if statement.fixed:
        problem["fixed"] = statement.fixed.text(name)
    if statement.weight:
        problem["weight"] = statement.weight.text(name)
    if statement.relative:
        problem["relative"] = True
    return problem | precision_fields(result.digits)


def _results_of(result: Minimax, problem: Problem) -> dict[str, Any]:
    basis = problem.get("basis", "monomial")
    findings = result._findings
    return {
        "degree": result.degree,
        **number_fields(coefficient_groups(result, basis) | {"error": findings.error, "points": findings.points}),
        "error_bound": str(findings.error_bound or "inf"),
        "points_isolated": findings.are_points_isolated,
    }


def _solve(problem: Problem) -> Minimax:
    options = {name: value for name, value in problem.items() if name not in ("function", "basis")}
    return minimax(problem["function"], **options)


def _is_error_bound(result: Minimax, stored: Any) -> bool:
    bound, findings = stored_ball(stored), result._findings
    if result.digits is None:
        return False
    if stored == "inf" or bound > stored_ball(str(findings.error_bound)):
        return True
    rounded = [c for c in findings.powers if isinstance(c, Rounded)]
    return bool(bound >= rounded_error(result._solution, rounded, 2 * bits_for(result.digits) + 64, tighten=True))


def _are_alternation_points(result: Minimax, stored: Any) -> bool:
    """Where more peaks reach the error than are needed, any choice of them that alternates is right."""
    if not isinstance(stored, list) or len(stored) != len(result.points) or not stored or not result.digits:
        return False
    solution = result._solution
    signs: list[int] = []

    def enclose(bits: int) -> list[Any]:
        extrema = solution.extrema(bits, every=True)
        signs[:] = [extremum.sign for extremum in extrema]
        return [extremum.x for extremum in extrema]

    places = texts(rounded_points(solution, enclose, result.digits))
    if not solution.problem.is_haar or not all(text in places for text in stored):
        return False
    chosen = [places.index(text) for text in stored]
    return all(i < j and signs[i] != signs[j] for i, j in zip(chosen, chosen[1:], strict=False))


MINIMAX = Kind(
    "minimax",
    Minimax,
    _problem_of,
    _results_of,
    _solve,
    {"function": str, "interval": list, "degree": int, "powers": list, "tolerance": str, "fixed": str}
    | {"weight": str, "relative": bool, "digits": int, "exact": bool, "basis": str},
    ("function", "interval"),
    {"error_bound": _is_error_bound, "points": _are_alternation_points},
)
