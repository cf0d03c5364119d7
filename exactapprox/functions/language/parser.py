"""The parser of formulas. It knows a fixed list of names, and never evaluates text as Python."""

import difflib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.limits import MAX_NESTING
from ...arithmetic.precision import LOCK
from ..catalog.definitions import COMPARISONS
from ..tree import Expr, X, number
from .names import CONSTANTS, FUNCTIONS, NOT_FINITE, apply, check_is_value
from .tokens import Token, mistake, read_number, tokenize

_FRAMES_PER_LEVEL = 12
_CLOSING = {"(": ")", "[": "]"}


class Parsed(NamedTuple):
    tree: Expr
    variable: str | None


def parse(text: str, *, constant: bool = False) -> Parsed:
    """Read a formula in one variable of any name, or with `constant` in none."""
    with room_to_recurse():
        return Parser(text, constant).whole()


@contextmanager
def room_to_recurse() -> Iterator[None]:
    """Let Python go as deep as the limit on nesting needs."""
    with LOCK:
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(limit + _FRAMES_PER_LEVEL * MAX_NESTING)
        try:
            yield
        finally:
            sys.setrecursionlimit(limit)


class Parser:
    def __init__(self, text: str, constant: bool) -> None:
        self._text, self._constant = text, constant
        self._tokens, self._index = tokenize(text), 0
        self._variable: str | None = None
        self._depth = 0
        self._inside_bars = False

    def whole(self) -> Parsed:
        if self._next.kind == "end":
            raise InvalidInput("the expression is empty")
        tree = self._value(self._sum)
        if self._next.kind != "end":
            raise self._mistake(f"unexpected {self._next.text!r:.30}")
        return Parsed(tree, self._variable)

    @property
    def _next(self) -> Token:
        return self._tokens[self._index]

    def _take(self, *kinds: str) -> Token | None:
        token = self._tokens[self._index]
        if token.kind not in kinds:
            return None
        self._index += 1
        return token

    def _mistake(self, message: str, token: Token | None = None) -> InvalidInput:
        return mistake(self._text, (token or self._next).position, message)

    def _checked(self, token: Token, build: Callable[[], Expr]) -> Expr:
        try:
            return build()
        except InvalidInput as error:
            raise self._mistake(str(error), token) from None

    def _as_value(self, node: Expr, token: Token | None = None) -> Expr:
        return self._checked(token or self._next, lambda: check_is_value(node))

    def _value(self, rule: Callable[[], Expr]) -> Expr:
        start = self._next
        return self._as_value(rule(), start)

    def _comparison(self) -> Expr:
        left, links = self._sum(), []
        while sign := self._take(*COMPARISONS):
            right = self._value(self._sum)
            links.append(Expr(sign.kind, self._as_value(left, sign), right))
            left = right
        return left if not links else links[0] if len(links) == 1 else Expr("And", *links)

    def _sum(self) -> Expr:
        total = self._product()
        while sign := self._take("+", "-"):
            total, term = self._as_value(total, sign), self._value(self._product)
            total = total + term if sign.kind == "+" else total - term
        return total

    def _product(self) -> Expr:
        product = self._signed()
        while (sign := self._take("*", "/")) or self._factor_follows():
            product, factor = self._as_value(product, sign), self._value(self._signed)
            product = product / factor if sign and sign.kind == "/" else product * factor
        return product

    def _factor_follows(self) -> bool:
        """Whether a factor follows with no sign, as in 2x. A number never does: "2 3" is a slip."""
        return self._next.kind in ("name", "(") or (self._next.kind == "|" and not self._inside_bars)

    def _signed(self) -> Expr:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise LimitExceeded(f"the expression is nested deeper than the limit of {MAX_NESTING} levels")
        if sign := self._take("+", "-"):
            result = self._value(self._signed)
            result = -result if sign.kind == "-" else result
        else:
            result = self._raised(self._atom())
        self._depth -= 1
        return result

    def _raised(self, base: Expr) -> Expr:
        if token := self._take("superscript"):
            exponent = read_number(token.text.lstrip("-"))
            return self._as_value(base, token) ** (-exponent if token.text[0] == "-" else exponent)
        if token := self._take("^"):
            return self._as_value(base, token) ** self._value(self._signed)
        return base

    def _atom(self) -> Expr:
        if token := self._take("number"):
            return read_number(token.text)
        if token := self._take("name"):
            return self._named(token)
        if token := self._take("(", "["):
            items = self._items(token)
            is_group = len(items) == 1 and token.kind == "(" and self._tokens[self._index - 2].kind != ","
            return items[0] if is_group else Expr("list", *items)
        if token := self._take("|"):
            return self._bars(token)
        found = "the expression ends" if self._next.kind == "end" else f"{self._next.text!r} stands"
        raise self._mistake(f"{found} where a number, a name or a bracket should follow")

    def _items(self, opening: Token) -> list[Expr]:
        outside, self._inside_bars = self._inside_bars, False
        closing, items = _CLOSING[opening.kind], []
        while self._next.kind not in (closing, "end"):
            items.append(self._comparison())
            if not self._take(","):
                break
        self._close(opening, closing)
        self._inside_bars = outside
        return items

    def _bars(self, opening: Token) -> Expr:
        outside, self._inside_bars = self._inside_bars, True
        inner = self._value(self._sum)
        self._close(opening, "|")
        self._inside_bars = outside
        return Expr("abs", inner)

    def _close(self, opening: Token, closing: str) -> None:
        if self._next.kind == "end":
            raise self._mistake(f"this {opening.text!r} is never closed", opening)
        if not self._take(closing):
            raise self._mistake(f"expected {closing!r}, not {self._next.text!r:.30}")

    def _named(self, token: Token) -> Expr:
        name = token.text
        if name in CONSTANTS:
            return CONSTANTS[name]
        if name.lower() in NOT_FINITE:
            raise self._mistake(f"{name} is not a finite number", token)
        function = FUNCTIONS.get(name.lower())
        if function and name != self._variable and not self._is_bare_variable(name):
            return self._call(function, token)
        return self._use_variable(token)

    def _is_bare_variable(self, name: str) -> bool:
        """Names such as psi, zeta and y0 are variables when they are nowhere given an argument."""
        if not (name in ("gamma", "psi", "zeta", "γ") or (len(name) == 2 and name[1].isdigit())):
            return False
        pairs = zip(self._tokens, self._tokens[1:], strict=False)
        return not any(a.text == name and b.kind in ("(", "name", "number") for a, b in pairs)

    def _use_variable(self, token: Token) -> Expr:
        name = token.text
        is_call = self._next.kind == "(" and name != self._variable and name not in ("x", "t")
        if is_call and not any(other.text == name for other in self._tokens[self._index :]):
            raise self._mistake(f"unknown function {name!r:.40}{suggestion(name)}", token)
        if name[-1] in "xt" and len(name) > 2 and name[:-1].lower() in FUNCTIONS:
            raise self._mistake(f"unknown name {name!r} (did you mean {name[:-1]}({name[-1]})?)", token)
        if self._constant:
            raise self._mistake(f"unknown name {name!r:.40} where a number is needed", token)
        if self._variable not in (None, name):
            known = f"the function has two variables, {self._variable!r:.40} and {name!r:.40}"
            raise self._mistake(f"{known}, or one of them is an unknown name{suggestion(name)}", token)
        self._variable = name
        return X

    def _call(self, function: str, token: Token) -> Expr:
        exponent = self._function_exponent()
        opening = self._take("(") if token.text not in "√∛" else None
        args = self._items(opening) if opening else [self._bare_argument(token)]
        result = self._checked(token, lambda: apply(function, _flattened(function, args)))
        return result if exponent is None else self._as_value(result, token) ** exponent

    def _function_exponent(self) -> Expr | None:
        """The 2 of sin^2 x."""
        token = self._take("superscript") or (self._take("^") and (self._take("number") or self._next))
        if token is None:
            return None
        if not token.text.isdigit():
            raise self._mistake("write a power as sin(x)^n, and an inverse as asin(x)", token)
        return read_number(token.text)

    def _bare_argument(self, function: Token) -> Expr:
        """The 2x of sin 2x cos x. A root sign covers one factor only."""
        if self._next.kind not in ("name", "number", "|", "("):
            raise self._mistake(f"{function.text} needs an argument, as in {function.text}(x)", function)
        argument = self._value(self._signed)
        while function.text not in "√∛" and self._next.kind == "name" and self._next.text.lower() not in FUNCTIONS:
            argument = argument * self._value(self._signed)
        if self._next.kind == "(" and function.text not in "√∛":
            raise self._mistake(
                f"it is not clear whether this belongs to the argument of {function.text}; use brackets"
            )
        return argument


def _flattened(function: str, args: list[Expr]) -> list[Expr]:
    """The arguments of the two functions that take lists."""
    if function == "Piecewise":
        if not all(arg.op == "list" and len(arg.args) == 2 for arg in args):
            raise InvalidInput("Piecewise takes pairs, as in Piecewise((-x, x < 0), (x, True))")
        return [part for pair in args for part in pair.args]
    if function == "hyper":
        if len(args) != 3:
            raise InvalidInput("hyper takes two lists and an argument, as in hyper([1, 2], [3], x)")
        upper, lower = (arg.args if arg.op == "list" else (arg,) for arg in args[:2])
        return [number(len(upper)), *upper, *lower, args[2]]
    return args


def suggestion(name: str) -> str:
    close = difflib.get_close_matches(name.lower()[:40], [*FUNCTIONS, "pi"], n=1, cutoff=0.7)
    return f" (did you mean {FUNCTIONS.get(close[0], close[0])}?)" if close else ""
