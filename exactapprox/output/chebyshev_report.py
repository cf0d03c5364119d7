"""Chebyshev results as text for people. Every coefficient shown is a string of the result's table."""

from collections.abc import Mapping
from typing import Any

from .report import coefficient_lines, column, status_line, zero_notes

_NUMBERS = {
    "truncation_bound": "truncation bound",
    "added_error": "added error",
    "level": "f - p at the right end (E/2), whose size estimates the error",
}
_LISTS = {"zeros": "zeros", "extrema": "extrema"}


def heading(title: str, table: Mapping[str, Any]) -> list[str]:
    problem = table["problem"]
    subject = next((f" for {problem[name]}" for name in ("function", "series", "equation") if name in problem), "")
    conditions = f", with {', '.join(problem['conditions'])}" if problem.get("conditions") else ""
    reason = [f"reason: {table['reason']}"] if "reason" in table else []
    return [f"{title}{subject} on [{', '.join(problem['interval'])}]{conditions}", status_line(table), *reason]


def sum_report(title: str, table: Mapping[str, Any], basis: str, variable: str, extra: list[str]) -> str:
    lines = heading(title.format(degree=table["degree"]), table)
    is_complex = "imaginary_coefficients" in table
    for prefix, name in (("", "real"), ("imaginary_", "imaginary"))[: 1 + is_complex]:
        part = {key.removeprefix(prefix): value for key, value in table.items() if key.startswith(prefix)}
        first, *rest = coefficient_lines(part | {"problem": {"basis": basis}}, variable)
        lines += ["", f"{name} parts of the {first}" if is_complex else first, *rest]
        if taus := part.get("taus"):
            lines += ["", "added to the right side:", *column((f"T{k}" for k in table["tau_indices"]), taus)]
    for field, label in _LISTS.items():
        if table.get(field):
            lines += ["", f"{label}:", *column(map(str, range(len(table[field]))), table[field])]
    last = [f"{label}: {table[field]}" for field, label in _NUMBERS.items() if field in table] + extra
    shown = "coefficients[" if basis == "monomial" else f"{basis}_coefficients["
    notes = [note for note in zero_notes(table) if "coefficients[" not in note or _is_about(note, shown)]
    return "\n".join([*lines, *([""] if last or notes else []), *last, *notes])


def _is_about(note: str, field: str) -> bool:
    return note.removeprefix("note: ").removeprefix("imaginary_").startswith(field)
