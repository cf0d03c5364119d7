"""Assertions whose messages give the input in hex, what was expected and what came."""

import math
import os
from typing import Any

import numpy as np

from ..arithmetic.engine import engine
from ..arithmetic.errors import InvalidInput
from ..arithmetic.formats import Format, read_format, read_rounding
from ..oracle import Report, check
from ..oracle.arrays import Array, as_array
from ..oracle.checking.implementations import Recorded, outputs_of, read_implementation
from ..oracle.checking.report import Case, error_text, read_max_ulp
from ..oracle.checking.verdicts import verdict
from ..oracle.points import is_special, nearest, public, rational, read_point, to_hex
from ..oracle.subject import subject_of
from ..tables.document import Table, read_table
from ..tables.export import value_columns

_LISTED = 5
_SPARE_DIGITS = 4
_USUAL_FIELDS = ("coefficients", "weights", "values", "value")


def assert_ulp(
    implementation: Any, f: Any, interval: Any = None, *, max_ulp: float = 1, at: Any = None, **options: Any
) -> Report:
    """Run `check`, and fail on an error above `max_ulp`, on a wrong special value, or on an exception.

    With `at`, only that input or those inputs are tried, and `implementation` may be the results themselves.
    The other options are those of `check`.

    >>> import exactapprox as ea, math
    >>> ea.testing.assert_ulp(math.sqrt, "sqrt(x)", (0, 100), max_ulp=0.5, samples=200).count
    200
    >>> ea.testing.assert_ulp(math.exp(1e-5) - 1, "expm1(x)", at=1e-5)
    Traceback (most recent call last):
    AssertionError: an error of 57269.8 ULP, where 1 is allowed
    input     0x1.4f8b588e368f1p-17  (1e-05)
    expected  0x1.4f8bc681cdfb6p-17  (1.0000050000166668e-05)
    got       0x1.4f8bc681cp-17  (1.0000050000069649e-05)
    """
    __tracebackhide__ = True
    limit = read_max_ulp(max_ulp)
    if at is not None:
        if interval is not None or options.keys() & {"samples", "inputs", "exhaustive"}:
            raise InvalidInput("`at` gives all the inputs: leave out the interval, samples, inputs and exhaustive")
        format = read_format(options.get("format", "binary64"))
        xs = _points(at, format, "an input")
        if _is_code(implementation):
            options |= {"inputs": xs, "samples": 0}
        else:
            implementation = Recorded("the results", xs, _results(implementation, len(xs), format))
    report = check(implementation, f, interval, **options)
    if not report.passes(limit):
        raise AssertionError(_complaint(report, limit))
    return report


def _complaint(report: Report, limit: float) -> str:
    if report.worst and report.worst.ulp > limit:
        head = f"an error of {error_text(report.worst.ulp)} ULP, where {limit:g} is allowed\n{report.worst}"
    elif report.failures:
        head = f"the implementation raised\n{report.failures[0]}"
    else:
        head = f"a special value is wrong\n{report.mismatches[0]}"
    return f"{head}\n\n{report}" if report.count > 1 else head


def _is_code(given: Any) -> bool:
    is_pair = isinstance(given, tuple) and len(given) == 2 and isinstance(given[0], str | os.PathLike)
    return callable(given) or (is_pair and isinstance(given[1], str) and given[1].isidentifier())


def _points(numbers: Any, format: Format, what: str) -> Array:
    items = np.array(numbers, dtype=object).flat
    return as_array([nearest(read_point(item, what), format) for item in items], format)


def _results(numbers: Any, count: int, format: Format) -> Array:
    ys = _points(numbers, format, "a result")
    if len(ys) != count or not count:
        raise InvalidInput(f"there are {len(ys)} results for {count} inputs")
    return ys


