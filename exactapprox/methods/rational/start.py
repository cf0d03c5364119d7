"""Finding a start from which the exchange converges: Chebyshev's points, an easier problem, or a descent."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from flint import arb, arb_poly, fmpq

from ...arithmetic.balls import ONE, power_of_two
from ...arithmetic.precision import with_enough_precision, working_precision
from ...functions.search.pieces import Site, site_at
from ...functions.search.survey import Survey
from ..minimax.reference import Candidate, Member, alternating, as_candidates, first_reference, scale_sign
from ..minimax.space import Space
from .exchange import Exchange, Slow
from .levelling import Stuck
from .problem import RationalProblem
from .widening import carried_over, narrowed

_TIE_BITS = 80  # peaks that agree to this many bits are taken for equal until a proof says otherwise
_CROWDED = 1.7  # the logarithm of the ratio of the first two distances; Chebyshev's points have log 4
_LONGEST_STRIDE = 7  # from one type to the next
_FEW_STEPS = 8
_MOST_TRIES = 2  # starts of one kind that settle, and then fail to be proved
_MOST_HALVINGS = 6  # of the interval
_MOST_WIDENINGS = 60
_LEAST_WIDENING = fmpq(1, 256)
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
            if lower := self._without_correction(m - defect, n - defect):
                yield from [lower] if self._has_spare_peaks(lower, m + n + 2 - defect) else []
                break  # a still lower type is no better than this one
        yield Zero()
        yield from islice(self._by_insertion(m, n), _MOST_TRIES)
        if found := self._by_widening(m, n):
            yield found
        yield from islice(self._by_correction(m, n), _MOST_TRIES)
        for defect in range(1, min(m, n, 2) + 1):
            if not self._without_correction(m - defect, n - defect):
                lower = next(self._by_correction(m - defect, n - defect), None)
                yield from [lower] if lower else []

    def _without_correction(self, m: int, n: int) -> Exchange | None:
        if (m, n) not in self._cheap:
            self._cheap[m, n] = self._first_found(m, n)
        return self._cheap[m, n]

    def _first_found(self, m: int, n: int) -> Exchange | None:
        """Where the points must crowd, they get there sooner through the lower types, at which steps are cheap."""
        reference = self._chebyshev(m + n + 2)
        if min(m, n) > 3 and not self._problem.half_line and any(self._is_singular(r.site) for r in reference):
            return self._by_continuation(m, n) or self._tried(m, n, reference)
        exchange = Exchange(self._problem, m, n, reference)
        try:
            exchange.settle_roughly(_FEW_STEPS if min(m, n) > 5 else None)
        except Slow:
            return self._by_continuation(m, n) or self._tried(m, n, reference)
        except Stuck:
            return self._by_continuation(m, n)
        return exchange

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
        steps = dict.fromkeys([*(min(max(min(m, n) // share, 1), _LONGEST_STRIDE) for share in (2, 4)), 1, 2])
        for lower_m, lower_n in [*((m - k, n - k) for k in steps), (m, n - 1), (m - 1, n)]:
            is_diagonal = lower_m - lower_n == m - n
            if min(lower_m, lower_n) < 0 or not (is_diagonal or m + n <= 16 or min(m, n) == 0):
                continue
            if lower := self._without_correction(lower_m, lower_n):
                with working_precision(lower.precision):
                    reference = self._stretched(lower.fit.levelled.reference, m + n + 2)
                if found := self._tried(m, n, reference, lower.lost_bits):
                    return found
        return None

    def _by_insertion(self, m: int, n: int) -> Iterator[Exchange]:
        """Near degeneracy the new points huddle: at an end, or around a pair of poles close to the interval."""
        count = m + n + 2
        for lower_m, lower_n in ((m - 1, n - 1), (m, n - 1), (m - 1, n), (m, n - 2), (m - 2, n - 2)):
            lower = self._without_correction(lower_m, lower_n) if min(lower_m, lower_n) >= 0 else None
            if lower is None:
                continue
            old = lower.fit.levelled.reference
            last, extra = len(old) - 1, count - len(old)
            huddles = [(gap, 0.5, 0.5) for gap in dict.fromkeys([0, last - 1, *range(last)])]
            for gap, middle, spread in [(0, 0.02, 0.02), (last - 1, 0.98, 0.02), *huddles]:
                added = [gap + middle + spread * ((2 * k + 2) / (extra + 1) - 1) for k in range(extra)]
                with working_precision(lower.precision):
                    reference = self._between(old, sorted([*range(last + 1), *added]))
                if found := self._tried(m, n, reference, lower.lost_bits):
                    yield found

    def _by_widening(self, m: int, n: int) -> Exchange | None:
        """Follow the points from a short interval, as it grows to the whole."""
        for halvings in range(1, 0 if self._problem.half_line else _MOST_HALVINGS + 1):
            share = fmpq(1, 2**halvings)
            short = narrowed(self._problem, share)
            if run := short and Starts(short, self._skew)._without_correction(m, n):
                return self._widened(run, share)
        return None

    def _widened(self, run: Exchange, share: fmpq) -> Exchange | None:
        step = share / 4
        for _ in range(_MOST_WIDENINGS):
            wider = min(share + step, fmpq(1))
            problem = narrowed(self._problem, wider)
            if problem is None or step < share * _LEAST_WIDENING:
                break
            with working_precision(run.precision):
                sites = carried_over([member.site for member in run.fit.levelled.reference], run.problem, problem)
                reference = _as_reference(sites)
            found = Starts(problem)._tried(run.m, run.n, reference, run.lost_bits)
            if found and wider == 1:
                return found
            run, share, step = (found, wider, step * 2) if found else (run, share, (wider - share) / 4)
        return None

    def _stretched(self, reference: list[Member], count: int) -> list[Member] | None:
        last = len(reference) - 1
        indices = [0, *((k + self._skew) * last / (count - 1) for k in range(1, count - 1)), last]
        members = self._between(reference, indices)
        ends = [end for end, member in enumerate((reference[0], reference[-1])) if self._is_singular(member.site)]
        if not members or len(ends) != 1 or last < 3:
            return members
        return self._crowded(reference, indices, ends[0]) or members

    def _is_singular(self, site: Site) -> bool:
        """A kink at the centre of symmetry is a branch point in x^2."""
        is_kink = self._problem.stride == 2 and len(self._problem.subject.plain_pieces) > 1 and not site.end
        return site.x is None and (is_kink or site.piece.is_singular(site.end))

    def _crowded(self, reference: list[Member], indices: list[float], end: int) -> list[Member] | None:
        """At a branch point the logarithms of the distances grow as the square root of the number of points."""
        points = [member.site.position() for member in (reference[::-1] if end else reference)]
        logs = [((x - points[0]) / (points[-1] - points[0])).log() for x in points[1:]]
        if not logs[1] - logs[0] > _CROWDED:
            return None
        logs.insert(0, 2 * logs[0] - logs[1])
        sites: list[Site | None] = []
        for whole, share in (divmod(index, 1) for index in indices[1:-1]):
            log = logs[int(whole)] * (1 - share) + logs[int(whole) + 1] * share
            distance = (log * (len(indices) / len(points)) ** 0.5).exp()
            sites.append(site_at(self._problem.pieces, (points[0] + (points[-1] - points[0]) * distance).mid()))
        return _as_reference([reference[0].site, *(sites[::-1] if end else sites), reference[-1].site])

    def _between(self, reference: list[Member], indices: list[float]) -> list[Member] | None:
        """The points at these fractional indices of a reference."""

        def site(whole: float, share: float) -> Site | None:
            if not share:
                return reference[int(whole)].site
            a, b = (member.site.position() for member in reference[int(whole) : int(whole) + 2])
            return site_at(self._problem.pieces, (a + (b - a) * share).mid())

        return _as_reference([site(*divmod(index, 1)) for index in indices])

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
        guesses = references(self._problem, m, n, start, points)
        while True:
            with working_precision(lost_bits + 64):
                reference = next(guesses, None)
            if reference is None:
                return
            if found := self._tried(m, n, reference, lost_bits):
                yield found


def _as_reference(sites: list[Site | None]) -> list[Member] | None:
    members = [Member(site, (-1) ** k) for k, site in enumerate(sites) if site and scale_sign(site)]
    return members if len(members) == len(sites) else None


def highest_peaks(problem: RationalProblem, found: Survey, bits: int) -> list[Candidate]:
    """The peaks that reach the maximum to `bits`, with alternating signs."""
    least = found.upper * (1 - power_of_two(-bits))
    return alternating(problem.base, [peak for peak in as_candidates(found.peaks) if peak.height > least])
