"""From a nearly best polynomial to enclosures of the best one. docs/proofs.md has the argument."""

from typing import NamedTuple

from flint import arb, arb_poly, ctx

from ...arithmetic.balls import ZERO, sign_of, size, within
from ...arithmetic.precision import NeedsPrecision
from .levelling import Levelled
from .reference import Candidate
from .space import Space


class Certificate(NamedTuple):
    lower: arb  # exact bounds on the minimax error
    upper: arb
    best: arb_poly  # its balls contain the coefficients of the best q
    peaks: list[Candidate]  # every peak of the error that is about as high as the level
    precision: int


def certify(space: Space, levelled: Levelled, upper: arb, peaks: list[Candidate]) -> Certificate:
    """`upper` must bound the error of the levelled polynomial. Nothing else is assumed of that polynomial."""
    signs = [member.sign for member in levelled.reference]
    multipliers = space.multipliers(levelled.points)
    if abs(sum(sign * sign_of(m) for sign, m in zip(signs, multipliers, strict=True))) != len(signs):
        raise NeedsPrecision("the signs of the error do not show the polynomial to be best")
    # With these weights, the mean of the signed errors on the reference is the same for every polynomial.
    weights = [abs(m / scale) for m, scale in zip(multipliers, levelled.scales, strict=True)]
    errors = [
        sign * sign_of(scale) * jet[0] for sign, scale, jet in zip(signs, levelled.scales, levelled.jets, strict=True)
    ]
    lower = min(error.lower() for error in errors)
    if not (all(error.is_finite() for error in errors) and upper.is_finite()):
        raise NeedsPrecision("the error cannot be evaluated on the reference")
    # No signed error of the best polynomial is above ours by more than the gap, so none is far below it.
    gap, total = size(upper - lower), sum(weights, ZERO)
    spreads = [size(gap * total / m) for m in multipliers]
    widest = max(range(len(spreads)), key=spreads.__getitem__)
    points, balls = levelled.points[:], [within(spread) for spread in spreads]
    del points[widest], balls[widest]
    best = levelled.curve.poly + space.interpolate(points, balls)
    if not all(c.is_finite() for c in best.coeffs()):
        raise NeedsPrecision("the points of the reference are too close together")
    return Certificate(max(lower, ZERO), upper, best, peaks, ctx.prec)
