"""The best polynomial of one problem, as enclosures that are narrowed on demand."""

from collections.abc import Callable
from typing import NamedTuple

from flint import arb, arb_poly, ctx

from ...arithmetic.balls import NAN, ZERO, largest, magnitude, padded, power_of_two, shown
from ...arithmetic.errors import NotConverged
from ...arithmetic.precision import LOCK, with_enough_precision, working_precision
from ...arithmetic.rounding import ZERO_EFFORT
from ...forms.enclosed import Enclosed
from ...functions.catalog.primitives import ODD
from ...functions.program import ball_of
from ...functions.search.curve import ErrorCurve
from ...functions.search.locate import Place, locate
from ...functions.search.survey import NEAR_THE_TOP, survey
from ...functions.tree import NOUGHT
from .problem import Problem
from .proof import Certificate
from .reference import Candidate, Member, alternating, as_candidates, in_order
from .remez import NOT_UNIQUE, Remez

_SECOND_RUN_SKEW = 0.23


class Extremum(NamedTuple):
    x: arb
    sign: int  # of error / scale
    is_isolated: bool


class Solution:
    def __init__(self, problem: Problem, start: list[Member] | None = None) -> None:
        self.problem, self._fit = problem, problem.exact_fit()
        self._runs: list[Remez] = []
        if self._fit is None and problem.space:
            # Without a proof, a second run from other points must agree with the first.
            skews = (0, _SECOND_RUN_SKEW) if problem.subject.statement.is_black_box else (0,)
            self._runs = [Remez(problem, problem.space, None if skew else start, skew) for skew in skews]
        # Enclosing the coefficients costs nearly two bits for each degree.
        self._extra_bits = 22 + 15 * (problem.space.exponents[-1] if problem.space else 0) // 8
        self._tie_bits = 0
        self._best: tuple[int, Certificate] | None = None

    def certificate(self, bits: int) -> Certificate:
        with LOCK:
            if self._best is None or self._best[0] < bits:
                self._best = bits, self._prove(bits)
            return self._best[1]

    def _prove(self, bits: int) -> Certificate:
        precision = bits + 64 + self.problem.subject.resolution
        if self._fit is not None:
            return Certificate(ZERO, ZERO, arb_poly(), [], precision + self.problem.subject.written_bits)
        if not self.problem.space:
            return with_enough_precision(lambda: self._with_nothing_free(bits), precision)
        before = None
        while True:
            first, *others = (run.prove(bits + self._extra_bits) for run in self._runs)
            shortfall = self._shortfall(first, bits)
            if shortfall <= 0:
                return _agreed(first, others[0], bits) if others else first
            if before is not None and shortfall > 0.75 * before:
                raise NotConverged(NOT_UNIQUE.format(error=shown(first.upper)))
            with working_precision(first.precision):  # the gap may have been narrower than was asked
                reached = magnitude(first.lower) - magnitude(first.upper - first.lower)
            self._extra_bits = max(self._extra_bits, min(reached, first.precision) - bits)
            self._extra_bits += (shortfall + 16) * (1 if self.problem.is_haar else 2)
            before = shortfall

    def _shortfall(self, certificate: Certificate, bits: int) -> int:
        """By how many bits the best polynomial's enclosure is too wide to give its error to `bits`."""
        if certificate.lower.is_zero():
            return 0
        with working_precision(certificate.precision):
            widths, offset = arb_poly([c.rad() for c in certificate.best.coeffs()]), self.centre
            sites = [peak.member.site for peak in certificate.peaks]
            sites = sites if self.problem.pieces[0].scale else [self.problem.end_site(end) for end in (0, 1)]
            blur = largest(widths(abs(site.position() - offset)) * site.values()[1] for site in sites)
            return magnitude(blur) - magnitude(certificate.lower) + bits + 8

    def _with_nothing_free(self, bits: int) -> Certificate:
        found = survey(ErrorCurve(self.problem.pieces), ZERO, bits + 24, NEAR_THE_TOP)
        problem = self.problem
        if problem.fold and problem.powers[0] > problem.poles.get(NOUGHT, 0):
            at_origin = ErrorCurve(problem.pieces).value(problem.end_site(int(problem.hi is NOUGHT)))
            if not abs(at_origin) < found.lower:
                raise NotConverged(NOT_UNIQUE.format(error=shown(found.upper)))
        return Certificate(found.lower, found.upper, arb_poly(), as_candidates(found.peaks), ctx.prec)

    def error(self, bits: int) -> arb:
        certificate = self.certificate(bits)
        with working_precision(certificate.precision):
            return certificate.lower.union(certificate.upper)

    @property
    def centre(self) -> arb:
        return self.problem.space.centre if self.problem.space and self._fit is None else ZERO

    def polynomial(self, bits: int) -> Enclosed:
        certificate = self.certificate(bits)
        precision = max(certificate.precision, bits + 64)
        with working_precision(precision):
            if self._fit is not None:
                return Enclosed(arb_poly([ball_of(c) for c in self._fit]), ZERO, precision)
            return Enclosed(self.problem.whole_polynomial(certificate.best), self.centre, precision)

    def hints(self) -> list[arb]:
        assert self._best
        certificate = self._best[1]
        with working_precision(certificate.precision):
            return [c.member.site.position().mid() for c in alternating(self.problem, certificate.peaks)]

    def _highest_peaks(self, bits: int) -> list[Candidate]:
        """With no more of them than the best error must have, they are its own. A near tie is worth more bits."""
        subject, space = self.problem.subject, self.problem.space
        bits = max(bits, self._best[0] if self._best else 0)
        self._tie_bits = self._tie_bits or 2 * bits + ZERO_EFFORT + 2 * subject.written_bits
        while True:
            certificate = self.certificate(bits)
            with working_precision(certificate.precision):
                tops = [
                    peak for peak in certificate.peaks if peak.height > certificate.upper * (1 - power_of_two(-bits))
                ]
                count = len({_place_key(top) for top in tops})
            if (
                count <= (space.dimension if space else 0) + 1
                or bits >= self._tie_bits
                or subject.statement.is_black_box
            ):
                return tops
            bits = min(3 * bits, self._tie_bits)

    def extrema(self, bits: int, every: bool = False) -> list[Extremum]:
        """The peaks at which the best error reaches its maximum: as many as characterize it, or `every` one."""
        tops, problem = self._highest_peaks(bits), self.problem
        certificate = self.certificate(bits)
        with working_precision(certificate.precision):
            least = certificate.upper * (1 - power_of_two(-bits))
            tops = in_order(problem, tops)
            tops = alternating(problem, tops) if problem.is_haar and not every else tops
            curve = ErrorCurve(problem.pieces, certificate.best, self.centre)
            found = [_extremum(top, lambda peak: locate(curve, peak, bits), least) for top in tops]
            found = _mirrored(problem, found) if _is_mirrored(problem) else found
        return found if every or not problem.is_haar else found[-_characteristic_count(problem) :]


