"""What users pass, checked once and made exact: functions, numbers and intervals."""

import math
import sys
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from flint import fmpq

from ..arithmetic.balls import magnitude
from ..arithmetic.errors import InvalidInput, LimitExceeded
from ..arithmetic.limits import MAX_NUMBER_BITS
from ..arithmetic.precision import working_precision
from .analysis.constants import Undecided, exact_sign, is_zero
from .analysis.segments import real_constant
from .callables import BlackBox
from .catalog.definitions import lower
from .language.parser import parse
from .language.printer import to_text
from .program import ball_of
from .tree import Expr, X, literal_bits, number


class Function:
    """A function as it was written, and lowered to primitives."""

    def __init__(self, written: Expr, variable: Any = None) -> None:
        self.written, self.tree = written, lower(written)
        self.variable = variable  # a name, the user's SymPy symbol, or None for a constant or a callable

    @property
    def is_black_box(self) -> bool:
        return self.written.op == "call"

    @cached_property
    def name(self) -> str:
        """The variable's name, or x if the parser would not read that name back as a variable."""
        name = str(self.variable)
        try:
            return name if self.variable is not None and parse(name) == (X, name) else "x"
        except InvalidInput:
            return "x"

    def text(self, name: str | None = None) -> str:
        return "<callable>" if self.is_black_box else to_text(self.written, name or self.name)


class Interval(NamedTuple):
    lo: Expr
    hi: Expr
    written: tuple[Expr, Expr]

    @property
    def is_symmetric(self) -> bool:
        return self.lo is -self.hi or is_zero(self.lo + self.hi)

    def texts(self) -> list[str]:
        return [to_text(end) for end in self.written]


def is_sympy(value: Any) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def read_function(f: Any, what: str = "the function") -> Function:
    if isinstance(f, str):
        return Function(*parse(f))
    if is_sympy(f):
        from .language.sympy_bridge import from_sympy

        return Function(*from_sympy(f))
    if callable(f) and not hasattr(f, "_mpf_"):
        return Function(Expr("call", X, data=BlackBox(f)))
    try:
        return Function(written_number(f, what))
    except InvalidInput:
        raise InvalidInput(f"{what} must be text, a SymPy expression or a callable, not {f!r:.40}") from None


def written_number(value: Any, what: str) -> Expr:
    """A number as it was written. Decimal text is exact, and a float or an mpf is its exact binary value."""
    if isinstance(value, str) or (isinstance(value, Decimal) and value.is_finite()):
        try:
            return parse(str(value), constant=True).tree
        except InvalidInput as error:
            raise InvalidInput(f"in {what}: {error}") from None
    if is_sympy(value):
        tree = read_function(value).written
        if not tree.is_constant:
            raise InvalidInput(f"{what} must be a number, not {value}")
        return tree
    if type(value).__module__.startswith("mpmath") and hasattr(value, "_mpf_"):
        return _from_mpmath(value, what)
    if isinstance(value, fmpq):
        return number(value)
    if isinstance(value, bool) or not (hasattr(value, "as_integer_ratio") or hasattr(value, "__index__")):
        raise InvalidInput(f"{what} must be a real number, not {value!r:.40}")
    try:
        top, bottom = value.as_integer_ratio() if hasattr(value, "as_integer_ratio") else (value.__index__(), 1)
    except (OverflowError, ValueError, TypeError):
        raise InvalidInput(f"{what} must be a finite real number, not {value}") from None
    return number(fmpq(int(top), int(bottom)))


def _from_mpmath(value: Any, what: str) -> Expr:
    if getattr(value, "name", "") in ("pi", "e = exp(1)"):  # mpmath's constants have no one binary value
        return parse(value.name.split()[0]).tree
    negative, mantissa, exponent, _ = value._mpf_
    if not mantissa and not math.isfinite(value):
        raise InvalidInput(f"{what} must be a finite real number, not {value}")
    return number(-int(mantissa) if negative else int(mantissa)) * number(2) ** int(exponent)


def read_number(value: Any, what: str) -> Expr:
    return _usable(written_number(value, what), what)


def _usable(written: Expr, what: str) -> Expr:
    try:
        constant = real_constant(written)
    except InvalidInput as error:
        raise InvalidInput(f"in {what}: {error}") from None
    with working_precision(256 + 2 * literal_bits(constant)):
        ball = ball_of(constant)
        if magnitude(ball) > MAX_NUMBER_BITS or (not ball.contains(0) and magnitude(ball) < -MAX_NUMBER_BITS):
            raise LimitExceeded(f"{what} is too large or too small: the limit is 2^±{MAX_NUMBER_BITS:,}")
    return constant


def read_sequence(values: Any, what: str) -> list[Any]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InvalidInput(f"{what} must be a list, not {values!r:.40}")
    return list(values)


def read_interval(interval: Any) -> Interval:
    if is_sympy(interval) and getattr(interval, "is_Interval", False):
        interval = interval.start, interval.end
    is_pair = (
        getattr(interval, "ndim", 1)
        and hasattr(interval, "__len__")
        and not isinstance(interval, str | bytes | set | dict)
        and len(interval) == 2
    )
    if not is_pair:
        raise InvalidInput(f"the interval must be a pair of numbers (a, b), not {interval!r:.40}")
    a, b = (written_number(end, "an end of the interval") for end in interval)
    lo, hi = (_usable(end, "an end of the interval") for end in (a, b))
    try:
        is_empty = exact_sign(hi - lo) <= 0
    except Undecided:
        is_empty = True
    if is_empty:
        raise InvalidInput(f"the interval [{to_text(a):.40}, {to_text(b):.40}] is empty: a must be less than b")
    return Interval(lo, hi, (a, b))
