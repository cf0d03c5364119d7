"""The points at which a weight is infinite, such as the zeros of f under relative error.

The error is finite only if p agrees with f there, so these points become factors of the polynomial.
"""

import math

from flint import arb

from ...arithmetic.balls import magnitude, power_of_two, shown, sign_of
from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import working_precision
from ...functions.analysis.constants import resolution_bits
from ...functions.analysis.expansion import Expansion, expand_at
from ...functions.analysis.segments import open_segments
from ...functions.callables import black_boxes
from ...functions.program import ball_of, compiled
from ...functions.tree import NOUGHT, UNITY, Expr

_SIGN_SAMPLES = 64


def weight_poles(weight: Expr, lo: Expr, hi: Expr) -> dict[Expr, int]:
    """Each pole, with the least power of x - pole that makes the weight bounded."""
    if weight.is_constant:
        return {}
    if black_boxes(weight):
        return _sampled_poles(weight, lo, hi)
    poles: dict[Expr, int] = {}
    for a, b, tree in open_segments(weight, lo, hi):
        for point, other_end in ((a, b), (b, a)):
            if order := _order_at(tree, point, other_end):
                poles[point] = max(order, poles.get(point, 0))
    return poles


def _order_at(tree: Expr, point: Expr, other_end: Expr) -> int:
    with working_precision(128 + resolution_bits(point, other_end)):
        if compiled(tree).value(ball_of(point)).is_finite():
            return 0

    def order(expansion: Expansion) -> int:
        germ = expansion.germ(tree)
        if not germ.is_unbounded():
            return 0
        power, logarithms = germ.leading()[0]
        return math.floor(-power) + 1 if logarithms < 0 else math.ceil(-power)

    return expand_at(tree, point, other_end, order)


def _sampled_poles(weight: Expr, lo: Expr, hi: Expr) -> dict[Expr, int]:
    """For a callable only the ends and 0 are examined: no other point can be named exactly."""
    with working_precision(512 + resolution_bits(lo, hi)):
        a, b = ball_of(lo), ball_of(hi)
        candidates = [(lo, b - a), (hi, a - b)] + ([(NOUGHT, b)] if a < 0 < b else [])
        poles = {point: order for point, inward in candidates if (order := _sampled_order(weight, point, inward))}
        if weight.op == "div" and weight.args[0] is UNITY:
            _refuse_sign_change(weight, a, b, NOUGHT in poles)
    return poles


def _sampled_order(weight: Expr, point: Expr, inward: arb) -> int:
    near, nearer = (compiled(weight).value((ball_of(point) + inward * power_of_two(-k)).mid()) for k in (60, 124))
    if not (sign_of(near) and sign_of(nearer)):
        return 0
    return max(0, math.ceil((magnitude(nearer) - magnitude(near) - 3) / 64))


def _refuse_sign_change(weight: Expr, a: arb, b: arb, has_pole_at_origin: bool) -> None:
    points = [(a + (b - a) * arb((k + 0.4) / _SIGN_SAMPLES)).mid() for k in range(_SIGN_SAMPLES)]
    values = [compiled(weight).value(x) for x in points]
    for k in range(_SIGN_SAMPLES - 1):
        if values[k] * values[k + 1] < 0 and not (has_pole_at_origin and points[k] < 0 < points[k + 1]):
            raise InvalidInput(
                f"the callable is zero between x = {shown(points[k])} and {shown(points[k + 1])}, and relative "
                "error needs that point exactly; write the function as text, or end the interval there"
            )