def assert_matches_table(
    actual: Any,
    table: Any,
    *,
    max_ulp: float | None = None,
    field: str | None = None,
    format: Any = None,
    timeout: float | None = None,
) -> None:
    """Compare with a table, given as a dict, a path or the name of a shipped one.

    For a table of values in a format, `actual` is an implementation or its results, and `field` may be "down" or
    "up". For any other table it is the numbers of `field`, as your library has them in `format`.
    Each must be the correctly rounded one or, with `max_ulp`, that close to the exact value.

    >>> import exactapprox as ea, numpy
    >>> ea.testing.assert_matches_table(numpy.sqrt, "sqrt-binary32")
    >>> line = ea.tables.from_result(ea.minimax("exp(x)", (0, 1), 1, digits=30))
    >>> ea.testing.assert_matches_table([0.8940665837422167, numpy.e - 1], line, max_ulp=1)
    """
    __tracebackhide__ = True
    stored, limit = read_table(table), None if max_ulp is None else read_max_ulp(max_ulp)
    with engine("assert_matches_table", timeout):
        if stored["kind"] == "values" and "format" in stored["problem"]:
            if format is not None and read_format(format) != read_format(stored["problem"]["format"]):
                raise InvalidInput(f"the table is in {stored['problem']['format']:.40}; leave out format")
            (count, wrong), notes = _against_values(actual, stored, field or "values", limit), []
        else:
            binary = read_format(format or "binary64")
            (count, wrong), notes = _against_numbers(actual, stored, field, binary, limit), _caveats(stored, binary)
    if wrong:
        allowed = "are not correctly rounded" if limit is None else f"are not within {limit:g} ULP"
        worst = [text for _, text in sorted(wrong, key=lambda item: -item[0])[:_LISTED]]
        raise AssertionError(
            "\n\n".join([f"{len(wrong):,} of {count:,} results {allowed}; the worst:", *worst, *notes])
        )


def _caveats(table: Table, format: Format) -> list[str]:
    digits, enough = table["problem"].get("digits"), math.ceil(format.precision * math.log10(2)) + _SPARE_DIGITS
    if type(digits) is not int or digits >= enough:
        return []
    return [f"the table has only {digits} digits, so the fault may be its own; {format.name} wants {enough} or more"]


Wrong = list[tuple[float, str]]  # each error, with its description


def _against_values(actual: Any, table: Table, field: str, limit: float | None) -> tuple[int, Wrong]:
    problem, columns = table["problem"], value_columns(table)
    if field == "inputs" or field not in list(columns):
        raise InvalidInput(f"the table has no values named {field!r:.40}")
    format, rounding = read_format(problem["format"]), problem.get("rounding") if field == "values" else field
    subject = subject_of(str(problem.get("function")), format, read_rounding(rounding))
    xs, stored = _points(columns["inputs"], format, "an input"), _points(columns[field], format, "a value")
    for text, x in zip(columns["inputs"], xs.tolist(), strict=True):
        if not is_special(exact := read_point(text, "an input")) and (is_special(x) or rational(x) != exact):
            raise InvalidInput(f"the table's input {text:.40} is not a number of the format {format.name}")
    if _is_code(actual) and len(xs):
        ys, failures = outputs_of(read_implementation(actual, format)[0], xs, format)
    else:
        ys, failures = _results(actual, len(xs), format), {}
    wrong = []
    for k, (x, y, expected) in enumerate(zip(xs.tolist(), ys.tolist(), stored.tolist(), strict=True)):
        if k not in failures and to_hex(y) == to_hex(expected) and (limit is None or limit >= 1):
            continue
        found = verdict(subject, x, y)
        is_table_right = to_hex(found.expected) == to_hex(expected)
        is_close = found.is_correct if limit is None else found.error <= limit and not found.is_mismatch
        if k in failures or not (is_close and is_table_right):
            error = np.inf if k in failures else found.error
            case = Case(public(x, format), failures.get(k) or public(y, format), public(expected, format), error)
            note = "" if is_table_right else "\nthe table itself is wrong here: verify it"
            wrong.append((error, f"{case}\nerror     {error_text(error)} ULP{note}"))
    return len(xs), wrong


def _against_numbers(actual: Any, table: Table, field: Any, format: Format, limit: float | None) -> tuple[int, Wrong]:
    field = field or next((name for name in _USUAL_FIELDS if name in table), None)
    texts = np.array(table.get(field), dtype=object).ravel().tolist() if isinstance(field, str) else []
    if not texts or not all(isinstance(text, str) for text in texts):
        raise InvalidInput(f"name a field of the table that holds numbers; it has {', '.join(table):.200}")
    if _is_code(actual):
        raise InvalidInput(f"a table of the kind {table['kind']:.40} is compared with numbers: pass your {field}")
    ys, wrong = _points(actual, format, "a result").tolist(), []
    if len(ys) != len(texts):
        raise AssertionError(f"the table has {len(texts)} numbers in {field}, and {len(ys)} came")
    for k, (text, y) in enumerate(zip(texts, ys, strict=True)):
        subject = subject_of(text, format, "nearest")
        if not subject.tree.is_constant:
            raise InvalidInput(f"{field}[{k}] of the table has a symbol in it")
        found = verdict(subject, 0.0, y)
        if not (found.is_correct if limit is None else found.error <= limit):
            lines = [f"{field}[{k}]", f"expected  {to_hex(found.expected)}  ({text:.60})", f"got       {to_hex(y)}"]
            wrong.append((found.error, "\n".join([*lines, f"error     {error_text(found.error)} ULP"])))
    return len(ys), wrong
