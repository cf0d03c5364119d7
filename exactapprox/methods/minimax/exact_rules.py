"""The theorems that give a best polynomial exactly. Each shows an error that alternates at n + 2 points."""

from itertools import pairwise
from typing import Any, NamedTuple

import sympy
from flint import arb, fmpq, fmpq_poly, fmpz_poly

from ...arithmetic.clock import check_time
from ...arithmetic.errors import NoClosedForm
from ...arithmetic.exact import as_sympy
from ...arithmetic.precision import NeedsPrecision, with_enough_precision
from ...functions.analysis.constants import exact_sign
from ...functions.exact_values import exact_value, tidy
from ...functions.inputs import Interval, read_number
from ...functions.language.algebra import bounded
from ...functions.modes import Field, exact_result
from ...functions.program import ball_of
from ...functions.search.branches import FormulaBranch
from ...functions.search.pieces import Piece
from ...functions.tree import NOUGHT, Expr
from ..chebyshev import algebra
from ..chebyshev.polynomials import exact_points
from ..chebyshev.series.subject import limit_at
from ..chebyshev.terms import Place
from .exact_extrema import candidates, exactly, extremes, formula_of
from .problem import Subject

_X = sympy.Symbol("x")
_HIGHEST_DEGREE_AT_A_POLE = 100
_LARGEST_SIMPLIFIED = 30  # operations


class Best(NamedTuple):
    powers: list[Any]
    error: Any
    points: list[Any] | None  # None where they have no closed form


def best_of(subject: Subject, degree: int) -> Best | None:
    interval = subject.statement.interval
    if subject.polynomial is not None and (best := _one_degree_more(subject.polynomial, interval, degree)):
        return best
    return _single_pole(subject, degree) or _line(subject.plain_pieces, degree)


def _one_degree_more(coefficients: list[Expr], interval: Interval, degree: int) -> Best | None:
    """The error is the last Chebyshev term, as long as that is above the degree and the only one that is."""
    field, place = Field(), Place(interval)
    frame = place.frame(field)
    terms = algebra.from_monomials([field.from_exact(exact_value(c)) for c in coefficients], frame)
    above = [k for k in range(degree + 1, len(terms)) if terms[k]]
    if len(above) != 1:
        return None
    turns = [fmpq(j, above[0]) for j in range(degree + 1, -1, -1)]
    powers = algebra.to_monomials(terms[: degree + 1], frame)
    return Best([exact_result(c) for c in powers], _size(terms[above[0]]), exact_points(place, turns))


def _size(number: Any) -> Any:
    value = as_sympy(exact_result(number))
    return tidy(value * exact_sign(read_number(value, "the error")))


def _line(pieces: list[Piece], degree: int) -> Best | None:
    """The line midway between the extremes of f - slope x is best if these alternate often enough.

    That always holds at degree 0, and with the slope of the chord at degree 1 for a convex or concave f.
    """
    first, last = (next(p for p in side if not p.is_point) for side in (pieces, pieces[::-1]))
    chord = (limit_at(last, 1) - limit_at(first, 0)) / (last.ends[1] - first.ends[0])
    slopes = [NOUGHT] if not degree or not exact_sign(chord) else [chord, NOUGHT]
    for slope in slopes:
        tops, signs = extremes(candidates(pieces, slope))
        turning = [top for i, top in enumerate(tops) if not i or signs[i] != signs[i - 1]]
        if len(turning) >= degree + 2:
            a, b = (exactly(top.value) for top in turning[:2])
            error = _short((a - b) / 2 * signs[0])
            return Best(
                [_short((a + b) / 2), exactly(slope)], error, [exactly(t.point) for t in turning[-degree - 2 :]]
            )
    return None


def _short(value: Any) -> Any:
    if value.has(sympy.CRootOf) or sympy.count_ops(value) > _LARGEST_SIMPLIFIED:
        return value
    simple = bounded(lambda: sympy.simplify(value), value)
    return tidy(min(value, simple, key=sympy.count_ops))


def _single_pole(subject: Subject, degree: int) -> Best | None:
    """Chebyshev's theorem. With z = (q + 1/q) / 2 and s = z - q, 1 / (z - t) is (2 / s)(1/2 + q T_1 + q^2 T_2 + ...).

    Its best polynomial is that sum up to T_n, with the last term divided by 1 - q^2, and the error is |q|^n / s^2.
    """
    found = _as_single_pole(subject, degree)
    if found is None:
        return None
    if degree > _HIGHEST_DEGREE_AT_A_POLE:
        raise NoClosedForm(f"the closed form at a pole is written out up to degree {_HIGHEST_DEGREE_AT_A_POLE}")
    field, place = Field(), Place(subject.statement.interval)
    whole, (residue, pole), frame = found[0], (field.from_exact(tidy(c)) for c in found[1:]), place.frame(field)
    z = frame.local(pole)
    side = exact_sign(read_number(as_sympy(exact_result(z)), "the pole"))
    s = field.from_exact(tidy(side * sympy.sqrt(as_sympy(exact_result(z * z - 1)))))
    q, factor = z - s, -residue / frame.radius
    inverse = s / (z * z - 1)  # 1 / s, with no root below the line
    terms = [2 * factor * q**k * inverse for k in range(degree + 1)]
    terms[-1] = terms[-1] * (z + s) * inverse / 2
    terms[0] = terms[0] - factor * inverse
    powers = algebra.added(algebra.to_monomials(terms, frame), [field.from_exact(tidy(c)) for c in whole])
    points = _points_at_pole(as_sympy(exact_result(z)), as_sympy(exact_result(q)), degree, frame)
    return Best([exact_result(c) for c in powers], _size(factor * q**degree / (z * z - 1)), points)


