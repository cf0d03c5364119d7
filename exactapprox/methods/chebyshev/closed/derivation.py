"""From a function to the formula of its coefficients, with a record of the steps."""

from typing import Any, NamedTuple

import sympy

from ....arithmetic.clock import check_time
from ....arithmetic.errors import NoClosedForm
from ....functions.language.algebra import bounded
from .atoms import Atom
from .decomposition import PLAIN, Decomposition
from .division import over_pole
from .formula import Formula, finite, total, written_out
from .geometry import Geometry
from .rational import Pole, chebyshev_terms, partial_fractions, pole_formula
from .simplification import neat, simplified

K = sympy.Dummy("k", integer=True, nonnegative=True)
N = sympy.Dummy("n", integer=True, nonnegative=True)
_HIGHEST_FACTOR_DEGREE = 40
_LARGEST_COMPARED = 120  # operations


class Piece(NamedTuple):
    """One summand of the function, the rule that gives its series, and that series."""

    expression: Any
    rule: str
    formula: Formula


class Coefficient(NamedTuple):
    """Coefficient k, with the constant term as it is summed: `cases` has one formula in K, or two in N for k = 2N
    and k = 2N + 1. The `exceptions` are the first few values that these do not give."""

    cases: tuple[Any, ...]
    exceptions: dict[int, Any]

    def general(self, k: Any, parity: int) -> Any:
        if len(self.cases) == 1:
            return self.cases[0].xreplace({K: k})
        return self.cases[parity].xreplace({N: (k - parity) / 2})

    def at(self, k: int) -> Any:
        return self.exceptions[k] if k in self.exceptions else written_out(self.general(sympy.Integer(k), k % 2))

    @property
    def has_sums(self) -> bool:
        return any(case.has(sympy.Sum) for case in self.cases)

    def piecewise(self, k: Any, primed: bool) -> Any:
        """One expression for a symbolic k. SymPy drops the branches that its assumptions rule out."""
        exceptions = self.exceptions | ({0: 2 * self.at(0)} if primed else {})
        if primed and _is_equal(exceptions[0], written_out(self.general(sympy.S.Zero, 0))):
            del exceptions[0]
        branches = [(value, sympy.Eq(k, index)) for index, value in exceptions.items()]
        if len(self.cases) == 2:
            branches.append((self.general(k, 0), sympy.Eq(sympy.Mod(k, 2), 0)))
        return sympy.Piecewise(*branches, (self.general(k, 1), True))

    def rows(self) -> list[tuple[str, Any]]:
        """Each index, such as "0" or "2n+1", with its formula. The first row that fits an index counts."""
        labels, plain = ["k"] if len(self.cases) == 1 else ["2n", "2n+1"], {K: sympy.Symbol("k"), N: sympy.Symbol("n")}
        general = [(label, case.xreplace(plain)) for label, case in zip(labels, self.cases, strict=True)]
        return [*((str(k), value) for k, value in self.exceptions.items()), *general]

    def renamed(self, names: dict[Any, Any]) -> "Coefficient":
        exceptions = {k: value.xreplace(names) for k, value in self.exceptions.items()}
        return Coefficient(tuple(case.xreplace(names) for case in self.cases), exceptions)


def pieces_of(f: Any, geometry: Geometry) -> list[Piece]:
    """The function is bounded, so the principal parts of its summands at points of the interval cancel."""
    pieces = []
    for atom, factor in Decomposition(geometry).parts(f).items():
        whole, poles = partial_fractions(factor, geometry)
        if whole != 0:
            pieces += _with_polynomial(atom, whole, geometry)
        pieces += [_with_pole(atom, p, geometry) for p in poles if atom != PLAIN or not geometry.holds(p.point)]
    return pieces


def _with_polynomial(atom: Atom, polynomial: Any, geometry: Geometry) -> list[Piece]:
    terms = chebyshev_terms(polynomial, geometry)
    if atom == PLAIN:
        return [Piece(polynomial, "a change of basis", finite(terms))]
    if len(terms) > _HIGHEST_FACTOR_DEGREE:
        raise NoClosedForm(f"a polynomial factor may have a degree below {_HIGHEST_FACTOR_DEGREE}")
    rule = atom.rule() + (", then 2 T_j T_k = T_(k+j) + T_|k-j|" if len(terms) > 1 else "")
    return [Piece(polynomial * atom.expression(geometry), rule, atom.formula(geometry).times(terms))]


def _with_pole(atom: Atom, pole: Pole, geometry: Geometry) -> Piece:
    fractions = sympy.Add(*(neat(w) / (geometry.x - pole.point) ** j for j, w in enumerate(pole.weights, 1)))
    if atom != PLAIN:
        rest = ", less its pole" if geometry.holds(pole.point) else ""
        rule = f"{atom.rule()}, then division by the recurrence of the T_k{rest}"
        return Piece(fractions * atom.expression(geometry), rule, over_pole(atom, pole, geometry))
    root = geometry.root(pole.point)
    ratio = (root.side * root.ratio * sympy.exp(-sympy.I * root.turn * root.angle)).xreplace(geometry.values)
    rule = f"the geometric series of a pole, with q = {ratio}" + ("" if root.imag == 0 else " (the real part)")
    return Piece(fractions, rule, pole_formula(pole, geometry))


def coefficient_of(formula: Formula, geometry: Geometry) -> Coefficient:
    general = Coefficient(_cases(formula, geometry), {})
    for k in range(max(formula.start, 1)):
        check_time()
        value = neat((formula.at(k) / (1 if k else 2)).xreplace(geometry.values))
        if not _is_equal(value, general.at(k)):
            general.exceptions[k] = value
    return general


def _cases(formula: Formula, geometry: Geometry) -> tuple[Any, ...]:
    """Even and odd k apart, if that is shorter or shows that one of them has no terms."""
    raw = formula.tail(K)
    if not raw.has(sympy.sin(sympy.pi * K / 2), sympy.cos(sympy.pi * K / 2), sympy.S.NegativeOne**K, sympy.Sum):
        is_periodic = any(node.has(sympy.pi) for node in raw.atoms(sympy.sin, sympy.cos))
        if not is_periodic and not any(power.base == -1 for power in raw.atoms(sympy.Pow)):
            return (simplified(raw, K, K, geometry.values),)
    whole = simplified(raw, K, K, geometry.values)
    apart = tuple(simplified(formula.tail(index), index, N, geometry.values) for index in (2 * N, 2 * N + 1))
    has_quarter_turns = whole.has(sympy.sin(sympy.pi * K / 2), sympy.cos(sympy.pi * K / 2))
    is_better = 0 in apart or has_quarter_turns or sympy.count_ops(apart) < sympy.count_ops(whole)
    return apart if is_better and whole != 0 else (whole,)


def _is_equal(a: Any, b: Any) -> bool:
    """If this misses an identity, the result only lists one more exception."""
    if b.has(sympy.nan, sympy.zoo):
        return False
    gap = a - b
    return bounded(lambda: sympy.count_ops(gap) <= _LARGEST_COMPARED and sympy.expand(gap) == 0, False)


def all_together(pieces: list[Piece], geometry: Geometry) -> Coefficient:
    return coefficient_of(total([piece.formula for piece in pieces]), geometry)
