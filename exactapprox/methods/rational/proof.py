"""From a nearly best rational function to enclosures of the best one. docs/proofs/shipping.md has the argument."""

import operator
from itertools import accumulate

from flint import arb, arb_mat, arb_poly

from ...arithmetic.balls import ONE, ZERO, sign_of, size, within
from ...arithmetic.precision import NeedsPrecision
from ..minimax.reference import Member
from ..minimax.space import Space
from .curve import RationalCurve
from .levelling import Fit
from .problem import RationalProblem


def lower_bound(curve: RationalCurve, members: list[Member]) -> arb:
    """The least |error| on points where it is proved to alternate (de la Vallée Poussin); 0 if it is not."""
    errors = [member.sign * sign_of(member.site.values()[1]) * curve.value(member.site) for member in members]
    pairs = zip(members, members[1:], strict=False)
    is_ordered = all(a.sign == -b.sign and a.site.position() < b.site.position() for a, b in pairs)
    return min(error.lower() for error in errors) if is_ordered and all(error > 0 for error in errors) else ZERO


def enclose_best(problem: RationalProblem, m: int, n: int, fit: Fit, gap: arb) -> tuple[arb_poly, arb_poly]:
    """Balls, in the node, that hold every P* and Q* whose error is within `gap` of the least on the reference.

    Scale Q* so that Q* / Q has the mean 1 on the points. Then P* Q - P Q* is small there, and it is linear in the
    differences of the coefficients.
    """
    sites, count = [member.site for member in fit.levelled.reference], m + n + 2
    nodes = [problem.node(site.position() - problem.centre) for site in sites]
    multipliers = Space(range(count - 1)).multipliers(nodes)
    tops, bottoms = fit.p.evaluate(nodes, "iter"), fit.q.evaluate(nodes, "iter")
    weights = [abs(c * q * q / site.values()[1]) for c, q, site in zip(multipliers, bottoms, sites, strict=True)]
    total = gap * count * sum(weights, ZERO)
    powers = [list(accumulate([node] * max(m, n), operator.mul, initial=ONE)) for node in nodes]
    rows = [
        [*(power / q for power in row[: m + 1]), *(-power * p / (q * q) for power in row[: n + 1])]
        for row, p, q in zip(powers, tops, bottoms, strict=True)
    ]
    spreads = [size(total / (c * q * q)) for c, q in zip(multipliers, bottoms, strict=True)]
    widest = max(range(count), key=spreads.__getitem__)
    means = [sum((row[k] / q for row, q in zip(powers, bottoms, strict=True)), ZERO) for k in range(n + 1)]
    rows[widest], spreads[widest] = [ZERO] * (m + 1) + means, ZERO
    inverse = arb_mat(rows).inv(nonstop=True)
    changes = (inverse * arb_mat([[within(spread)] for spread in spreads])).entries()
    if not all(entry.is_finite() for entry in [*inverse.entries(), *changes]):
        raise NeedsPrecision("the numerator and the denominator nearly share a factor")
    return fit.p + arb_poly(changes[: m + 1]), fit.q + arb_poly(changes[m + 1 :])
