"""The error curve e(x) = target(x) - scale(x) q(x - centre): its values, models and behaviour at an end."""

from flint import arb, arb_poly, arb_series

from ...arithmetic.balls import NAN, ONE, UNIT, ZERO, magnitude, shown, sign_of, size
from ...arithmetic.precision import NeedsPrecision
from ..analysis.germs import CONSTANT, Scaled, TooWide, added, in_units_of
from .models import NO_SLACK, Cell, Model
from .pieces import Piece, Site

Jet = tuple[arb, arb, arb]  # e, e' and e''
_TWO = arb(2)


class ErrorCurve:
    def __init__(self, pieces: list[Piece], poly: arb_poly | None = None, centre: arb = ZERO) -> None:
        self.pieces, self.centre = pieces, centre
        self.poly = arb_poly() if poly is None else poly
        self._slope = self.poly.derivative()
        self._bend = self._slope.derivative()
        self._remembered: dict[int, tuple[arb, Jet]] = {}
        self._at_ends: dict[tuple[Piece, int], arb_poly] = {}

    def value(self, site: Site) -> arb:
        target, scale = site.values()
        return target - scale * self.poly(site.position() - self.centre)

    def remember(self, points: list[arb], jets: list[Jet]) -> None:
        """Jets that are known already, for when these very objects are asked about."""
        self._remembered = {id(x): (x, jet) for x, jet in zip(points, jets, strict=True)}

    def jet(self, piece: Piece, x: arb) -> Jet:
        if id(x) in self._remembered:
            return self._remembered[id(x)][1]
        scale = None if piece.scale is None else piece.scale.series(x, 3)
        return self.jet_from(piece.target.series(x, 3), scale, x)

    def jet_from(self, target: arb_series, scale: arb_series | None, x: arb) -> Jet:
        u = x - self.centre
        q, slope, bend = self.poly(u), self._slope(u), self._bend(u)
        if scale is None:
            return target[0] - q, target[1] - slope, target[2] * _TWO - bend
        error = target - scale * arb_series([q, slope, bend / 2], prec=3)
        return error[0], error[1], 2 * error[2]

    def slope(self, piece: Piece, x: arb) -> arb:
        if piece.scale is None:
            return piece.target.series(x, 2)[1] - self._slope(x - self.centre)
        return self.jet(piece, x)[1]

    def model(self, piece: Piece, cell: Cell, tolerance: arb) -> Model | None:
        terms = self.poly.length() + 12
        model = piece.target.model(cell, tolerance, terms)
        if model is None or not self.poly.length():
            return model
        local = self.poly(arb_poly([cell.centre - self.centre, cell.radius]))
        if piece.scale is None:
            model = model.minus(Model(local, NO_SLACK, cell))
        else:
            scale = piece.scale.model(cell, (tolerance / (size(local(UNIT)) + tolerance) / terms**2).mid(), terms)
            if scale is None:
                return None
            model = model.minus(scale.times(local))
        if not model.rounding_error() <= 2 * tolerance:
            shortfall = magnitude(model.rounding_error()) - magnitude(tolerance)
            raise NeedsPrecision(f"rounding errors hide the error near x = {shown(cell.centre)}", shortfall)
        return model

    def near_end(self, piece: Piece, end: int, reach: arb) -> tuple[arb, int]:
        """The range of e - e(end) within `reach` of an end, and its one sign there, or 0 if none is proved."""
        parts = self._parts_at_end(piece, end, reach)
        if parts is None:
            return NAN, 0
        if not parts:
            return ZERO, 0
        try:
            leading = in_units_of(min(order for order, _ in parts), parts, reach)
            return in_units_of(CONSTANT, parts, reach), sign_of(leading)
        except TooWide:
            return NAN, 0

    def _parts_at_end(self, piece: Piece, end: int, reach: arb) -> list[Scaled] | None:
        target = piece.target.end_germ(end)
        scale = None if piece.scale is None else piece.scale.end_germ(end)
        if target is None or not reach <= target.reach or (scale is not None and not reach <= scale.reach):
            return None
        if (piece, end) not in self._at_ends:
            self._at_ends[piece, end] = self.poly(arb_poly([piece.end_ball(end) - self.centre, 1 - 2 * end]))
        local = self._at_ends[piece, end]
        # Terms of one order are added before their size is taken: target and polynomial nearly cancel.
        powers = [local[k] for k in range(target.most_terms)]
        powers.append(local.right_shift(target.most_terms)(ZERO.union(reach)))
        scale_parts = [(CONSTANT, ONE if piece.scale is None else piece.scale.end_value(end))]
        total = dict(target.parts())
        for order, ball in scale_parts + (scale.parts() if scale else []):
            for k, c in enumerate(powers):
                key = added(order, (k, 0))
                total[key] = total.get(key, ZERO) - ball * c
        return [(order, ball) for order, ball in total.items() if order != CONSTANT and not ball.is_zero()]
