"""Trees as text that the parser reads back to the same function."""

from flint import fmpq, fmpz

from ..catalog.definitions import COMPARISONS
from ..tree import NOUGHT, E, Expr, fold

_COMPARISON, _SUM, _PRODUCT, _SIGNED, _POWER, _ATOM = range(6)
_INFIX = {"add": (" + ", _SUM), "sub": (" - ", _SUM), "mul": ("*", _PRODUCT), "div": ("/", _PRODUCT)}
_LEAVES = {"pi": "pi", "euler": "EulerGamma", "True": "True", "False": "False"}

Printed = tuple[str, int]  # the text, and how tightly it binds


def to_text(tree: Expr, variable: str = "x") -> str:
    return fold(tree, lambda node, args: (variable, _ATOM) if node.op == "x" else _printed(node, args))[0]


def _bracketed(printed: Printed, least: int) -> str:
    return printed[0] if printed[1] >= least else f"({printed[0]})"


def _printed(node: Expr, args: list[Printed]) -> Printed:
    if node.is_number:
        return _number(node.data)
    if node.op in _INFIX:
        sign, binding = _INFIX[node.op]
        right = _bracketed(args[1], _ATOM if args[1][0].startswith("-") else binding + 1)
        return _bracketed(args[0], binding) + sign + right, binding
    if node.op == "neg":
        return "-" + _bracketed(args[0], _POWER), _SIGNED
    if node.op == "pow":
        return f"{_bracketed(args[0], _ATOM)}^{_bracketed(args[1], _ATOM)}", _POWER
    if node.op in COMPARISONS:
        return f"{args[0][0]} {node.op} {args[1][0]}", _COMPARISON
    if node is E or node.op in _LEAVES:
        return _LEAVES.get(node.op, "e"), _ATOM
    return f"{node.op}({', '.join(_arguments(node, [text for text, _ in args]))})", _ATOM


def _arguments(node: Expr, texts: list[str]) -> list[str]:
    if node.op == "Piecewise":
        return [f"({value}, {condition})" for value, condition in zip(texts[::2], texts[1::2], strict=True)]
    if node.op == "hyper":
        split = 1 + int(node.args[0].data.p)
        return [f"[{', '.join(texts[1:split])}]", f"[{', '.join(texts[split:-1])}]", texts[-1]]
    if node.op == "lambertw":
        return texts[1:] if node.args[0] is NOUGHT else texts[::-1]
    return texts


def _number(value: fmpq) -> Printed:
    """The fraction, or the decimal where one exists and is shorter."""
    fraction, decimal = str(value), _decimal(abs(value))
    if decimal is not None and len(decimal) + (value < 0) < len(fraction) + (value.q % 5 == 0) - 3 * (value.q == 1):
        return ("-" + decimal, _SIGNED) if value < 0 else (decimal, _ATOM)
    return fraction, _PRODUCT if value.q != 1 else _SIGNED if value < 0 else _ATOM


def _decimal(value: fmpq) -> str | None:
    places = value.q.bit_length()
    scaled = value * fmpz(10) ** places
    if scaled.q != 1 or not value:
        return None
    padded = str(scaled.p)
    figures = padded.rstrip("0")
    exponent = len(padded) - len(figures) - places
    if -len(figures) - 4 < exponent < 0:
        figures = figures.rjust(1 - exponent, "0")
        return f"{figures[:exponent]}.{figures[exponent:]}"
    return f"{figures}e{exponent}"
