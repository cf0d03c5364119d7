"""A rational minimax problem as the user stated it, checked."""

import math
from dataclasses import dataclass
from typing import Any

from ...arithmetic.errors import InvalidInput
from ...arithmetic.limits import whole_number
from ...functions.inputs import is_sympy, read_number, written_number
from ...functions.language.printer import to_text
from ...functions.tree import Expr
from ..minimax.statement import Statement, read_statement

MAX_RATIONAL_DEGREE = 200
_INFINITE_TEXTS = ("oo", "inf", "infinity", "∞")


@dataclass(frozen=True)
class HalfLine:
    """The x with side * (x - end) >= 0."""

    end: Expr
    side: int
    written: Expr

    def texts(self) -> list[str]:
        return [to_text(self.written), "oo"] if self.side > 0 else ["-oo", to_text(self.written)]


@dataclass(frozen=True)
class RationalStatement:
    common: Statement  # the function and the weight; its interval counts only if there is no half-line
    half_line: HalfLine | None
    m: int
    n: int

    def interval_texts(self) -> list[str]:
        return (self.half_line or self.common.interval).texts()


def read_degrees(m: Any, n: Any, most: int = MAX_RATIONAL_DEGREE) -> tuple[int, int]:
    return whole_number(m, "the numerator's degree", 0, most), whole_number(n, "the denominator's degree", 0, most)


def read_rational_statement(f: Any, interval: Any, degrees: Any, relative: Any, weight: Any) -> RationalStatement:
    if not _is_pair(degrees):
        raise InvalidInput(f"the type must be a pair of degrees (m, n), not {degrees!r:.40}")
    m, n = read_degrees(*degrees)
    half_line = _read_half_line(interval)
    common = read_statement(f, (0, 1) if half_line else interval, m, None, None, relative, weight)
    return RationalStatement(common, half_line, m, n)


def _is_pair(value: Any) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, str | bytes | set | dict) and len(value) == 2


def _read_half_line(interval: Any) -> HalfLine | None:
    if is_sympy(interval) and getattr(interval, "is_Interval", False):
        interval = interval.start, interval.end
    sides = [_infinite_side(end) for end in interval] if _is_pair(interval) else [0, 0]
    if sides == [0, 0]:
        return None
    if sides == [-1, 1]:
        raise InvalidInput("one end of the interval must be finite; for an even f, approximate f(sqrt(x)) on (0, oo)")
    if sides not in ([0, 1], [-1, 0]):
        raise InvalidInput("the interval is empty: a must be less than b")
    end, what = list(interval)[sides.index(0)], "an end of the interval"
    return HalfLine(read_number(end, what), sum(sides), written_number(end, what))


def _infinite_side(end: Any) -> int:
    if isinstance(end, str) or is_sympy(end):
        text = str(end).strip().lower().replace("\N{MINUS SIGN}", "-")
        return (-1 if text[0] == "-" else 1) if text[text[:1] in "+-" :] in _INFINITE_TEXTS else 0
    try:
        return int(end == math.inf) - int(end == -math.inf)
    except (TypeError, ValueError, ArithmeticError):
        return 0
