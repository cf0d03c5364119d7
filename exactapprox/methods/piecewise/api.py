"""The public function `piecewise_minimax`, and what it returns."""

from functools import cached_property
from typing import Any

from flint import arb, arb_poly

from ...arithmetic.balls import ZERO, padded
from ...arithmetic.engine import engine
from ...arithmetic.limits import whole_number
from ...arithmetic.precision import LOCK, working_precision
from ...arithmetic.rounding import ZERO_EFFORT, Rounded, resolve_digits
from ...forms.figure import Figure, Trace
from ...forms.piecewise import PiecewisePolynomial
from ...forms.typeset import latex_number, short
from ...functions.callables import BLACK_BOX_REASON
from ...functions.givens import constant
from ...functions.inputs import written_number
from ...functions.modes import Computed, Field, Mode
from ...functions.program import ball_of
from ...functions.tree import NOUGHT, Expr
from ..minimax.findings import enclosed_coefficients, rounded_findings
from ..minimax.picture import error_traces
from ..minimax.result import Minimax
from ..minimax.solution import Solution
from ..minimax.statement import Statement, read_statement, read_tolerance
from .splitting import Splitter

_POINTS_DRAWN = 6_000
_PIECES_DRAWN = 300


def piecewise_minimax(
    f: Any,
    interval: Any,
    degree: int,
    *,
    tolerance: Any,
    digits: int | None = None,
    relative: bool = False,
    weight: Any = None,
    timeout: float | None = None,
) -> "PiecewiseMinimax":
    """Few pieces, each with its best polynomial of the degree, and each with an error proved within the tolerance.

    Neighbouring pieces need not meet: they may differ by twice the tolerance.

    >>> import exactapprox as ea
    >>> s = ea.piecewise_minimax("exp(x)", (0, 4), 3, tolerance="1e-2", digits=5)
    >>> print(*s.breakpoints, "error", s.error)
    0.0 1.8438 3.1016 4.0 error 0.0099491
    """
    with engine("piecewise_minimax", timeout):
        count = resolve_digits(digits)
        statement = read_statement(f, interval, whole_number(degree, "degree", 0, 1_000), None, None, relative, weight)
        solutions = [trial.solution for trial in Splitter(statement, read_tolerance(tolerance)).pieces()]
        return PiecewiseMinimax(statement, solutions, written_number(tolerance, "tolerance"), count)


class PiecewiseMinimax(PiecewisePolynomial):
    """`errors` are the true minimax errors of the pieces, and `error` is the largest of them."""

    def __init__(self, statement: Statement, solutions: list[Solution], tolerance: Expr, digits: int) -> None:
        self._problem, self._solutions, self._tolerance = statement, solutions, tolerance
        spans = [solution.problem.subject.statement.interval for solution in solutions]
        breaks = [constant(spans[0].written[0], spans[0].lo), *(constant(s.written[1], s.hi) for s in spans)]
        mode = Mode(digits, BLACK_BOX_REASON if statement.is_black_box else None)
        effort = -ZERO_EFFORT if statement.is_black_box else 2 * max(s.problem.subject.written_bits for s in solutions)
        computed = Computed(mode, lambda field: field.bits, effort=effort)
        super().__init__(breaks, statement.degree, computed, self._from_left_end, statement.named.variable)
        self._errors = [
            enclosed_coefficients(solution, digits).settle(lambda bits, s=solution: [s.error(bits)])[0]  # type: ignore[misc]
            for solution in solutions
        ]
        self.coefficients()  # found now, within the timeout

    def _from_left_end(self, bits: int, _: Field, index: int) -> list[arb]:
        solution = self._solutions[index]
        enclosed, start = solution.polynomial(bits), solution.problem.subject.statement.interval.lo
        with working_precision(enclosed.precision + solution.problem.subject.resolution * self._degree):
            local = padded(enclosed.poly(arb_poly([ball_of(start) - enclosed.centre, 1])).coeffs(), self._degree + 1)
        zeros = solution.problem.poles.get(start, 0) if start is not NOUGHT else 0
        return [ZERO if k < zeros else c for k, c in enumerate(local)]

    @property
    def errors(self) -> list[Any]:
        return [error.mpf() for error in self._errors]

    @property
    def error(self) -> Any:
        return self._error.mpf()

    @cached_property
    def _error(self) -> Rounded:
        return max(self._errors, key=Rounded.mpf)

    def piece(self, index: int) -> Minimax:
        """One piece as `minimax` returns it: in powers of x, with its alternation points and its `error_bound`."""
        solution = self._solutions[whole_number(index, "the index of the piece", -self._count, self._count - 1)]
        with LOCK:
            return Minimax(solution, rounded_findings(solution, self.digits or 0), None, None)

    def _summary(self) -> str:
        return f"{super()._summary()} for {self._problem.function.text():.60}: error {short(self._error)}"

    def _latex_rows(self) -> list[str]:
        return [*super()._latex_rows(), rf"\text{{error}} = {latex_number(self._error)}"]

    def _figure(self) -> Figure:
        xs: list[arb] = []
        ys: list[arb] = []
        shown = self._solutions[:: 1 + self._count // _PIECES_DRAWN]
        for solution in shown:
            line = next(trace for trace in error_traces(solution) if trace.label == "error")
            skip = 1 + len(line.xs) * len(shown) // _POINTS_DRAWN
            xs += [*line.xs[::skip], line.xs[-1], arb.nan()]
            ys += [*line.ys[::skip], line.ys[-1], arb.nan()]
        breaks = self._computed.balls(lambda _, field: [field.kept(point) for point in self._breaks], 0)[0]
        with working_precision(64):
            top = ball_of(self._tolerance) if self._tolerance.is_number else self._error.ball()
            guides = [Trace([breaks[0], breaks[-1]], [level, level], "guide") for level in (top, -top)]
        marks = Trace(breaks, [ZERO] * len(breaks), "dots" if self._count < 60 else "specks", "breakpoints")
        problem = self._problem
        measure = "(s − f) / f" if problem.relative else "weight · (s − f)" if problem.weight else "s − f"
        title = f"Error of {problem.function.text():.50}, {self._count:,} pieces of degree {self._degree}"
        return Figure(title, problem.named.name, measure, [*guides, Trace(xs, ys, label="error"), marks])
