"""The proved maximum of |f - p|, for a polynomial p that is known by enclosures."""

from collections.abc import Callable

from flint import arb, arb_poly, ctx

from ...arithmetic.balls import ZERO, largest, midpoints, power_of_two
from ...arithmetic.precision import NeedsPrecision, with_enough_precision, working_precision
from ...forms.figure import Trace, plotting_points
from ...functions.search.curve import ErrorCurve
from ...functions.search.pieces import Piece, Site, site_at
from ...functions.search.survey import NEAR_THE_TOP, survey

LocalPoly = Callable[[int], tuple[arb_poly, arb]]  # by the bits wanted: a polynomial in x - centre, and the centre
_SHARES = (0.0213, 0.1319, 0.3271, 0.5413, 0.7187, 0.9437)


class Distance:
    """An error that samples do not show at `effort` extra bits is taken to be perhaps 0, and is only bounded."""

    def __init__(
        self, pieces: list[Piece], poly: LocalPoly, degree: int, lost: int, effort: int, depth: int = 0
    ) -> None:
        self._pieces, self._poly, self._degree = pieces, poly, degree
        self._spare, self._effort = lost + 2 * degree + 32, effort
        self._depth = depth  # how far the error lies below the function

    def __call__(self, bits: int) -> arb:
        return with_enough_precision(lambda: self._search(bits), bits + self._depth + self._spare)

    def _curve(self) -> ErrorCurve:
        return ErrorCurve(self._pieces, *self._poly(ctx.prec - self._spare + self._degree * 3 // 2 + 24))

    def _search(self, bits: int) -> arb:
        curve = self._curve()
        values = [curve.value(site) for site in self._samples()]
        if not all(value.is_finite() for value in values):
            raise NeedsPrecision("the error cannot be evaluated")
        floor = (max(value.abs_lower() for value in values) * NEAR_THE_TOP).lower()
        if floor.is_zero() and not largest(values).is_zero():
            if ctx.prec < bits + self._spare + self._effort:
                raise NeedsPrecision("the error cannot be told from 0")
            floor = largest(values) * power_of_two(self._spare + 16)
        found = survey(curve, floor, bits, NEAR_THE_TOP)
        if not found.lower.is_zero():
            self._depth = ctx.prec - bits - self._spare
        return found.lower.union(found.upper)

    def _samples(self) -> list[Site]:
        sites = []
        for piece in self._pieces:
            lo, hi = piece.end_ball(0), piece.end_ball(1)
            inner = [] if piece.is_point else [(lo + (hi - lo) * share).mid() for share in _SHARES]
            sites += [Site(piece, None, 0), Site(piece, None, 1), *(Site(piece, x) for x in inner if lo < x < hi)]
        return sites

    def trace(self, label: str = "") -> Trace:
        """The curve of p - f."""
        self(4)
        with working_precision(self._depth + self._spare + 24):
            curve, first, last = self._curve(), self._pieces[0], self._pieces[-1]
            curve = ErrorCurve(self._pieces, midpoints(curve.poly), curve.centre)
            grid = plotting_points(first.end_ball(0), last.end_ball(1), self._degree)
            ends = [Site(piece, None, end) for piece in self._pieces if not piece.is_point for end in (0, 1)]
            sites = [*ends, *filter(None, (site_at(self._pieces, x) for x in grid))]
            sites.sort(key=lambda site: site.position().mid())
            errors = [-curve.value(site) for site in sites]
            return Trace([s.position() for s in sites], [ZERO if e.contains(0) else e for e in errors], label=label)
