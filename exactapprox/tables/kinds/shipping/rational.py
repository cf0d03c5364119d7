"""Tables of a best rational function, and of a Padé approximant."""

from typing import Any

from ....arithmetic.errors import InvalidInput
from ....arithmetic.precision import bits_for
from ....forms.rational import RationalFunction
from ....functions.givens import text_of
from ....functions.inputs import Function
from ....methods.minimax.statement import Statement
from ....methods.rational import Pade, RationalMinimax, pade, rational_minimax
from ...fields import Groups, Kind, Problem, number_fields, precision_fields, stored_ball

_ROOT_DIGITS = 15  # of the roots of an exact result
_COMMON_FIELDS = {"function": str, "type": list, "digits": int, "roots": bool}


def measure_fields(statement: Statement) -> Problem:
    if statement.weight:
        return {"weight": statement.weight.text(statement.named.name)}
    return {"relative": True} if statement.relative else {}


def _quotient_fields(result: RationalFunction, problem: Problem, more: Groups) -> dict[str, Any]:
    groups: Groups = {"numerator": result._numbers[0], "denominator": result._numbers[1], **more}
    if not problem.get("roots"):
        return {"type": list(result.type), **number_fields(groups)}
    digits = result.digits or _ROOT_DIGITS
    polynomial, terms = result._partial_fractions(digits)
    columns = {"zeros": result._roots(0, digits), "poles": [term[0] for term in terms]}
    for name, numbers in (columns | {"residues": [term[2] for term in terms]}).items():
        groups |= {f"{name}_real": [z[0] for z in numbers], f"{name}_imaginary": [z[1] for z in numbers]}
    fields = number_fields(groups | {"polynomial_part": polynomial})
    return {"type": list(result.type), **fields, "orders": [term[1] for term in terms]}


def _options(problem: Problem, *positional: str) -> Problem:
    return {name: value for name, value in problem.items() if name not in (*positional, "roots")}


def _minimax_problem(result: RationalMinimax) -> Problem:
    statement = result._statement
    function = statement.common.function.text(statement.common.named.name)
    problem = {"function": function, "interval": statement.interval_texts(), "type": [statement.m, statement.n]}
    return problem | measure_fields(statement.common) | precision_fields(result.digits)


def _minimax_results(result: RationalMinimax, problem: Problem) -> dict[str, Any]:
    finite = [point for point in result._points if not isinstance(point, str)]
    return {
        **_quotient_fields(result, problem, {"error": result._error, "points": finite}),
        "peak_at_infinity": len(finite) < len(result._points),
        "defect": result.defect,
        "error_status": result.error_status,
        "error_bound": str(result._error_bound or "inf"),
    }


def _is_error_bound(result: RationalMinimax, stored: Any) -> bool:
    if stored == "inf" or stored_ball(stored) > stored_ball(str(result._error_bound)):
        return True
    return bool(stored_ball(stored) >= result._rounded_error(2 * bits_for(result._digits) + 64))


def _pade_problem(result: Pade) -> Problem:
    source = result._source
    stated = {"function": source.text()} if isinstance(source, Function) else {"series": [*map(text_of, source)]}
    return {**stated, "type": list(result._asked), "at": text_of(result._point), **precision_fields(result.digits)}


def _solve_pade(problem: Problem) -> Pade:
    if ("function" in problem) == ("series" in problem) or len(problem["type"]) != 2:
        raise InvalidInput("the table is damaged: its problem needs a function or a series, and a type [m, n]")
    source = problem.get("function", problem.get("series"))
    return pade(source, *problem["type"], **_options(problem, "function", "series", "type"))


RATIONAL_MINIMAX = Kind(
    "rational_minimax",
    RationalMinimax,
    _minimax_problem,
    _minimax_results,
    lambda problem: rational_minimax(problem["function"], **_options(problem, "function")),
    _COMMON_FIELDS | {"interval": list, "weight": str, "relative": bool},
    ("function", "interval", "type"),
    {"error_bound": _is_error_bound},
)
PADE = Kind(
    "pade",
    Pade,
    _pade_problem,
    lambda result, problem: _quotient_fields(result, problem, {}),
    _solve_pade,
    _COMMON_FIELDS | {"series": list, "at": str, "exact": bool},
    ("type",),
)
