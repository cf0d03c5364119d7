"""A reference: the points on which the error is levelled, and how it is exchanged for a better one."""

from typing import NamedTuple

from flint import arb, fmpq

from ...arithmetic.balls import ZERO, power_of_two, shown, sign_of
from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import NeedsPrecision
from ...functions.program import ball_of
from ...functions.search.pieces import Site, site_at
from ...functions.search.survey import Peak
from .problem import Problem
from .space import Space


class Member(NamedTuple):
    """A point, and the sign that error / scale has or is to have there."""

    site: Site
    sign: int


class Candidate(NamedTuple):
    member: Member
    height: arb
    peak: Peak | None = None


def scale_sign(site: Site) -> int:
    """0 where no polynomial can change the error."""
    return 1 if site.piece.scale is None else sign_of(site.values()[1])


def with_signs(space: Space, sites: list[Site], is_haar: bool) -> list[Member]:
    if is_haar:
        return [Member(site, 1 - 2 * (i % 2)) for i, site in enumerate(sites)]
    signs = [sign_of(m) for m in space.multipliers([site.position() for site in sites])]
    if not all(signs):
        raise NeedsPrecision("the chosen powers do not determine one polynomial on this interval")
    return [Member(site, sign) for site, sign in zip(sites, signs, strict=True)]


def first_reference(problem: Problem, space: Space, skew: float = 0) -> list[Member]:
    """The extrema of a Chebyshev polynomial, thinned near 0 as the powers are. `skew` moves the inner ones."""
    lo, hi, count = ball_of(problem.lo), ball_of(problem.hi), space.dimension
    skew = skew or (0 if problem.is_haar else 0.17)  # symmetric points would be degenerate
    ends = [problem.end_site(0), problem.end_site(1)]
    gaps = [0.0 if scale_sign(end) else 1.0 for end in ends]
    at_origin = [end.is_zero() and space.stride != 1 for end in (lo, hi)]
    if any(at_origin):  # half of a symmetric set
        gaps = [gap / 2 if here else gap for gap, here in zip(gaps, at_origin, strict=True)]

    def position(index: float) -> arb:
        angle = arb(fmpq(round((index + gaps[0]) * 1024), round((count + sum(gaps)) * 1024))) / 2
        share = angle.sin_pi() if at_origin[0] else 1 - angle.cos_pi() if at_origin[1] else angle.sin_pi() ** 2
        return (lo + (hi - lo) * share).mid()

    def site(index: int) -> Site:
        if index in (0, count) and not gaps[index > 0]:
            return ends[index > 0]
        for nudge in (0, 0.11, -0.13, 0.29):
            inside = site_at(problem.pieces, position(index + skew + nudge))
            if inside and scale_sign(inside):
                return inside
        return _any_weighted_site(problem, index, count)

    sites = [site(index) for index in range(count + 1)]
    return with_signs(space, sorted(sites, key=lambda site: site.position().mid()), problem.is_haar)


def _any_weighted_site(problem: Problem, index: int, count: int) -> Site:
    """For a weight that is 0 on a whole stretch."""
    for piece in problem.pieces:
        lo, hi = piece.end_ball(0), piece.end_ball(1)
        site = Site(piece, (lo + (hi - lo) * (index + arb(0.5).sqrt()) / (count + 1)).mid())
        if not piece.is_point and scale_sign(site):
            return site
    if (
        all(site.values()[1].is_zero() for site in (Site(p, None, 0) for p in problem.pieces))
        and site.values()[1].is_zero()
    ):
        raise InvalidInput("the weight is zero on the whole interval")
    raise NeedsPrecision(f"the weight cannot be told from zero near x = {shown(lo)}")


def in_order(problem: Problem, candidates: list[Candidate]) -> list[Candidate]:
    index = {piece: i for i, piece in enumerate(problem.pieces)}
    return sorted(candidates, key=lambda c: (index[c.member.site.piece], c.member.site.position().mid()))


def alternating(problem: Problem, candidates: list[Candidate]) -> list[Candidate]:
    """The highest of each run of equal signs."""
    runs: list[Candidate] = []
    for candidate in in_order(problem, candidates):
        if not runs or runs[-1].member.sign != candidate.member.sign:
            runs.append(candidate)
        elif candidate.height > runs[-1].height:
            runs[-1] = candidate
    return runs


def _thinned(runs: list[Candidate], count: int) -> list[Candidate]:
    """Drop the lowest until `count` are left, in a way that keeps the signs alternating and the highest in."""
    runs = list(runs)
    while len(runs) > count:
        ends = (0, len(runs) - 1)
        lowest = min(ends if len(runs) == count + 1 else range(len(runs)), key=lambda i: runs[i].height)
        if lowest in ends:
            del runs[lowest]
        else:
            first = lowest - 1 if runs[lowest - 1].height < runs[lowest + 1].height else lowest
            del runs[first : first + 2]
    return runs


def as_candidates(peaks: list[Peak]) -> list[Candidate]:
    """The peaks that the polynomial has a say in."""
    signed = [(peak, scale_sign(peak.site) * sign_of(peak.value)) for peak in peaks]
    return [Candidate(Member(peak.site, sign), peak.value.abs_lower(), peak) for peak, sign in signed if sign]


def exchanged(
    problem: Problem, space: Space, reference: list[Member], level: arb, peaks: list[Candidate], bits: int
) -> list[Member]:
    """A reference that includes the highest peak, and on which the error is nowhere below the level."""
    if not problem.is_haar:
        return _exchanged_singly(space, reference, max(peaks, key=lambda peak: peak.height).member)
    # A peak found at an old point takes its place, though rounding may put it a hair below the level.
    least = (level * (1 - power_of_two(4 - bits))).lower()
    old = [Candidate(member, least) for member in reference]
    runs = alternating(problem, old + [peak for peak in peaks if peak.height > least])
    return [candidate.member for candidate in _thinned(runs, space.dimension + 1)]


def _exchanged_singly(space: Space, reference: list[Member], entering: Member) -> list[Member]:
    """One step of the dual simplex method, for powers on which the best error need not alternate."""
    points = [member.site.position() for member in reference]
    multipliers = space.multipliers(points)
    orientation = sign_of(multipliers[0]) * reference[0].sign
    weights = [*space.combination(points[:-1], entering.site.position()), ZERO]
    ratios = [(entering.sign * w / (orientation * m)).mid() for w, m in zip(weights, multipliers, strict=True)]
    leaving = max(range(len(ratios)), key=ratios.__getitem__)
    kept = [member for i, member in enumerate(reference) if i != leaving]
    return sorted([*kept, entering], key=lambda member: member.site.position().mid())
