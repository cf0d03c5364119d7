"""The true maximum of |f - p|, for a polynomial known by enclosures."""

from flint import arb, arb_poly

from ...arithmetic.balls import ZERO, largest, power_of_two
from ...arithmetic.precision import NeedsPrecision
from ...functions.analysis.segments import inner_point
from ...functions.program import ball_of
from ...functions.search.curve import ErrorCurve
from ...functions.search.pieces import Piece, Site
from ...functions.search.survey import NEAR_THE_TOP, survey

_SHARES = (0.013, 0.23, 0.58, 0.981)


def largest_error(pieces: list[Piece], poly: arb_poly, bits: int, centre: arb = ZERO) -> arb:
    curve = ErrorCurve(pieces, poly, centre)
    values = [
        curve.value(Site(piece, ball_of(inner_point(*piece.ends, share))))
        for piece in pieces
        if not piece.is_point
        for share in _SHARES
    ]
    if not all(value.is_finite() for value in values):
        raise NeedsPrecision("the error cannot be evaluated")
    seen = max(value.abs_lower() for value in values)
    # Where rounding errors hide the error, the search only shows that it stays below a level well above them.
    floor = (seen * NEAR_THE_TOP).lower() if seen > 0 else largest(values) * power_of_two(bits // 4)
    if seen > 0 and largest(value.rad() for value in values) > seen * power_of_two(-bits - 8):
        raise NeedsPrecision("rounding errors hide the error")
    found = survey(curve, floor, bits, NEAR_THE_TOP)
    return found.lower.union(found.upper)
