"""The public function `rational_minimax`, and what it returns."""

from functools import cached_property
from typing import Any

import mpmath
from flint import arb, fmpq

from ...arithmetic.balls import ZERO
from ...arithmetic.engine import engine
from ...arithmetic.precision import LOCK, bits_for, working_precision
from ...arithmetic.rounding import EXACT_ZERO, GUARD_BITS, ZERO_EFFORT, Rounded, resolve_digits, round_outward, settle
from ...forms.figure import Figure
from ...forms.rational import Quotient, RationalFunction
from ...forms.typeset import latex_number, short
from ...functions.callables import BLACK_BOX_REASON
from ...functions.inputs import read_number
from ...functions.modes import Computed, Field, Mode
from ...functions.program import ball_of
from ...functions.tree import Expr
from .exact_fit import exact_fit
from .picture import error_figure
from .problem import RationalProblem
from .rounded_error import rounded_error
from .solution import RationalSolution
from .statement import read_rational_statement

_DEGENERATE_REASON = (
    "the error is proved, but the coefficients are not enclosed: the best approximation seems to be degenerate, "
    "which rests on peaks of the error being exactly equal"
)
_MOST_BOUND_BITS = 128


def rational_minimax(
    f: Any,
    interval: Any,
    type: tuple[int, int],
    *,
    digits: int | None = None,
    relative: bool = False,
    weight: Any = None,
    timeout: float | None = None,
) -> "RationalMinimax":
    """The quotient r of polynomials of degrees at most `type` = (m, n) with the least maximum error.

    The error is r - f; with `relative` it is divided by f, and with `weight` multiplied by the weight. One end
    of the interval may be infinite: "oo", "-oo" or a float. The denominator is proved to have no zero on it.

    >>> import exactapprox as ea
    >>> r = ea.rational_minimax("sqrt(x)", (0, 1), (1, 1), digits=8)
    >>> print(*r.numerator, "/", *r.denominator, "error", r.error, r.status)
    0.043689013 3.1914879 / 1.0 2.3829758 error 0.043689013 proved
    >>> print(ea.rational_minimax("exp(x)", ("-oo", 0), (4, 4), digits=8).error)
    8.6522407e-5
    """
    with engine("rational_minimax", timeout):
        count = resolve_digits(digits)
        return RationalMinimax(RationalProblem(read_rational_statement(f, interval, type, relative, weight)), count)


