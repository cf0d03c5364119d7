"""A sequence of primed Chebyshev coefficients a_k, as a few first values and a formula for the rest."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import sympy

ZERO = sympy.S.Zero


class Formula(NamedTuple):
    """`head(k)` is a_k for a whole number k < start. `tail(k)` is a_k from there on, for any SymPy integer k."""

    tail: Callable[[Any], Any]
    start: int = 0
    head: Callable[[int], Any] = lambda _: ZERO

    def at(self, k: int) -> Any:
        return self.head(abs(k)) if abs(k) < self.start else written_out(self.tail(sympy.Integer(abs(k))))

    def scaled(self, factor: Any) -> Formula:
        return Formula(lambda k: factor * self.tail(k), self.start, lambda k: factor * self.head(k))

    def times(self, terms: Sequence[Any]) -> Formula:
        """The product with a sum of T_j, by 2 T_j T_k = T_(k+j) + T_|k-j|."""
        used = [(j, c) for j, c in enumerate(terms) if c != 0]
        value = cache(self.at)

        def mixed(term: Callable[[Any], Any]) -> Callable[[Any], Any]:
            return lambda k: sympy.Add(*(c * (term(k - j) + term(k + j)) / 2 for j, c in used))

        return Formula(mixed(self.tail), self.start + len(terms) - 1, mixed(value))


def finite(terms: Sequence[Any]) -> Formula:
    """That of a sum of T_j."""
    return Formula(lambda _: ZERO, len(terms), lambda k: terms[k] if k else 2 * terms[0])


def with_first(first: Any, tail: Callable[[Any], Any]) -> Formula:
    return Formula(tail, 1, lambda _: first)


def total(formulas: Sequence[Formula]) -> Formula:
    return Formula(
        lambda k: sympy.Add(*(formula.tail(k) for formula in formulas)),
        max((formula.start for formula in formulas), default=0),
        lambda k: sympy.Add(*(formula.at(k) for formula in formulas)),
    )


def written_out(expression: Any) -> Any:
    """The expression with each Sum between whole numbers replaced by its terms; NaN for one that runs backwards."""
    replacements = {}
    for node in expression.atoms(sympy.Sum):
        j, first, last = node.limits[-1]
        if last.is_Integer:
            summand = sympy.Sum(node.function, *node.limits[:-1]) if node.limits[1:] else node.function
            terms = [written_out(summand.xreplace({j: sympy.Integer(i)})) for i in range(first, last + 1)]
            replacements[node] = sympy.Add(*terms) if last >= first - 1 else sympy.nan
    return expression.xreplace(replacements)