def _as_single_pole(subject: Subject, degree: int) -> tuple[list[Any], Any, Any] | None:
    """(powers, residue, pole), where f is a polynomial of at most this degree plus residue / (x - pole)."""
    trees = {p.target.tree for p in subject.plain_pieces if not p.is_point and isinstance(p.target, FormulaBranch)}
    if len(trees) != 1:
        return None
    f = formula_of(trees.pop())

    def split() -> tuple[list[Any], Any, Any] | None:
        if not f.free_symbols or not f.is_rational_function(x := next(iter(f.free_symbols))):
            return None
        top, bottom = (sympy.Poly(side, x, field=True) for side in sympy.fraction(sympy.cancel(f)))
        if bottom.degree() != 1 or top.degree() > degree + 1:
            return None
        whole, rest = top.div(bottom)
        return whole.all_coeffs()[::-1], rest.LC() / bottom.LC(), -bottom.TC() / bottom.LC()

    return bounded(split, None)


def _points_at_pole(z: Any, q: Any, degree: int, frame: algebra.Frame) -> list[Any] | None:
    """The error peaks at the ends, and at the n zeros of (zt - 1) U_(n-1)(t) + (z - q) T_n(t)."""
    middle, radius = (as_sympy(exact_result(part)) for part in frame)
    if degree <= 2:
        inner = [tidy(middle + radius * t) for t in ([], [q], [(q - 1) / 2, (q + 1) / 2])[degree]]
    elif (norm := _norm(z, degree, middle, radius)) is not None and norm.degree() <= 2 * _HIGHEST_DEGREE_AT_A_POLE:
        inner = _algebraic_points(norm, degree, [read_number(part, "a constant") for part in (z, q, middle, radius)])
    else:
        return None
    return [tidy(middle - radius), *inner, tidy(middle + radius)]


def _norm(z: Any, degree: int, middle: Any, radius: Any) -> fmpz_poly | None:
    """With that polynomial as A + sB, a multiple of A^2 - s^2 B^2 in x with whole coefficients, if one is found."""
    u, v = fmpz_poly.chebyshev_u(degree - 1), fmpz_poly.chebyshev_t(degree)
    if all(part.is_Rational for part in (z, middle, radius)):
        pole, t = tidy(z), fmpq_poly([tidy(-middle / radius), tidy(1 / radius)])
        a, b = (pole * t - 1) * fmpq_poly(u)(t), fmpq_poly(v)(t)
        return fmpq_poly(a * a - (pole * pole - 1) * b * b).numer()

    def over_conjugates() -> fmpz_poly:
        (pole, t), _ = sympy.parallel_poly_from_expr([z, (_X - middle) / radius], _X, extension=True)
        first, b = (_as_poly(part).set_domain(t.domain).compose(t) for part in (u, v))
        square = ((pole * t - 1) * first) ** 2 - (pole * pole - 1) * b * b
        rational = square.norm() if square.domain.is_AlgebraicField else square
        return fmpq_poly([tidy(c) for c in reversed(rational.all_coeffs())]).numer()

    return bounded(over_conjugates, None) if all(part.is_algebraic for part in (z, middle, radius)) else None


def _as_poly(poly: fmpz_poly) -> Any:
    return sympy.Poly([int(c) for c in reversed(poly.coeffs())], _X)


def _algebraic_points(norm: fmpz_poly, degree: int, constants: list[Expr]) -> list[Any]:
    """The n zeros are among the real roots of the norm, so they are found once balls rule out all but n of these."""
    factors: list[Any] = [factor for factor, _ in norm.factor()[1]]

    def may_be_zero(x: arb) -> bool:
        z, q, middle, radius = map(ball_of, constants)
        t = (x - middle) / radius
        return not (abs(t) > 1 or abs((z * t - 1) * t.chebyshev_u(degree - 1) + (z - q) * t.chebyshev_t(degree)) > 0)

    def select() -> list[tuple[arb, fmpz_poly, int]]:
        found = []
        for factor in factors:
            check_time()
            reals = sorted((root.real for root, _ in factor.complex_roots() if root.imag.is_zero()), key=arb.mid)
            found += [(x, factor, i) for i, x in enumerate(reals) if may_be_zero(x)]
        found.sort(key=lambda root: root[0].mid())
        if len(found) != degree or not all(a[0] < b[0] for a, b in pairwise(found)):
            raise NeedsPrecision("the points at which the error is largest cannot be told apart")
        return found

    roots = with_enough_precision(select, 64 + 6 * degree)
    return [sympy.CRootOf(_as_poly(factor), i, radicals=True) for _, factor, i in roots]
