"""The exact maximum and minimum of a formula, with the points at which it takes them."""

from typing import Any, NamedTuple

import sympy
from flint import arb

from ...arithmetic.balls import to_rational
from ...arithmetic.errors import InvalidInput, NoClosedForm
from ...arithmetic.exact import as_sympy
from ...arithmetic.precision import working_precision
from ...functions.analysis.constants import exact_sign, is_fit_for_algebra, is_zero
from ...functions.analysis.segments import segments
from ...functions.catalog.definitions import lower
from ...functions.inputs import read_number
from ...functions.language.algebra import bounded, vanishes
from ...functions.language.sympy_bridge import from_sympy, to_sympy
from ...functions.program import ball_of
from ...functions.search.branches import FormulaBranch
from ...functions.search.pieces import Piece
from ...functions.tree import NOUGHT, UNITY, Expr, X, number, postorder, substitute
from ..chebyshev.series.subject import limit_at

_X = sympy.Symbol("x", real=True)
_MOST_CANDIDATES = 400


class Candidate(NamedTuple):
    point: Expr
    value: Expr


def formula_of(tree: Expr) -> Any:
    """A lowered tree as a SymPy expression in a real x."""
    opaque: dict[Expr, Any] = {}
    formula = bounded(lambda: to_sympy(tree, _X, opaque), None) if is_fit_for_algebra(tree) else None
    if formula is None or opaque:
        raise NoClosedForm("the function is too large for symbolic work")
    return formula


def candidates(pieces: list[Piece], slope: Expr) -> list[Candidate]:
    """From left to right, every point at which f - slope x can have an extremum, and its value there.

    The zeros of the derivative are isolated with proof, so that none is missed.
    """
    found: list[Candidate] = []
    for piece in (piece for piece in pieces if not piece.is_point):
        assert isinstance(piece.target, FormulaBranch)
        tree, (lo, hi) = piece.target.tree, piece.ends
        found += [] if found else [Candidate(lo, limit_at(piece, 0) - slope * lo)]
        derivative = bounded(lambda tree=tree: formula_of(tree).diff(_X), None)  # type: ignore[misc]
        if derivative is None:
            raise NoClosedForm("the function is too large for symbolic work")
        gap = lower(from_sympy(derivative)[0]) - slope
        for part in [] if gap.is_constant else segments(UNITY / gap, lo, hi):
            if part.hi is not hi:
                found.append(Candidate(part.hi, substitute(tree, {X: part.hi}) - slope * part.hi))
            if len(found) > _MOST_CANDIDATES:
                raise NoClosedForm("the function has too many extrema")
        found.append(Candidate(hi, limit_at(piece, 1) - slope * hi))
    return found


def solved(candidate: Candidate) -> Candidate:
    """The candidate with a closed form, if SymPy has one, for each zero that is known only by an enclosure."""
    roots = {node for node in postorder(Expr("tuple", *candidate)) if node.op == "root"}
    forms = {root: form for root in roots if (form := _closed_form(root)) is not None}
    return Candidate(*(substitute(part, forms) for part in candidate))


def _closed_form(root: Expr) -> Expr | None:
    """The guard has one zero between the two bounds, so a number there at which it vanishes is that zero."""
    guard, (lo, hi) = root.data[0], (number(to_rational(arb(end))) for end in root.data[1:])
    guesses: list[Any] = bounded(lambda: _solutions(formula_of(guard), as_sympy(lo.data), as_sympy(hi.data)), [])
    for guess in guesses:
        try:
            point = read_number(guess, "a point")
        except InvalidInput:
            continue
        if exact_sign(point - lo) >= 0 and exact_sign(hi - point) >= 0 and _is_zero_of(guard, point, guess):
            return point
    return None


def _is_zero_of(guard: Expr, point: Expr, guess: Any) -> bool:
    """SymPy does not use the definition of Lambert's function, exp(W(z)) = z / W(z), by itself."""

    def by_definition() -> bool:
        names = {w: sympy.Dummy() for w in guess.atoms(sympy.LambertW)}
        value = sympy.expand(formula_of(guard).subs(_X, guess.xreplace(names)))
        return vanishes(value.subs({sympy.exp(name): w.args[0] / name for w, name in names.items()}))

    return (guess.has(sympy.LambertW) and bounded(by_definition, False)) or is_zero(substitute(guard, {X: point}))


def _solutions(equation: Any, lo: Any, hi: Any) -> list[Any]:
    """SymPy solves within one period, so each solution is also moved by periods to the place."""
    found = list(sympy.solve(equation, _X, check=False, simplify=False))
    period = sympy.periodicity(equation, _X) if equation.has(sympy.sin, sympy.cos) else None
    real = [x for x in found if x.is_number and not x.has(sympy.I)]
    if not period:
        return real
    return [x + period * sympy.floor(((lo + hi) / 2 - x).evalf(30) / period.evalf(30) + 0.5) for x in real]


def extremes(found: list[Candidate]) -> tuple[list[Candidate], list[int]]:
    """The candidates at which the maximum or the minimum is taken, and for each 1 or -1."""
    found = [solved(candidate) if _may_be_extreme(candidate, found) else candidate for candidate in found]
    top = bottom = found[0].value
    for candidate in found:
        top = candidate.value if exact_sign(candidate.value - top) > 0 else top
        bottom = candidate.value if exact_sign(candidate.value - bottom) < 0 else bottom
    signs = [int(exact_sign(c.value - top) == 0) - int(exact_sign(c.value - bottom) == 0) for c in found]
    return [c for c, sign in zip(found, signs, strict=True) if sign], [sign for sign in signs if sign]


def _may_be_extreme(candidate: Candidate, others: list[Candidate]) -> bool:
    with working_precision(256):
        value, values = ball_of(candidate.value), [ball_of(other.value) for other in others]
        return not (any(other > value for other in values) and any(other < value for other in values))


def exactly(constant: Expr) -> Any:
    """The constant in SymPy's terms. A zero of a rational function that has no radicals is a CRootOf."""

    def convert() -> Any:
        opaque: dict[Expr, Any] = {}
        value = to_sympy(NOUGHT if is_zero(constant) else constant, opaque=opaque)
        roots = {name: _algebraic(node) for node, name in opaque.items()}
        return None if None in roots.values() else value.xreplace(roots)

    if (found := bounded(convert, None)) is None:
        raise NoClosedForm("a point at which the error is largest has no closed form")
    return found


def _algebraic(root: Expr) -> Any:
    guard = formula_of(root.data[0]) if root.op == "root" else None
    if guard is None or not guard.is_rational_function(_X):
        return None
    poly = sympy.Poly(sympy.numer(sympy.cancel(guard)), _X).sqf_part()
    if not (poly.domain.is_ZZ or poly.domain.is_QQ):
        return None
    lo, hi = (as_sympy(to_rational(arb(end))) for end in root.data[1:])
    return sympy.CRootOf(poly, poly.count_roots(sup=lo)) if poly.count_roots(lo, hi) == 1 else None
