"""Coefficients that are exact real numbers, known by enclosures that can be narrowed at will."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

from flint import arb, arb_poly

from ..arithmetic.balls import ZERO, magnitude, padded
from ..arithmetic.exact import Number
from ..arithmetic.precision import working_precision
from ..arithmetic.rounding import Rounded, settle
from ..functions.analysis.constants import resolution_bits
from ..functions.inputs import read_number
from ..functions.program import ball_of
from .bases import clenshaw, from_powers
from .coefficients import Setting
from .figure import plotting_points

DOUBLE_DIGITS = 40  # so many that rounding again, to a double, does no harm


class Enclosed(NamedTuple):
    """Balls for the coefficients of the powers of x - centre, and a precision at which to work with them."""

    poly: arb_poly
    centre: arb
    precision: int


class EnclosedCoefficients:
    """`enclose(bits)` must give narrower balls as `bits` grows. Exact zeros in them stay exact."""

    def __init__(self, enclose: Callable[[int], Enclosed], degree: int, setting: Setting) -> None:
        assert setting.interval and setting.digits
        self._enclose, self.degree, self.setting = enclose, degree, setting
        self._interval, self._digits = setting.interval, setting.digits
        self._chebyshev: dict[int, list[arb]] = {}

    def settle(self, enclose: Callable[[int], list[arb]], digits: int | None = None) -> list[Rounded]:
        # On a far-off interval, doubt about a top coefficient that is 0 swamps the lower powers of x.
        return settle(enclose, digits or self._digits, self.setting.effort + (4 + self._resolution) * self.degree)

    def numbers(self, basis: str, primed: bool) -> list[Number]:
        return [*self.settle(lambda bits: self._balls(basis, primed, bits))]

    def doubles(self, basis: str) -> list[float]:
        return [float(str(c)) for c in self.settle(lambda bits: self._balls(basis, False, bits), DOUBLE_DIGITS)]

    def ends(self) -> list[Number]:
        def enclose(bits: int) -> list[arb]:
            with working_precision(bits + self._resolution + 32):
                return [ball_of(self._interval.lo), ball_of(self._interval.hi)]

        return [*self.settle(enclose)]

    def value(self, x: Any) -> Number:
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

        with working_precision(64 + self._resolution):  # far outside, the top terms magnify every doubt
            middle, radius = self._frame()
            growth = self.degree * max(0, magnitude((ball_of(point) - middle) / radius) + 1)
        return settle(enclose, self._digits, self.setting.effort + 4 * self.degree + growth)[0]

    def graph(self) -> tuple[list[arb], list[arb]]:
        enclosed = self._enclose(64)
        with working_precision(self._precision(enclosed)):
            points = plotting_points(ball_of(self._interval.lo), ball_of(self._interval.hi), self.degree)
            return points, [enclosed.poly(x - enclosed.centre) for x in points]

    def derivative(self) -> "EnclosedCoefficients":
        return self._derived(lambda enclosed: enclosed.poly.derivative(), max(self.degree - 1, 0))

    def integral(self, start: Any) -> "EnclosedCoefficients":
        point = self._interval.lo if start is None else read_number(start, "start")

        def integrate(enclosed: Enclosed) -> arb_poly:
            poly = enclosed.poly.integral()
            return poly - poly(ball_of(point) - enclosed.centre)

        return self._derived(integrate, self.degree + 1)

    @cached_property
    def _resolution(self) -> int:
        return resolution_bits(self._interval.lo, self._interval.hi)

    def _precision(self, enclosed: Enclosed) -> int:
        return enclosed.precision + self._resolution + 3 * self.degree + 32

    def _frame(self) -> tuple[arb, arb]:
        lo, hi = ball_of(self._interval.lo), ball_of(self._interval.hi)
        return ZERO if self._interval.is_symmetric else (lo + hi) / 2, (hi - lo) / 2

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

    def _derived(self, transform: Callable[[Enclosed], arb_poly], degree: int) -> "EnclosedCoefficients":
        def enclose(bits: int) -> Enclosed:
            enclosed = self._enclose(bits)
            with working_precision(self._precision(enclosed)):
                return enclosed._replace(poly=transform(enclosed))

        return EnclosedCoefficients(enclose, degree, self.setting)
