"""The functions whose series are known directly. Every other closed form is composed of these."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy
from sympy import pi

from ....arithmetic.errors import NoClosedForm
from .formula import Formula, finite, with_first
from .geometry import ONE, ZERO, Geometry, Root, roots_of, sign_of

HALF = sympy.S.Half


@dataclass(frozen=True)
class Atom:
    """The constant 1, and what the others must offer."""

    def expression(self, geometry: Geometry) -> Any:
        return ONE

    def rule(self) -> str:
        return "a constant"

    def formula(self, geometry: Geometry) -> Formula:
        return finite([ONE])

    def quotient_mean(self, geometry: Geometry, c: Any, order: int) -> Any:
        """a_0 of the divided difference g[c, ..., c, t], with `order` times a point c of [-1, 1]."""
        raise self._no_quotient(geometry)

    def power_sum(self, geometry: Geometry, w: Any) -> Any:
        """The sum of a_k w^k over k >= 1, for a real |w| < 1."""
        raise self._no_quotient(geometry)

    def _no_quotient(self, geometry: Geometry) -> NoClosedForm:
        return NoClosedForm(f"there is no rule for this quotient of {self.expression(geometry)!s:.60}")


def _by_conjugate_series(sines: Callable[[Any], Any], c: Any, order: int) -> Any:
    """With c = cos(theta), that mean is 2 sum(a_k sin k theta) / sin(theta) for order 1, and its derivatives in c."""
    theta = sympy.Dummy(real=True)
    top, power, angle = 2 * sines(theta), 1, sympy.acos(c)
    for j in range(1, order):
        top, power = (power * sympy.cos(theta) * top - sympy.sin(theta) * top.diff(theta)) / j, power + 2
    if sign_of(c**2 - 1):
        return top.subs(theta, angle) / sympy.sin(angle) ** power
    return top.diff(theta, power).subs(theta, angle) / (sympy.factorial(power) * c**power)


def _cosine_sum(ratio: Any, angle: Any) -> Any:
    """Of ratio^k cos(k angle) / k."""
    return -sympy.log(1 - 2 * ratio * sympy.cos(angle) + ratio**2) / 2


def _sine_sum(ratio: Any, angle: Any) -> Any:
    """Of ratio^k sin(k angle) / k."""
    return sympy.atan(ratio * sympy.sin(angle) / (1 - ratio * sympy.cos(angle)))


@dataclass(frozen=True)
class Logarithm(Atom):
    """log |factor|, for a monic polynomial."""

    factor: Any

    def expression(self, geometry: Geometry) -> Any:
        sign = sign_of(self.factor.subs(geometry.x, geometry.middle))
        return sympy.log(sign * self.factor) if sign else sympy.log(self.factor**2) / 2

    def rule(self) -> str:
        return "the antiderivative of simple poles: each root gives -2 Re(q^k) / k"

    def _roots(self, geometry: Geometry) -> list[Root]:
        return [geometry.root(point) for point in geometry.roots(self.factor)]

    def formula(self, geometry: Geometry) -> Formula:
        roots = self._roots(geometry)
        first = 2 * sum(sympy.log(root.scale) for root in roots)
        return with_first(first, lambda k: -2 * sum(root.power(k)[0] for root in roots) / k)

    def quotient_mean(self, geometry: Geometry, c: Any, order: int) -> Any:
        def sines(theta: Any) -> Any:
            roots = self._roots(geometry)
            return -sum(_sine_sum(r.side * r.ratio, theta + way * r.angle) for r in roots for way in (1, -1))

        return _by_conjugate_series(sines, c, order)

    def power_sum(self, geometry: Geometry, w: Any) -> Any:
        return -2 * sum(_cosine_sum(w * root.side * root.ratio, root.angle) for root in self._roots(geometry))


@dataclass(frozen=True)
class Arctangent(Atom):
    """atan(top / bottom), which is the argument of bottom + i top but for a constant."""

    top: Any
    bottom: Any

    def expression(self, geometry: Geometry) -> Any:
        return sympy.atan(self.top / self.bottom)

    def rule(self) -> str:
        return "the antiderivative of simple poles: each root of denominator + i numerator gives -2 Im(q^k) / k"

    def _roots(self, geometry: Geometry) -> list[Root]:
        roots = [geometry.root(point) for point in roots_of(sympy.expand(self.bottom + sympy.I * self.top), geometry.x)]
        if any(root.imag == 0 for root in roots):
            raise NoClosedForm("with these parameters the singular points of the arctangent have no closed form")
        return roots

    def formula(self, geometry: Geometry) -> Formula:
        roots = self._roots(geometry)
        centre = self.expression(geometry).subs(geometry.x, geometry.middle)
        first = 2 * centre - 2 * sum(root.turn * _sine_sum(-(root.ratio**2), 2 * root.angle) for root in roots)
        return with_first(first, lambda k: -2 * sum(root.power(k)[1] for root in roots) / k)

    def quotient_mean(self, geometry: Geometry, c: Any, order: int) -> Any:
        def sines(theta: Any) -> Any:
            roots = self._roots(geometry)
            return sum(way * r.turn * _cosine_sum(r.ratio, theta - way * r.angle) for r in roots for way in (1, -1))

        return _by_conjugate_series(sines, c, order)

    def power_sum(self, geometry: Geometry, w: Any) -> Any:
        return 2 * sum(root.turn * _sine_sum(w * root.ratio, root.angle) for root in self._roots(geometry))


def _bessel(kind: Any, k: Any, z: Any) -> Any:
    return (-1) ** k * kind(k, -z) if z.could_extract_minus_sign() else kind(k, z)


def _repeated_integral(z: Any, order: int, sign: int) -> Any:
    """Of I_0 (sign 1) or J_0 (sign -1), from 0 to z."""
    lower = [HALF * (order + 1), HALF * (order + 2)]
    return z**order / sympy.factorial(order) * sympy.hyper([HALF], lower, sign * z**2 / 4)


def _convolution(z: Any, order: int, kind: Any, kernel: Callable[[Any], Any]) -> Any:
    """exp(z t)[c, ..., c, t] is the integral of exp(s t) (z - s)^(order - 1) exp((z - s) c) / (order - 1)! over s."""
    s = sympy.Symbol("s_", real=True)
    integrand = kind(0, z * s) * (1 - s) ** (order - 1) * kernel(z * (1 - s))
    return z**order * sympy.Integral(integrand, (s, 0, 1)) / sympy.factorial(order - 1)


@dataclass(frozen=True)
class Exponential(Atom):
    rate: Any

    def expression(self, geometry: Geometry) -> Any:
        return sympy.exp(self.rate * geometry.x)

    def rule(self) -> str:
        return "the generating function of the Bessel functions I_k"

    def formula(self, geometry: Geometry) -> Formula:
        factor, z = 2 * sympy.exp(self.rate * geometry.middle), self.rate * geometry.radius
        return Formula(lambda k: factor * _bessel(sympy.besseli, k, z))

    def quotient_mean(self, geometry: Geometry, c: Any, order: int) -> Any:
        factor, z = 2 * sympy.exp(self.rate * geometry.middle), self.rate * geometry.radius
        if c == 0:
            return factor * _repeated_integral(z, order, 1)
        if c**2 == 1 and order == 1:
            return factor * z * (_bessel(sympy.besseli, 0, z) + c * _bessel(sympy.besseli, 1, z))
        return factor * _convolution(z, order, sympy.besseli, lambda rest: sympy.exp(c * rest))


@dataclass(frozen=True)
class Wave(Atom):
    """cos(rate x + phase)."""

    rate: Any
    phase: Any

    def expression(self, geometry: Geometry) -> Any:
        return sympy.cos(self.rate * geometry.x + self.phase)

    def rule(self) -> str:
        return "the Jacobi-Anger expansion in the Bessel functions J_k"

    def formula(self, geometry: Geometry) -> Formula:
        phase, z = self.rate * geometry.middle + self.phase, self.rate * geometry.radius

        def tail(k: Any) -> Any:
            turned = sympy.cos(phase) * sympy.cos(k * pi / 2) - sympy.sin(phase) * sympy.sin(k * pi / 2)
            return 2 * turned * _bessel(sympy.besselj, k, z)

        return Formula(tail)

    def quotient_mean(self, geometry: Geometry, c: Any, order: int) -> Any:
        phase, z = self.rate * geometry.middle + self.phase + order * pi / 2, self.rate * geometry.radius
        if c == 0:
            return 2 * sympy.cos(phase) * _repeated_integral(z, order, -1)
        if c**2 == 1 and order == 1:
            j0, j1 = (_bessel(sympy.besselj, k, z) for k in (0, 1))
            return 2 * z * (sympy.cos(phase) * j0 - c * sympy.sin(phase) * j1)
        return 2 * _convolution(z, order, sympy.besselj, lambda rest: sympy.cos(phase + c * rest))


@dataclass(frozen=True)
class Step(Atom):
    """0 left of the point, and 1 right of it."""

    point: Any

    def expression(self, geometry: Geometry) -> Any:
        return sympy.Heaviside(geometry.x - self.point)

    def rule(self) -> str:
        return "the integral of cos(k theta) up to the angle of the step"

    def formula(self, geometry: Geometry) -> Formula:
        angle = sympy.acos(geometry.local(self.point))
        return with_first(2 * angle / pi, lambda k: 2 * sympy.sin(k * angle) / (pi * k))


@dataclass(frozen=True)
class Arcsine(Atom):
    """asin(t)."""

    def expression(self, geometry: Geometry) -> Any:
        return sympy.asin((geometry.x - geometry.middle) / geometry.radius)

    def rule(self) -> str:
        return "the cosine series of pi/2 - theta"

    def formula(self, geometry: Geometry) -> Formula:
        return with_first(ZERO, lambda k: 2 * (1 - (-1) ** k) / (pi * k**2))

    def quotient_mean(self, geometry: Geometry, c: Any, order: int) -> Any:
        return 8 * sympy.Catalan / pi if c == 0 and order == 1 else super().quotient_mean(geometry, c, order)


@dataclass(frozen=True)
class Power(Atom):
    """The product of |x - point|^exponent over the pairs, with no point inside the interval."""

    pairs: frozenset[tuple[Any, Any]]

    def expression(self, geometry: Geometry) -> Any:
        return sympy.Mul(*((geometry.distance(point)) ** exponent for point, exponent in self.pairs))

    def rule(self) -> str:
        return "the binomial series of (1 - q e^(i theta))^v (1 - q e^(-i theta))^v"

    def formula(self, geometry: Geometry) -> Formula:
        roots = [(geometry.root(point), exponent) for point, exponent in self.pairs]
        if len(roots) == 2 and all(root.ratio == 1 and exponent == HALF for root, exponent in roots):
            factor = geometry.radius / pi  # the product is radius sin(theta)
            return Formula(lambda k: -2 * factor * (1 + (-1) ** k) / (k**2 - 1), 2, lambda k: 4 * factor * (1 - k))
        if len(roots) > 1:
            raise NoClosedForm(f"there is no rule for {self.expression(geometry)!s:.60} on this interval")
        ((root, v),) = roots
        factor = 2 * root.scale**v
        if root.ratio != 1:
            q, square = root.ratio, geometry.values[root.ratio] ** 2

            def series(k: Any) -> Any:
                return sympy.hyper([-v, k - v], [k + 1], square)

            return Formula(lambda k: factor * (-root.side) ** k * q**k * sympy.binomial(v, k) * series(k))
        if v == HALF:
            return Formula(lambda k: -4 * factor * root.side**k / (pi * (4 * k**2 - 1)))
        gamma = sympy.gamma
        return Formula(lambda k: factor * (-root.side) ** k * gamma(2 * v + 1) / (gamma(v + k + 1) * gamma(v - k + 1)))
