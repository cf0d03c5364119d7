"""An enclosure of the place of a peak: a short interval at whose left end e rises and at whose right it falls."""

from typing import NamedTuple

from flint import arb, ctx

from ...arithmetic.balls import magnitude, power_of_two, sign_of
from ...arithmetic.errors import NotConverged
from ...arithmetic.precision import working_precision
from .curve import ErrorCurve
from .pieces import Piece, Site, site_at
from .survey import Peak

_LOOSENINGS = (0, 0.1, 0.25, 0.5, 0.7, 0.85, 1)  # a flat top is found to fewer bits than its height


class Place(NamedTuple):
    x: arb
    height: arb  # |e| is at least this at the top
    is_isolated: bool  # if not, x is just one point of a stretch on which no slope shows


def locate(curve: ErrorCurve, peak: Peak, bits: int) -> Place:
    """The curve's polynomial may have balls for coefficients; then the place holds for each one in them."""
    sign, site = sign_of(peak.value), peak.site
    x, lo_end, hi_end = site.position(), site.piece.end_ball(0), site.piece.end_ball(1)
    if site.x is None and _is_top(curve, site, sign, peak.reach * power_of_two(-bits)):
        return Place(x, sign * curve.value(site), True)
    narrowest = magnitude(peak.reach) - bits
    if site.x is not None:
        with working_precision(min(ctx.prec, max(magnitude(x) - narrowest, 0) + 32)):  # short numbers are faster
            closer = (x + peak.step.mid()).mid()
        site, x = (Site(site.piece, closer), closer) if lo_end < closer < hi_end else (site, x)
    height = sign * curve.value(site)
    widest = magnitude(hi_end - lo_end) - 8 - bits // 20
    for share in _LOOSENINGS:
        radius = power_of_two(narrowest + int(share * max(widest - narrowest, 0)))
        lo, hi = (x - radius).lower(), (x + radius).upper()
        if lo_end < lo and hi < hi_end:
            is_top = sign * curve.slope(site.piece, lo) > 0 and sign * curve.slope(site.piece, hi) < 0
        else:
            is_top = _slopes_up(curve, lo, sign) and _slopes_up(curve, hi, -sign)
        if is_top:
            return Place(lo.union(hi), height, True)
    return Place(x, height, False)


def _slopes_up(curve: ErrorCurve, x: arb, sign: int) -> bool:
    if x < curve.pieces[0].end_ball(0) or x > curve.pieces[-1].end_ball(1):
        return True  # beyond the interval there is nothing higher
    site = site_at(curve.pieces, x)
    return site is not None and bool(sign * curve.slope(site.piece, x) > 0)


def _is_top(curve: ErrorCurve, site: Site, sign: int, reach: arb) -> bool:
    """Whether e falls away on every side of this end of a piece."""
    point = site.piece.ends[site.end]
    sides = [(p, end) for p in curve.pieces for end in (0, 1) if p.ends[end] is point and not p.is_point]
    return all(_falls_from(curve, piece, end, sign, reach, site) for piece, end in sides)


def _falls_from(curve: ErrorCurve, piece: Piece, end: int, sign: int, reach: arb, top: Site) -> bool:
    if piece is not top.piece and sign * curve.value(Site(piece, None, end)) < sign * curve.value(top):
        return True
    if not piece.is_singular(end):
        inward = sign_of(curve.slope(piece, piece.end_ball(end))) * (1 - 2 * end)
        if inward:
            return inward != sign
    try:
        return piece.target.end_germ(end) is None or curve.near_end(piece, end, reach)[1] == -sign
    except NotConverged:
        return False