def _place_key(top: Candidate) -> object:
    """The two sides of a kink are one point."""
    site = top.member.site
    return site.piece.ends[site.end] if site.x is None else id(top)


def _extremum(top: Candidate, find: Callable[..., Place], least: arb) -> Extremum:
    place = find(top.peak)
    return Extremum(place.x if place.height > least else NAN, top.member.sign, place.is_isolated)


def _is_mirrored(problem: Problem) -> bool:
    """Whether powers of both parities were asked for, so that the user expects points on both sides of 0."""
    return problem.fold is not None and (len({k % 2 for k in problem.powers}) == 2 or problem.powers == (0,))


def _mirrored(problem: Problem, half: list[Extremum]) -> list[Extremum]:
    lowest = max(problem.powers[0], problem.poles.get(NOUGHT, 0))
    flip = -1 if problem.fold and (problem.fold.parity == ODD) != (lowest % 2 == 1) else 1
    mirror = [Extremum(-top.x, flip * top.sign, top.is_isolated) for top in reversed(half)]
    return mirror[: -1 if flip == 1 else None] + half


def _characteristic_count(problem: Problem) -> int:
    """One more than the number of free coefficients."""
    if not _is_mirrored(problem):
        return (problem.space.dimension if problem.space else 0) + 1
    free = sum(k >= problem.poles.get(NOUGHT, 0) for k in problem.powers)
    return max(free - 2 * sum(order for pole, order in problem.poles.items() if pole is not NOUGHT), 0) + 1


def _agreed(first: Certificate, second: Certificate, bits: int) -> Certificate:
    length = max(first.best.length(), second.best.length())
    with working_precision(max(first.precision, second.precision)):
        pairs = zip(padded(first.best.coeffs(), length), padded(second.best.coeffs(), length), strict=True)
        lower, upper = min(first.lower, second.lower), max(first.upper, second.upper)
        if lower > 0 and not upper - lower < upper * power_of_two(-bits):
            raise NotConverged("two runs on the callable disagree; it may have a narrow spike. Write it as text")
        return first._replace(lower=lower, upper=upper, best=arb_poly([a.union(b) for a, b in pairs]))
