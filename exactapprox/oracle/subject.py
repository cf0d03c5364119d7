"""The function whose values are wanted, with what the oracle needs to know about its form."""

from functools import lru_cache
from typing import Any, NamedTuple

from ..arithmetic.formats import Format
from ..functions.catalog.definitions import lower
from ..functions.inputs import Function, read_function
from ..functions.tree import Expr, X, literal_bits, number

# Each is monotone beyond +-L, and there within 2^-L of its limit or larger than 2^L.
_SATURATING = {"exp", "exp2", "exp10", "expm1", "sinh", "cosh", "tanh", "coth", "sech", "csch", "erf", "erfc", "erfi"}
_SATURATING_ABOVE = {"gamma", "rgamma", "zeta"}
_WITHOUT_IEEE_RULES = {"add", "sub", "min", "max", "sign", "heaviside", "Piecewise", "call"}
_literal_bits = lru_cache(maxsize=64)(literal_bits)


class Subject(NamedTuple):
    function: Function
    format: Format | None  # None for decimal digits
    rounding: str
    tree: Expr  # lowered, and perhaps with the argument of its outermost function clamped
    clamp: tuple[float, float] | None  # inputs beyond these round as these do

    @property
    def is_standard(self) -> bool:
        """Whether it is one function of x itself, so that IEEE 754 gives its zeros a sign."""
        written = self.function.written
        is_flat = all(arg is X or arg.is_constant for arg in written.args)
        return is_flat and not written.is_constant and written.op not in _WITHOUT_IEEE_RULES

    @property
    def literal_bits(self) -> int:
        return _literal_bits(self.function.tree)

    @property
    def binary(self) -> Format:
        assert self.format is not None
        return self.format


def subject_of(f: Any, format: Format | None, rounding: str) -> Subject:
    if isinstance(f, str):
        return _from_text(f, format, rounding)
    return _from_function(f if isinstance(f, Function) else read_function(f), format, rounding)


@lru_cache(maxsize=64)
def _from_text(text: str, format: Format | None, rounding: str) -> Subject:
    return _from_function(read_function(text), format, rounding)


def _from_function(function: Function, format: Format | None, rounding: str) -> Subject:
    written = function.written
    if written.op == "atan2":
        return Subject(function, format, rounding, Expr("angle", function.tree, *map(lower, written.args)), None)
    if written.op == "pow" and function.tree.op == "exp":
        written = function.tree
    elif written.op == "pow" and written.args[0].is_number and written.args[0].data >= 2:
        return _clamped(function, format, rounding, written, False) if format else _plain(function, format, rounding)
    if format is None or written.op not in _SATURATING | _SATURATING_ABOVE:
        return _plain(function, format, rounding)
    return _clamped(function, format, rounding, written, written.op in _SATURATING_ABOVE)


def _plain(function: Function, format: Format | None, rounding: str) -> Subject:
    return Subject(function, format, rounding, function.tree, None)


def _clamped(function: Function, format: Format, rounding: str, written: Expr, only_above: bool) -> Subject:
    """exp(1e300) takes a thousand bits to enclose, and rounds just as exp(L) does."""
    limit = max(format.emax, -format.emin) + format.precision + 128
    *parameters, argument = written.args
    clamp = Expr("clamp", argument, number(limit), data=only_above)
    bounds = (-float("inf") if only_above else -float(limit), float(limit))
    tree = lower(Expr(written.op, *parameters, clamp))
    return Subject(function, format, rounding, tree, bounds if argument is X else None)
