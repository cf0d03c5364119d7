"""The Remez iteration (Fraser 1965, section 3).

Cheap Newton steps move the reference while they work. A survey, which finds every peak with a proof, takes
over when they do not, and has the last word.
"""

import math
from functools import partial

from flint import arb, ctx

from ...arithmetic.balls import INFINITY, ZERO, largest, magnitude, power_of_two, shown, sign_of, size
from ...arithmetic.engine import report_stage
from ...arithmetic.errors import InvalidInput, NotConverged
from ...arithmetic.precision import MAX_LOST_BITS, NeedsPrecision, with_enough_precision, working_precision
from ...functions.search.pieces import Site
from ...functions.search.survey import NEAR_THE_TOP, Survey, survey
from .levelling import Levelled, level, newton_move
from .problem import Problem
from .proof import Certificate, certify
from .reference import Candidate, Member, as_candidates, exchanged, first_reference, scale_sign, with_signs
from .space import Space

NOT_UNIQUE = (
    "the exchange reaches an error of {error}, but does not single out one polynomial: with these powers or "
    "this weight many may be best; use consecutive powers, or an interval on one side of 0"
)
_FAR_BELOW_TOP = power_of_two(-24)
_ROUGH_BITS = 24
_MOST_DAMPED_STEPS = 4


class Remez:
    def __init__(self, problem: Problem, space: Space, start: list[Member] | None = None, skew: float = 0) -> None:
        self._problem, self._space, self._skew = problem, space, skew
        self._reference = start
        self._known_bits = 0  # of the level, as far as can be told
        self._lost_bits, self._vanishing_bits = _estimate_cancellation(problem, space)
        self._most_lost_bits = self._lost_bits + MAX_LOST_BITS
        self._before_newton: tuple[list[Member], arb] | None = None
        self._doubtful_steps = 0
        self._needs_survey = not problem.is_haar
        self._best_gap, self._idle_surveys = INFINITY, 0

    def prove(self, bits: int) -> Certificate:
        """Iterate until the bounds on the minimax error agree to `bits`, or it cannot be told from 0."""
        self._best_gap, self._idle_surveys = INFINITY, 0
        while True:
            aim = min(bits, 2 * self._known_bits + 2 * _ROUGH_BITS)
            report_stage(f"degree {self._problem.powers[-1]}, {self._known_bits * 100 // bits}% of the digits")
            start = self._lost_bits + aim
            most = 8 * start if self._problem.subject.statement.is_black_box else self._most_lost_bits + 8 * aim
            most = most if self._problem.is_haar else min(most, 16 * start)
            certificate = with_enough_precision(partial(self._cycle, aim, bits), start, max(most, start))
            if certificate:
                return certificate

    def _cycle(self, aim: int, bits: int) -> Certificate | None:
        self._lost_bits = ctx.prec - aim
        if self._reference is None:
            self._reference = first_reference(self._problem, self._space, self._skew)
        if not self._problem.is_haar:  # a Newton step may have changed the pattern of signs
            self._reference = with_signs(self._space, [member.site for member in self._reference], False)
        levelled = level(self._problem.pieces, self._space, self._reference)
        if not levelled.level > levelled.noise * 256:
            return self._without_level(levelled, aim, bits)
        shortfall = magnitude(levelled.noise) - magnitude(levelled.level) + aim + 4
        if shortfall > 0:
            raise NeedsPrecision("rounding errors hide the error of the polynomial", shortfall)
        if self._newton_failed(levelled, aim) or (
            not self._needs_survey and self._take_newton_step(levelled, aim, bits)
        ):
            return None
        return self._survey_and_exchange(levelled, aim, bits)

    def _newton_failed(self, levelled: Levelled, aim: int) -> bool:
        """An exchange always raises the level. If Newton's step lowered it, take that step back."""
        before, self._before_newton = self._before_newton, None
        if before is None or not levelled.level < before[1] * (1 - power_of_two(4 - min(aim, 2 * _ROUGH_BITS))):
            return False
        self._reference, self._needs_survey, self._known_bits = before[0], True, 0
        return True

    def _take_newton_step(self, levelled: Levelled, aim: int, bits: int) -> bool:
        move = newton_move(levelled)
        known = min(aim, max(0, magnitude(levelled.level) - magnitude(move.gap)))
        if known >= bits:
            return False
        if not (self._problem.is_haar or move.gap.is_finite()):
            return False
        self._doubtful_steps += known <= self._known_bits * 1.2
        if self._doubtful_steps > _MOST_DAMPED_STEPS:
            return False
        self._before_newton = levelled.reference, levelled.level
        self._reference, self._known_bits = move.reference, known
        return True

    def _survey_and_exchange(self, levelled: Levelled, aim: int, bits: int) -> Certificate | None:
        levelled.curve.remember(levelled.points, levelled.jets)
        found = survey(levelled.curve, levelled.level * NEAR_THE_TOP, aim, _FAR_BELOW_TOP, _hints(levelled))
        peaks = self._movable(found, levelled, aim)
        gap = size(found.upper - levelled.level)
        known = max(0, magnitude(levelled.level) - magnitude(gap))
        if aim == bits and known >= bits - 6:
            self._known_bits = bits
            return certify(self._space, levelled, found.upper, peaks)
        self._check_progress(gap / levelled.level, found)
        self._exchange(levelled, peaks, aim)
        self._known_bits = min(known, aim)
        return None

    def _without_level(self, levelled: Levelled, aim: int, bits: int) -> Certificate | None:
        """The level is lost in the noise: by symmetry, because f is a polynomial, or for want of precision."""
        if self._before_newton:
            self._newton_failed(levelled._replace(level=ZERO), aim)
            return None
        floor = size((levelled.noise * largest([levelled.noise, *levelled.targets])).sqrt())
        found = survey(levelled.curve, floor, 8, _FAR_BELOW_TOP)
        if found.peaks:
            self._check_progress(INFINITY, found)
            self._exchange(levelled._replace(level=ZERO), self._movable(found, levelled, 8), aim)
            self._known_bits = 0
            return None
        if self._lost_bits < self._vanishing_bits:
            raise NeedsPrecision("the error is too small to be seen")
        self._known_bits = bits
        return certify(self._space, levelled, found.upper, []) if aim == bits else None

    def _movable(self, found: Survey, levelled: Levelled, aim: int) -> list[Candidate]:
        """The peaks that the polynomial has a say in. If another is the highest, many polynomials are best."""
        peaks = as_candidates(found.peaks)
        highest = max((peak.height for peak in peaks), default=levelled.level)
        for peak in found.peaks if len(peaks) < len(found.peaks) else ():
            if not scale_sign(peak.site) and not peak.upper < highest * (1 - power_of_two(4 - min(aim, 40))):
                raise InvalidInput(
                    f"at x = {shown(peak.site.position())} the error is {shown(abs(peak.value))} whatever the free "
                    "coefficients are, so no one polynomial is best; add a lower power or a fixed part, "
                    "or leave that point out"
                )
        return peaks

    def _exchange(self, levelled: Levelled, peaks: list[Candidate], aim: int) -> None:
        self._needs_survey, self._doubtful_steps = False, _MOST_DAMPED_STEPS - 2
        self._reference = exchanged(self._problem, self._space, levelled.reference, levelled.level, peaks, aim)

    def _check_progress(self, gap: arb, found: Survey) -> None:
        if gap < self._best_gap * 0.75:
            self._best_gap, self._idle_surveys = size(gap), 0
        self._idle_surveys += 1
        if self._idle_surveys > 60 + 3 * self._space.dimension:
            raise NotConverged(NOT_UNIQUE.format(error=shown(found.upper)))


