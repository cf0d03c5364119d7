"""The ways to lay a quotient out as a kernel, with its coefficients rounded to the format."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from flint import arb, arb_poly

from ...arithmetic.balls import ONE, ZERO, largest, magnitude, padded, point_between, power_of_two, sign_of
from ...arithmetic.formats import Format
from ...forms.bases import from_powers
from .kernel import Kernel
from .source import Local


class Layout(NamedTuple):
    origin: float
    scheme: str
    is_scaled: bool = False  # by a power of two, which keeps the coefficients in range


class Frame(NamedTuple):
    """A quotient on the x from lo to hi; or, if `is_reciprocal`, on the t = 1 / (x - origin) from lo to hi."""

    local: Local
    lo: arb
    hi: arb
    is_reciprocal: bool
    format: Format

    def nearest(self, ball: arb) -> float:
        return float(self.format.round(ball.mid())) if sign_of(ball) else 0.0

    def layouts(self, first: float, is_pinned: bool, schemes: list[str]) -> Iterator[Layout]:
        """In the order of preference. A pinned origin is the only one allowed."""
        middle = first if is_pinned else self.nearest(point_between(self.lo, self.hi) if self.lo < self.hi else self.lo)
        for scheme in schemes:
            if scheme == "clenshaw":
                is_even = self._in_t(first)[3] and not first
                yield Layout(first if is_even or is_pinned else self.nearest((self.lo + self.hi) / 2), scheme)
            else:
                yield from dict.fromkeys([Layout(first, scheme), Layout(middle, scheme), Layout(middle, scheme, True)])

    def may_vanish(self, origin: float, zeros: int) -> bool:
        """Whether the result can have a zero of this order at t = 0."""
        top, _, power, _ = self._in_t(origin)
        return power >= zeros or not sign_of(top[0])

    def _in_t(self, origin: float, zeros: int = 0) -> tuple[list[arb], list[arb], int, bool]:
        """The numerator without its power of t, the denominator, that power, and whether both are even."""
        line = arb_poly([arb(origin) - self.local.centre, 1])
        top, bottom = (poly(line).coeffs() if poly is not None else [] for poly in self.local[:2])
        if self.is_reciprocal:
            top, bottom = (padded(side, max(len(top), len(bottom)))[::-1] for side in (top, bottom))
        top = [c if sign_of(c) and k >= zeros else ZERO for k, c in enumerate(top)]
        bottom = [c if sign_of(c) else ZERO for c in bottom]
        power = next((k for k, c in enumerate(top) if sign_of(c)), zeros)
        top, bottom = (arb_poly(side).coeffs() for side in (top[power:], bottom))
        is_even = max(len(top), len(bottom)) > 2 and not any(map(sign_of, top[1::2] + bottom[1::2]))
        return top or [ZERO], bottom, power, is_even

    def kernel(self, layout: Layout, zeros: int) -> Kernel | None:
        """None if a constant is out of range. The numerator is known to vanish to the order `zeros` at t = 0."""
        if not math.isfinite(layout.origin):
            return None
        top, bottom, power, is_even = self._in_t(layout.origin, zeros)
        ends = [end if self.is_reciprocal else end - layout.origin for end in (self.lo, self.hi)]
        if is_even:
            top, bottom = top[::2], bottom[::2]
            ends = [ZERO if ends[0] * ends[1] < 0 else min(abs(end).mid() for end in ends) ** 2, largest(ends) ** 2]
        stretch, shift = self._variable(layout, *ends)
        if not (math.isfinite(stretch) and math.isfinite(shift) and stretch):
            return None
        line = arb_poly([-arb(shift) / stretch, 1 / arb(stretch)])
        sides = [padded(arb_poly(side)(line).coeffs(), len(side)) for side in (top, bottom)]
        if layout.scheme == "clenshaw":
            sides = [from_powers(side, "chebyshev") if side else [] for side in sides]
        unit = next((c for c in sides[1] if sign_of(c)), ONE)
        numerator, denominator = (tuple(self.nearest(c / unit) for c in side) for side in sides)
        if not all(map(math.isfinite, numerator + denominator)):
            return None
        denominator = () if denominator == (1.0,) else denominator
        return Kernel(
            layout.origin, self.is_reciprocal, power, is_even, stretch, shift, layout.scheme, numerator, denominator
        )

    def _variable(self, layout: Layout, lo: arb, hi: arb) -> tuple[float, float]:
        if layout.scheme == "horner":
            return self.nearest(power_of_two(-magnitude(largest([lo, hi])))) if layout.is_scaled else 1.0, 0.0
        shift = -(hi + lo) / (hi - lo)
        is_centred = abs(shift) < power_of_two(4 - self.format.precision)
        return self.nearest(2 / (hi - lo)), 0.0 if is_centred else self.nearest(shift)
