"""Rational functions: partial fractions, and the series of a pole."""

from typing import Any, NamedTuple

import sympy

from ....arithmetic.clock import check_time
from ....arithmetic.exact import as_sympy
from ....functions.exact_values import tidy
from ....functions.modes import Field, exact_result
from .. import algebra
from .formula import Formula
from .geometry import Geometry, factors_of
from .simplification import neat


class Pole(NamedTuple):
    """The sum of weights[j - 1] / (x - point)^j."""

    point: Any
    weights: list[Any]


def partial_fractions(function: Any, geometry: Geometry) -> tuple[Any, list[Pole]]:
    x = geometry.x
    top, bottom = sympy.fraction(sympy.cancel(function))
    if not bottom.has(x):
        return top / bottom, []
    whole = sympy.quo(top, bottom, x)
    poles = []
    for factor, order in factors_of(bottom, x)[1]:
        weights = _principal_part(top, bottom, factor, order, x)
        poles += [Pole(point, [w.subs(x, point) for w in weights]) for point in geometry.roots(factor)]
    return whole, poles


def _principal_part(top: Any, bottom: Any, factor: Any, order: int, x: Any) -> list[Any]:
    """The weights at a root of the factor, as polynomials in that root: a quotient of Taylor series, modulo it."""
    (above, below, modulus), _ = sympy.parallel_poly_from_expr([top, bottom, factor], x, field=True, extension=True)

    def taylor(poly: Any, first: int) -> list[Any]:
        return [
            (poly.diff((x, j)) if j else poly).rem(modulus).quo_ground(sympy.factorial(j))
            for j in range(first, first + order)
        ]

    numerators, denominators, quotient = taylor(above, 0), taylor(below, order), []  # type: ignore[var-annotated]
    inverse = denominators[0].invert(modulus)
    for j, term in enumerate(numerators):
        check_time()
        for i, known in enumerate(quotient):
            term -= known * denominators[j - i]
        quotient.append((term * inverse).rem(modulus))
    return [poly.as_expr() for poly in reversed(quotient)]


def chebyshev_terms(polynomial: Any, geometry: Geometry) -> list[Any]:
    field = Field()
    powers = [field.from_exact(tidy(c)) for c in reversed(sympy.Poly(polynomial, geometry.x).all_coeffs())]
    frame = algebra.Frame(*(field.from_exact(tidy(part)) for part in (geometry.middle, geometry.radius)))
    return [as_sympy(exact_result(c)) for c in algebra.from_monomials(powers, frame)]


def pole_formula(pole: Pole, geometry: Geometry) -> Formula:
    """The real part. For 1 / (x - p), a_k = -2 q^k w with w = 1 / sqrt((p - a)(p - b)).

    Higher powers follow by differentiation in p, under which (q^k)' = -k w q^k and w' = -(p - middle) w^3.
    """
    root, (k, offset, w) = geometry.root(pole.point), sympy.symbols("k offset w", cls=sympy.Dummy)
    amplitude, weighted = -2 * w, sympy.S.Zero
    weights = [sympy.Dummy() for _ in pole.weights]
    for j, weight in enumerate(weights, 1):
        weighted += weight * amplitude
        amplitude = sympy.expand((amplitude.diff(offset) - offset * w**3 * amplitude.diff(w) - k * w * amplitude) / j)
    # Only the first power of w needs a root.
    square = 1 / sympy.expand((pole.point - geometry.lo) * (pole.point - geometry.hi))
    values = dict(zip(weights, pole.weights, strict=True)) | {offset: pole.point - geometry.middle}
    factors: dict[tuple[int, int], Any] = {}
    for (power_of_k, power_of_w), c in sympy.Poly(weighted, k, w).terms():
        key = power_of_k, power_of_w % 2
        factors[key] = factors.get(key, 0) + c.xreplace(values) * square ** (power_of_w // 2)
    in_phase = out_of_phase = sympy.S.Zero
    for (power_of_k, has_root), factor in factors.items():
        a, b = map(neat, (factor, sympy.S.Zero) if root.imag == 0 else factor.as_real_imag())
        c, d = root.inverse_root if has_root else (1, 0)
        in_phase += neat(a * c - b * d) * k**power_of_k
        out_of_phase += neat(a * d + b * c) * k**power_of_k

    def tail(index: Any) -> Any:
        cosine, sine = root.power(index)
        return in_phase.xreplace({k: index}) * cosine - out_of_phase.xreplace({k: index}) * sine

    return Formula(tail)
