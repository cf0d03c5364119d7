"""The Remez exchange for one type (m, n). Samples and Newton steps move the points; a survey has the last word."""

from flint import ctx

from ...arithmetic.balls import ZERO, magnitude, power_of_two, size
from ...arithmetic.engine import report_stage
from ...arithmetic.errors import NotConverged
from ...arithmetic.precision import with_enough_precision, working_precision
from ...functions.search.pieces import Site, site_at
from ...functions.search.survey import NEAR_THE_TOP, Survey, survey
from ..minimax.levelling import newton_move
from ..minimax.reference import Candidate, Member, as_candidates, exchanged, scale_sign
from ..minimax.space import Space
from .levelling import Fit, Stuck, level
from .problem import RationalProblem
from .sampling import grid, sampled

ROUGH_BITS = 12
_SHARES = (0.03, 0.13, 0.3, 0.5, 0.7, 0.87, 0.97)
_MOST_RETREATS = 4
_FAR_BELOW_TOP = power_of_two(-24)


class Slow(Stuck):
    """The exchange was still gaining when its steps ran out."""


class Exchange:
    """Its methods raise Stuck when this start leads nowhere."""

    fit: Fit

    def __init__(self, problem: RationalProblem, m: int, n: int, reference: list[Member], lost_bits: int = 0) -> None:
        self.problem, self.m, self.n, self._reference = problem, m, n, reference
        count, subject = m + n + 2, problem.subject
        self.lost_bits = max(lost_bits, 48 + subject.resolution + 6 * count)
        with working_precision(64 + subject.resolution):
            lo, hi = problem.ends()
            smallness = max(subject.resolution, -magnitude(hi - lo))
        self._most_lost_bits = 8 * self.lost_bits + 2 * count * smallness + 2 * subject.written_bits
        self._space = Space(range(count - 1))
        self._known_bits, self._is_started, self._is_sampled = 0, False, False

    @property
    def precision(self) -> int:
        return self.lost_bits + 2 * self._known_bits + 4 * ROUGH_BITS

    def settle_roughly(self, most_steps: int | None = None) -> None:
        """Move the points until no sample shows a much higher peak."""
        self._climb(ROUGH_BITS, most_steps)

    def converge(self, bits: int) -> tuple[Survey, int]:
        """Iterate until the proved maximum of the error agrees with the level to `bits`. Also gives the precision."""
        for _ in range(40 + bits // 2):
            is_smooth = self._climb(bits)
            aim = bits if is_smooth else min(bits, 2 * self._known_bits + 4 * ROUGH_BITS)
            found, precision = with_enough_precision(lambda: self._survey(aim), self.lost_bits + aim)  # noqa: B023
            with working_precision(precision):
                known = magnitude(self.fit.levelled.level) - magnitude(size(found.upper - self.fit.levelled.level))
                if aim == bits and known >= bits - 6:
                    return found, precision
                self._exchange(as_candidates(found.peaks), aim)
            self._known_bits = max(0, min(known, aim))
        raise Stuck

    def _survey(self, aim: int) -> tuple[Survey, int]:
        levelled = self.fit.levelled
        hints = [x.mid() for x in levelled.points]
        return survey(self.fit.curve, levelled.level * NEAR_THE_TOP, aim, _FAR_BELOW_TOP, hints), ctx.prec

    def _climb(self, bits: int, most_steps: int | None = None) -> bool:
        """Cheap steps, for as long as they gain. Whether they reached `bits`."""
        idle = 0
        for _ in range(most_steps or 100 + 10 * self._space.dimension):
            aim = max(min(bits, 2 * self._known_bits + 4 * ROUGH_BITS), 2 * ROUGH_BITS)
            report_stage(f"type ({self.m}, {self.n}), {min(self._known_bits * 100 // bits, 100)}% of the digits")
            last = self.fit.levelled.level if self._is_started else ZERO
            self._level(aim)
            with working_precision(self.lost_bits + aim):
                levelled = self.fit.levelled
                move = newton_move(levelled)
                known = min(aim, max(0, magnitude(levelled.level) - magnitude(move.gap)))
                idle += known <= self._known_bits * 1.2 and not levelled.level > last * 1.02
                if idle > 8:
                    return False
                needs_samples = known < 2 or (known >= 6 and not self._is_sampled)
                if needs_samples and self._exchange_by_samples(aim):
                    self._known_bits, self._is_sampled = 0, False
                    continue
                self._is_sampled |= known >= 6
                self._known_bits = known
                if known >= bits:
                    return True
                self._reference = move.reference
        raise Slow

    def _level(self, aim: int) -> None:
        """If the new points bring a pole, go part of the way back to the old ones."""
        before = self.fit if self._is_started else None

        def attempt() -> tuple[Fit, int]:
            return level(self.problem, self.m, self.n, self._reference, before and before.q, aim), ctx.prec - aim

        for _ in range(_MOST_RETREATS):
            try:
                most = max(self._most_lost_bits, 2 * self.lost_bits) + aim
                self.fit, self.lost_bits = with_enough_precision(attempt, self.lost_bits + aim, most)
                self._is_started = True
                return
            except (Stuck, NotConverged):
                if before is None:
                    break
                with working_precision(self.lost_bits + aim):
                    self._reference = self._halfway(before.levelled.reference)
        raise Stuck

    def _halfway(self, old: list[Member]) -> list[Member]:
        def between(a: Site, b: Site) -> Site:
            inside = site_at(self.problem.pieces, ((a.position() + b.position()) / 2).mid())
            return inside if inside and a != b and scale_sign(inside) else a

        return [Member(between(a.site, b.site), a.sign) for a, b in zip(old, self._reference, strict=True)]

    def _exchange_by_samples(self, aim: int) -> bool:
        levelled = self.fit.levelled
        samples = sampled(self.fit.curve, grid(self.problem.pieces, levelled.points, _SHARES))
        if not max(sample.height for sample in samples) > levelled.level * 1.05:
            return False
        self._exchange(samples, aim)
        return True

    def _exchange(self, peaks: list[Candidate], aim: int) -> None:
        levelled = self.fit.levelled
        self._reference = exchanged(self.problem.base, self._space, levelled.reference, levelled.level, peaks, aim)
        if len(self._reference) != len(levelled.reference):
            raise Stuck
