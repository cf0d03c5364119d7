"""The public function `chebyshev_series`."""

from functools import cached_property
from typing import Any

from ....arithmetic.engine import engine
from ....arithmetic.errors import InvalidInput
from ....arithmetic.limits import MAX_DEGREE, whole_number
from ....arithmetic.rounding import BOUND_DIGITS, EXACT_ZERO, Rounded, resolve_digits, round_outward, settle
from ....forms.figure import Figure
from ....functions.inputs import written_number
from ....functions.language.printer import to_text
from ....functions.modes import Mode, choose_mode
from ...minimax.statement import read_tolerance
from ..distances import Distance
from ..sums import ChebyshevSum, Problem, decay_figure
from ..terms import Terms
from .coefficients import TrueCoefficients
from .subject import Subject
from .truncation import degree_for, distance, truncation_bound


def chebyshev_series(
    f: Any,
    interval: Any,
    degree: int | None = None,
    *,
    tolerance: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "ChebyshevSeries":
    """The first terms of the true Chebyshev expansion of f, each coefficient to `digits` significant digits.

    With `tolerance` in place of a degree, the series stops as soon as its truncation bound is within it.
    `exact` takes the coefficients from `chebyshev_closed_form`.

    >>> import exactapprox as ea
    >>> s = ea.chebyshev_series("exp(x)", (-1, 1), 40, digits=10)
    >>> print(s.coefficients("chebyshev")[40], s.truncation_bound, s.status)
    2.243019483e-60 2.77e-62 proved
    >>> ea.chebyshev_series("|x|", (-1, 1), 4, exact=True).coefficients("chebyshev")
    [2/pi, 0, 4/(3*pi), 0, -4/(15*pi)]
    """
    if (degree is None) == (tolerance is None):
        raise InvalidInput("give either a degree or a tolerance")
    with engine("chebyshev_series", timeout):
        choose_mode(digits, exact)
        true = TrueCoefficients(Subject(f, interval))
        problem: Problem = {"function": true.subject.function.text()}
        if tolerance is None:
            n = problem["degree"] = whole_number(degree, "degree", 0, MAX_DEGREE)
        else:
            n = degree_for(true, read_tolerance(tolerance))
            problem["tolerance"] = to_text(written_number(tolerance, "tolerance"))
        terms = exact_terms(true, n) if exact else true.terms(n, true.subject.mode(digits))
        return ChebyshevSeries(terms, problem, true)


def exact_terms(true: TrueCoefficients, degree: int) -> Terms:
    subject = true.subject
    if subject.powers is not None:
        return true.terms(degree, Mode(None))
    from ..closed.closing import closed_terms

    return closed_terms(subject, degree)


class Approximation(ChebyshevSum):
    """A sum that stands for a function."""

    def __init__(self, terms: Terms, problem: Problem, subject: Subject) -> None:
        super().__init__(terms, problem)
        self._subject = subject

    @cached_property
    def error(self) -> Any:
        """The maximum of |p - f| on the interval, to `digits`, or to mpmath's digits for an exact result."""
        with engine("error"):
            return self._error.mpf()

    @property
    def _enclosed(self) -> Terms:
        return self._terms

    @cached_property
    def _distance(self) -> Distance:
        return distance(self._subject, self._enclosed)

    @cached_property
    def _error(self) -> Rounded:
        powers = self._subject.powers
        if powers is not None and len(powers) <= self.degree + 1:
            return EXACT_ZERO
        return settle(lambda bits: [self._distance(bits)], resolve_digits(self.digits), 0)[0]

    def _summary(self) -> str:
        return f"{super()._summary()} for {self._subject.function.text():.60}"


class ChebyshevSeries(Approximation):
    """A truncated expansion. `truncation_bound` is a proved bound on |p - f|, and `error` is its true maximum.

    Both are for the true coefficients, and both are computed when they are first asked for.
    """

    def __init__(self, terms: Terms, problem: Problem, true: TrueCoefficients) -> None:
        super().__init__(terms, problem, true.subject)
        self._true = true

    @property
    def truncation_bound(self) -> Any:
        with engine("truncation_bound"):
            return self._bound.mpf(1)

    @cached_property
    def _enclosed(self) -> Terms:
        """A closed form may hold numbers, such as integrals, that have no balls."""
        return self._terms if self.digits else self._true.terms(self.degree, Mode(BOUND_DIGITS))

    @cached_property
    def _bound(self) -> Rounded:
        return round_outward(truncation_bound(self._true, self._enclosed), BOUND_DIGITS, 1)

    def _figure(self) -> Figure:
        return decay_figure(
            f"Chebyshev coefficients of {self._subject.function.text():.50}", {"": self._enclosed.balls(16)}
        )
