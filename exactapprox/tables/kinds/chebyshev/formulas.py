"""Tables of closed forms."""

from typing import Any

from ....arithmetic.errors import InvalidInput
from ....methods.chebyshev.closed.api import chebyshev_closed_form
from ....methods.chebyshev.closed.result import ClosedForm, shown
from ...fields import Kind, Problem

_FACTS = ("positive", "negative", "nonnegative", "nonpositive", "nonzero", "integer")


def _problem_of(result: ClosedForm) -> Problem:
    problem: Problem = {"function": result._text, "interval": result._interval.texts()}
    parameters = sorted(result._f.free_symbols - {result._variable}, key=str)
    facts = {p.name: known for p in parameters if (known := [fact for fact in _FACTS if p.assumptions0.get(fact)])}
    return (
        problem
        | ({"variable": result._variable.name} if parameters else {})
        | ({"assumptions": facts} if facts else {})
    )


def _results_of(result: ClosedForm, _: Problem) -> dict[str, Any]:
    return {
        "formulas": {index: shown(value) for index, value in result._coefficient.rows()},
        "roots": {str(name): str(root) for name, root in result._roots.items()},
        "conditions": [str(condition) for condition in result.conditions],
        "zero_bounds": {},
    }


def _solve(problem: Problem) -> ClosedForm:
    function = problem["function"]
    if "assumptions" in problem:
        from ....functions.language.symbols import parse_symbols

        function = parse_symbols(
            function, {name: _symbol(name, facts) for name, facts in problem["assumptions"].items()}
        )
    return chebyshev_closed_form(function, problem["interval"], variable=problem.get("variable"))


def _symbol(name: str, facts: Any) -> Any:
    import sympy

    try:
        if isinstance(facts, list) and all(fact in _FACTS for fact in facts):
            return sympy.Symbol(name, **dict.fromkeys(facts, True))
    except ValueError:  # they contradict each other
        pass
    raise InvalidInput(f"the table is damaged: its assumptions on {name!r:.40} make no sense")


CLOSED_FORM = Kind(
    "chebyshev_closed_form",
    ClosedForm,
    _problem_of,
    _results_of,
    _solve,
    {"function": str, "interval": list, "variable": str, "assumptions": dict},
    ("function", "interval"),
)
