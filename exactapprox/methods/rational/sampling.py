"""Sites spread over the pieces of an error curve, for the steps that guess and prove nothing."""

from collections.abc import Sequence
from itertools import pairwise

from flint import arb

from ...arithmetic.balls import sign_of
from ...functions.search.pieces import Piece, Site
from ..minimax.reference import Candidate, Member
from .curve import RationalCurve


def grid(pieces: list[Piece], points: Sequence[arb], shares: Sequence[float]) -> list[Site]:
    """The ends of the pieces, and sites at these shares of each gap between the ascending points."""
    sites = []
    for piece in pieces:
        lo, hi = piece.end_ball(0), piece.end_ball(1)
        edges = [lo, *(x for x in points if lo < x < hi), hi]
        inner = [(a + (b - a) * share).mid() for a, b in pairwise(edges) for share in shares]
        sites += [Site(piece, None, 0), *(Site(piece, x) for x in inner if lo < x < hi)]
    return [*sites, Site(pieces[-1], None, 1)]


def sampled(curve: RationalCurve, sites: list[Site]) -> list[Candidate]:
    candidates = []
    for site in sites:
        target, scale = site.values()
        error = target - scale * curve.ratio(site.position())
        if sign := sign_of(error) * sign_of(scale):
            candidates.append(Candidate(Member(site, sign), error.abs_lower()))
    return candidates
