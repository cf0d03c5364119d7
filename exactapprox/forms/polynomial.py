"""The polynomial that methods return."""

import math
from typing import Any

from ..arithmetic.errors import InvalidInput
from ..arithmetic.exact import Number
from ..arithmetic.limits import MAX_DEGREE, whole_number
from ..arithmetic.precision import LOCK
from ..functions.exact_values import rounded_value
from ..functions.language.printer import to_text
from .bases import BASES
from .coefficients import Coefficients
from .figure import Figure, Trace
from .result import Result
from .typeset import latex_powers, latex_sum


class Polynomial(Result):
    """A polynomial on an interval. Its numbers are mpfs right to `digits` significant digits or, if exact, SymPy's.

    >>> import exactapprox as ea
    >>> p = ea.minimax("x^3", (-1, 1), 2, digits=5)
    >>> print(p("1/3"), p.derivative()(0), p.integral()(1))
    0.25 0.75 0.0
    """

    _bases: tuple[str, ...] = BASES

    def __init__(self, coefficients: Coefficients) -> None:
        self._coefficients, self._setting = coefficients, coefficients.setting
        self._known: dict[tuple[str, bool], list[Number]] = {}

    @property
    def degree(self) -> int:
        """The highest power that the polynomial may have; its coefficient can be 0."""
        return self._coefficients.degree

    @property
    def digits(self) -> int | None:
        return self._setting.digits

    @property
    def reason(self) -> str | None:
        return self._setting.reason

    @property
    def interval(self) -> tuple[Any, Any]:
        lo, hi = self._coefficients.ends()
        return lo.public(), hi.public()

    def coefficients(self, basis: str = "monomial", *, primed: bool = False) -> list[Any]:
        """Ascending coefficients: of the powers of x, or of "chebyshev" or "legendre" polynomials on the interval.

        `primed` doubles the first Chebyshev coefficient, for sums that start with a_0 / 2.
        """
        return [number.public() for number in self._numbers(basis, primed)]

    def zero_bounds(self, basis: str = "monomial") -> dict[int, Any]:
        """For each coefficient that is given as 0 only because it cannot be told from 0, a bound on its size."""
        return {k: number.bound.mpf(1) for k, number in enumerate(self._numbers(basis)) if number.bound}

    def __call__(self, x: Any) -> Any:
        """The value at a number. It is the true polynomial's, not that of the coefficients as rounded."""
        with LOCK:
            return self._coefficients.value(x).public()

    def derivative(self, order: int = 1) -> "Polynomial":
        coefficients = self._coefficients
        for _ in range(min(whole_number(order, "order", 0, MAX_DEGREE), self.degree + 1)):
            coefficients = coefficients.derivative()
        return Polynomial(coefficients)

    def integral(self, start: Any = None) -> "Polynomial":
        """The antiderivative that is 0 at `start`, by default the left end of the interval."""
        return Polynomial(self._coefficients.integral(start))

    def to_sympy(self) -> Any:
        """The polynomial in the function's own variable: exact, or with Floats of `digits` digits."""
        import sympy

        x = self._setting.symbol()
        terms = [(k, c) for k, c in enumerate(self.coefficients()) if c != 0]
        return sympy.Add(*((sympy.Float(c, self.digits) if self.digits else c) * x**k for k, c in terms))

    def to_numpy(self, basis: str = "monomial") -> Any:
        """A numpy.polynomial Polynomial, Chebyshev or Legendre, with the true coefficients rounded to doubles."""
        import numpy

        _check_basis(basis, False, BASES)
        with LOCK:
            doubles = self._coefficients.doubles(basis)
        if not all(map(math.isfinite, doubles)):
            raise InvalidInput("a coefficient is too large for a double")
        if basis == "monomial":
            return numpy.polynomial.Polynomial(doubles)
        ends = map(to_text, self._setting.interval.written) if self._setting.interval else self.interval
        kind = numpy.polynomial.Chebyshev if basis == "chebyshev" else numpy.polynomial.Legendre
        return kind(doubles, domain=[float(str(rounded_value(end, 40))) for end in ends])

    def _latex_rows(self) -> list[str]:
        import sympy

        x = sympy.latex(self._setting.symbol())
        return [f"p({x}) = {latex_sum(self._numbers(), latex_powers(x, self.degree + 1))}"]

    def _figure(self) -> Figure:
        name = str(self._setting.variable or "x")
        return Figure(f"polynomial {self._summary()}", name, f"p({name})", [Trace(*self._coefficients.graph())])

    def _summary(self) -> str:
        interval = self._setting.interval
        lo, hi = interval.texts() if interval else map(str, self.interval)
        return f"of degree {self.degree} on [{lo:.30}, {hi:.30}]"

    def _numbers(self, basis: str = "monomial", primed: bool = False) -> list[Number]:
        _check_basis(basis, primed, self._bases)
        with LOCK:
            if (basis, primed) not in self._known:
                self._known[basis, primed] = self._coefficients.numbers(basis, primed)
            return self._known[basis, primed]


def _check_basis(basis: Any, primed: bool, known: tuple[str, ...]) -> None:
    if basis not in known:
        raise InvalidInput(f"basis must be one of {', '.join(known)}, not {basis!r:.40}")
    if primed and basis != "chebyshev":
        raise InvalidInput("primed applies to the chebyshev basis only")
