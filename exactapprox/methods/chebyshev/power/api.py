"""The public functions of Lanczos's rearrangement."""

from typing import Any

from flint import arb, fmpq, fmpz_poly

from ....arithmetic.clock import check_time
from ....arithmetic.engine import engine
from ....arithmetic.errors import InvalidInput, NoClosedForm
from ....arithmetic.limits import MAX_DEGREE, whole_number
from ....arithmetic.precision import working_precision
from ....arithmetic.rounding import resolve_digits
from ....forms.figure import Figure
from ....forms.result import Result
from ....functions.givens import ends_of
from ....functions.inputs import is_sympy, read_interval
from ....functions.modes import Mode, choose_mode
from ..deepening import Deepening
from ..polynomials import read_terms, stated
from ..series.coefficients import TrueCoefficients
from ..series.subject import Subject
from ..sums import ChebyshevSum, Problem, decay_figure
from ..terms import Place, Terms
from .acceleration import METHODS
from .sources import Source, read_source
from .summation import Summation

_ESTIMATED = "a general term gives no bound on the rest of the series; sums of two lengths agree to these digits"
_EFFORT = 32
_LARGEST_MATRIX = 500


def chebyshev_from_power_series(
    series: Any,
    interval: Any,
    degree: int | None = None,
    *,
    start: int = 0,
    acceleration: str = "auto",
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "Rearrangement":
    """Rearrange a power series about 0 into a Chebyshev series on the interval.

    `series` is a list of ascending coefficients, or an infinite series: a function such as "atan(x)"; a general term
    in k (or n) and x, summed from k = `start`; or the coefficient of x^k, as a formula in k or a callable.
    An infinite series needs a degree. Its `acceleration` is "auto", "none", "euler", "wynn" or "levin".

    >>> import exactapprox as ea
    >>> ea.chebyshev_from_power_series([1, 0, "1/2"], (-1, 1)).coefficients("chebyshev")
    [5/4, 0, 1/4]
    >>> s = ea.chebyshev_from_power_series("(-1)^k x^(2k+1) / (2k+1)", (-1, 1), 3, digits=12)
    >>> print(*s.coefficients("chebyshev"), s.acceleration, s.status)
    0.0 0.828427124746 0.0 -0.0473785412437 euler estimated
    """
    if acceleration not in ("auto", *METHODS):
        raise InvalidInput(f"acceleration must be one of auto, {', '.join(METHODS)}, not {acceleration!r:.40}")
    with engine("chebyshev_from_power_series", timeout):
        n = None if degree is None else whole_number(degree, "degree", 0, MAX_DEGREE)
        first = whole_number(start, "start", 0, MAX_DEGREE)
        if not (isinstance(series, str) or callable(series) or (is_sympy(series) and series.is_scalar)):
            return _finite(series, interval, n, first, digits, exact)
        choose_mode(digits, exact)
        if exact:
            raise NoClosedForm("an infinite series is summed to digits; chebyshev_closed_form gives exact coefficients")
        if n is None:
            raise InvalidInput("an infinite series needs a degree")
        source = read_source(series, first)
        problem: Problem = {"series": source.text, "degree": n} | ({"start": first} if first else {})
        problem |= {} if acceleration == "auto" else {"acceleration": acceleration}
        place = Place(read_interval(interval), source.variable)
        summation = Summation(source, place, n, acceleration)
        return Rearrangement(_summed(summation, source, place, n, resolve_digits(digits)), problem, summation)


def _finite(series: Any, interval: Any, degree: int | None, start: int, digits: Any, exact: bool) -> "Rearrangement":
    powers, span = read_terms([fmpq(0)] * start + read_terms(series)), read_interval(interval)
    terms = Terms.of_powers(powers, Place(span), choose_mode(digits, exact, powers, ends_of(span)))
    problem: Problem = {"coefficients": stated(powers)}
    if degree is not None:
        terms = terms.derived(lambda all_terms, _: [*all_terms, *[fmpq(0)] * degree][: degree + 1], degree)
        problem["degree"] = degree
    return Rearrangement(terms, problem if problem["coefficients"] else None, None)


def _summed(summation: Summation, source: Source, place: Place, degree: int, digits: int) -> Terms:
    if source.function is None:
        return Terms.enclosed(Deepening(summation), degree, place, Mode(digits, _ESTIMATED), _EFFORT)
    true = TrueCoefficients(Subject(source.function.text(), place.interval.texts()))

    def confirmed(bits: int) -> list[arb]:
        """The sums are estimates, but the function is at hand: its proved coefficients vouch for them."""
        pairs = list(zip(summation(bits), true.absolute(degree, bits), strict=True))
        with working_precision(bits + 64):
            if not all((a - b).abs_lower() <= 2**16 * (a.rad() + b.rad()) for a, b in pairs):
                raise InvalidInput("the power series at 0 does not sum to the function on the whole interval")
            return [b if b.is_zero() else a.union(b) for a, b in pairs]

    return Terms.enclosed(Deepening(confirmed), degree, place, Mode(digits), _EFFORT + 2 * true.subject.written_bits)


class Rearrangement(ChebyshevSum):
    """`acceleration` names the method that summed an infinite series; it is "none" for plain sums."""

    def __init__(self, terms: Terms, problem: Problem | None, summation: Summation | None) -> None:
        super().__init__(terms, problem)
        self.acceleration = summation.method if summation else "none"

    def _figure(self) -> Figure:
        return decay_figure("Chebyshev coefficients of the rearranged series", {"": self._terms.balls(16)})


def rearrangement_matrix(size: int, *, shifted: bool = False, timeout: float | None = None) -> Any:
    """Fraser's matrix (4.7), or with `shifted` (4.8), as a SymPy matrix of integers.

    It takes the vector of alpha_n / 2^(n-1), or of alpha_n / 2^(2n-1), to the primed coefficients of the sum of
    alpha_n x^n on [-1, 1], or on [0, 1].

    >>> import exactapprox as ea
    >>> ea.rearrangement_matrix(4).tolist()
    [[1, 0, 2, 0], [0, 1, 0, 3], [0, 0, 1, 0], [0, 0, 0, 1]]
    """
    import sympy

    with engine("rearrangement_matrix", timeout):
        return sympy.ImmutableMatrix(RearrangementMatrix(size, shifted).rows)


class RearrangementMatrix(Result):
    """The same as `rows` of integers, for a table. Column n holds half of (z + 1/z)^n, or of (z + 2 + 1/z)^n."""

    def __init__(self, size: int, shifted: bool = False) -> None:
        self.size, self.shifted = whole_number(size, "size", 1, _LARGEST_MATRIX), bool(shifted)
        step, laurent, columns = fmpz_poly([1, 2 if shifted else 0, 1]), fmpz_poly([1]), []
        for n in range(self.size):
            check_time()
            columns.append([int(laurent[n + j]) for j in range(self.size)])
            laurent *= step
        self.rows = [list(row) for row in zip(*columns, strict=True)]

    @property
    def digits(self) -> None:
        return None

    def _summary(self) -> str:
        return f"of size {self.size}"
