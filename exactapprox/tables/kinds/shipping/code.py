"""Tables of generated code. The problem holds the problem of the result that the code evaluates."""

from collections.abc import Mapping
from typing import Any

from ....arithmetic.errors import InvalidInput
from ....methods.machine import MachineMinimax
from ....output.code import Code, generate_code
from ...fields import Kind, Problem, texts


def solved(name: str, problem: Problem, stored: Mapping[str, Any] | None = None) -> Any:
    """The result of a table's problem; for a search, the one among the `stored` fields if that is still true."""
    from .. import KINDS

    if name not in KINDS or name == CODE.name:
        raise InvalidInput(f"no code can be made from a table of the kind {name!r:.40}")
    KINDS[name].check_problem(problem)
    if "<callable>" in problem.values():
        raise InvalidInput("the table was made from a Python callable, so it cannot be computed again from the file")
    return KINDS[name].result_of({**(stored or {}), "problem": problem})


def _problem_of(code: Code) -> Problem:
    from .. import kind_of

    kind = kind_of(code._result)
    spelling = {"language": code.language, "name": code.name, "format": code.format, "fma": code._fma}
    return {"source_kind": kind.name, "source_problem": kind.problem_of(code._result), **spelling, **code._options}


def _results_of(code: Code, _: Problem) -> dict[str, Any]:
    names = ("error_bound", "approximation_bound", "rounding_bound", "underflow_bound")
    bounds = {name: str(bound) for name, bound in zip(names, code._errors, strict=True)}
    return {"measure": code.measure, **bounds, **_searched(code._result), "lines": code.text.splitlines()}


def _searched(source: Any) -> dict[str, Any]:
    if not isinstance(source, MachineMinimax):
        return {}
    return {"coefficients": texts(source._numbers()), "hex_coefficients": source.hex_coefficients()}


def _solve(problem: Problem, stored: Mapping[str, Any] | None = None) -> Code:
    options = {name: value for name, value in problem.items() if not name.startswith("source_")}
    return generate_code(solved(problem["source_kind"], problem["source_problem"], stored), **options)


CODE = Kind(
    "code",
    Code,
    _problem_of,
    _results_of,
    _solve,
    {"source_kind": str, "source_problem": dict, "language": str, "name": str, "format": str, "fma": bool}
    | {"scheme": str, "function": str, "interval": list},
    ("source_kind", "source_problem", "language"),
    restore=_solve,
)
