"""Taylor models: a function on a cell, as a polynomial with proved bounds on what is left over."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from flint import arb, arb_poly, ctx

from ...arithmetic.balls import ONE, UNIT, ZERO, magnitude, point_between, size, within
from ...arithmetic.precision import working_precision

Slack = tuple[arb, arb, arb]
NO_SLACK: Slack = (ZERO, ZERO, ZERO)


class Cell(NamedTuple):
    """The numbers from lo to hi, which lie within `radius` of `centre`. The last two are exact."""

    lo: arb
    hi: arb
    centre: arb
    radius: arb

    @classmethod
    def between(cls, lo: arb, hi: arb) -> Cell:
        """A cell whose centre and radius are short numbers, and so the same at every precision."""
        centre = point_between(lo, hi).mid()
        return cls(lo, hi, centre, within(max(size(hi - centre), size(centre - lo))).rad())

    @classmethod
    def about_middle(cls, lo: arb, hi: arb) -> Cell:
        hull = lo.union(hi)
        return cls(lo, hi, hull.mid(), hull.rad())

    @property
    def ball(self) -> arb:
        return self.lo.union(self.hi)


class Model(NamedTuple):
    """On the cell, f(centre + radius t) = poly(t) + r(t), where |r|, |r'| and |r''| are within `slack`."""

    poly: arb_poly
    slack: Slack
    cell: Cell

    def minus(self, other: Model) -> Model:
        a, b = self.slack, other.slack
        return Model(self.poly - other.poly, (a[0] + b[0], a[1] + b[1], a[2] + b[2]), self.cell)

    def times(self, poly: arb_poly) -> Model:
        """The product with a polynomial in t, by Leibniz's rule."""
        slope = poly.derivative()
        p0, p1, p2 = (size(p(UNIT)) for p in (poly, slope, slope.derivative()))
        r0, r1, r2 = self.slack
        return Model(self.poly * poly, (r0 * p0, r1 * p0 + r0 * p1, r2 * p0 + 2 * r1 * p1 + r0 * p2), self.cell)

    def split(self, edges: list[arb], tolerance: arb) -> list[Model]:
        """The models on the parts of the cell, without the terms that matter far less than `tolerance` there."""
        _, _, centre, radius = self.cell
        r0, r1, r2 = self.slack
        cells = [Cell.about_middle(lo, hi) for lo, hi in pairwise(edges)]
        # Only the size of the polynomial, not that of the function, sets the precision that is needed here.
        with working_precision(min(ctx.prec, max(magnitude(self.poly(UNIT)) - magnitude(tolerance), 0) + 32)):
            parts = []
            for cell in cells:
                ratio = cell.radius / radius
                poly = self.poly(arb_poly([(cell.centre - centre) / radius, ratio]))
                parts.append(Model(poly, (r0, r1 * ratio, r2 * ratio * ratio), cell).shortened(tolerance))
            return parts

    def shortened(self, tolerance: arb) -> Model:
        poly, full = self.poly, self.poly.length()
        if full <= 12:
            return self
        negligible, kept = tolerance / (2 * full**3), full
        for c in reversed(poly.coeffs()[3:]):
            if not abs(c) < negligible:
                break
            kept -= 1
        tail = negligible * (full - kept)
        r0, r1, r2 = self.slack
        return Model(poly.truncate(kept), (r0 + tail, r1 + tail * full, r2 + tail * (full * full)), self.cell)

    def rounding_error(self) -> arb:
        return self.poly(ONE).rad()

    def local(self, x: arb) -> arb:
        """The t of a point x."""
        return (x - self.cell.centre) / self.cell.radius
