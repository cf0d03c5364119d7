"""Differential correction (Cheney and Loeb) on a grid: slow, but it descends from any start without a pole."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import gmpy2
import numpy
from flint import arb, arb_poly, ctx

from ...arithmetic.balls import INFINITY, ZERO, largest, magnitude, midpoints, power_of_two, sign_of
from ...arithmetic.simplex import Tableau
from ...functions.search.pieces import Site, site_at
from ..minimax.reference import Member, alternating, exchanged
from ..minimax.space import Space
from .levelling import curve_of, has_no_pole
from .problem import RationalProblem
from .sampling import grid, sampled

Pair = tuple[arb_poly, arb_poly]
_MOST_STEPS = 40
_MOST_REFINEMENTS = 24
_SHARES = (0.0, 0.25, 0.5, 0.75)
_DENSE_SHARES = [(k + 0.5) / 12 for k in range(12)]
_DOUBLE_BITS = 53
_GAIN = 1 - power_of_two(-20)


def references(problem: RationalProblem, m: int, n: int, start: Pair, points: list[arb]) -> Iterator[list[Member]]:
    """Ever better references, from an approximation whose error peaks near `points`.

    A pole may slip between two sites; then the grid is refined, and the descent goes back to its best sound step.
    """
    steps, sites, last = [start], _with_close_ends(problem, grid(problem.pieces, points, _SHARES)), None
    for _ in range(_MOST_REFINEMENTS):
        data = _Data.at(problem, sites)
        pair = min(steps, key=data.error)
        for pair in data.descent(m, n, pair):  # noqa: B020
            steps.append(pair)
            runs = alternating(problem.base, sampled(curve_of(problem, *pair), sites))
            reference = exchanged(problem.base, Space(range(m + n + 1)), [], ZERO, runs, 8)
            if len(reference) == m + n + 2 and reference != last:
                yield (last := reference)
        missed = _missed(problem, pair, sites, data.error(pair))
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


def _missed(problem: RationalProblem, pair: Pair, sites: list[Site], error: arb) -> list[Site]:
    """Sites between those of the grid at which the error peaks higher, or the denominator dips."""
    curve = curve_of(problem, *pair)
    dense = grid(problem.pieces, sorted({site.position().mid() for site in sites}), _DENSE_SHARES)
    peaks = [run.member.site for run in alternating(problem.base, sampled(curve, dense)) if run.height * _GAIN > error]
    values = [curve.denominator(site.position() - curve.centre).mid() for site in dense]
    dips = [site for site, a, b, c in zip(dense[1:], values, values[1:], values[2:], strict=False) if a > b < c]
    is_sound = not peaks and has_no_pole(problem, pair[1])
    return [] if is_sound else [site for site in peaks + dips if sign_of(site.values()[1])]


class _Data(NamedTuple):
    nodes: list[arb]
    targets: Sequence[arb]
    scales: Sequence[arb]

    @classmethod
    def at(cls, problem: RationalProblem, sites: list[Site]) -> "_Data":
        targets, scales = zip(*(site.values() for site in sites), strict=True)
        return cls([problem.node(site.position() - problem.centre).mid() for site in sites], targets, scales)

    def error(self, pair: Pair) -> arb:
        tops, bottoms = (poly.evaluate(self.nodes, "iter") for poly in pair)
        if not all(q > 0 for q in bottoms):
            return INFINITY
        return largest(t - s * p / q for t, s, p, q in zip(self.targets, self.scales, tops, bottoms, strict=True))

    def descent(self, m: int, n: int, pair: Pair) -> Iterator[Pair]:
        """In doubles for as long as they gain."""
        error, height = self.error(pair), largest(self.targets)
        for bits in (_DOUBLE_BITS, ctx.prec):
            for _ in range(_MOST_STEPS):
                found = self._corrected(m, n, pair[1], error / height, bits) if error > 0 else None
                if found is None or not (lower := self.error(found)) < error * _GAIN:
                    break
                pair, error = found, lower
                yield pair

    def _corrected(self, m: int, n: int, q: arb_poly, error: arb, bits: int) -> Pair | None:
        """Minimize d, subject to |target Q - scale P| - error Q <= d error q, with Q's coefficients at most 1."""
        in_doubles, units = bits == _DOUBLE_BITS, (largest(self.targets), largest(self.scales), largest(q.coeffs()))
        if in_doubles and magnitude(error) < -20:
            return None
        groups = zip((self.targets, self.scales, q.evaluate(self.nodes, "iter")), units, strict=True)
        with gmpy2.context(precision=bits), numpy.errstate(all="ignore"):
            t, s, old = (_column([value / unit for value in group], in_doubles) for group, unit in groups)
            z, level = _column(self.nodes, in_doubles), _column([error], in_doubles)[0, 0]
            powers, one = numpy.cumprod(numpy.hstack([z * 0 + 1, *[z] * max(m, n)]), axis=1), level / level
            blocks = [[-sign * s * powers[:, : m + 1], (sign * t - level) * powers[:, : n + 1]] for sign in (1, -1)]
            left = numpy.vstack([numpy.hstack([*block, -old * level]) / (old * level) for block in blocks])
            wide, tolerance = (2 * one) ** (bits // 8), (2 * one) ** (-bits * 2 // 3)
            box = numpy.array([wide] * (m + 1) + [one] * (n + 1) + [wide])
            tableau = Tableau.minimizing_last(left, left[:, 0] * 0, box, tolerance)
            if not tableau.solve() or not all(map(gmpy2.is_finite, tableau.solution)):
                return None
            parts = [gmpy2.mpfr(c).as_mantissa_exp() for c in tableau.solution]
        found = [arb((int(top), int(power))) for top, power in parts]
        return midpoints(arb_poly(found[: m + 1]) * (units[0] / units[1])), arb_poly(found[m + 1 : -1])


def _column(balls: Sequence[arb], in_doubles: bool) -> Any:
    if in_doubles:
        return numpy.array([[float(ball)] for ball in balls])
    parts = (ball.mid().man_exp() for ball in balls)
    return numpy.array([[gmpy2.mpfr(int(top)) * gmpy2.exp2(int(power))] for top, power in parts])
