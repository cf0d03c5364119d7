"""Enclosures of the true coefficients, by the route that suits the function."""

import math
from functools import cached_property

from flint import arb, ctx, fmpq

from ....arithmetic.balls import ZERO, largest, magnitude, power_of_two, within
from ....arithmetic.clock import check_time
from ....arithmetic.errors import NotConverged
from ....arithmetic.precision import NeedsPrecision, with_enough_precision, working_precision
from ....arithmetic.rounding import from_mpf
from ....functions.modes import Mode
from ...supnorm import SupNorm
from ..deepening import Deepening
from ..terms import Terms
from .charts import Chart, charts
from .ellipses import Ellipse, Ellipses
from .integration import integrated
from .subject import Subject
from .transform import check_size, quarter_circle, through_zeros, zeros_of_t

_NODES_PER_BIT = 40  # with more, integration is the faster route
_MOST_SAMPLES = 1 << 15
_SLOW_CALLABLE = (
    "the series of the callable converges too slowly to be estimated, as it does with a kink or a singular end; "
    "write the function as text or SymPy"
)


def interpolant(subject: Subject, count: int, degree: int) -> list[arb]:
    """The first coefficients of the polynomial through f at the zeros of T_count, at the working precision."""
    check_size(count, ctx.prec)
    circle, (middle, radius) = quarter_circle(count), subject.place.ball_frame()
    nodes = zeros_of_t(circle)
    values = [subject.value(middle + radius * t, fmpq(2 * j + 1, 2 * count)) for j, t in enumerate(nodes)]
    return through_zeros(values, circle, degree)


def require(balls: list[arb], goal: int) -> list[arb]:
    """The balls, if their radii are below 2^goal."""
    shortfall = magnitude(largest(ball.rad() if ball.is_finite() else ball for ball in balls)) - goal
    if shortfall > 0:
        raise NeedsPrecision("rounding errors hide the values of the function", shortfall)
    return balls


def _fast_length(least: float) -> int:
    """2^k or 3 * 2^k."""
    power = 1 << max(math.ceil(math.log2(max(least, 1))), 2)
    return 3 * power // 4 if 3 * power >= 4 * least and power > 8 else power


class TrueCoefficients:
    def __init__(self, subject: Subject) -> None:
        self.subject, self.ellipses = subject, Ellipses.of(subject.pieces, subject.place)

    def terms(self, degree: int, mode: Mode) -> Terms:
        subject = self.subject
        if subject.powers is not None:
            whole = Terms.of_powers(subject.powers, subject.place, mode)
            return whole.derived(lambda terms, _: [*terms, *[fmpq(0)] * degree][: degree + 1], degree)
        effort = subject.effort(self._plan(degree, 64) is not None)
        return Terms.enclosed(Deepening(lambda bits: self.absolute(degree, bits)), degree, subject.place, mode, effort)

    def absolute(self, degree: int, bits: int) -> list[arb]:
        """The coefficients, with radii about 2^-bits times the size of f."""
        subject = self.subject
        if subject.function.is_black_box:
            balls = self._sampled(degree, bits)
        elif plan := self._plan(degree, bits):
            balls = self._transformed(degree, bits, *plan)
        elif self._norm.is_zero():
            balls = [ZERO] * (degree + 1)
        else:
            balls = integrated(self._charts, subject.place, degree, self._norm, bits, subject.lost_bits)
        return subject.with_symmetry(balls)

    @cached_property
    def _norm(self) -> arb:
        return from_mpf(SupNorm(self.subject.function, self.subject.interval, 1).upper)

    @cached_property
    def _charts(self) -> list[Chart]:
        return charts(self.subject.pieces, self.subject.interval)

    def _plan(self, degree: int, bits: int) -> tuple[Ellipse, int] | None:
        """An ellipse, and the number of nodes at which it makes the aliasing small enough."""
        if self.ellipses is None:
            return None
        goal, least = self.subject.size_bits - bits, _fast_length(degree + 1)

        def nodes(ellipse: Ellipse) -> float:
            return max((ellipse.terms_to(goal) + degree) / 2, 1 / ellipse.level)

        best = self.ellipses.best(nodes, max(least, 32))
        if best is None or nodes(best) > max(4 * least, _NODES_PER_BIT * bits):
            return None
        return best, max(least, _fast_length(nodes(best)))

    def _transformed(self, degree: int, bits: int, ellipse: Ellipse, count: int) -> list[arb]:
        """The interpolant's c_k is a_k - a_(2N-k) - a_(2N+k) + a_(4N-k) + ..., each index at most twice."""
        goal = self.subject.size_bits - bits

        def attempt() -> list[arb]:
            balls = interpolant(self.subject, count, degree)
            aliasing = within(2 * ellipse.tail(2 * count - degree))
            floor = max(goal, magnitude(max(ball.abs_lower() for ball in balls)) - bits)
            return [ball + aliasing for ball in require(balls, floor)]

        return with_enough_precision(attempt, bits + self.subject.lost_bits + 2 * count.bit_length())

    def _sampled(self, degree: int, bits: int) -> list[arb]:
        """Interpolants on two grids with no node in common must agree in all their coefficients."""
        count, gaps = max(degree + 1, 17), []
        with working_precision(bits + self.subject.lost_bits + 32):
            rough = interpolant(self.subject, count, count - 1)
            while True:
                check_time()
                count = 1 << (3 * count // 2).bit_length()
                fine = interpolant(self.subject, count, count - 1)
                gap = largest((b - a).abs_lower() for a, b in zip(rough + [ZERO] * count, fine, strict=False))
                gaps.append(magnitude(gap) - magnitude(largest(fine)))
                if gap.is_zero() or gaps[-1] < -bits:
                    return [ball + within(gap + largest(fine) * power_of_two(-bits - 8)) for ball in fine[: degree + 1]]
                is_slow = count >= 4096 and -gaps[-1] * _MOST_SAMPLES < bits * count
                if count >= max(_MOST_SAMPLES, 4 * degree) or is_slow:
                    raise NotConverged(_SLOW_CALLABLE)
                rough = fine
