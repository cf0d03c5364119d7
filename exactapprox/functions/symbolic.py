"""Exact arithmetic beyond the rationals: quotients of FLINT polynomials in atoms such as h, e and sqrt(2).

SymPy's own arithmetic swells, or spends its time cancelling. Here every step cancels, and square roots are reduced.
Other relations among atoms stay unseen, which is harmless until a number must be told from 0: that is done by value.
"""

from __future__ import annotations

from functools import reduce
from operator import mul
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx, fmpz

from ..arithmetic.clock import check_time
from ..arithmetic.errors import InvalidInput, NoClosedForm
from ..arithmetic.exact import as_sympy
from .analysis.constants import exact_sign
from .inputs import read_number
from .language.algebra import bounded, vanishes

MAX_ATOMS = 400
MAX_TERMS = 2_000
MAX_LENGTH = 6_000  # characters, about, of one result
_TOO_LARGE = "the exact answer is too large to be of use; ask for digits instead"


class Atoms:
    """The atoms met so far. The newest comes first in the order of terms, so that division reduces its square."""

    def __init__(self) -> None:
        self.expressions: list[Any] = []
        self.context: Any = fmpq_mpoly_ctx.get((), "lex")
        self._lengths: list[Any] = []
        self.radicands: dict[int, Any] = {}
        self._known: dict[Any, Symbolic] = {}

    def element(self, value: Any) -> Any:
        """A SymPy expression as an fmpq or a Symbolic."""
        if value.is_Float:
            value = sympy.Rational(value)
        if value.is_Rational:
            return fmpq(int(value.p), int(value.q))
        if value.is_Add or value.is_Mul:
            parts = [self.element(arg) for arg in value.args]
            return sum(parts) if value.is_Add else reduce(mul, parts)
        base, exponent = value.as_base_exp()
        if exponent.is_Rational and exponent != 1 and exponent.q <= 2 and abs(exponent.p) <= MAX_TERMS:
            return (self.element(base) if exponent.q == 1 else self._root(base)) ** int(exponent.p)
        return self._atom(value)

    def _root(self, base: Any) -> Any:
        if base.is_Integer and 1 < base < 1 << 40 and not fmpz(int(base)).is_prime():
            factors = fmpz(int(base)).factor()
            return reduce(mul, (self._root(sympy.Integer(int(p))) ** int(k) for p, k in factors))
        radicand = self.element(base)
        top, bottom = self.parts(radicand)
        return self._atom(sympy.sqrt(base, evaluate=False), top if bottom.is_one() else None)

    def _atom(self, expression: Any, radicand: Any = None) -> Symbolic:
        if expression not in self._known:
            index = len(self.expressions)
            if index >= MAX_ATOMS:
                raise NoClosedForm(_TOO_LARGE)
            self.expressions.append(expression.doit(deep=False) if expression.is_Pow else expression)
            self._lengths.append(len(str(expression)))
            self.context = fmpq_mpoly_ctx.get(tuple(f"a{k}" for k in range(index, -1, -1)), "lex")
            if radicand is not None:
                self.radicands[index] = radicand
            self._known[expression] = Symbolic(self, self.context.gen(0), self.context.constant(1))
        return self._known[expression]

    def _current(self, poly: Any) -> Any:
        if poly.context() is self.context:
            return poly
        return (
            self.context.constant(poly.coeffs()[0] if poly else 0)
            if poly.is_constant()
            else poly.project_to_context(self.context)
        )

    def parts(self, number: Any) -> tuple[Any, Any]:
        if isinstance(number, Symbolic):
            return self._current(number.top), self._current(number.bottom)
        return self.context.constant(number), self.context.constant(1)

    def quotient(self, top: Any, bottom: Any) -> Any:
        check_time()
        top, bottom = self._without_roots_below(self._reduced(top), self._reduced(bottom))
        if not bottom:
            raise ZeroDivisionError
        common = bottom if bottom.is_constant() else top.gcd(bottom) * bottom.leading_coefficient()
        top, bottom = top / common, bottom / common
        if top.is_constant() and bottom.is_constant():
            return top.coeffs()[0] if top else fmpq(0)
        if len(top) + len(bottom) > MAX_TERMS:
            raise NoClosedForm(_TOO_LARGE)
        return Symbolic(self, top, bottom)

    def _place(self, index: int) -> int:
        return len(self.expressions) - 1 - index

    def _reduced(self, poly: Any) -> Any:
        for index in reversed(self.radicands):
            if poly.degrees()[self._place(index)] > 1:
                poly = poly % (self.context.gen(self._place(index)) ** 2 - self._current(self.radicands[index]))
        return poly

    def _without_roots_below(self, top: Any, bottom: Any) -> tuple[Any, Any]:
        """Multiply by conjugates, if that leads to a rational denominator other than 0."""
        used = [self._place(place) for place, degree in enumerate(bottom.degrees()) if degree > 0]
        if not used or not all(index in self.radicands for index in used) or len(used) > 6:
            return top, bottom
        above, below = top, bottom
        for place in map(self._place, reversed(self.radicands)):
            if below.degrees()[place] > 0:
                conjugate = 2 * below.subs({place: 0}) - below
                above, below = self._reduced(above * conjugate), self._reduced(below * conjugate)
        return (above, below) if below and below.is_constant() else (top, bottom)

    def expression(self, poly: Any) -> Any:
        atoms, lengths = (known[: poly.context().nvars()][::-1] for known in (self.expressions, self._lengths))
        if sum(length for powers in poly.monoms() for length, k in zip(lengths, powers, strict=True) if k) > MAX_LENGTH:
            raise NoClosedForm(_TOO_LARGE)
        terms = (
            sympy.Mul(as_sympy(c), *(atom ** int(k) for atom, k in zip(atoms, powers, strict=True) if k))
            for powers, c in poly.terms()
        )
        return sympy.Add(*terms)


