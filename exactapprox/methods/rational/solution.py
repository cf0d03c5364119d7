"""The best rational function of one problem, as enclosures that are narrowed on demand."""

from functools import partial
from typing import NamedTuple

from flint import arb, arb_poly, ctx

from ...arithmetic.balls import ONE, ZERO, largest, magnitude, power_of_two, size, within
from ...arithmetic.errors import InvalidInput, NotConverged
from ...arithmetic.precision import LOCK, with_enough_precision, working_precision
from ...forms.rational import Quotient
from ...functions.catalog.primitives import ODD
from ...functions.search.locate import locate
from ...functions.search.survey import NEAR_THE_TOP, Survey, survey
from ..minimax.reference import Candidate
from .curve import RationalCurve
from .exchange import Exchange
from .levelling import Stuck, curve_of, has_no_pole
from .problem import NO_MATCH_AT_INFINITY, RationalProblem
from .proof import enclose_best, lower_bound
from .start import Starts, Zero, highest_peaks

_NO_START = (
    "no start was found from which the exchange converges: the best approximation of this type is hardly better "
    "than 0, is nearly degenerate, or equals the function; try a higher type or a shorter interval"
)
_SECOND_RUN_SKEW = 0.21


class Certificate(NamedTuple):
    lower: arb  # exact bounds on the minimax error
    upper: arb
    curve: RationalCurve  # its balls hold the best P and Q, if `is_enclosed`
    peaks: list[Candidate]  # the highest, with alternating signs
    precision: int
    is_enclosed: bool