class RationalMinimax(RationalFunction):
    """The best rational function, with its error.

    `error` is the true minimax error, and `points` are where it is reached with alternating signs. `status` covers
    every number; `error_status` covers the error alone, and may be "proved" when the coefficients are not.
    """

    def __init__(self, problem: RationalProblem, digits: int) -> None:
        self._problem, self._statement, self._digits = problem, problem.statement, digits
        common, bits = problem.statement.common, bits_for(digits) + GUARD_BITS + 16
        self._effort = 0 if common.is_black_box else ZERO_EFFORT + 2 * problem.subject.written_bits
        self._fit = exact_fit(problem)
        self._solution = solution = None if self._fit else RationalSolution(problem)
        reason = BLACK_BOX_REASON if common.is_black_box else None
        lost = problem.subject.resolution * (self._statement.m + self._statement.n + 1)
        if solution:
            certificate = solution.certificate(bits)
            reason = reason or (None if certificate.is_enclosed else _DEGENERATE_REASON)
            lost += certificate.precision - bits
        self._precision = bits + lost + 64
        is_rational = bool(self._fit) and all(c.is_number for side in self._fit or () for c in side)
        computed = Computed(
            Mode(digits, reason), self._state, lost=lost, is_rational=is_rational, effort=self._effort - ZERO_EFFORT
        )
        super().__init__(computed, common.named.variable)
        self._error = settle(lambda bits: [solution.error(bits)], digits, self._effort)[0] if solution else EXACT_ZERO
        self._numbers  # noqa: B018  # found now, within the timeout

    def _state(self, field: Field) -> Quotient:
        if self._solution:
            return self._solution.quotient(field.bits or 0)
        top, bottom = ([_in_field(c, field) for c in side] for side in self._fit or ())
        return Quotient(top, bottom)

    @property
    def error(self) -> Any:
        return self._error.mpf()

    @property
    def error_status(self) -> str:
        """Either "proved", which covers the absence of poles too, or for a callable "estimated"."""
        return "estimated" if self._statement.common.is_black_box else "proved"

    @property
    def error_bound(self) -> Any:
        """A proved upper bound on the error with the coefficients rounded to their `digits` decimal digits."""
        return mpmath.inf if self._error_bound is None else self._error_bound.mpf(1)

    @property
    def defect(self) -> int:
        """By how much both degrees fall short of those asked for. The error alternates at m + n + 2 - defect points."""
        (m, n), is_zero = self.type, str(self._numbers[0][-1]) == "0" and self.type[0] == 0
        return self._statement.n if is_zero else min(self._statement.m - m, self._statement.n - n)

    @property
    def interval(self) -> tuple[Any, Any]:
        lo, hi = (_public(self._end(text)) for text in self._statement.interval_texts())
        return lo, hi

    @property
    def points(self) -> list[Any]:
        """Ascending; none if the error is 0. On a half-line one of them may be infinite."""
        return [_public(point) for point in self._points]

    def _end(self, text: str) -> Rounded | str:
        if text.endswith("oo"):
            return text
        end = read_number(text, "an end of the interval")

        def enclose(bits: int) -> list[arb]:
            with working_precision(bits + 32):
                return [ball_of(end)]

        return settle(enclose, self._digits)[0]

    @cached_property
    def _points(self) -> list[Rounded | str]:
        solution = self._solution
        infinite: list[str] = []
        if solution is None:
            return []

        def enclose(bits: int) -> list[arb]:
            points = solution.points(bits)
            infinite[:] = ["oo" if x > 0 else "-oo" for x in points if not (x.is_finite() or x.is_nan())]
            return [x for x in points if x.is_finite() or x.is_nan()]

        with LOCK:
            finite = settle(enclose, self._digits, self._effort)
        return [*infinite, *finite] if infinite == ["-oo"] else [*finite, *infinite]

    @cached_property
    def _error_bound(self) -> Rounded | None:
        bound = self._rounded_error(min(bits_for(self._digits) + GUARD_BITS, _MOST_BOUND_BITS))
        return round_outward(bound, self._digits, 1) if bound.is_finite() else None

    def _rounded_error(self, bits: int) -> arb:
        top, bottom = ([c for c in side if isinstance(c, Rounded)] for side in self._numbers)
        with LOCK:
            if self._fit and _is_unrounded(self._fit, top, bottom):
                return ZERO
            floor = self._solution.certificate(0).lower if self._solution else ZERO
            start = self._precision + bits + 2 * bits_for(self._digits) * (not self._solution)
            return rounded_error(self._problem, (top, bottom), floor, bits if self._solution else 32, start)

    def _summary(self) -> str:
        lo, hi = self._statement.interval_texts()
        function = self._statement.common.function.text()
        return f"{super()._summary()} on [{lo:.30}, {hi:.30}] for {function:.60}: error {short(self._error)}"

    def _latex_rows(self) -> list[str]:
        return [*super()._latex_rows(), rf"\text{{minimax error}} = {latex_number(self._error)}"]

    def _figure(self) -> Figure:
        function = self._statement.common.function.text()
        title = f"Rational minimax error of {function:.50}, type {self.type}: {short(self._error)}"
        return error_figure(title, self._problem, self._solution)


def _in_field(constant: Expr, field: Field) -> Any:
    return constant.data if field.bits is None else ball_of(constant)


def _is_unrounded(fit: tuple[list[Expr], list[Expr]], top: list[Rounded], bottom: list[Rounded]) -> bool:
    exact, rounded = [*fit[0], *fit[1]], [c.significand * fmpq(10) ** c.exponent for c in (*top, *bottom)]
    if not all(c.is_number for c in exact):
        return False
    unit = next(c.data for c in fit[1] if c.data)
    return [c.data / unit for c in exact] == rounded


def _public(point: Rounded | str) -> Any:
    return point.mpf() if isinstance(point, Rounded) else -mpmath.inf if point[0] == "-" else mpmath.inf
