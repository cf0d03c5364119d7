"""Results as text for people. Every number shown is a string of the result's table."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

_BASIS_LABELS = {"monomial": "x^{}", "chebyshev": "T{}", "legendre": "P{}"}
_CYCLE_DIGITS = 12


def column(labels: Iterable[str], numbers: Sequence[str]) -> list[str]:
    names = list(labels)
    width = max(map(len, names), default=0)
    return [
        f"  {name:<{width}}  {'' if text[0] == '-' else ' '}{text}" for name, text in zip(names, numbers, strict=True)
    ]


def status_line(table: Mapping[str, Any]) -> str:
    digits = table["problem"].get("digits")
    return f"status: {table['status']}" + (f", {digits} significant digits" if digits else "")


def subject(problem: Mapping[str, Any]) -> str:
    return f"{problem['function']} on [{', '.join(problem['interval'])}]"


def zero_notes(table: Mapping[str, Any]) -> list[str]:
    return [
        f"note: {place} cannot be told from 0: it is at most {bound}" for place, bound in table["zero_bounds"].items()
    ]


def coefficient_lines(table: Mapping[str, Any], variable: str) -> list[str]:
    basis = table["problem"].get("basis", "monomial")
    numbers = table["coefficients" if basis == "monomial" else f"{basis}_coefficients"]
    title = "coefficients" if basis == "monomial" else f"{basis.title()} coefficients on the interval"
    label = _BASIS_LABELS[basis].replace("x", variable)
    return [f"{title}:", *column(map(label.format, range(len(numbers))), numbers)]


def minimax_report(table: Mapping[str, Any], variable: str, notes: Sequence[str]) -> str:
    problem, points = table["problem"], table["points"]
    measure = "relative error" if "relative" in problem else "absolute error"
    measure = f"error weighted by {problem['weight']}" if "weight" in problem else measure
    lines = [
        f"minimax polynomial of degree {table['degree']} for {subject(problem)}, {measure}",
        status_line(table),
        "",
    ]
    lines += [*coefficient_lines(table, variable), ""]
    lines += [
        f"error:        {table['error']}",
        f"error bound:  {table['error_bound']}  (coefficients as printed)",
    ]
    if points:
        lines += ["", "the error alternates at:", *column(map(str, range(len(points))), points)]
    return "\n".join([*lines, *zero_notes(table), *(f"note: {note}" for note in notes)])


def supnorm_report(table: Mapping[str, Any]) -> str:
    lines = [f"sup norm of {subject(table['problem'])}", status_line(table), ""]
    return "\n".join([*lines, *(f"{name}:  {table[name]}" for name in ("value", "lower", "upper")), *zero_notes(table)])


def cycles_report(cycles: Sequence[Any], digits: int) -> str:
    """The layout of Fraser's Table I."""
    from mpmath import nstr

    shown = min(digits, _CYCLE_DIGITS)
    lines = []
    for number, cycle in enumerate(cycles, 1):
        columns = {"point": cycle.points, "coefficient": cycle.coefficients}
        columns |= {"extremum": cycle.extrema, "error p - f": cycle.errors}
        lines += ["", f"cycle {number}: level {nstr(cycle.level, shown)}"]
        cells = [[name, *(nstr(value, shown) for value in values)] for name, values in columns.items()]
        for row in range(max(map(len, cells))):
            lines.append("".join(f"{cell[row] if row < len(cell) else '':>{shown + 10}}" for cell in cells))
    return "\n".join(lines)
