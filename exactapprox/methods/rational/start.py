"""Finding a start from which the exchange converges: Chebyshev's points, a lower type, or differential correction."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from flint import arb, arb_poly

from ...arithmetic.balls import ONE, power_of_two
from ...arithmetic.precision import with_enough_precision, working_precision
from ...functions.search.pieces import Site, site_at
from ...functions.search.survey import Survey
from ..minimax.reference import Candidate, Member, alternating, as_candidates, first_reference, scale_sign
from ..minimax.space import Space
from .exchange import Exchange
from .levelling import Stuck
from .problem import RationalProblem

_TIE_BITS = 80  # peaks that agree to this many bits are taken for equal until a proof says otherwise
_SKEW = 0.07  # symmetric points would be degenerate for a symmetry that was not noticed


class Zero(NamedTuple):
    """The approximation 0, which has the defect n."""


class Starts:
    def __init__(self, problem: RationalProblem, skew: float = _SKEW) -> None:
        self._problem, self._skew = problem, skew
        self._cheap: dict[tuple[int, int], Exchange | None] = {}

    def candidates(self, m: int, n: int) -> Iterator[Exchange | Zero]:
        """Exchanges that have settled roughly, the most likely first. Those of a lower type may be degenerate."""
        if found := self._without_correction(m, n):
            yield found
        for defect in range(1, min(m, n) + 1):
            lower = self._without_correction(m - defect, n - defect)
            if lower and self._has_spare_peaks(lower, m + n + 2 - defect):
                yield lower
        yield Zero()
        yield from self._by_correction(m, n)
        for defect in range(1, min(m, n, 2) + 1):
            if not self._without_correction(m - defect, n - defect):
                lower = next(self._by_correction(m - defect, n - defect), None)
                yield from [lower] if lower else []

    def _without_correction(self, m: int, n: int) -> Exchange | None:
        if (m, n) not in self._cheap:
            self._cheap[m, n] = self._tried(m, n, self._chebyshev(m + n + 2)) or self._by_continuation(m, n)
        return self._cheap[m, n]

    def _chebyshev(self, count: int) -> list[Member]:
        problem = self._problem
        space = Space(range(0, (count - 1) * problem.stride, problem.stride))
        bits = 96 + problem.subject.resolution
        return with_enough_precision(lambda: first_reference(problem.base, space, self._skew), bits, 16 * bits)

    def _tried(self, m: int, n: int, reference: list[Member] | None, lost_bits: int = 0) -> Exchange | None:
        if reference is None:
            return None
        exchange = Exchange(self._problem, m, n, reference, lost_bits)
        try:
            exchange.settle_roughly()
        except Stuck:
            return None
        return exchange

    def _by_continuation(self, m: int, n: int) -> Exchange | None:
        """The points of a neighbouring type lie much as those of this one do."""
        for lower_m, lower_n in ((m - 1, n - 1), (m - 2, n - 2), (m, n - 1), (m - 1, n)):
            is_diagonal = lower_m - lower_n == m - n
            if min(lower_m, lower_n) < 0 or not (is_diagonal or m + n <= 16 or min(m, n) == 0):
                continue
            if lower := self._without_correction(lower_m, lower_n):
                with working_precision(lower.precision):
                    reference = self._stretched(lower.fit.levelled.reference, m + n + 2)
                if found := self._tried(m, n, reference, lower.lost_bits):
                    return found
        return None

    def _stretched(self, reference: list[Member], count: int) -> list[Member] | None:
        points, sites = [member.site.position() for member in reference], [reference[0].site]
        for k in range(1, count - 1):
            index, share = divmod((k + self._skew) * (len(points) - 1) / (count - 1), 1)
            a, b = points[int(index)], points[int(index) + 1]
            site: Site | None = site_at(self._problem.pieces, (a + (b - a) * share).mid())
            if site is None or not scale_sign(site):
                return None
            sites.append(site)
        return [Member(site, (-1) ** k) for k, site in enumerate([*sites, reference[-1].site])]

    def _has_spare_peaks(self, lower: Exchange, count: int) -> bool:
        with suppress(Stuck):
            found, precision = lower.converge(_TIE_BITS + 16)
            with working_precision(precision):
                return len(highest_peaks(self._problem, found, _TIE_BITS)) >= count
        return False

    def _by_correction(self, m: int, n: int) -> Iterator[Exchange]:
        from .correction import references

        known = [run for (i, j), run in self._cheap.items() if run and i <= m and j <= n]
        best = min(known, key=lambda run: run.fit.levelled.level, default=None)
        chebyshev = self._chebyshev(m + n + 2)
        lost_bits = Exchange(self._problem, m, n, chebyshev, best.lost_bits if best else 0).lost_bits
        with working_precision(lost_bits + 64):
            points: list[arb] = [member.site.position().mid() for member in chebyshev]
            points = sorted(points + [x.mid() for x in best.fit.levelled.points] if best else points)
        start = (best.fit.p, best.fit.q) if best else (arb_poly(), arb_poly([ONE]))
        guesses = references(self._problem, m, n, *start, points)
        while True:
            with working_precision(lost_bits + 64):
                reference = next(guesses, None)
            if reference is None:
                return
            if found := self._tried(m, n, reference, lost_bits):
                yield found


def highest_peaks(problem: RationalProblem, found: Survey, bits: int) -> list[Candidate]:
    """The peaks that reach the maximum to `bits`, with alternating signs."""
    least = found.upper * (1 - power_of_two(-bits))
    return alternating(problem.base, [peak for peak in as_candidates(found.peaks) if peak.height > least])
