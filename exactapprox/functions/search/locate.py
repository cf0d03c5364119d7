"""An enclosure of the place of a peak: a short interval at whose left end e rises and at whose right it falls."""

from typing import NamedTuple

from flint import arb

from ...arithmetic.balls import magnitude, power_of_two, sign_of, within
from ...arithmetic.errors import NotConverged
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
    x, height = site.position(), sign * curve.value(site)
    if site.x is None and _is_top(curve, site, sign, peak.reach * power_of_two(-bits)):
        return Place(x, height, True)
    if site.x is not None and site.is_smooth:
        _, slope, bend = curve.jet(site.piece, x)
        step = (slope / bend).mid()
        if abs(step * slope) < abs(height) * power_of_two(-bits) and site.piece.end_ball(
            0
        ) < x - step < site.piece.end_ball(1):
            x = (x - step).mid()
            height = sign * curve.value(Site(site.piece, x))
    narrowest = magnitude(peak.reach) - bits
    widest = magnitude(site.piece.end_ball(1) - site.piece.end_ball(0)) - 8 - bits // 20
    for share in _LOOSENINGS:
        radius = power_of_two(narrowest + int(share * max(widest - narrowest, 0)))
        lo, hi = (x - radius).lower(), (x + radius).upper()
        if _slopes_up(curve, site.piece, lo, sign) and _slopes_up(curve, site.piece, hi, -sign):
            return Place(lo.union(hi) + within(x.rad()), height, True)
    return Place(x, height, False)


def _slopes_up(curve: ErrorCurve, near: Piece, x: arb, sign: int) -> bool:
    if near.end_ball(0) < x < near.end_ball(1):
        return bool(sign * curve.slope(near, x) > 0)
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
