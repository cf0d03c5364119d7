"""Tables of a check.

A table never runs code, so what the implementation did is part of the problem. Verifying judges each recorded
result again, and compares the two copies of each count.
"""

from typing import Any

from ....arithmetic.engine import engine
from ....arithmetic.errors import InvalidInput
from ....arithmetic.formats import Format, read_format, read_rounding
from ....oracle.checking.report import Case, Report, full_text, hex_of
from ....oracle.checking.tally import EDGES, EXAMPLES, Observation, Tally, observed
from ....oracle.points import nearest, read_point
from ....oracle.subject import subject_of
from ...fields import Kind, Problem

_COUNTS = ("correct", "mismatch_count", "failure_count")
_CASES = ("worst", "mismatches", "unbounded", "failures")


def _problem_of(result: Report) -> Problem:
    subject, tally = result._subject, result._tally
    counts = {name: getattr(tally, name) for name in ("histogram", *_COUNTS)}
    cases = {name: [[case.input, case.output] for case in getattr(tally, name)] for name in _CASES}
    return {
        "function": subject.function.text(),
        "format": subject.binary.name,
        "rounding": subject.rounding,
        "implementation": result._name,
        "interval": list(result._ends),
        "inputs": result._plan,
        "observed": counts | cases,
    }


def _case_fields(case: Case) -> dict[str, str]:
    came = {"raised": case.output} if isinstance(case.output, str) else {"output": hex_of(case.output)}
    return {"input": hex_of(case.input), **came, "expected": hex_of(case.expected), "ulp": full_text(case.ulp)}


def _results_of(result: Report, _: Problem) -> dict[str, Any]:
    condition = {} if result._condition is None else {"condition": str(result._condition)}
    return {
        "count": result.count,
        "max_ulp": full_text(result.max_ulp),
        "worst_input": hex_of(result.worst_input),
        **({"worst": _case_fields(result.worst) | condition} if result.worst else {}),
        "correctly_rounded": result._tally.correct,
        "histogram": {f"{edge:g}": count for edge, count in result.histogram.items()},
        "mismatch_count": result.mismatch_count,
        "mismatches": [_case_fields(case) for case in result.mismatches],
        "failure_count": result.failure_count,
        "failures": [_case_fields(case) for case in result.failures],
        "zero_bounds": {},
    }


def _solve(problem: Problem) -> Report:
    with engine("check"):
        subject = subject_of(problem["function"], read_format(problem["format"]), read_rounding(problem["rounding"]))
        if not _is_pair(problem["interval"]):
            raise InvalidInput("the table is damaged: its interval is not a pair of numbers as text")
        tally, (lo, hi) = _read_tally(problem["observed"], subject.binary), problem["interval"]
        return Report(subject, problem["implementation"], (lo, hi), problem["inputs"], tally)


def _is_pair(item: Any) -> bool:
    return isinstance(item, list) and len(item) == 2 and all(isinstance(text, str) for text in item)


def _read_tally(fields: dict[str, Any], format: Format) -> Tally:
    histogram, lists = fields.get("histogram"), [fields.get(name) for name in _CASES]
    counts = [*histogram, *map(fields.get, _COUNTS)] if isinstance(histogram, list) else []
    is_whole = (
        len(fields) == 1 + len(_COUNTS) + len(_CASES)
        and len(counts) == len(EDGES) + len(_COUNTS)
        and all(type(count) is int and 0 <= count < 2**63 for count in counts)
        and any(counts[: len(EDGES)])
        and all(isinstance(pairs, list) and len(pairs) <= EXAMPLES and all(map(_is_pair, pairs)) for pairs in lists)
    )
    if not is_whole:
        raise InvalidInput("the table is damaged: what its problem has as 'observed' is not the record of a check")
    cases: dict[str, Any] = {
        name: [_observation(x, y, name == "failures", format) for x, y in fields[name]] for name in _CASES
    }
    return Tally(**fields | cases)


def _observation(x: str, y: str, has_raised: bool, format: Format) -> Observation:
    output = y if has_raised else nearest(read_point(y, "a recorded output"), format)
    return observed(nearest(read_point(x, "a recorded input"), format), output, format)


CHECK = Kind(
    "check",
    Report,
    _problem_of,
    _results_of,
    _solve,
    {"function": str, "format": str, "rounding": str, "implementation": str, "interval": list, "inputs": str}
    | {"observed": dict},
    ("function", "format", "rounding", "implementation", "interval", "inputs", "observed"),
)
