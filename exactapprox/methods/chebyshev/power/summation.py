"""The sums (4.6) of an infinite power series, with acceleration where they converge slowly."""

from collections.abc import Callable

from flint import arb

from ....arithmetic.balls import ZERO, largest, magnitude, rounding_unit, sign_of, size, within
from ....arithmetic.clock import check_time
from ....arithmetic.engine import report_stage
from ....arithmetic.errors import InvalidInput, NotConverged
from ....arithmetic.precision import NeedsPrecision, with_enough_precision
from .. import algebra
from ..series.transform import check_size
from ..terms import Place
from .acceleration import METHODS
from .sources import Source

_MOST_TERMS_FOR_WYNN = 400  # its cost is their square
_POWER_LAW_BITS = 4  # a change by more over a doubling of k is taken as geometric
_FEWEST_TERMS = 48


class Summation:
    """Estimates the coefficients within 2^-bits of the largest, from the agreement of sums of two lengths."""

    def __init__(self, source: Source, place: Place, degree: int, acceleration: str) -> None:
        self._source, self._place, self._degree, self._acceleration = source, place, degree, acceleration
        self.method = "none"
        self._count = 2 * degree + _FEWEST_TERMS + 4 * source.gap

    def __call__(self, bits: int) -> list[arb]:
        gains: list[int] = []
        while True:
            report_stage(f"{self._count:,} terms")
            precision = bits + 2 * self._count + self._place.resolution() + 64
            check_size(self._count * (self._degree + 1), precision)
            balls, gain = with_enough_precision(lambda: self._attempt(bits), precision)
            if gain >= bits:
                return balls
            gains.append(gain)
            is_stalled = len(gains) > 3 and 0 < gains[-1] < gains[-3] + 12
            if self._count > self._most_terms(bits) or is_stalled:
                raise self._refusal(gain)
            self._count = self._count * 2

    def _most_terms(self, bits: int) -> int:
        return 2_000 + 16 * self._degree + 8 * bits

    def _refusal(self, gain: int) -> Exception:
        if gain < 0:
            return InvalidInput(
                "the power series diverges on the interval, or needs too many terms; shorten the interval, or use "
                "chebyshev_series on its function"
            )
        return NotConverged(
            f"the series converges too slowly, or not at all, at an end of the interval: {self._count:,} terms give "
            f"about {int(gain * 0.3)} digits; try another acceleration, or use chebyshev_series on its function"
        )

    def _attempt(self, bits: int) -> tuple[list[arb], int]:
        """The best estimates from `_count` terms, and the bits to which they agree; -1 if the terms still grow."""
        powers, frame = self._source.coefficients(self._count), self._place.ball_frame()
        early, late = self._sizes(powers, abs(frame.middle) + frame.radius, bits)
        if magnitude(late) > magnitude(early) + _POWER_LAW_BITS:
            return [], -1
        columns = [_column(powers, frame, j) for j in range(self._degree + 1)]
        best: tuple[list[arb], int] = [], 0
        for name in self._methods(early, late, max(map(len, columns)), bits):
            found = _estimates(columns, METHODS[name], bits)
            if found[1] > best[1]:
                best, self.method = found, name
            if best[1] >= min(
                bits, max(bits // 3, self._count // 6)
            ):  # more terms of this method cost less than the next method
                break
        return best

    def _sizes(self, powers: list[arb], reach: arb, bits: int) -> tuple[arb, arb]:
        """Those of the terms at the far end of the interval, near the middle and near the end of the list."""
        terms = [c * reach**k for k, c in enumerate(powers)]
        noise = largest(term.rad() if term.is_finite() else term for term in terms)
        is_noisy = magnitude(noise) > magnitude(largest(terms)) - bits - self._count and any(map(sign_of, terms))
        if is_noisy or not noise.is_finite():
            raise NeedsPrecision("rounding errors hide the terms of the series")
        quarter = self._count // 4
        return largest(terms[3 * quarter // 2 : 2 * quarter]), largest(terms[3 * quarter :])

    def _methods(self, early: arb, late: arb, length: int, bits: int) -> list[str]:
        # Levin's method would give a value to a sum that grows like a power of k.
        unfit = set() if late < early * 0.48 else {"levin"}
        if self._acceleration != "auto":
            return [name for name in (self._acceleration,) if name not in unfit]
        fall = magnitude(early) - magnitude(late)
        if fall > _POWER_LAW_BITS and bits * self._count < fall * self._most_terms(bits):
            return ["none"]
        return [name for name in METHODS if name not in unfit and (name != "wynn" or length <= _MOST_TERMS_FOR_WYNN)]


def _column(powers: list[arb], frame: algebra.Frame, j: int) -> list[arb]:
    """The terms of the sum for T_j that are not 0; only their total, if they have come to an end.

    The coefficient of T_j in x^k is a Legendre function in disguise, and follows their stable recurrence in k.
    """
    middle, radius = frame
    gap, before, weight = middle * middle - radius * radius, ZERO, (radius / 2) ** j * (2 if j else 1)
    terms, last = [], 0
    for k, c in enumerate(powers[j:], j):
        check_time()
        if not (c.contains(0) or weight.is_zero()):
            terms.append(c * weight)
            last = k
        following = ((2 * k + 1) * middle * weight - k * gap * before) * (k + 1) / ((k + 1) ** 2 - j * j)
        before, weight = weight, following.mid()
    return [sum(terms, ZERO) * (1 + within(rounding_unit() * len(powers)))] if 2 * last < len(powers) else terms


def _estimates(columns: list[list[arb]], method: Callable[[list[arb]], arb], bits: int) -> tuple[list[arb], int]:
    """Gives up at the first column that falls short, with the bits that this one reached."""
    balls: list[arb] = []
    scale = ZERO
    for terms in columns:
        check_time()
        if len(terms) <= 1:
            balls.append(sum(terms, ZERO))
        else:
            fine, rough = method(terms), method(terms[: 3 * len(terms) // 4])
            balls.append(fine + within(2 * (fine - rough)))
        if not balls[-1].is_finite():
            return [], 0
        scale = max(scale, size(balls[-1].mid()), size(terms[0]) if terms else ZERO)
        if (gain := magnitude(scale) - magnitude(balls[-1].rad())) < bits and not balls[-1].is_exact():
            return [], max(gain, 1)
    return balls, bits
