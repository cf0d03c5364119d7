"""Differential equations and their conditions, from text or SymPy, as expressions in placeholder symbols."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from ....arithmetic.errors import InvalidInput
from ....arithmetic.exact import as_sympy
from ....functions.exact_values import read_exact
from ....functions.inputs import is_sympy, read_sequence
from ....functions.language.names import FUNCTIONS
from ....functions.language.symbols import checked_finite, parse_symbols

_PRIMES = str.maketrans({"′": "'", "’": "'", "″": "''", '"': "''", "‴": "'''"})
_LETTERS = r"[^\W\d_]+"
_IMAGINARY = {"i": sympy.I, "I": sympy.I}
_GLUED = "xti"  # letters that may stand right next to each other, as in 2ix or xy''


class Written(NamedTuple):
    """`expression` is 0. Each symbol of `unknowns` stands for a derivative of some order, perhaps at a point."""

    expression: Any
    unknowns: dict[Any, tuple[int, Any]]


def read_equation(equation: Any) -> tuple[Written, str, Any]:
    """The equation, the name of the unknown function, and the variable."""
    if isinstance(equation, str):
        text = _plain(equation)
        name = _unknown_in(text)
        written = _from_text(_one_equation(text), name)
    elif is_sympy(equation):
        written, name = _from_sympy(equation)
    else:
        raise InvalidInput(f"the equation must be text or a SymPy equation, not {equation!r:.40}")
    points = {point for _, point in written.unknowns.values() if point is not None}
    symbols = sorted((written.expression.free_symbols - written.unknowns.keys()) | points, key=str)
    if len(symbols) > 1 or not all(symbol.is_Symbol for symbol in symbols):
        raise InvalidInput(f"the equation may have one variable besides {name}, but has {', '.join(map(str, symbols))}")
    return written, name, symbols[0] if symbols else sympy.Symbol("t" if name == "x" else "x")


def read_conditions(conditions: Any, name: str) -> list[Written]:
    if isinstance(conditions, dict):
        conditions = [_as_equation(left, right) for left, right in conditions.items()]
    items = [conditions] if isinstance(conditions, str | sympy.Eq) else conditions
    found = []
    for item in read_sequence(() if items is None else items, "conditions"):
        if isinstance(item, str):
            found += [_from_text(text, name) for text in _single_conditions(_plain(item))]
        elif is_sympy(item):
            written, other = _from_sympy(item)
            if other != name:
                raise InvalidInput(f"a condition is on {other}, but the equation is for {name}")
            found.append(written)
        else:
            raise InvalidInput(f"a condition must be text such as {name}(0) = 1, or a SymPy equation, not {item!r:.40}")
    return found


def _as_equation(left: Any, right: Any) -> Any:
    if isinstance(right, str):
        right = parse_symbols(right, _IMAGINARY)
    value = checked_finite(right) if is_sympy(right) else as_sympy(read_exact(right, "the value of a condition"))
    return f"{left} = {value}" if isinstance(left, str) else left - value


def _plain(text: str) -> str:
    if text.count("(") != text.count(")"):
        raise InvalidInput(f"the brackets of {text!r:.60} do not match")
    return text.translate(_PRIMES)


def _unknown_in(text: str) -> str:
    words = re.findall(rf"({_LETTERS})'", text)
    names = {word[-1] if set(word[:-1]) <= set(_GLUED) else word for word in words}
    if len(names) != 1:
        raise InvalidInput("the equation must have one unknown function, with primes for derivatives: y'' + x y = 0")
    return str(names.pop())


def _one_equation(text: str) -> str:
    sides = text.replace("==", "=").split("=")
    if len(sides) > 2:
        raise InvalidInput("the equation has more than one =; give the conditions apart from it")
    return text if len(sides) == 1 else f"({sides[0]}) - ({sides[1]})"


def _single_conditions(text: str) -> Iterator[str]:
    """Those of "y(0) = y(1) = 0, y'(0) = 1". Every solution sought is regular, so saying so adds nothing."""
    depth, parts = 0, [""]
    for character in text:
        depth += (character in "([") - (character in ")]")
        if character in ",;" and not depth:
            parts.append("")
        else:
            parts[-1] += character
    for part in parts:
        *lefts, right = part.replace("==", "=").split("=")
        if not lefts and part.strip() and not part.strip().startswith("regular"):
            raise InvalidInput(f"the condition {part.strip()!r:.40} has no =")
        yield from (f"({left}) - ({right})" for left in lefts)


def _from_text(text: str, name: str) -> Written:
    def apart(match: re.Match[str]) -> str:
        word = match.group()
        is_glued = len(word) > 1 and word != name and set(word) <= {*_GLUED, name} and word not in FUNCTIONS
        return " ".join(word) if is_glued else word

    rest, done = re.sub(_LETTERS, apart, text), ""
    unknowns: dict[Any, tuple[int, Any]] = {}
    while match := re.search(rf"(?<![^\W\d_]){re.escape(name)}(?!\w)('*)(\()?", rest):
        end = _closing(rest, match.end()) if match.group(2) else match.end()
        point = parse_symbols(rest[match.end() : end - 1]) if match.group(2) else None
        key = (len(match.group(1)), point)
        symbol = next((s for s, known in unknowns.items() if known == key), sympy.Symbol(f"{name}_{len(unknowns)}"))
        unknowns[symbol] = key
        done, rest = f"{done}{rest[: match.start()]} {symbol} ", rest[end:]
    return Written(parse_symbols(done + rest, _IMAGINARY), unknowns)


def _closing(text: str, start: int) -> int:
    """The place after the bracket that closes the one just before `start`."""
    depth = 1
    for place in range(start, len(text)):
        depth += (text[place] == "(") - (text[place] == ")")
        if not depth:
            return place + 1
    raise InvalidInput("a bracket is never closed")


def _from_sympy(equation: Any) -> tuple[Written, str]:
    expression = equation.lhs - equation.rhs if isinstance(equation, sympy.Eq) else equation
    functions = {call.func for call in expression.atoms(AppliedUndef) if len(call.args) == 1}
    if len(functions) != 1 or not isinstance(expression, sympy.Expr):
        raise InvalidInput(f"{equation!s:.60} must be an equation in one unknown function of one variable")
    expression = checked_finite(expression).replace(lambda node: node.is_Derivative, lambda node: node.doit(deep=False))
    unknowns, names = {}, {}
    for node in expression.atoms(sympy.Subs, sympy.Derivative, AppliedUndef):
        inner = node.expr if isinstance(node, sympy.Subs) else node
        call, order = (inner.expr, int(inner.derivative_count)) if inner.is_Derivative else (inner, 0)
        if isinstance(call, AppliedUndef):
            names[node] = sympy.Dummy()
            unknowns[names[node]] = order, node.point[0] if isinstance(node, sympy.Subs) else call.args[0]
    plain = expression.xreplace(names)
    return Written(plain, {s: key for s, key in unknowns.items() if plain.has(s)}), functions.pop().__name__