class RationalSolution:
    def __init__(self, problem: RationalProblem, skew: float | None = None) -> None:
        self.problem = problem
        starts = Starts(problem) if skew is None else Starts(problem, skew)
        self._candidates = iter([Zero()]) if problem.m < 0 else starts.candidates(problem.m, problem.n)
        self._run: Exchange | Zero | None = None
        self._extra_bits = self._first_extra_bits = 40 + 6 * (problem.m + problem.n + 2)
        self._best: tuple[int, Certificate] | None = None
        # Without a proof, a second run from other points must agree with the first.
        is_checked = skew is None and problem.statement.common.is_black_box
        self._second = RationalSolution(problem, _SECOND_RUN_SKEW) if is_checked else None

    def certificate(self, bits: int) -> Certificate:
        with LOCK:
            if self._best is None or self._best[0] < bits:
                self._best = bits, self._checked(self._prove(bits), bits)
            return self._best[1]

    def _checked(self, found: Certificate, bits: int) -> Certificate:
        if self._best and self._best[1].is_enclosed and not found.is_enclosed:  # the status has been given
            raise NotConverged("the coefficients cannot be enclosed to more digits; ask for fewer")
        given_up = self.problem.error_at_infinity
        if given_up is not None and not found.upper < given_up:
            raise InvalidInput(NO_MATCH_AT_INFINITY)
        with working_precision(found.precision):
            blurred = found.upper * (1 + within(power_of_two(-bits)))
            if self._second and not self._second.error(bits).overlaps(blurred):
                raise NotConverged("two runs on the callable disagree; it may have a narrow spike. Write it as text")
        return found

    def _prove(self, bits: int) -> Certificate:
        while True:
            run = self._run if self._run is not None else next(self._candidates, None)
            if run is None:
                raise NotConverged(_NO_START)
            try:
                self._run = run
                return self._of_zero(bits) if isinstance(run, Zero) else self._of_exchange(run, bits)
            except Stuck:
                self._run, self._extra_bits = None, self._first_extra_bits

    def _of_zero(self, bits: int) -> Certificate:
        problem = self.problem
        curve = RationalCurve(problem.pieces, arb_poly(), arb_poly([ONE]), problem.centre)

        def attempt() -> Certificate:
            found = survey(curve, ZERO, bits + 32, NEAR_THE_TOP)
            peaks = highest_peaks(problem, found, bits + 16)
            if problem.m < 0:
                return Certificate(found.lower, found.upper, curve, peaks, ctx.prec, True)
            return self._degenerate(curve, found, problem.m + 2, bits)

        return with_enough_precision(attempt, bits + 96 + problem.subject.resolution)

    def _of_exchange(self, run: Exchange, bits: int) -> Certificate:
        """Go on until the enclosures are narrow. If they do not narrow in step, P and Q tend to a common factor."""
        problem, defect, first_lost = self.problem, self.problem.n - run.n, run.lost_bits
        before: tuple[int, int] | None = None
        while True:
            found, precision = run.converge(bits + self._extra_bits)
            try:
                certificate = with_enough_precision(
                    partial(self._enclosed, run, found, bits), 2 * precision, 8 * precision
                )
            except NotConverged:
                raise Stuck from None
            with working_precision(certificate.precision):
                curve = certificate.curve
                blur = largest(curve.value(peak.member.site).rad() for peak in certificate.peaks)
                shortfall = magnitude(blur) - magnitude(certificate.lower) + bits + 8
                if shortfall <= 0 and certificate.is_enclosed:
                    count = problem.m + problem.n + 2 - defect
                    return (
                        self._degenerate(run.fit.curve, found, count, bits)._replace(curve=curve)
                        if defect
                        else certificate
                    )
                known = min(precision, magnitude(certificate.lower) - magnitude(certificate.upper - certificate.lower))
                lost = known + max(magnitude(c.rad()) for c in (*curve.poly.coeffs(), *curve.denominator.coeffs()))
            if (before and lost - before[1] > 12 + 0.4 * (known - before[0])) or known > 64 * (bits + first_lost):
                raise Stuck
            added = shortfall + 16 if 0 < shortfall < precision and certificate.is_enclosed else known
            self._extra_bits, before = max(self._extra_bits, known - bits) + added, (known, lost)

    def _enclosed(self, run: Exchange, found: Survey, bits: int) -> Certificate:
        """For the type of the run."""
        lower = lower_bound(run.fit.curve, run.fit.levelled.reference)
        if not lower > 0:
            raise Stuck
        p, q = enclose_best(self.problem, run.m, run.n, run.fit, size(found.upper - lower))
        peaks = highest_peaks(self.problem, found, bits + 16)
        curve = curve_of(self.problem, p, q)
        return Certificate(lower, found.upper, curve, peaks, ctx.prec, has_no_pole(self.problem, q))

    def _degenerate(self, curve: RationalCurve, found: Survey, count: int, bits: int) -> Certificate:
        """A function with a defect needs fewer points. That the peaks tie exactly is beyond enclosures."""
        peaks = highest_peaks(self.problem, found, bits + 16)
        lower = lower_bound(curve, [peak.member for peak in peaks]) if len(peaks) >= count else ZERO
        if not lower > 0:
            raise Stuck
        return Certificate(lower, found.upper, curve, peaks, ctx.prec, False)

    def error(self, bits: int) -> arb:
        certificate = self.certificate(bits)
        with working_precision(certificate.precision):
            return certificate.lower.union(certificate.upper)

    def quotient(self, bits: int) -> Quotient:
        certificate = self.certificate(bits)
        with working_precision(certificate.precision):
            return self.problem.quotient(certificate.curve.poly, certificate.curve.denominator)

    def points(self, bits: int) -> list[arb]:
        """Where the error alternates, ascending, in the user's variable."""
        certificate, problem = self.certificate(bits), self.problem
        with working_precision(certificate.precision):
            places = [locate(certificate.curve, top.peak, bits) for top in certificate.peaks if top.peak]
            points = [problem.user_point(place.x) for place in places]
            if problem.stride == 2:  # the two points next to 0 have opposite signs only if the error is odd
                is_odd = problem.subject.parity == ODD and bool(points) and not points[0].is_zero()
                points = [-x for x in reversed(points if is_odd else points[1:])] + points
        return points[::-1] if problem.half_line and problem.half_line.side > 0 else points
