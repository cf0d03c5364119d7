"""The Chebyshev polynomials themselves, sums with given coefficients, and Clenshaw's evaluation."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from flint import arb, fmpq

from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.exact import Exact, Number, as_sympy
from ...arithmetic.limits import MAX_DEGREE, whole_number
from ...arithmetic.precision import LOCK
from ...forms.result import Result
from ...functions.givens import (
    Given,
    are_rational,
    combined,
    ends_of,
    exact_of,
    has_symbols,
    read_givens,
    text_of,
)
from ...functions.inputs import read_interval
from ...functions.modes import Computed, choose_mode
from . import algebra
from .sums import ChebyshevSum
from .terms import Place, Terms

_FORMS: dict[str, Callable[[Sequence[Any], Any], Any]] = {
    "full": algebra.evaluated,
    "even": algebra.clenshaw_even,
    "odd": algebra.clenshaw_odd,
    "shifted": lambda terms, x: algebra.evaluated(terms, 2 * x - 1),
}


def chebyshev_polynomial(
    degree: int, interval: Any = (-1, 1), *, digits: int | None = None, timeout: float | None = None
) -> "ChebyshevPolynomial":
    """T_n, mapped to the interval: (0, 1) gives the shifted T*_n. It is exact unless `digits` is given.

    >>> import exactapprox as ea
    >>> t = ea.chebyshev_polynomial(3, (0, 1))
    >>> t.coefficients(), t.extrema, t(2)
    ([-1, 18, -48, 32], [0, 1/4, 3/4, 1], 99)
    """
    with engine("chebyshev_polynomial", timeout):
        n = whole_number(degree, "degree", 0, MAX_DEGREE)
        mode = choose_mode(digits, digits is None)
        terms = Terms.given([fmpq(0)] * n + [fmpq(1)], Place(read_interval(interval)), mode)
        return ChebyshevPolynomial(terms, {"degree": n})


class ChebyshevPolynomial(ChebyshevSum):
    """T_n on an interval, with its `zeros` and its `extrema`, both ascending."""

    @property
    def zeros(self) -> list[Any]:
        return [point.public() for point in self._zeros]

    @property
    def extrema(self) -> list[Any]:
        """The n + 1 points at which T_n is 1 or -1; none for T_0."""
        return [point.public() for point in self._extrema]

    @cached_property
    def _zeros(self) -> list[Number]:
        return self._points([fmpq(2 * j + 1, 2 * self.degree) for j in reversed(range(self.degree))])

    @cached_property
    def _extrema(self) -> list[Number]:
        return self._points([fmpq(j, self.degree) for j in range(self.degree, -1, -1)] if self.degree else [])

    def _points(self, turns: list[fmpq]) -> list[Number]:
        place = self._terms.place
        with LOCK:
            if self.digits is None:
                return [Exact(point) for point in exact_points(place, turns)]
            computed = Computed(self._terms.mode, lambda _: place.ball_frame(), lost=place.resolution())
            return computed.numbers(lambda frame, _: [frame.middle + frame.radius * arb.cos_pi_fmpq(s) for s in turns])


def exact_points(place: Place, turns: Sequence[fmpq]) -> list[Any]:
    """The points of the interval at which t = cos(pi * turn)."""
    import sympy

    lo, hi = (as_sympy(exact_of(end)) for end in ends_of(place.interval))
    # SymPy spends milliseconds on each cosine, and has a short radical only for a few denominators.
    cosines = [sympy.cos(sympy.pi * as_sympy(turn), evaluate=120 % turn.q == 0 and turn.q <= 12) for turn in turns]
    return [(lo + hi) / 2 + (hi - lo) / 2 * cosine for cosine in cosines]


def read_terms(coefficients: Any, primed: bool = False) -> list[Given]:
    givens = read_givens(coefficients, "coefficients")
    if not givens:
        raise InvalidInput("coefficients must hold at least one number")
    whole_number(len(givens) - 1, "the degree", 0, MAX_DEGREE)
    return [combined(lambda c: c / 2, givens[0]), *givens[1:]] if primed else givens


def stated(givens: Sequence[Given]) -> list[str] | None:
    """Numbers as a table states them; None if they hold symbols."""
    return None if any(map(has_symbols, givens)) else [text_of(given) for given in givens]


def chebyshev_sum(
    coefficients: Any,
    interval: Any = (-1, 1),
    *,
    primed: bool = False,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> ChebyshevSum:
    """The sum of c_k T_k on the interval. With `primed`, the first coefficient is halved in the sum.

    >>> import exactapprox as ea
    >>> p = ea.chebyshev_sum([1, 0, "1/2"], (0, 1))
    >>> p.coefficients(), p.integral().coefficients("chebyshev")
    ([3/2, -4, 4], [5/12, 3/8, 0, 1/24])
    """
    with engine("chebyshev_sum", timeout):
        givens, span = read_terms(coefficients, primed), read_interval(interval)
        terms = Terms.given(givens, Place(span), choose_mode(digits, exact, givens, ends_of(span)))
        texts = stated(givens)
        return ChebyshevSum(terms, {"chebyshev_coefficients": texts} if texts else None)


def clenshaw(
    coefficients: Any,
    x: Any,
    *,
    form: str = "full",
    primed: bool = False,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> Any:
    """A sum at any real x, by Clenshaw's recurrence. Coefficient k multiplies T_k(x) in the `form` "full",
    T_2k(x) in "even", T_(2k+1)(x) in "odd", and T*_k(x) = T_k(2x - 1) in "shifted".

    >>> import exactapprox as ea
    >>> ea.clenshaw([0, 0, 1], 2), ea.clenshaw([0, 1], 2, form="even"), ea.clenshaw([0, 1], "1/3", form="odd")
    (7, 7, -23/27)
    """
    with engine("clenshaw", timeout):
        return SumValues(coefficients, [x], form, primed, digits, exact).numbers[0].public()


class SumValues(Result):
    """The values of a sum at several points, for a table."""

    def __init__(
        self, coefficients: Any, points: Any, form: str, primed: bool = False, digits: Any = None, exact: bool = False
    ) -> None:
        if not isinstance(form, str) or form not in _FORMS:
            raise InvalidInput(f"form must be one of {', '.join(_FORMS)}, not {form!r:.40}")
        if primed and form == "odd":
            raise InvalidInput("an odd sum has no constant term to halve; leave out primed")
        self.terms, self.points, self.form = read_terms(coefficients, primed), read_givens(points, "points"), form
        self._mode = choose_mode(digits, exact, self.terms, self.points)
        computed = Computed(
            self._mode,
            lambda field: [_FORMS[form](field.all(self.terms), x) for x in field.all(self.points)],
            lost=3 * len(self.terms),
            is_rational=are_rational(self.terms, self.points),
        )
        self.numbers = computed.numbers(lambda values, _: values)

    @property
    def digits(self) -> int | None:
        return self._mode.digits

    def _summary(self) -> str:
        return f"at {len(self.points)} points"
