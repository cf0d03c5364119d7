"""One cycle's linear solve, and the Newton step that moves each point of the reference towards its peak."""

from typing import NamedTuple

from flint import arb, arb_series

from ...arithmetic.balls import INFINITY, NAN, ONE, ZERO, largest, midpoints, shown, sign_of, size
from ...arithmetic.precision import NeedsPrecision
from ...functions.catalog.elementary import with_constant
from ...functions.search.curve import ErrorCurve, Jet
from ...functions.search.pieces import Piece, Site
from .reference import Member
from .space import Space

_LONGEST_STEP = 0.4  # of the way to the next point, so that points keep their order


class Levelled(NamedTuple):
    """A polynomial with exact coefficients, whose error has about one size on the reference."""

    curve: ErrorCurve
    reference: list[Member]  # with the signs that the error turned out to have
    points: list[arb]
    scales: list[arb]
    jets: list[Jet]  # the derivatives are NaN at a singular end
    level: arb
    noise: arb  # how far the error may be from the level at a point
    size: arb  # of the target


def _series_at(site: Site, x: arb) -> tuple[arb_series, arb_series | None]:
    piece = site.piece
    if site.x is None and (piece.is_point or piece.is_singular(site.end)):
        limits = [arb_series([value, NAN, NAN], prec=3) for value in site.values()]
        return limits[0], None if piece.scale is None else limits[1]
    target, scale = piece.target.series(x, 3), None if piece.scale is None else piece.scale.series(x, 3)
    if site.x is not None:
        return target, scale
    at_end = site.values()
    return with_constant(target, at_end[0]), None if scale is None else with_constant(scale, at_end[1])


def level(pieces: list[Piece], space: Space, reference: list[Member]) -> Levelled:
    points = [member.site.position() for member in reference]
    series = [_series_at(member.site, x) for member, x in zip(reference, points, strict=True)]
    targets = [target[0] for target, _ in series]
    scales = [ONE if scale is None else scale[0] for _, scale in series]
    for x, target, scale in zip(points, targets, scales, strict=True):
        if not (target.is_finite() and sign_of(scale)):
            raise NeedsPrecision(f"the function cannot be evaluated at x = {shown(x)}")
    values = [target / scale for target, scale in zip(targets, scales, strict=True)]
    steps = [member.sign / abs(scale) for member, scale in zip(reference, scales, strict=True)]
    poly, h = space.level(points, values, steps)
    if not h.is_finite():
        raise NeedsPrecision("the points of the reference are too close together")
    curve, h = ErrorCurve(pieces, midpoints(poly), space.centre), h.mid()
    jets = [curve.jet_from(target, scale, x) for (target, scale), x in zip(series, points, strict=True)]
    noise = largest(jet[0] - step * scale * h for jet, step, scale in zip(jets, steps, scales, strict=True))
    if h < 0:
        reference = [Member(site, -sign) for site, sign in reference]
    return Levelled(curve, reference, points, scales, jets, abs(h), noise, largest(targets))


class Move(NamedTuple):
    reference: list[Member]
    gap: arb  # an estimate of how far the peaks rise above the level; infinite if a step had to be cut short


def newton_move(levelled: Levelled) -> Move:
    points, moved, gap = levelled.points, [], ZERO
    for i, (member, x, (value, slope, bend)) in enumerate(zip(levelled.reference, points, levelled.jets, strict=True)):
        site, sign = member.site, sign_of(value)
        uphill = sign * sign_of(slope)
        if not uphill or not site.is_smooth or (site.x is None and uphill != 1 - 2 * site.end):
            moved.append(member)
            continue
        room = abs(site.piece.end_ball(uphill > 0) - x)
        if 0 <= i + uphill < len(points):
            room = room.min(abs(points[i + uphill] - x) * _LONGEST_STEP)
        step = abs(slope / bend)
        if sign * bend < 0 and step < room:
            gap = max(gap, size(slope * step))
        else:
            gap, step = INFINITY, room * 0.7
        x = (x + uphill * step).mid()
        is_inside = site.piece.end_ball(0) < x < site.piece.end_ball(1)
        moved.append(Member(Site(site.piece, x), member.sign) if is_inside else member)
    return Move(moved, gap)
