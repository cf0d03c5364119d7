"""Trees from SymPy expressions, and back. SymPy is slow to import, so callers import this module late."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import sympy
from flint import fmpq

from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.limits import MAX_NESTING
from ..catalog.definitions import COMPARISONS
from ..catalog.primitives import EULER
from ..tree import HALF, PI, UNITY, E, Expr, X, fold, number
from .names import FUNCTIONS, apply, check_is_value
from .parser import room_to_recurse

_ATOMS = {
    sympy.pi: PI,
    sympy.E: E,
    sympy.EulerGamma: EULER,
    sympy.true: Expr("True"),
    sympy.false: Expr("False"),
}
_ATOMS[sympy.GoldenRatio] = (1 + Expr("sqrt", number(5))) / 2


def from_sympy(expression: Any) -> tuple[Expr, Any]:
    """The tree, and the expression's one symbol or None."""
    with room_to_recurse():
        if isinstance(expression, sympy.Poly):
            expression = expression.as_expr()
        elif isinstance(expression, sympy.Lambda):
            expression = expression.expr
        tree = check_is_value(_converted(expression, 0))
        symbols = sorted(expression.free_symbols, key=str)
    if len(symbols) > 1:
        raise InvalidInput(
            f"the function has {len(symbols)} variables, {', '.join(map(str, symbols))}; it may have one"
        )
    return tree, symbols[0] if symbols else None


def _converted(expression: Any, depth: int) -> Expr:
    if depth > MAX_NESTING:
        raise LimitExceeded(f"the expression is nested deeper than the limit of {MAX_NESTING} levels")
    if expression.is_Symbol:
        return X
    if expression.is_Rational:
        return number(fmpq(int(expression.p), int(expression.q)))
    if expression.is_Float:
        negative, mantissa, exponent, _ = expression._mpf_
        return number(-int(mantissa) if negative else int(mantissa)) * number(2) ** int(exponent)
    if expression.is_Atom:
        if expression not in _ATOMS:
            raise InvalidInput(f"{expression} is not a finite real number that exactapprox knows")
        return _ATOMS[expression]
    return _compound(expression, [_converted(arg, depth + 1) for arg in _operands(expression)])


def _operands(expression: Any) -> list[Any]:
    if isinstance(expression, sympy.Piecewise):
        return [part for pair in expression.args for part in pair.args]
    if isinstance(expression, sympy.hyper):
        return [sympy.Integer(len(expression.ap)), *expression.ap, *expression.bq, expression.argument]
    return list(expression.args)


def _compound(expression: Any, args: list[Expr]) -> Expr:
    name = type(expression).__name__
    if expression.is_Add:
        return reduce(lambda total, term: total - term.args[0] if term.op == "neg" else total + term, args)
    if expression.is_Mul:
        return _product(args)
    if name == "Pow":
        return Expr("sqrt", args[0]) if args[1] is HALF else args[0] ** args[1]
    if expression.is_Relational and expression.rel_op in COMPARISONS:
        return Expr(expression.rel_op, *args)
    if name == "polygamma" and args[0].integer == 0:
        return Expr("digamma", args[1])
    if name == "Heaviside":
        return Expr(
            "Piecewise",
            number(0),
            Expr("<", args[0], number(0)),
            UNITY,
            Expr(">", args[0], number(0)),
            args[1],
            Expr("True"),
        )
    if name == "ITE":
        return Expr("Or", Expr("And", *args[:2]), Expr("And", Expr("Not", args[0]), args[2]))
    if name == "loggamma":  # unlike lgamma, it is not real below 0
        return Expr("Piecewise", Expr("lgamma", args[0]), Expr(">=", args[0], number(0)))
    if name.lower() not in FUNCTIONS or isinstance(expression, sympy.core.function.AppliedUndef):
        raise InvalidInput(f"SymPy's {name} is not among the functions that exactapprox knows; pass a callable instead")
    return apply(FUNCTIONS[name.lower()], args)


