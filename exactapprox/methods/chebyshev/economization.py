"""Lanczos's economization: a polynomial of lower degree, by leaving out the last Chebyshev terms."""

from typing import Any

from flint import fmpq

from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.limits import MAX_DEGREE, whole_number
from ...arithmetic.linear import sign
from ...forms.figure import Figure
from ...forms.polynomial import Polynomial
from ...forms.typeset import latex_number, short
from ...functions.givens import Given, are_rational, constant, ends_of, text_of
from ...functions.inputs import is_sympy, read_interval, written_number
from ...functions.modes import Computed, Field, choose_mode
from ..minimax.statement import read_tolerance
from . import algebra
from .polynomials import read_terms, stated
from .series.subject import Subject
from .sums import ChebyshevSum, Problem, decay_figure
from .terms import Place, Terms


def economize(
    polynomial: Any,
    interval: Any,
    degree: int | None = None,
    *,
    tolerance: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "Economized":
    """Lower a polynomial to the `degree`, or as far as the `tolerance` allows.

    The polynomial is a list of ascending coefficients, a formula, or a result, whose coefficients count as rounded.

    >>> import exactapprox as ea
    >>> p = ea.economize("1 + x + x^2/2 + x^3/6 + x^4/24 + x^5/120", (-1, 1), tolerance="0.01")
    >>> p.coefficients(), p.added_error
    ([191/192, 383/384, 13/24, 17/96], 11/1920)
    """
    if (degree is None) == (tolerance is None):
        raise InvalidInput("give either a degree or a tolerance")
    with engine("economize", timeout):
        powers, place = _read_polynomial(polynomial, interval)
        texts = stated(powers)
        if texts is None:
            raise InvalidInput("the coefficients must be numbers, with no symbols in them")
        if isinstance(polynomial, Polynomial) and digits is None and not exact:
            digits = polynomial.digits
        mode = choose_mode(digits, exact, powers, ends_of(place.interval))
        problem: Problem = {"coefficients": texts}
        allowed = None
        if degree is None:
            allowed = constant(written_number(tolerance, "tolerance"), read_tolerance(tolerance))
            problem["tolerance"] = text_of(allowed)
        else:
            degree = problem["degree"] = whole_number(degree, "degree", 0, MAX_DEGREE)
        whole = Terms.of_powers(powers, place, mode)

        def lower(field: Field) -> tuple[int, Any]:
            terms = algebra.from_monomials(field.all(powers), place.frame(field))
            return _lowered(terms, degree or 0, None if allowed is None else field.of(allowed))

        is_rational = whole.is_rational and are_rational([fmpq(0) if allowed is None else allowed])
        return Economized(whole, Computed(mode, lower, lost=place.resolution(), is_rational=is_rational), problem)


def _read_polynomial(polynomial: Any, interval: Any) -> tuple[list[Given], Place]:
    if isinstance(polynomial, Polynomial):
        values = [str(c) if polynomial.digits else c.public() for c in polynomial._numbers()]
        return read_terms(values), Place(read_interval(interval), polynomial._setting.variable)
    if not (isinstance(polynomial, str) or is_sympy(polynomial)):
        return read_terms(polynomial), Place(read_interval(interval))
    subject = Subject(polynomial, interval)
    if subject.powers is None:
        raise InvalidInput("only a polynomial can be economized; for any other function use chebyshev_series")
    return subject.powers, subject.place


def _lowered(terms: list[Any], least: int, allowed: Any) -> tuple[int, Any]:
    """The degree that is kept, and the sum of the sizes of the terms above it."""
    degree, added = len(terms) - 1, fmpq(0)
    while degree > least:
        more = added + terms[degree] * sign(terms[degree], "a Chebyshev coefficient cannot be told from 0")
        if allowed is not None and sign(more - allowed, "the added error cannot be told from the tolerance") > 0:
            break
        degree, added = degree - 1, more
    return degree, added


class Economized(ChebyshevSum):
    """`added_error` is the sum of the sizes of the terms left out, which bounds the change on the interval."""

    def __init__(self, whole: Terms, lowered: Computed[tuple[int, Any]], problem: Problem) -> None:
        degree = lowered.read(lambda state: state[0])
        super().__init__(whole.derived(lambda terms, _: terms[: degree + 1], degree), problem)
        self._whole, self._added = whole, lowered.number(lambda state, _: state[1])

    @property
    def added_error(self) -> Any:
        return self._added.public()

    def _summary(self) -> str:
        return f"{super()._summary()}, from degree {self._whole.degree}: added error {short(self._added)}"

    def _latex_rows(self) -> list[str]:
        return [*super()._latex_rows(), rf"\text{{added error}} = {latex_number(self._added)}"]

    def _figure(self) -> Figure:
        title = f"Economization from degree {self._whole.degree} to {self.degree}"
        return decay_figure(title, {"left out": self._whole.balls(16), "kept": self._terms.balls(16)})
