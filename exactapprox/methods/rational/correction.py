"""Differential correction (Cheney and Loeb) on a grid: slow, but it descends from any start without a pole."""

from collections.abc import Iterator
from typing import Any

import gmpy2
import numpy
from flint import arb, arb_poly, ctx

from ...arithmetic.balls import ZERO, largest, magnitude, power_of_two, sign_of
from ...arithmetic.simplex import Tableau
from ...functions.search.pieces import Site, site_at
from ..minimax.reference import Candidate, Member, alternating, exchanged
from ..minimax.space import Space
from .levelling import curve_of
from .problem import RationalProblem
from .sampling import grid, sampled

_MOST_STEPS = 60
_MOST_REFINEMENTS = 6
_SHARES = (0.0, 0.25, 0.5, 0.75)
_DENSE_SHARES = [(k + 0.5) / 24 for k in range(24)]


def references(
    problem: RationalProblem, m: int, n: int, p: arb_poly, q: arb_poly, points: list[arb]
) -> Iterator[list[Member]]:
    """Ever better references, from the approximation p / q whose error peaks near `points`."""
    start, sites = (p, q), _with_close_ends(problem, grid(problem.pieces, points, _SHARES))
    for _ in range(_MOST_REFINEMENTS):
        for p, q in _descent(problem, m, n, *start, sites):
            runs = alternating(problem.base, sampled(curve_of(problem, p, q), sites))
            if len(runs) >= m + n + 2:
                yield exchanged(problem.base, Space(range(m + n + 1)), [], ZERO, runs, 8)
        missed = _missed(problem, p, q, sites)
        if not missed:
            return
        sites = sites + missed


def _with_close_ends(problem: RationalProblem, sites: list[Site]) -> list[Site]:
    """A pole that nearly cancels a zero hides close to an end."""
    close = []
    for piece in problem.pieces:
        lo, hi = piece.end_ball(0), piece.end_ball(1)
        steps = [(hi - lo) * power_of_two(-k) for k in (7, 9, 12, 16)]
        close += [site_at([piece], x.mid()) for step in steps for x in (lo + step, hi - step)]
    return [site for site in [*sites, *close] if site and sign_of(site.values()[1])]


def _missed(problem: RationalProblem, p: arb_poly, q: arb_poly, sites: list[Site]) -> list[Site]:
    """Sites between those of the grid at which the error peaks higher, or the denominator is negative."""
    curve = curve_of(problem, p, q)
    top = max((sample.height for sample in sampled(curve, sites)), default=ZERO)
    dense = grid(problem.pieces, sorted(site.position().mid() for site in sites), _DENSE_SHARES)
    runs: list[Candidate] = alternating(problem.base, sampled(curve, dense))
    negative = [site for site in dense if curve.denominator(site.position() - curve.centre) < 0]
    return [run.member.site for run in runs if run.height > top * 1.001] + negative[:: 1 + len(negative) // 3]


def _descent(
    problem: RationalProblem, m: int, n: int, p: arb_poly, q: arb_poly, sites: list[Site]
) -> Iterator[tuple[arb_poly, arb_poly]]:
    nodes = [problem.node(site.position() - problem.centre).mid() for site in sites]
    targets, scales = zip(*(site.values() for site in sites), strict=True)
    units = largest(targets), largest(scales)
    targets, scales = (tuple(v / unit for v in group) for group, unit in zip((targets, scales), units, strict=True))
    p, before = p * (units[1] / units[0]), None
    for _ in range(_MOST_STEPS):
        error = largest(t - s * p(z) / q(z) for t, s, z in zip(targets, scales, nodes, strict=True))
        if before is not None and not error < before * (1 - power_of_two(-24)):
            return
        found = _corrected(m, n, nodes, targets, scales, q * (1 / largest(q.coeffs())), error)
        if found is None or not all(found[1](z) > 0 for z in nodes):
            return
        (p, q), before = found, error
        yield p * (units[0] / units[1]).mid(), q


def _corrected(
    m: int, n: int, nodes: list[arb], targets: tuple[arb, ...], scales: tuple[arb, ...], q: arb_poly, error: arb
) -> tuple[arb_poly, arb_poly] | None:
    """Minimize d, subject to |target Q - scale P| - error Q <= d error q, with Q's coefficients at most 1."""
    if not (error.is_finite() and error > 0):
        return None
    bits = ctx.prec + max(0, -magnitude(error))
    with gmpy2.context(precision=bits):
        z, t, s, old = (_column(group) for group in (nodes, targets, scales, [q(node) * error for node in nodes]))
        powers, level = z ** numpy.arange(max(m, n) + 1).astype(object), _column([error])[0, 0]
        blocks = [[-sign * s * powers[:, : m + 1], (sign * t - level) * powers[:, : n + 1], -old] for sign in (1, -1)]
        left = numpy.vstack([numpy.hstack(block) / old for block in blocks])
        wide = gmpy2.mpfr(2) ** (bits // 8)
        box = numpy.array([wide] * (m + 1) + [gmpy2.mpfr(1)] * (n + 1) + [wide])
        tableau = Tableau.minimizing_last(left, left[:, 0] * 0, box, gmpy2.mpfr(2) ** (-bits // 2))
        if not tableau.solve():
            return None
        parts = [gmpy2.mpfr(c).as_mantissa_exp() for c in tableau.solution]
    found = [arb((int(top), int(power))) for top, power in parts]
    return arb_poly(found[: m + 1]), arb_poly(found[m + 1 : -1])


def _column(balls: Any) -> Any:
    parts = (ball.mid().man_exp() for ball in balls)
    return numpy.array([[gmpy2.mpfr(int(top)) * gmpy2.exp2(int(power))] for top, power in parts])
