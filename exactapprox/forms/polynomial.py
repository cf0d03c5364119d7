"""A polynomial whose coefficients are exact real numbers, known by enclosures that can be narrowed at will."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

from flint import arb, arb_poly

from ..arithmetic.balls import ZERO, padded
from ..arithmetic.errors import InvalidInput
from ..arithmetic.precision import working_precision
from ..arithmetic.rounding import ZERO_EFFORT, Rounded, settle
from ..functions.analysis.constants import resolution_bits
from ..functions.inputs import Interval, read_number
from ..functions.program import ball_of
from ..functions.tree import Expr
from .bases import check_basis, clenshaw, from_powers


class Enclosed(NamedTuple):
    """Balls for the coefficients of the powers of x - centre, and a precision at which to work with them."""

    poly: arb_poly
    centre: arb
    precision: int


class Setting(NamedTuple):
    """What a polynomial shares with its derivative and its integral."""

    interval: Interval
    digits: int
    variable: Any = None  # a name or a SymPy symbol
    reason: str | None = None  # why there is no proof
    effort: int = ZERO_EFFORT


class Polynomial:
    """A polynomial on an interval. Every number that it gives is right to `digits` significant digits.

    >>> import exactapprox as ea
    >>> p = ea.minimax("x^3", (-1, 1), 2, digits=5)
    >>> print(p("1/3"), p.derivative()(0), p.integral()(1))
    0.25 0.75 0.0
    """

    def __init__(self, enclose: Callable[[int], Enclosed], degree: int, setting: Setting) -> None:
        self._enclose, self._degree, self._setting = enclose, degree, setting
        self._rounded_in: dict[tuple[str, bool], list[Rounded]] = {}
        self._chebyshev: dict[int, list[arb]] = {}

    @property
    def degree(self) -> int:
        """The highest power that the polynomial may have; its coefficient can be 0."""
        return self._degree

    @property
    def digits(self) -> int:
        return self._setting.digits

    @property
    def status(self) -> str:
        return "estimated" if self._setting.reason else "proved"

    @property
    def reason(self) -> str | None:
        """Why the status is "estimated"; None otherwise."""
        return self._setting.reason

    @property
    def interval(self) -> tuple[Any, Any]:
        ends = self._setting.interval[:2]
        lo, hi = self._settle(lambda bits: _evaluated(ends, bits + self._resolution))
        return lo.mpf(), hi.mpf()

    def coefficients(self, basis: str = "monomial", *, primed: bool = False) -> list[Any]:
        """Ascending coefficients: of the powers of x, or of "chebyshev" or "legendre" polynomials on the interval.

        `primed` doubles the first Chebyshev coefficient, for sums that start with a_0 / 2.
        """
        return [number.mpf() for number in self._rounded(basis, primed)]

    def zero_bounds(self, basis: str = "monomial") -> dict[int, Any]:
        """For each coefficient that is given as 0 only because it cannot be told from 0, a bound on its size."""
        return {k: number.bound.mpf(1) for k, number in enumerate(self._rounded(basis)) if number.bound}

    def __call__(self, x: Any) -> Any:
        """The value at a number, by Clenshaw's recurrence. It is the true polynomial's, not the rounded one's."""
        point = read_number(x, "the point")

        def enclose(bits: int) -> list[arb]:
            enclosed = self._enclose(bits)
            with working_precision(self._precision(enclosed)):
                if point.integer == 0 and enclosed.centre.is_zero():  # an odd polynomial is exactly 0 here
                    return [enclosed.poly[0]]
                if bits not in self._chebyshev:
                    self._chebyshev[bits] = self._in_basis(enclosed, "chebyshev")
                middle, radius = self._frame()
                return [clenshaw(self._chebyshev[bits], (ball_of(point) - middle) / radius)]

        return self._settle(enclose)[0].mpf()

    def derivative(self) -> "Polynomial":
        return self._derived(lambda enclosed: enclosed.poly.derivative(), max(self.degree - 1, 0))

    def integral(self, start: Any = None) -> "Polynomial":
        """The antiderivative that is 0 at `start`, by default the left end of the interval."""
        point = self._setting.interval.lo if start is None else read_number(start, "start")

        def integrate(enclosed: Enclosed) -> arb_poly:
            poly = enclosed.poly.integral()
            return poly - poly(ball_of(point) - enclosed.centre)

        return self._derived(integrate, self.degree + 1)

    def to_sympy(self) -> Any:
        """The polynomial in the function's own variable, with Floats of `digits` digits."""
        import sympy

        variable = self._setting.variable
        x = variable if isinstance(variable, sympy.Symbol) else sympy.Symbol(variable or "x")
        terms = [sympy.Float(c, self.digits) * x**k for k, c in enumerate(self.coefficients()) if c]
        return sympy.Add(*terms)

    def to_numpy(self, basis: str = "monomial") -> Any:
        """A numpy.polynomial Polynomial, Chebyshev or Legendre, with the coefficients rounded to doubles."""
        import numpy

        doubles = [float(str(number)) for number in self._rounded(basis, digits=max(self.digits, 40))]
        if not numpy.isfinite(doubles).all():
            raise InvalidInput("a coefficient is too large for a double")
        if basis == "monomial":
            return numpy.polynomial.Polynomial(doubles)
        kind = numpy.polynomial.Chebyshev if basis == "chebyshev" else numpy.polynomial.Legendre
        return kind(doubles, domain=[float(end) for end in _evaluated(self._setting.interval[:2], 128)])

    def __repr__(self) -> str:
        lo, hi = self._setting.interval.texts()
        return f"<Polynomial of degree {self.degree} on [{lo}, {hi}], {self.digits} digits, {self.status}>"

    @cached_property
    def _resolution(self) -> int:
        return resolution_bits(*self._setting.interval[:2])

    def _settle(self, enclose: Callable[[int], list[arb]], digits: int | None = None) -> list[Rounded]:
        return settle(enclose, digits or self.digits, self._setting.effort + 4 * self.degree)

    def _precision(self, enclosed: Enclosed) -> int:
        return enclosed.precision + self._resolution + 3 * self.degree + 32

    def _frame(self) -> tuple[arb, arb]:
        interval = self._setting.interval
        lo, hi = ball_of(interval.lo), ball_of(interval.hi)
        return ZERO if interval.is_symmetric else (lo + hi) / 2, (hi - lo) / 2

    def _in_basis(self, enclosed: Enclosed, basis: str) -> list[arb]:
        with working_precision(self._precision(enclosed)):
            middle, radius = (ZERO, arb(1)) if basis == "monomial" else self._frame()
            powers = padded(enclosed.poly(arb_poly([middle - enclosed.centre, radius])).coeffs(), self.degree + 1)
            return powers if basis == "monomial" else from_powers(powers, basis)

    def _balls(self, basis: str, primed: bool, bits: int) -> list[arb]:
        enclosed = self._enclose(bits)
        first, *rest = self._in_basis(enclosed, basis)
        with working_precision(self._precision(enclosed)):
            return [2 * first if primed else first, *rest]

    def _rounded(self, basis: str = "monomial", primed: bool = False, digits: int | None = None) -> list[Rounded]:
        check_basis(basis, primed)
        if digits not in (None, self.digits):
            return self._settle(lambda bits: self._balls(basis, primed, bits), digits)
        if (basis, primed) not in self._rounded_in:
            self._rounded_in[basis, primed] = self._settle(lambda bits: self._balls(basis, primed, bits))
        return self._rounded_in[basis, primed]

    def _derived(self, transform: Callable[[Enclosed], arb_poly], degree: int) -> "Polynomial":
        def enclose(bits: int) -> Enclosed:
            enclosed = self._enclose(bits)
            with working_precision(self._precision(enclosed)):
                return enclosed._replace(poly=transform(enclosed))

        return Polynomial(enclose, degree, self._setting)


def _evaluated(constants: tuple[Expr, ...], bits: int) -> list[arb]:
    with working_precision(bits + 32):
        return [ball_of(constant) for constant in constants]
