"""The tables of interpolants and fits as text for people."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ..functions.exact_values import rounded_value
from .report import column, status_line, zero_notes

Table = Mapping[str, Any]
_LONGEST_EXACT = 60
_SHOWN_DIGITS = 15
_MOST_NOTES = 8
_RATIONAL_OR_ROOT = re.compile(r"-?[0-9]+(?:/[0-9]+)?|sqrt\([0-9/]+\)")
_LABELS = {"monomial": "x^{}", "chebyshev": "T{}", "legendre": "P{}", "newton": "N{}", "lagrange": "L{}"}
_TITLES = {
    "residual_sd": "residual standard deviation",
    "r_squared": "R squared",
    "lebesgue_constant": "Lebesgue constant",
}
_SINGLES = (
    "error",
    "remainder_bound",
    "residual_sd",
    "r_squared",
    "lebesgue_constant",
    "condition_number",
    "bending_energy",
)


class Report:
    """Lines under a title. An exact number too long to read is shown rounded, after a ~."""

    def __init__(self, title: str, table: Table) -> None:
        self.table, self._is_exact, self._has_rounded = table, table["status"] == "exact", False
        self._lines = [title, status_line(table)]

    def number(self, text: str, with_decimal: bool = False) -> str:
        if (
            not self._is_exact
            or not _RATIONAL_OR_ROOT.fullmatch(text)
            or (len(text) <= _LONGEST_EXACT and (not with_decimal or len(text) < 10 or text.lstrip("-").isdigit()))
        ):
            return text
        decimal = f"~{rounded_value(text, _SHOWN_DIGITS)}"
        self._has_rounded |= len(text) > _LONGEST_EXACT
        return decimal if len(text) > _LONGEST_EXACT else f"{text}  {decimal}"

    def section(self, title: str, labels: Sequence[str], numbers: Sequence[str]) -> "Report":
        self._lines += ["", f"{title}:", *column(labels, [self.number(text, True) for text in numbers])]
        return self

    def grid(self, title: str, heads: Sequence[str], rows: Sequence[Sequence[str]]) -> "Report":
        cells = [list(heads), *([self.number(text) for text in row] for row in rows)]
        widths = [max(len(row[k]) for row in cells if k < len(row)) for k in range(max(map(len, cells)))]
        lines = ["  " + "  ".join(map(str.rjust, row, widths)) for row in cells if row]
        self._lines += ["", f"{title}:", *lines]
        return self

    def coefficients(self, variable: str = "x") -> "Report":
        problem = self.table["problem"]
        basis = problem.get("basis", "monomial")
        numbers = self.table["coefficients" if basis == "monomial" else f"{basis}_coefficients"]
        labels = problem.get("terms") or [_LABELS[basis].replace("x", variable).format(k) for k in range(len(numbers))]
        self.section("coefficients" if basis == "monomial" else f"{basis.title()} coefficients", labels, numbers)
        if "standard_errors" in self.table and basis == "monomial":
            self.section("their standard errors", labels, self.table["standard_errors"])
        return self

    def line(self, text: str) -> "Report":
        self._lines += ["", text]
        return self

    def text(self, notes: Sequence[str] = ()) -> str:
        singles = {
            _TITLES.get(name, name.replace("_", " ")): self.table[name] for name in _SINGLES if name in self.table
        }
        width = max(map(len, singles), default=0) + 1
        lines = [f"{name + ':':<{width}}  {self.number(text, True)}" for name, text in singles.items()]
        zeros = zero_notes(self.table)
        if len(zeros) > _MOST_NOTES:
            zeros[_MOST_NOTES:] = [
                f"note: {len(zeros) - _MOST_NOTES:,} more numbers cannot be told from 0; --json lists them"
            ]
        rounded = [
            f"numbers after ~ are rounded to {_SHOWN_DIGITS} digits; --json has them exactly"
        ] * self._has_rounded
        return "\n".join(
            [*self._lines, *[""] * bool(lines), *lines, *zeros, *(f"note: {note}" for note in (*rounded, *notes))]
        )
