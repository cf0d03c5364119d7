"""Formulas in several symbols, such as 1/(a - x), read by the same whitelist parser into SymPy."""

from collections.abc import Mapping
from typing import Any

import sympy

from ...arithmetic.errors import InvalidInput, LimitExceeded
from ..analysis.constants import is_fit_for_algebra
from ..catalog.definitions import lower
from ..tree import Expr, X, fold, postorder, substitute
from .algebra import bounded
from .parser import Parser, room_to_recurse, suggestion
from .sympy_bridge import builder_for, to_sympy
from .tokens import Token


class _SymbolParser(Parser):
    def _use_variable(self, token: Token) -> Expr:
        name = token.text
        if self._next.kind == "(" and len(name) > 1 and "_" not in name:
            raise self._mistake(f"unknown function {name!r:.40}{suggestion(name)}", token)
        return Expr("symbol", data=name)


def parse_symbols(text: str, meanings: Mapping[str, Any] | None = None) -> Any:
    """The formula as a SymPy expression. A name that has no entry in `meanings` becomes a plain symbol."""
    with room_to_recurse():
        tree = _SymbolParser(text, False).whole().tree

    def convert(node: Expr, args: list[Any]) -> Any:
        if node.op == "symbol":
            return (meanings or {}).get(node.data, sympy.Symbol(node.data))
        return to_sympy(node) if node.is_number else builder_for(node.op)(*args)

    in_one_variable = substitute(tree, {node: X for node in postorder(tree) if node.op == "symbol"})
    expression = bounded(lambda: fold(tree, convert), None) if is_fit_for_algebra(lower(in_one_variable)) else None
    if expression is None:
        raise LimitExceeded("the formula, or a power in it, is too large for symbolic work")
    return checked_finite(expression)


def checked_finite(expression: Any) -> Any:
    """The expression, with each Float as the rational that it is."""
    if expression.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise InvalidInput("the formula divides by zero, or is otherwise not finite")
    return expression.xreplace({number: sympy.Rational(number) for number in expression.atoms(sympy.Float)})
