"""The rational function whose error has one size, with alternating signs, on a reference."""

from typing import NamedTuple

from flint import arb, arb_poly

from ...arithmetic.balls import ONE, largest, magnitude, midpoints, shown
from ...arithmetic.precision import NeedsPrecision
from ..minimax.levelling import Levelled, series_at
from ..minimax.reference import Member
from .curve import RationalCurve, is_positive
from .pencil import Pencil
from .problem import RationalProblem


class Stuck(Exception):
    """No rational function without a pole is levelled on this reference, or the exchange gets nowhere from it."""


class Fit(NamedTuple):
    levelled: Levelled
    curve: RationalCurve
    p: arb_poly  # in the node
    q: arb_poly


def curve_of(problem: RationalProblem, p: arb_poly, q: arb_poly) -> RationalCurve:
    return RationalCurve(problem.pieces, p(problem.node), q(problem.node), problem.centre)


def has_no_pole(problem: RationalProblem, q: arb_poly) -> bool:
    return is_positive(q, *sorted((problem.node(end - problem.centre) for end in problem.ends()), key=arb.mid))


def level(problem: RationalProblem, m: int, n: int, reference: list[Member], before: arb_poly | None, aim: int) -> Fit:
    """Levelled to `aim` bits. `before` is the denominator of a nearby reference."""
    points = [member.site.position() for member in reference]
    series = [series_at(member.site, x) for member, x in zip(reference, points, strict=True)]
    scales = [ONE if scale is None else scale[0] for _, scale in series]
    values = [target[0] / scale for (target, _), scale in zip(series, scales, strict=True)]
    for x, value in zip(points, values, strict=True):
        if not value.is_finite():
            raise NeedsPrecision(f"the function cannot be evaluated at x = {shown(x)}")
    steps = [member.sign / abs(scale) for member, scale in zip(reference, scales, strict=True)]
    nodes = [problem.node(x - problem.centre).mid() for x in points]
    targets = [target[0] for target, _ in series]
    found = Pencil(nodes, values, steps, n).one_signed(before, aim)
    if found is None:
        raise Stuck
    q, h = found
    chosen = [(k * (len(nodes) - 1) + m // 2) // max(m, 1) for k in range(m + 1)]
    through = [((values[i] - h * steps[i]) * q(nodes[i])).mid() for i in chosen]
    p = midpoints(arb_poly.interpolate([nodes[i] for i in chosen], through, "newton"))
    curve = curve_of(problem, p, q)
    jets = [curve.jet_from(target, scale, x) for (target, scale), x in zip(series, points, strict=True)]
    noise = largest(jet[0] - step * scale * h for jet, step, scale in zip(jets, steps, scales, strict=True))
    shortfall = magnitude(noise) - magnitude(h) + aim + 4
    if shortfall > 0 or h.is_zero():
        raise NeedsPrecision("rounding errors hide the error of the rational function", shortfall)
    if not has_no_pole(problem, q):
        raise Stuck
    reference = reference if h > 0 else [Member(site, -sign) for site, sign in reference]
    return Fit(Levelled(curve, reference, points, scales, targets, jets, abs(h), noise), curve, p, q)
