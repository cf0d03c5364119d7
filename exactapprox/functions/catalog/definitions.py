"""The functions that are defined by primitives, and the rewriting of a formula into primitives alone.

Everything that switches between formulas becomes one operation, select(g, below, at, above), which takes
a branch by the sign of g. Its data says whether it is continuous by construction, as abs, min and max are.
"""

import math
from collections.abc import Callable
from functools import reduce

from flint import fmpz

from ..tree import HALF, NOUGHT, PI, UNDEFINED, UNITY, Expr, fold, number, rebuild

KINK, STEP = "kink", "step"
_MOST_RATIONAL_POLYLOG = 50
COMPARISONS = {  # whether the comparison holds where left - right is below, at and above 0
    "<": (True, False, False),
    "<=": (True, True, False),
    ">": (False, False, True),
    ">=": (False, True, True),
    "==": (False, True, False),
    "!=": (True, False, True),
}
CONDITIONS = {*COMPARISONS, "And", "Or", "Not", "True", "False"}


def _select(guard: Expr, below: Expr, at: Expr, above: Expr, kind: str) -> Expr:
    return Expr("select", guard, below, at, above, data=kind)


def _choose(condition: Expr, yes: Expr, no: Expr) -> Expr:
    if condition.op in COMPARISONS:
        below, at, above = (yes if holds else no for holds in COMPARISONS[condition.op])
        return _select(condition.args[0] - condition.args[1], below, at, above, STEP)
    if condition.op == "And":
        return reduce(lambda rest, part: _choose(part, rest, no), reversed(condition.args), yes)
    if condition.op == "Or":
        return reduce(lambda rest, part: _choose(part, yes, rest), reversed(condition.args), no)
    if condition.op == "Not":
        return _choose(condition.args[0], no, yes)
    return yes if condition.op == "True" else no


def _piecewise(*args: Expr) -> Expr:
    cases = list(zip(args[::2], args[1::2], strict=True))
    return reduce(lambda rest, case: _choose(case[1], case[0], rest), reversed(cases), UNDEFINED)


def _log(u: Expr) -> Expr:
    return Expr("log", u)


def _polylog(order: Expr, u: Expr) -> Expr:
    if order is UNITY:
        return -Expr("log1p", -u)
    if order.integer is None or not -_MOST_RATIONAL_POLYLOG <= order.integer <= 0:
        return Expr("polylog", order, u)
    n, v = -order.integer, u / (1 - u)
    terms = (number(math.factorial(k) * fmpz.stirling_s2(n + 1, k + 1)) * v ** (k + 1) for k in range(n + 1))
    return sum(terms, NOUGHT)


def _hyper(count: Expr, *rest: Expr) -> Expr:
    """Arb's formulas for 2F1 take a limit where parameters differ by a whole number, which balls cannot show."""
    if count.integer != 2 or len(rest) != 4:
        return Expr("hyper", count, *rest)
    a, b, c, _ = rest
    whole = sum(1 << k for k, gap in enumerate((a - b, a - c, b - c, a + b - c)) if gap.integer is not None)
    return Expr("gauss", number(whole), *rest)


def _atan2(y: Expr, x: Expr) -> Expr:
    angle = Expr("atan", x / y)
    return _select(y, -PI / 2 - angle, _select(x, PI, UNDEFINED, NOUGHT, STEP), PI / 2 - angle, STEP)


DEFINITIONS: dict[str, Callable[..., Expr]] = {
    "tan": lambda u: Expr("sin", u) / Expr("cos", u),
    "cot": lambda u: Expr("cos", u) / Expr("sin", u),
    "sec": lambda u: 1 / Expr("cos", u),
    "csc": lambda u: 1 / Expr("sin", u),
    "coth": lambda u: 1 / Expr("tanh", u),
    "csch": lambda u: 1 / Expr("sinh", u),
    "acot": lambda u: _select(u, -PI / 2 - Expr("atan", u), PI / 2, PI / 2 - Expr("atan", u), STEP),
    "asec": lambda u: Expr("acos", 1 / u),
    "acsc": lambda u: Expr("asin", 1 / u),
    "acoth": lambda u: Expr("atanh", 1 / u),
    "asech": lambda u: Expr("acosh", 1 / u),
    "acsch": lambda u: Expr("asinh", 1 / u),
    "atan2": _atan2,
    "exp2": lambda u: number(2) ** u,
    "exp10": lambda u: number(10) ** u,
    "log2": lambda u: _log(u) / _log(number(2)),
    "log10": lambda u: _log(u) / _log(number(10)),
    "hypot": lambda a, b: Expr("sqrt", a**2 + b**2),
    "gamma": lambda u: 1 / Expr("rgamma", u),
    "erfcinv": lambda u: Expr("erfinv", 1 - u),
    "polylog": _polylog,
    "hyper": _hyper,
    "abs": lambda u: _select(u, -u, NOUGHT, u, KINK),
    "sign": lambda u: _select(u, -UNITY, NOUGHT, UNITY, STEP),
    "heaviside": lambda u: _select(u, NOUGHT, HALF, UNITY, STEP),
    "min": lambda *args: reduce(lambda a, b: _select(a - b, a, a, b, KINK), args),
    "max": lambda *args: reduce(lambda a, b: _select(a - b, b, a, a, KINK), args),
    "Piecewise": _piecewise,
}


def _lowered(node: Expr, args: list[Expr]) -> Expr:
    if node.op == "pow" and args[0].op == "exp":  # e^x is exp(x), not exp(x log e)
        return Expr("exp", args[0].args[0] * args[1])
    if node.op == "pow" and not (args[0].is_constant or args[1].is_constant):
        return Expr("exp", args[1] * _log(args[0]))
    if node.op == "pow" and args[1] is HALF:
        return Expr("sqrt", args[0])
    return DEFINITIONS[node.op](*args) if node.op in DEFINITIONS else rebuild(node, args)


def lower(tree: Expr) -> Expr:
    """The same function, in arithmetic, primitives and `select` alone."""
    return fold(tree, _lowered)
