"""From enclosures to decimal digits: the only place where a result is rounded."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import mpmath
from flint import arb, fmpz

from .balls import magnitude, sign_of
from .errors import NotConverged
from .limits import MAX_DIGITS, whole_number
from .precision import LOCK, MAX_LOST_BITS, bits_for, working_precision

GUARD_BITS = 20
ZERO_EFFORT = 700  # bits beyond twice the digits at which a ball around 0 is reported as 0, with its bound
BOUND_DIGITS = 3
_BINARY_GUARD_BITS = 64


@dataclass(frozen=True)
class Rounded:
    """significand * 10^exponent. A number that cannot be told from zero is 0, with `bound` on its size."""

    significand: fmpz
    exponent: int = 0
    bound: "Rounded | None" = None

    def __str__(self) -> str:
        if not self.significand:
            return "0"
        sign, figures = "-" * (self.significand < 0), str(abs(self.significand))
        point = len(figures) + self.exponent
        if -4 < point <= 0:
            return f"{sign}0.{'0' * -point}{figures}"
        if 0 < point <= len(figures):
            return f"{sign}{figures[:point]}.{figures[point:]}".rstrip(".")
        return f"{sign}{figures[0]}.{figures[1:]}".rstrip(".") + f"e{fmpz(point - 1)}"

    def ball(self) -> arb:
        return _times_power_of_ten(arb(self.significand), self.exponent)

    def binary(self) -> arb:
        """A ball around the decimal, 64 bits finer than its last digit, whose ends and midpoint are the mpfs."""
        with working_precision(self._binary_bits()):
            return self.ball()

    def mpf(self, direction: int = 0) -> Any:
        """The number as an mpf, whatever mpmath's precision: no lower if direction is 1, no higher if -1."""
        with working_precision(self._binary_bits()):
            ball = self.ball()
            return to_mpf(ball.upper() if direction > 0 else ball.lower() if direction < 0 else ball.mid())

    def public(self) -> Any:
        return self.mpf()

    def _binary_bits(self) -> int:
        return self.significand.bit_length() + self.exponent.bit_length() + _BINARY_GUARD_BITS


EXACT_ZERO = Rounded(fmpz(0))


def resolve_digits(digits: Any) -> int:
    """The digits asked for, or mpmath's."""
    with LOCK:  # another thread may have raised mpmath's precision for a callable
        return whole_number(mpmath.mp.dps if digits is None else digits, "digits", 1, MAX_DIGITS)


def to_mpf(exact: arb) -> Any:
    mantissa, exponent = exact.man_exp()
    return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent)))


def from_mpf(number: Any) -> arb:
    negative, mantissa, exponent, _ = number._mpf_
    return arb((-int(mantissa) if negative else int(mantissa), int(exponent)))


def _times_power_of_ten(ball: arb, exponent: int) -> arb:
    # Dividing keeps numbers such as 0.5 exact.
    return ball * arb(10) ** exponent if exponent >= 0 else ball / arb(10) ** -exponent


def _decade_below(positive: arb) -> int:
    """An integer k with 10^k <= positive, and at most 2 below the greatest."""
    bits = magnitude(positive) - 2
    if abs(bits) < 1 << 40:
        return math.floor(bits * math.log10(2) - 0.01)
    with working_precision(bits.bit_length() + 32):
        return int((bits * arb(2).log() / arb(10).log()).lower().floor().fmpz())


def _round(ball: arb, digits: int, to_integer: Callable[[arb], fmpz | None]) -> Rounded | None:
    """Scale a ball that excludes 0 to `digits` figures before the point, and let `to_integer` choose."""
    top = fmpz(10) ** digits
    exponent = _decade_below(ball.abs_lower()) - digits + 1
    with working_precision(max(ball.bits(), 2 * bits_for(digits)) + exponent.bit_length() + 96):
        scaled = _times_power_of_ten(ball, -exponent)
        while scaled.abs_lower() >= top:
            scaled, exponent = scaled / 10, exponent + 1
        significand = to_integer(scaled)
    if significand is None:
        return None
    if abs(significand) == top:
        return Rounded(significand // 10, exponent + 1)
    return Rounded(significand, exponent)


def _nearest(scaled: arb) -> fmpz | None:
    return (scaled + 0.5).floor().unique_fmpz()


def _nearest_or_even(scaled: arb) -> fmpz | None:
    below = scaled.mid().floor().fmpz()
    nearest = _nearest(scaled)
    return below + below % 2 if nearest is None or scaled.contains(below + arb(0.5)) else nearest


def round_nearest(ball: arb, digits: int) -> Rounded | None:
    """The decimal to which the whole ball rounds, or None if it is too wide to say.

    No enclosure can decide an exact tie, so a ball that holds one at twice the digits goes to the even side.
    """
    if ball.is_zero():
        return EXACT_ZERO
    accuracy, needed = ball.rel_accuracy_bits(), bits_for(digits)
    if not ball.is_finite() or accuracy < needed + 2:
        return None
    return _round(ball, digits, _nearest_or_even if accuracy >= 2 * needed + 64 else _nearest)


def round_outward(ball: arb, digits: int, direction: int) -> Rounded:
    """A decimal no lower than the ball if direction is 1, and no higher if it is -1."""
    with working_precision(bits_for(digits) + 64):
        end = ball.upper() if direction > 0 else ball.lower()
        if end.is_zero():
            return EXACT_ZERO
        rounded = _round(end, digits, lambda s: (s.upper().ceil() if direction > 0 else s.lower().floor()).fmpz())
    assert rounded is not None
    return rounded


def settle(enclose: Callable[[int], Sequence[arb]], digits: int, effort: int = ZERO_EFFORT) -> list[Rounded]:
    """Round numbers to `digits`, asking `enclose(bits)` for narrower balls until every digit is decided."""
    needed = bits_for(digits)
    bits, zero_at = needed + GUARD_BITS, 2 * needed + GUARD_BITS + effort
    while True:
        balls = enclose(bits)
        with working_precision(64):
            rounded = [round_nearest(ball, digits) or _as_zero(ball, bits >= zero_at) for ball in balls]
        undecided = [ball for ball, result in zip(balls, rounded, strict=True) if result is None]
        if not undecided:
            return [result for result in rounded if result is not None]
        if bits > 4 * zero_at + MAX_LOST_BITS // 16:
            raise NotConverged(f"the enclosures do not narrow to {digits} digits; try fewer digits")
        bits = max(_next_bits(ball, bits, needed, zero_at) for ball in undecided)


def _as_zero(ball: arb, allowed: bool) -> Rounded | None:
    if not (allowed and ball.is_finite()) or sign_of(ball):
        return None
    return Rounded(fmpz(0), 0, round_outward(ball.abs_upper(), BOUND_DIGITS, 1))


def _next_bits(ball: arb, bits: int, needed: int, zero_at: int) -> int:
    if not sign_of(ball):
        return min(3 * bits, zero_at) if bits < zero_at else 2 * bits
    shortfall = needed + GUARD_BITS - ball.rel_accuracy_bits()
    return bits + max(shortfall + 16, bits // 2)
