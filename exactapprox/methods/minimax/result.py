"""What `minimax` returns."""

from functools import cached_property
from typing import Any

import mpmath
from flint import arb

from ...arithmetic.precision import LOCK, bits_for
from ...arithmetic.rounding import GUARD_BITS, ZERO_EFFORT, Rounded, round_outward
from ...forms.polynomial import Polynomial, Setting
from ...functions.callables import BLACK_BOX_REASON
from ...functions.tree import Expr
from .cycles import Cycle, trace
from .problem import Problem
from .rounded_error import rounded_error
from .solution import Extremum, Solution

_FLAT_NOTE = "the error is too flat at some of the points to single them out: others nearby are as good"
_INFINITE_NOTE = (
    "the error bound is infinite: once rounded, the polynomial no longer vanishes exactly where f does; "
    "move that zero to x = 0, as in log(1 + x), for coefficients that can be rounded"
)


class Minimax(Polynomial):
    """The best polynomial, with its error.

    `error` is the true minimax error, and `points` are where it is reached with alternating signs.
    `error_bound` is a proved upper bound on the error of the polynomial with its coefficients as rounded.
    """

    def __init__(self, solution: Solution, digits: int, start: list[Expr] | None, tolerance: Expr | None) -> None:
        subject = solution.problem.subject
        self._solution, self._start, self._tolerance = solution, start, tolerance
        self._statement = statement = subject.statement.with_powers(solution.problem.powers)
        reason, effort = None, ZERO_EFFORT + 2 * subject.written_bits
        if statement.is_black_box:
            reason, effort = BLACK_BOX_REASON, 0
        setting = Setting(statement.interval, digits, statement.named.variable, reason, effort)
        super().__init__(solution.polynomial, statement.degree, setting)
        coefficients = self._rounded()
        self._error = self._settle(lambda bits: [solution.error(bits)])[0]
        self._extrema: list[Extremum] = []
        self._points = self._settle(self._enclose_points) if self._error.significand else []
        bound = rounded_error(solution, coefficients, bits_for(digits) + GUARD_BITS)
        self._error_bound: Rounded | None = round_outward(bound, digits, 1) if bound.is_finite() else None

    def _enclose_points(self, bits: int) -> list[arb]:
        self._extrema = self._solution.extrema(bits)
        return [extremum.x for extremum in self._extrema]

    @property
    def error(self) -> Any:
        return self._error.mpf()

    @property
    def error_bound(self) -> Any:
        return self._error_bound.mpf(1) if self._error_bound else mpmath.inf

    @property
    def points(self) -> list[Any]:
        """One more than there are free coefficients, ascending; none if the error is 0."""
        return [point.mpf() for point in self._points]

    @property
    def notes(self) -> list[str]:
        """What is unusual about this result, in words."""
        notes = [_FLAT_NOTE] if not all(extremum.is_isolated for extremum in self._extrema) else []
        if self._error.bound:
            notes.append(f"the error cannot be told from 0: it is at most {self._error.bound}")
        return notes if self._error_bound else [*notes, _INFINITE_NOTE]

    @cached_property
    def cycles(self) -> list[Cycle]:
        """The classical exchange, from `start` or else from Chebyshev's points; none if the error is 0."""
        problem = self._solution.problem
        if not self._error.significand:
            return []
        with LOCK:
            whole = Problem(problem.subject, problem.powers, may_fold=False) if self._start else problem
            return trace(whole, self._start, self.digits, self._solution.certificate(0).precision)

    def __repr__(self) -> str:
        lo, hi = self._statement.interval.texts()
        what = f"{self._statement.function.text():.60} on [{lo:.30}, {hi:.30}], degree {self.degree}"
        return f"<Minimax {what}: error {mpmath.nstr(self.error, min(self.digits, 6))}, {self.digits} digits, {self.status}>"
