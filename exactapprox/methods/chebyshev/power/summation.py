"""The sums (4.6) of an infinite power series, with acceleration where they converge slowly."""

from collections.abc import Callable

from flint import arb, arb_poly

from ....arithmetic.balls import ZERO, largest, magnitude, sign_of, size, within
from ....arithmetic.clock import check_time
from ....arithmetic.engine import report_stage
from ....arithmetic.errors import InvalidInput, NotConverged
from ....arithmetic.precision import NeedsPrecision, with_enough_precision
from .. import algebra
from ..terms import Place
from .acceleration import METHODS
from .sources import Source

_MOST_TERMS_FOR_WYNN = 400  # its cost is their square
_SLOW_GROWTH_BITS = 4  # over a doubling of k: a power of k, and not a geometric growth
_FAST_FALL_BITS = 8
_FEWEST_TERMS = 48


class Summation:
    """Estimates the coefficients within 2^-bits of the largest, from the agreement of sums of two lengths."""

    def __init__(self, source: Source, place: Place, degree: int, acceleration: str) -> None:
        self._source, self._place, self._degree = source, place, degree
        self._methods = list(METHODS) if acceleration == "auto" else [acceleration]
        self.method = self._methods[0]
        self._count = 2 * degree + _FEWEST_TERMS

    def __call__(self, bits: int) -> list[arb]:
        most = 2_000 + 16 * self._degree + 8 * bits
        gains: list[int] = []
        while True:
            report_stage(f"{self._count:,} terms")
            precision = bits + 2 * self._count + self._place.resolution() + 64
            balls, gain = with_enough_precision(lambda: self._attempt(bits), precision)
            if gain >= bits:
                return balls
            gains.append(gain)
            is_stalled = len(gains) > 3 and 0 < gains[-1] < gains[-3] + 12
            if self._count > most or is_stalled:
                raise self._refusal(gain)
            self._count = self._count * 2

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
        if not all(c.is_finite() for c in powers):
            raise NeedsPrecision("the terms of the series cannot be evaluated")
        reach = abs(frame.middle) + frame.radius
        sizes = [size(c * reach**k) for k, c in enumerate(powers)]
        quarter = self._count // 4
        early, late = largest(sizes[3 * quarter // 2 : 2 * quarter]), largest(sizes[3 * quarter :])
        if magnitude(late) > magnitude(early) + _SLOW_GROWTH_BITS:
            return [], -1
        noise = largest(c.rad() * reach**k for k, c in enumerate(powers))
        if magnitude(noise) > magnitude(largest(sizes)) - bits - self._count and any(map(sign_of, powers)):
            raise NeedsPrecision("rounding errors hide the terms of the series")
        falls_fast = magnitude(late) < magnitude(early) - _FAST_FALL_BITS - bits // 16
        columns = _columns(powers, frame, self._degree)
        best: tuple[list[arb], int] = [], 0
        for name in self._methods[:1] if falls_fast else self._methods:
            # Levin's method would give a value to a sum that grows like a power of k.
            is_unsafe = name == "levin" and not late < early * 0.48
            if is_unsafe or (
                name == "wynn" and max(map(len, columns)) > _MOST_TERMS_FOR_WYNN and len(self._methods) > 1
            ):
                continue
            found = _estimates(columns, METHODS[name], bits)
            if found[1] > best[1]:
                best, self.method = found, name
            if best[1] >= bits:
                self._methods = [name]
            if 3 * best[1] >= bits:  # more terms of this method cost less than the next method
                break
        return best


def _columns(powers: list[arb], frame: algebra.Frame, degree: int) -> list[list[arb]]:
    """For each T_j, the terms of its sum that are not 0. A sum whose terms have ended is given as its total."""
    columns: list[list[arb]] = [[] for _ in range(degree + 1)]
    step, laurent = algebra.power_steps(frame, arb_poly), arb_poly([1])
    last_used = [0] * (degree + 1)
    for k, c in enumerate(powers):
        check_time()
        for j, weight in enumerate([] if c.contains(0) else algebra.terms_of_power(laurent, k, min(k, degree) + 1)):
            if not weight.is_zero():
                columns[j].append(c * weight)
                last_used[j] = k
        laurent *= step
    have_ended = [2 * k < len(powers) for k in last_used]
    return [[sum(terms, ZERO)] if ended else terms for terms, ended in zip(columns, have_ended, strict=True)]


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
