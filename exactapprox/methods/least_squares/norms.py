"""Square roots of results: norms and standard deviations."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from flint import arb, fmpq

from ...arithmetic.exact import Exact, Number, as_sympy
from ...arithmetic.precision import working_precision
from ...functions.modes import Computed, Field

_LONGEST_TO_SIMPLIFY = 200  # bits; SymPy looks for square factors, which takes for ever in a long number


@dataclass(frozen=True)
class Root(Exact):
    """The square root of a rational `value` that is no square."""

    def public(self) -> Any:
        import sympy

        return sympy.sqrt(as_sympy(self.value), evaluate=self.value.height_bits() <= _LONGEST_TO_SIMPLIFY)

    def __str__(self) -> str:
        return f"sqrt({self.value})"


def roots(computed: Computed[Any], squares: Callable[[Any, Field], Sequence[Any]]) -> list[Number]:
    """The roots of numbers that are known not to be negative."""
    if computed.mode.digits is None:
        return [_exact_root(square) for square in computed.exactly(squares)]

    def enclose(bits: int) -> list[arb]:
        balls, precision = computed.balls(squares, bits)
        with working_precision(precision):
            return [ball.nonnegative_part().sqrt() if ball.is_finite() else ball for ball in balls]

    return computed.settled(enclose, computed.mode.digits)


def _exact_root(square: Any) -> Number:
    if not isinstance(square, fmpq):
        import sympy

        return Exact(sympy.sqrt(square))
    is_square = square.p.is_square() and square.q.is_square()
    return Exact(fmpq(square.p.isqrt(), square.q.isqrt())) if is_square else Root(square)
