"""The polynomials among which the search chooses: their errors on a grid, and their proved errors."""

from functools import cached_property

from flint import arb, arb_mat, arb_poly, fmpq, fmpq_poly

from ...arithmetic.balls import INFINITY, ZERO, largest, magnitude, power_of_two, to_rational
from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import with_enough_precision, working_precision
from ...functions.analysis.constants import describe
from ...functions.analysis.polynomials import polynomial_tree, rational_polynomial
from ...functions.inputs import Function
from ...functions.program import ball_of
from ...functions.search.curve import ErrorCurve
from ...functions.search.pieces import Site
from ...functions.search.survey import NEAR_THE_TOP, survey
from ...functions.tree import number
from ..minimax.solution import Solution
from ..rational.sampling import grid
from ..supnorm import SupNorm

_SHARES = [k / 8 for k in range(8)]


class Candidates:
    """A candidate lists the coefficients of the `powers` that the symmetry and the zeros leave free."""

    def __init__(self, solution: Solution, format_bits: int) -> None:
        self._solution, self._problem = solution, solution.problem
        problem, subject = solution.problem, solution.problem.subject
        stride = 2 if problem.fold else 1
        free = [k for k in problem.powers if k >= problem.lowest_power and (k - problem.lowest_power) % stride == 0]
        self.powers = free if problem.space else []
        fixed, factor = rational_polynomial(subject.fixed), rational_polynomial(problem.factor_tree)
        if fixed is None:
            raise InvalidInput("the fixed part must have coefficients that the format can hold")
        if factor is None:
            point = next(pole for pole in problem.poles if not pole.is_number)
            raise InvalidInput(
                f"the weight is infinite at x = {describe(point)} (under relative error, f is zero there), and machine "
                "coefficients cannot put a zero exactly there; shift that point to 0"
            )
        self.fixed, self.factor = fixed, factor if problem.space else fmpq_poly([1])
        self._ideal = solution.certificate(24)
        degree = problem.powers[-1] + 1
        self.precision = self._ideal.precision + 2 * format_bits + (subject.resolution + 4) * degree + 128

    def polynomial(self, coefficients: list[fmpq]) -> fmpq_poly:
        dense = [fmpq(0)] * (self._problem.powers[-1] + 1)
        for k, c in zip(self.powers, coefficients, strict=True):
            dense[k] = c
        return fmpq_poly(dense)

    def unchanged(self) -> list[fmpq]:
        """The candidate that is the fixed part alone."""
        return [self.fixed[k] for k in self.powers]

    def whole(self, candidate: list[fmpq]) -> fmpq_poly:
        return self.fixed + self._free_part(candidate)

    def _free_part(self, candidate: list[fmpq]) -> fmpq_poly:
        return self.polynomial([c - known for c, known in zip(candidate, self.unchanged(), strict=True)])

    def is_finite(self, candidate: list[fmpq]) -> bool:
        """Whether the polynomial has the zeros that the weight demands."""
        return not self._free_part(candidate) % self.factor

    @cached_property
    def _samples(self) -> tuple[list[arb], list[arb], list[arb]]:
        """Points, targets and scales. Rounding the peaks keeps the grid the same however they were found."""
        lo, hi = ball_of(self._problem.lo), ball_of(self._problem.hi)
        count, unit = 2 * len(self.powers) + 4, power_of_two(magnitude(hi - lo) - 24)
        points = [lo + (hi - lo) * arb.sin_pi_fmpq(fmpq(k, 2 * count)) ** 2 for k in range(1, count)]
        points += self._solution.hints() if self._ideal.peaks else []
        steps = sorted({to_rational((x / unit + 0.5).mid().floor()) for x in points})
        sites = grid(self._problem.pieces, [arb(step) * unit for step in steps], _SHARES)
        targets, scales = zip(*map(Site.values, sites), strict=True)
        return [site.position() for site in sites], list(targets), list(scales)

    def _curve(self, free_part: fmpq_poly) -> list[arb]:
        points, _, scales = self._samples
        values = arb_poly(free_part // self.factor).evaluate(points, "iter")
        return [(scale * value).mid() for scale, value in zip(scales, values, strict=True)]

    def curves(self, changes: list[list[fmpq]]) -> arb_mat:
        """For each change of the coefficients, by how much it lowers the error at each point."""
        return arb_mat([self._curve(self.polynomial(change)) for change in changes]) if changes else arb_mat(0, 0)

    def errors(self, candidate: list[fmpq]) -> list[arb]:
        pairs = zip(self._samples[1], self._curve(self._free_part(candidate)), strict=True)
        return [(target - value).mid() for target, value in pairs]

    def sampled_error(self, candidate: list[fmpq]) -> arb:
        return largest(self.errors(candidate)) if self.is_finite(candidate) else INFINITY

    def graph(self, candidate: list[fmpq]) -> tuple[list[arb], list[arb]]:
        """The weighted p - f, on both sides of 0 if the problem was folded."""
        pairs = list(zip(self._samples[0], (-error for error in self.errors(candidate)), strict=True))
        if self._problem.fold:
            subject = self._problem.subject
            lo, hi = map(ball_of, subject.statement.interval[:2])
            sign = subject.parity * subject.parity_of(subject.weight)
            pairs += [(-x, sign * y) for x, y in pairs if not (-x < lo or -x > hi)]
        pairs.sort(key=lambda pair: pair[0].mid())
        return [x for x, _ in pairs], [y for _, y in pairs]

    def sizes_that_matter(self, error: arb) -> list[fmpq]:
        """For each power, about the coefficient whose term is as large as the error."""
        points, _, scales = self._samples
        reach, height = largest(points), largest(scales)
        sizes = [error / (height * reach ** (k - self.factor.degree())) for k in self.powers]
        return [fmpq(2) ** magnitude(size) if size > 0 and size.is_finite() else fmpq(0) for size in sizes]

    def is_nearly_ideal(self, candidate: list[fmpq]) -> bool:
        return bool(self.sampled_error(candidate) <= self._ideal.upper * (1 + power_of_two(-20)))

    def is_far_from_ideal(self, candidate: list[fmpq]) -> bool:
        with working_precision(self.precision):
            return bool(self.sampled_error(candidate) > self._ideal.upper * power_of_two(20))

    def error(self, candidate: list[fmpq], bits: int) -> arb:
        """An enclosure of the maximum error."""
        if not self.is_finite(candidate):
            return INFINITY
        if self._ideal.lower.is_zero():
            return self._error_of_polynomial_function(candidate, bits)

        def attempt() -> arb:
            centre = self._solution.centre
            q = arb_poly(self._free_part(candidate) // self.factor)(arb_poly([centre, 1]))
            floor = (self._ideal.lower * NEAR_THE_TOP).lower()
            found = survey(ErrorCurve(self._problem.pieces, q, centre), floor, bits, NEAR_THE_TOP)
            return found.lower.union(found.upper)

        return with_enough_precision(attempt, self.precision + bits)

    def _error_of_polynomial_function(self, candidate: list[fmpq], bits: int) -> arb:
        """With no ideal error for a floor, the error may be 0, which takes the care of a sup norm."""
        subject, whole = self._problem.subject, [number(c) for c in self.whole(candidate).coeffs()]
        if subject.polynomial == whole:
            return ZERO
        difference = subject.weighted(subject.statement.function.tree - polynomial_tree(whole))
        with working_precision(self.precision + bits):
            return SupNorm(Function(difference), subject.statement.interval, 1)._enclose(bits)