class Symbolic:
    """top / bottom, in lowest terms. A rational result is an fmpq instead. Symbols count as generic numbers."""

    __slots__ = ("atoms", "bottom", "top")

    def __init__(self, atoms: Atoms, top: Any, bottom: Any) -> None:
        self.atoms, self.top, self.bottom = atoms, top, bottom

    def __add__(self, other: Any) -> Any:
        (a, b), (c, d) = self.atoms.parts(self), self.atoms.parts(other)
        return self.atoms.quotient(a + c, b) if b == d else self.atoms.quotient(a * d + c * b, b * d)

    def __mul__(self, other: Any) -> Any:
        (a, b), (c, d) = self.atoms.parts(self), self.atoms.parts(other)
        return self.atoms.quotient(a * c, b * d)

    def __truediv__(self, other: Any) -> Any:
        (a, b), (c, d) = self.atoms.parts(self), self.atoms.parts(other)
        return self.atoms.quotient(a * d, b * c)

    def __rtruediv__(self, other: Any) -> Any:
        (a, b), (c, d) = self.atoms.parts(other), self.atoms.parts(self)
        return self.atoms.quotient(a * d, b * c)

    def __neg__(self) -> Symbolic:
        return Symbolic(self.atoms, -self.top, self.bottom)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __pow__(self, exponent: int) -> Any:
        power = reduce(mul, [self] * abs(exponent), fmpq(1))
        return power if exponent >= 0 else 1 / power

    __radd__, __rmul__ = __add__, __mul__

    def __bool__(self) -> bool:
        top = self.atoms.expression(self.top)
        if not top.free_symbols:
            return bool(exact_sign(read_number(top, "a number in the problem")))
        return all(atom.is_Symbol for atom in self.atoms.expressions) or not bounded(lambda: vanishes(top), False)

    def sign(self) -> int:
        return symbolic_sign(self.to_sympy())

    def to_sympy(self) -> Any:
        top, bottom = self.atoms.expression(self.top), self.atoms.expression(self.bottom)
        return top if bottom == 1 else top / bottom


def symbolic_sign(value: Any) -> int:
    """The sign of an expression, in which a symbol of unknown sign, such as a spacing h, counts as positive."""
    if not value.free_symbols:
        return exact_sign(read_number(value, "a number in the problem"))
    value = value.xreplace({s: sympy.Dummy(positive=True) for s in value.free_symbols if s.is_positive is None})
    answer = bounded(lambda: sympy.sign(sympy.factor(value)), None)
    if answer not in (-1, 0, 1):
        raise InvalidInput("the order of two numbers depends on the values of their symbols; give numbers instead")
    return int(answer)
