"""The maxima that depend on the nodes alone: of the nodal polynomial, and of the Lebesgue function.

Both have exactly one critical point between neighbouring nodes, and grow away from the nodes outside them.
"""

from collections.abc import Callable, Sequence
from functools import reduce

from flint import arb, arb_poly, ctx

from ...arithmetic.balls import ONE, power_of_two, sign_of, size, within
from ...arithmetic.clock import check_time
from ...arithmetic.precision import NeedsPrecision
from .newton import barycentric_weights

_UNRESOLVED = "rounding errors hide a zero"


def zero_between(jet: Callable[[arb], tuple[arb, arb]], lo: arb, hi: arb, rising: int, start: arb | None = None) -> arb:
    """A ball strictly between lo and hi across which a function is proved to change sign.

    `jet` gives the value and the slope. The function must have the sign `rising` to the right of its only zero.
    """
    left, right, x = lo, hi, ((lo + hi) / 2 if start is None else start).mid()
    finest = size(hi - lo) * power_of_two(-ctx.prec) + size(x) * power_of_two(2 - ctx.prec)
    for _ in range(ctx.prec + 64):
        value, slope = jet(x)
        step = value / slope
        if not sign_of(value) or size(step) < finest:
            break
        left, right = (left, x) if sign_of(value) == rising else (x, right)
        x = (x - step).mid()
        if not left < x < right:
            x = ((left + right) / 2).mid()
    reach = size(step) + finest + size(x) * power_of_two(2 - ctx.prec)
    for factor in (4, 256):
        below, above = (x - factor * reach).mid(), (x + factor * reach).mid()
        if lo < below and above < hi and sign_of(jet(above)[0]) == rising == -sign_of(jet(below)[0]):
            return below.union(above)
    raise NeedsPrecision(_UNRESOLVED)


def _peak(poly: arb_poly, lo: arb, hi: arb, ends: Sequence[arb]) -> list[arb]:
    """Values among which is the maximum, over the part of a gap within `ends`, of a polynomial with one peak there."""
    check_time()
    if hi <= ends[0] or lo >= ends[1]:
        return []
    slope = poly.derivative()
    bend = slope.derivative()
    top = zero_between(lambda x: (slope(x), bend(x)), lo, hi, -1)
    if top < ends[0] or top > ends[1]:
        return []
    height = poly(top.mid()) + slope(top) * within(top.rad())
    # A peak that may lie just outside is within the ball's radius of the end, so the end's value is in `height` too.
    return [height]


def nodal_maximum(nodes: Sequence[arb], counts: Sequence[int], ends: Sequence[arb]) -> arb:
    """The maximum between the ends of prod |x - x_j|^count_j, for ascending nodes."""
    roots = [node for node, count in zip(nodes, counts, strict=True) for _ in range(count)]
    poly, sign = arb_poly.from_roots(roots), (-1) ** len(roots)
    heights = [abs(poly(end)) for end in ends]
    for lo, hi, count in zip(nodes, nodes[1:], counts, strict=False):
        sign *= (-1) ** count
        heights += _peak(poly * sign, lo, hi, ends)
    return reduce(arb.max, heights)


def lebesgue_constant(nodes: Sequence[arb], ends: Sequence[arb]) -> arb:
    """The maximum between the ends of the sum of |l_j|, for ascending nodes."""
    weights, nodal = barycentric_weights(nodes), arb_poly.from_roots(list(nodes))

    def cardinal(j: int) -> arb_poly:
        check_time()
        return arb_poly(divmod(nodal, arb_poly([-nodes[j], 1]))[0] * weights[j])

    heights, signed = [ONE], arb_poly()
    sums = [arb(0)] * len(ends)
    for j in range(len(nodes)):
        basis = cardinal(j)
        signed -= basis * (-1) ** j
        sums = [total + abs(basis(end)) for total, end in zip(sums, ends, strict=True)]
    for j in range(len(nodes) - 1 if len(nodes) > 2 else 0):
        signed += cardinal(j) * (2 * (-1) ** j)  # past node j, l_j alone keeps its sign
        heights += _peak(signed * (-1) ** j, nodes[j], nodes[j + 1], ends)
    return reduce(arb.max, heights + sums)
