"""Formulas that are polynomials in disguise, such as cos(3 acos x) or sin(x)^2 + cos(x)^2 - 1."""

from typing import Any

from ...arithmetic.balls import point_between, sign_of
from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import working_precision
from ..catalog.definitions import lower
from ..language.algebra import bounded, vanishes
from ..program import ball_of, compiled
from ..tree import Expr, literal_bits
from .constants import is_fit_for_algebra, is_zero, resolution_bits
from .polynomials import polynomial_coefficients


def hidden_polynomial(tree: Expr, lo: Expr, hi: Expr, degree: int) -> list[Expr] | None:
    """Its coefficients, if algebra shows the tree to be a polynomial of this degree or less; -1 stands for 0."""
    if not _looks_like_polynomial(tree, lo, hi, degree) or not is_fit_for_algebra(tree):
        return None
    coefficients = polynomial_coefficients(tree) if degree < 0 else None
    coefficients = bounded(lambda: _by_algebra(tree), None) if coefficients is None else coefficients
    if coefficients is None or not all(map(is_zero, coefficients[degree + 1 :])):
        return None
    return coefficients[: degree + 1]


def _looks_like_polynomial(tree: Expr, lo: Expr, hi: Expr, degree: int) -> bool:
    for extra in (0, 1024 + 8 * degree + 2 * literal_bits(tree)):
        with working_precision(96 + 2 * degree + resolution_bits(lo, hi) + extra):
            series = compiled(tree).series(point_between(ball_of(lo), ball_of(hi), 0.43), degree + 3)
            if sign_of(series[degree + 1]) or sign_of(series[degree + 2]):
                return False
    return True


def _by_algebra(tree: Expr) -> list[Expr] | None:
    import sympy

    from ..language.sympy_bridge import from_sympy, to_sympy

    x, opaque = sympy.Dummy(real=True), dict[Expr, Any]()
    expression = to_sympy(tree, x, opaque)
    if opaque:
        return None
    for simplify in (lambda e: sympy.cancel(sympy.expand(e, trig=True)), sympy.simplify):
        if (simpler := simplify(expression)).is_polynomial(x) and not simpler.has(sympy.Piecewise):
            try:
                return polynomial_coefficients(lower(from_sympy(simpler)[0]))
            except InvalidInput:
                return None
    return [] if vanishes(expression) else None