def _hints(levelled: Levelled) -> list[arb]:
    return [x if x.is_exact() else x.mid() for x in levelled.points]


def _estimate_cancellation(problem: Problem, space: Space) -> tuple[int, int]:
    """The bits by which f and p are likely to agree, and those up to which an error is surely worth seeking.

    Two Taylor coefficients beyond the degree predict the error of a smooth function.
    """
    subject, degree = (
        problem.subject,
        max(problem.powers[-1], len(problem.subject.statement.fixed_coefficients)),
    )
    base = 32 + subject.resolution * (1 if space.stride == 1 and not problem.lowest_power else space.dimension)
    base += 2 * space.dimension
    piece = subject.plain_pieces[0]
    if len(subject.plain_pieces) > 1 or subject.statement.is_black_box:
        return base, 0
    with working_precision(128 + subject.resolution + 2 * degree):
        lo, hi = piece.end_ball(0), piece.end_ball(1)
        x, quarter = (lo + (hi - lo) * arb(0.49)).mid(), (hi - lo) / 4
        series = piece.target.series(x, degree + 3)
        terms = [series[k] * quarter**k for k in (degree + 1, degree + 2)]
        height = max(magnitude(Site(piece, None, end).values()[0]) for end in (0, 1))
        height = max(height, magnitude(series[0]))
    if not any(map(sign_of, terms)):
        return base, 0
    lost = min(max(0, height - max(magnitude(term) for term in terms if sign_of(term))), MAX_LOST_BITS)
    plausible = 64 + degree * (8 + int(math.log2(degree + 1)) + max(0, -magnitude(quarter)))
    return base + min(lost, plausible), lost
