"""One cycle's linear solve, and the Newton step that moves each point of the reference towards its peak."""

from itertools import pairwise
from typing import NamedTuple

from flint import arb, arb_series, ctx

from ...arithmetic.balls import INFINITY, NAN, ONE, ZERO, magnitude, midpoints, shown, sign_of, size
from ...arithmetic.precision import NeedsPrecision, working_precision
from ...functions.catalog.elementary import with_constant
from ...functions.search.curve import ErrorCurve, Jet
from ...functions.search.pieces import Piece, Site
from .reference import Member
from .space import Space

_MINUS_ONE = arb(-1)
_SPARE_BITS = 28
_LONGEST_STEP = arb(0.4)  # of the way to the next point, so that points keep their order


class Levelled(NamedTuple):
    """A polynomial with exact coefficients, whose error has about one size on the reference."""

    curve: ErrorCurve
    reference: list[Member]  # with the signs that the error turned out to have
    points: list[arb]
    scales: list[arb]
    targets: list[arb]
    jets: list[Jet]  # the derivatives are NaN at a singular end
    level: arb
    noise: arb  # how far the error may be from the level at a point


def series_at(site: Site, x: arb) -> tuple[arb_series, arb_series | None]:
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
    series = [series_at(member.site, x) for member, x in zip(reference, points, strict=True)]
    values = targets = [target[0] for target, _ in series]
    steps = signs = [ONE if member.sign > 0 else _MINUS_ONE for member in reference]
    scales = [ONE if scale is None else scale[0] for _, scale in series]
    if pieces[0].scale is not None:
        values = [target / scale for target, scale in zip(targets, scales, strict=True)]
        steps = [sign / abs(scale) for sign, scale in zip(signs, scales, strict=True)]
        signs = [step * scale for step, scale in zip(steps, scales, strict=True)]
    for x, value in zip(points, values, strict=True):
        if not value.is_finite():
            raise NeedsPrecision(f"the function cannot be evaluated at x = {shown(x)}")
    poly, h = space.level(points, values, steps)
    if not h.is_finite():
        raise NeedsPrecision("points of the reference run together, as they do when many polynomials are best")
    curve, h = ErrorCurve(pieces, midpoints(poly), space.centre), h.mid()
    jets = [curve.jet_from(target, scale, x) for (target, scale), x in zip(series, points, strict=True)]
    noise = size(sum((abs(jet[0] - sign * h) for jet, sign in zip(jets, signs, strict=True)), ZERO))
    if h < 0:
        reference = [Member(site, -sign) for site, sign in reference]
    return Levelled(curve, reference, points, scales, targets, jets, abs(h), noise)


class Move(NamedTuple):
    reference: list[Member]
    gap: arb  # an estimate of how far the peaks rise above the level; infinite if a step had to be cut short


def newton_move(levelled: Levelled) -> Move:
    points, gap = levelled.points, ZERO
    edges = {piece: (piece.end_ball(0), piece.end_ball(1)) for piece in levelled.curve.pieces}
    targets: dict[int, arb] = {}
    for i, ((site, _), x, (value, slope, bend)) in enumerate(
        zip(levelled.reference, points, levelled.jets, strict=True)
    ):
        uphill = sign_of(value * slope)
        if not uphill or not site.is_smooth or (site.x is None and uphill != 1 - 2 * site.end):
            continue
        step, room = -slope / bend, edges[site.piece][uphill > 0] - x
        if 0 <= i + uphill < len(points):
            share = (points[i + uphill] - x) * _LONGEST_STEP
            room = share if abs(share) < abs(room) else room
        if ZERO < step / room < ONE:
            gap += abs(slope * step)
        else:
            gap, step = INFINITY, room * 0.7
        targets[i] = x + step
    return Move(_moved(levelled, targets, edges, gap), size(gap))


def _moved(levelled: Levelled, targets: dict[int, arb], edges: dict[Piece, tuple[arb, arb]], gap: arb) -> list[Member]:
    """The points are right to as many bits as the level was. Short numbers make the next cycle much cheaper."""
    points, reference = levelled.points, list(levelled.reference)
    closest = min(b.mid() - a.mid() for a, b in pairwise(points))
    known = max(0, magnitude(levelled.level) - magnitude(gap))
    bits = known + _SPARE_BITS + magnitude(abs(points[0]) + abs(points[-1])) - magnitude(closest)
    with working_precision(min(ctx.prec, bits)):
        for i, target in targets.items():
            (piece, *_), sign = reference[i]
            x = (+target).mid()
            if edges[piece][0] < x < edges[piece][1]:
                reference[i] = Member(Site(piece, x), sign)
    return reference
