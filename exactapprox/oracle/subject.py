"""The function whose values are wanted, with what the oracle needs to know about its form."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

from ..arithmetic.formats import Format
from ..functions.catalog.definitions import lower
from ..functions.inputs import Function, read_function
from ..functions.tree import HALF, E, Expr, X, fold, literal_bits, number, rebuild

# Each is monotone beyond +-L, and there within 2^-L of its limit or larger than 2^L.
_SATURATING = {"exp", "exp2", "exp10", "expm1", "sinh", "cosh", "tanh", "coth", "sech", "csch", "erf", "erfc", "erfi"}
_SATURATING_ABOVE = {"gamma", "rgamma", "zeta"}
_WITHOUT_IEEE_RULES = {"add", "sub", "min", "max", "sign", "heaviside", "Piecewise", "call"}
_literal_bits = lru_cache(maxsize=64)(literal_bits)


class Subject(NamedTuple):
    function: Function
    format: Format | None  # None for decimal digits
    rounding: str
    tree: Expr  # lowered, with three operations of the oracle's own: "clamp", "angle" and "ieee_pow"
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
    written = fold(function.written, _with_ieee_powers)
    if written.op == "pow" and written.args[0] is E:
        written = Expr("exp", written.args[1])
    if written.op == "pow" and written.args == (X, HALF):  # lowering makes it sqrt, which differs at -0 and -inf
        written = Expr("ieee_pow", X, HALF)
    if written.op == "atan2":
        written = Expr("angle", written, *written.args)
    is_exponential = written.op == "pow" and written.args[0].is_number and written.args[0].data >= 2
    if format is None or not (is_exponential or written.op in _SATURATING | _SATURATING_ABOVE):
        return Subject(function, format, rounding, lower(written), None)
    # exp(1e300) takes a thousand bits to enclose, and rounds just as exp(limit) does.
    limit, only_above = max(format.emax, -format.emin) + format.precision + 128, written.op in _SATURATING_ABOVE
    *parameters, argument = written.args
    tree = lower(Expr(written.op, *parameters, Expr("clamp", argument, number(limit), data=only_above)))
    bounds = (-math.inf if only_above else -float(limit), float(limit))
    return Subject(function, format, rounding, tree, bounds if argument is X else None)


def _with_ieee_powers(node: Expr, args: list[Expr]) -> Expr:
    """Lowering makes exp(v log u) of u^v, which has no value at (-2)^(-2) or 0^0."""
    is_general = node.op == "pow" and not any(arg.is_constant for arg in args)
    return Expr("ieee_pow", *args) if is_general else rebuild(node, args)
