"""Taylor models: a function on a cell, as a polynomial with proved bounds on what is left over."""

from __future__ import annotations

from typing import NamedTuple

from flint import arb, arb_poly, ctx

from ...arithmetic.balls import ONE, UNIT, ZERO, magnitude, point_between, size, within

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

    def restricted(self, lo: arb, hi: arb, tolerance: arb) -> Model:
        """The model on a part of its cell, without the terms that matter far less than `tolerance` there."""
        _, _, centre, radius = self.cell
        middle = ((lo + hi) * 0.5).mid()
        cell = Cell(lo, hi, middle, max(size(hi - middle), size(middle - lo)))
        ratio = cell.radius / radius
        line = arb_poly([(middle - centre) / radius, ratio])
        # Only the size of the polynomial, not that of the function, sets the precision that is needed here.
        full = ctx.prec
        ctx.prec = min(full, max(magnitude(self.poly(UNIT)) - magnitude(tolerance), 0) + 32)
        poly = self.poly(line)
        ctx.prec = full
        r0, r1, r2 = self.slack
        return Model(poly, (r0, r1 * ratio, r2 * ratio * ratio), cell).shortened(tolerance)

    def shortened(self, tolerance: arb) -> Model:
        poly, full = self.poly, self.poly.length()
        if full <= 12:
            return self
        negligible = tolerance / (8 * full**3)
        kept, top = 3, full  # bisect: the size of a tail falls as it starts later
        while kept < top:
            middle = (kept + top) // 2
            kept, top = (kept, middle) if abs(poly[middle]) < negligible > abs(poly[middle + 1]) else (middle + 1, top)
        tail = size(poly.right_shift(kept)(UNIT))
        if not tail < negligible * full:
            return self
        r0, r1, r2 = self.slack
        return Model(poly.truncate(kept), (r0 + tail, r1 + tail * full, r2 + tail * (full * full)), self.cell)

    def rounding_error(self) -> arb:
        return self.poly(ONE).rad()

    def local(self, x: arb) -> arb:
        """The t of a point x."""
        return (x - self.cell.centre) / self.cell.radius