def _product(factors: list[Expr]) -> Expr:
    """SymPy has no division or minus sign; put them back, for the sake of the printed form."""
    above, below, sign = UNITY, UNITY, 1
    for factor in factors:
        if factor.is_number:
            above, below = above * abs(factor.data.p), below * factor.data.q
            sign = -sign if factor.data < 0 else sign
        elif factor.op == "pow" and factor.args[1].is_number and factor.args[1].data < 0:
            below = below * factor.args[0] ** -factor.args[1]
        else:
            above = above * factor
    return (above if sign > 0 else -above) / below


def _hyper(count: Any, *rest: Any) -> Any:
    return sympy.hyper(rest[:count], rest[count:-1], rest[-1])


def _select(guard: Any, below: Any, at: Any, above: Any) -> Any:
    if (below, at, above) == (-guard, 0, guard):
        return sympy.Abs(guard)
    return sympy.Piecewise((below, guard < 0), (above, guard > 0), (at, True))


_BUILDERS: dict[str, Callable[..., Any]] = {
    **{"add": operator.add, "sub": operator.sub, "mul": operator.mul, "div": operator.truediv},
    **{"pow": operator.pow, "neg": operator.neg, "pi": lambda: sympy.pi, "euler": lambda: sympy.EulerGamma},
    **{"abs": sympy.Abs, "min": sympy.Min, "max": sympy.Max, "heaviside": sympy.Heaviside},
    **{"ellipk": sympy.elliptic_k, "ellipe": sympy.elliptic_e, "hyper": _hyper, "select": _select},
    **{"True": lambda: sympy.true, "False": lambda: sympy.false, "undefined": lambda: sympy.nan},
    **{sign: (lambda a, b, sign=sign: sympy.Rel(a, b, sign)) for sign in COMPARISONS},
    "Piecewise": lambda *args: sympy.Piecewise(*zip(args[::2], args[1::2], strict=True)),
    "gauss": lambda _, *rest: _hyper(2, *rest),
    "expm1": lambda u: sympy.exp(u) - 1,
    "log1p": lambda u: sympy.log(1 + u),
    "exp2": lambda u: 2**u,
    "exp10": lambda u: 10**u,
    "log2": lambda u: sympy.log(u, 2),
    "log10": lambda u: sympy.log(u, 10),
    "hypot": lambda a, b: sympy.sqrt(a**2 + b**2),
    "cbrt": lambda u: sympy.sign(u) * sympy.Abs(u) ** sympy.Rational(1, 3),
    "rgamma": lambda u: 1 / sympy.gamma(u),
    "lgamma": lambda u: sympy.loggamma(u) if u.is_positive else sympy.log(sympy.Abs(sympy.gamma(u))),
    "lambertw": lambda branch, u: sympy.LambertW(u, branch),
    "zeta_without_pole": lambda u: sympy.EulerGamma if u == 1 else sympy.zeta(u) - 1 / (u - 1),
}


def to_sympy(tree: Expr, symbol: Any = None, opaque: dict[Expr, Any] | None = None) -> Any:
    """The tree in `symbol`. Constants with no closed form become dummy symbols, which are kept in `opaque`."""
    dummies = {} if opaque is None else opaque

    def convert(node: Expr, args: list[Any]) -> Any:
        if node.op == "x":
            return symbol
        if node.is_number:
            return sympy.Rational(int(node.data.p), int(node.data.q))
        if node.op not in ("root", "taylor"):
            return builder_for(node.op)(*args)
        known = _taylor_coefficient(node, args) if node.op == "taylor" else None
        return dummies.setdefault(node, sympy.Dummy(real=True)) if known is None else known

    return fold(tree, convert)


def builder_for(op: str) -> Callable[..., Any]:
    builder: Callable[..., Any] = _BUILDERS.get(op) or getattr(sympy, op)
    return builder


def _taylor_coefficient(node: Expr, args: list[Any]) -> Any:
    (op, order), z = node.data, sympy.Dummy(positive=bool(args[-1].is_positive) or None, real=True)
    value = sympy.diff(builder_for(op)(*args[:-1], z), z, order).subs(z, args[-1]) / sympy.factorial(order)
    is_plain = not value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.Derivative, sympy.Subs, sympy.Piecewise)
    return value if is_plain else None
