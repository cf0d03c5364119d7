"""The error curve e = target - scale * P / Q, for the proved search, and the proof that Q has no zero."""

from flint import arb, arb_poly, arb_series, ctx

from ...arithmetic.balls import NAN, ONE, UNIT, ZERO, magnitude, midpoints, padded, shown, size
from ...arithmetic.clock import check_time
from ...arithmetic.precision import NeedsPrecision
from ...functions.search.curve import ErrorCurve, Jet
from ...functions.search.models import NO_SLACK, Cell, Model
from ...functions.search.pieces import Piece, Site

_MOST_SWING = 0.8  # Q may vary by this share of its size on a cell that has a model


class RationalCurve(ErrorCurve):
    """P and Q are polynomials in x - centre."""

    def __init__(self, pieces: list[Piece], numerator: arb_poly, denominator: arb_poly, centre: arb = ZERO) -> None:
        super().__init__(pieces, numerator, centre)
        self.denominator = denominator
        self._derivatives = [(p, p.derivative(), p.derivative().derivative()) for p in (numerator, denominator)]

    def ratio(self, x: arb) -> arb:
        return self.poly(x - self.centre) / self.denominator(x - self.centre)

    def value(self, site: Site) -> arb:
        target, scale = site.values()
        return target - scale * self.ratio(site.position())

    def jet_from(self, target: arb_series, scale: arb_series | None, x: arb) -> Jet:
        u = x - self.centre
        (p, p1, p2), (q, q1, q2) = ([poly(u) for poly in polys] for polys in self._derivatives)
        r = p / q
        slope = (p1 - r * q1) / q
        bend = (p2 - 2 * slope * q1 - r * q2) / q
        if not r.is_finite():
            return NAN, NAN, NAN
        if scale is None:
            return target[0] - r, target[1] - slope, 2 * target[2] - bend
        error = target - scale * arb_series([r, slope, bend / 2], prec=3)
        return error[0], error[1], 2 * error[2]

    def slope(self, piece: Piece, x: arb) -> arb:
        return self.jet(piece, x)[1]

    def model(self, piece: Piece, cell: Cell, tolerance: arb) -> Model | None:
        """That of target * Q - scale * P, which is small, divided by Q."""
        line = arb_poly([cell.centre - self.centre, cell.radius])
        q = self.denominator(line)
        if not q[0].rel_accuracy_bits() > 16:
            raise NeedsPrecision(f"the denominator cannot be told from zero near x = {shown(cell.centre)}")
        unit = 1 / q[0].mid()
        p, q = self.poly(line) * unit, q * unit
        if not q(UNIT).rad() < _MOST_SWING:
            return None
        terms = p.length() + q.length() + 10
        finer = (tolerance / 256).mid()
        target = piece.target.model(cell, finer, terms)
        if target is None:
            return None
        subtracted = Model(p, NO_SLACK, cell)
        if piece.scale is not None:
            scale = piece.scale.model(cell, (finer / (size(p(UNIT)) + finer) / terms**2).mid(), terms)
            if scale is None:
                return None
            subtracted = scale.times(p)
        top = target.times(q).minus(subtracted)
        if not top.rounding_error() * top.poly.length() ** 2 <= finer:
            shortfall = magnitude(top.rounding_error()) - magnitude(finer) + 16
            raise NeedsPrecision(f"rounding errors hide the error near x = {shown(cell.centre)}", shortfall)
        return _divided(top, q, tolerance)

    def near_end(self, piece: Piece, end: int, reach: arb) -> tuple[arb, int]:
        """Within the reach, P / Q is its Taylor polynomial with a ball for the last coefficient."""
        germ = piece.target.end_germ(end)
        if germ is None or not reach <= germ.reach:
            return NAN, 0
        line, count = arb_poly([piece.end_ball(end) - self.centre, 1 - 2 * end]), germ.most_terms
        p, q, near = self.poly(line), self.denominator(line), ZERO.union(reach)
        if q(near).contains(0):
            return NAN, 0
        head = _series_quotient(p, q, count)
        last = (p - head * q).right_shift(count)(near) / q(near)
        local = arb_poly([*padded(head.coeffs(), count), last])
        return _AtEnd(self.pieces, piece, end, local).near_end(piece, end, reach)


class _AtEnd(ErrorCurve):
    """A polynomial curve that is known only in the distance from one end."""

    def __init__(self, pieces: list[Piece], piece: Piece, end: int, local: arb_poly) -> None:
        super().__init__(pieces)
        self._at_ends[piece, end] = local


def _series_quotient(p: arb_poly, q: arb_poly, count: int) -> arb_poly:
    top, bottom = (arb_series(poly.coeffs()[:count], prec=count) for poly in (p, q))
    return arb_poly((top / bottom).coeffs())


def _divided(top: Model, q: arb_poly, tolerance: arb) -> Model | None:
    """For any polynomial A, top / q - A is (top - A q) / q; its derivatives follow by the quotient rule."""
    least, slope = q(UNIT).abs_lower(), q.derivative()
    q1, q2 = size(slope(UNIT)), size(slope.derivative()(UNIT))
    count = 16 + max(0, magnitude(top.poly(UNIT)) - magnitude(tolerance)) // 2
    for _ in range(3):
        head = midpoints(_series_quotient(midpoints(top.poly), midpoints(q), count))
        rest = top.poly - head * q
        sizes = [size(poly(UNIT)) for poly in (rest, rest.derivative(), rest.derivative().derivative())]
        r0 = size((sizes[0] + top.slack[0]) / least)
        r1 = size((sizes[1] + top.slack[1] + r0 * q1) / least)
        r2 = size((sizes[2] + top.slack[2] + 2 * r1 * q1 + r0 * q2) / least)
        if max(r0, r1, r2) <= tolerance:
            return Model(head, (r0, r1, r2), top.cell)
        count *= 2
    return None


def is_positive(poly: arb_poly, lo: arb, hi: arb) -> bool:
    """Whether every polynomial in the balls is proved positive on [lo, hi], by its Bernstein coefficients."""
    cells, length = [(lo.lower(), hi.upper())], poly.length()
    for _ in range(8 * ctx.prec):
        if not cells:
            return True
        check_time()
        a, b = cells.pop()
        if not (poly(a) > 0 and poly(b) > 0):
            return False
        local = padded(poly(arb_poly([a, b - a])).coeffs(), length)
        if not all(c > 0 for c in padded(arb_poly(local[::-1])(arb_poly([ONE, ONE])).coeffs(), length)):
            middle = ((a + b) / 2).mid()
            cells += [(a, middle), (middle, b)]
    return False
