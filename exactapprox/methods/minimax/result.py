"""What `minimax` returns."""

from functools import cached_property
from typing import Any

import mpmath

from ...arithmetic.files import PathLike
from ...arithmetic.precision import LOCK
from ...arithmetic.rounding import Rounded, resolve_digits
from ...forms.figure import Figure
from ...forms.polynomial import Polynomial
from ...forms.typeset import latex_number, short
from ...functions.tree import Expr
from .cycles import Cycle, trace
from .findings import Findings
from .picture import convergence_trace, error_traces
from .problem import Problem
from .solution import Solution

_FLAT_NOTE = "the error is too flat at some of the points to single them out: others nearby are as good"
_INEXACT_POINTS_NOTE = "the coefficients and the error are exact; the points have no closed form, and are proved digits"
_INFINITE_NOTE = (
    "the error bound is infinite: once rounded, the polynomial no longer vanishes exactly where f does; "
    "move that zero to x = 0, as in log(1 + x), for coefficients that can be rounded"
)


class Minimax(Polynomial):
    """The best polynomial, with its error.

    `error` is the true minimax error, and `points` are where it is reached with alternating signs.
    `error_bound` is a proved upper bound on the error of the polynomial with its coefficients as rounded.
    """

    def __init__(
        self, solution: Solution, findings: Findings, start: list[Expr] | None, tolerance: Expr | None
    ) -> None:
        super().__init__(findings.coefficients)
        self._solution, self._findings, self._start, self._tolerance = solution, findings, start, tolerance
        self._statement = solution.problem.subject.statement
        self._known["monomial", False] = findings.powers

    @property
    def error(self) -> Any:
        return self._findings.error.public()

    @property
    def error_bound(self) -> Any:
        bound = self._findings.error_bound
        return mpmath.inf if bound is None else bound.mpf(1) if isinstance(bound, Rounded) else bound.public()

    @property
    def points(self) -> list[Any]:
        """One more than there are free coefficients, ascending; none if the error is 0."""
        return [point.public() for point in self._findings.points]

    @property
    def notes(self) -> list[str]:
        """What is unusual about this result, in words."""
        notes = [] if self._findings.are_points_isolated else [_FLAT_NOTE]
        if self.digits is None and any(isinstance(point, Rounded) for point in self._findings.points):
            notes.append(_INEXACT_POINTS_NOTE)
        return notes if self._findings.error_bound else [*notes, _INFINITE_NOTE]

    @cached_property
    def cycles(self) -> list[Cycle]:
        """The classical exchange, from `start` or else from Chebyshev's points; none if the error is 0."""
        problem = self._solution.problem
        if self.error == 0:
            return []
        with LOCK:
            whole = Problem(problem.subject, problem.powers, may_fold=False) if self._start else problem
            return trace(whole, self._start, resolve_digits(self.digits), self._solution.certificate(8).precision)

    def plot_convergence(self, path: PathLike | None = None, *, timeout: float | None = None) -> Any:
        """Draw the minimax error against the degree, up to this one, as `plot` draws the error curve."""

        def figure() -> Figure:
            title = f"Minimax error of {self._statement.function.text():.50}"
            return Figure(title, "degree", "error", [convergence_trace(self._solution)], log_y=True, counts_x=True)

        return self._show(figure, path, timeout)

    def _summary(self) -> str:
        return f"{super()._summary()} for {self._statement.function.text():.60}: error {short(self._findings.error)}"

    def _latex_rows(self) -> list[str]:
        return [*super()._latex_rows(), rf"\text{{minimax error}} = {latex_number(self._findings.error)}"]

    def _figure(self) -> Figure:
        statement = self._statement
        name = statement.named.name
        measure = "(p − f) / f" if statement.relative else "weight · (p − f)" if statement.weight else "p − f"
        title = f"Minimax error of {statement.function.text():.50}, degree {self.degree}: {short(self._findings.error)}"
        return Figure(title, name, measure, error_traces(self._solution))
