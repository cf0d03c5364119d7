"""A formula on complex balls, and the conditions under which it is analytic there.

Every operation is either entire, or has a region in which its principal branch is analytic. An operation that is
in neither table has no continuation here, and its function is integrated along the real line instead.
"""

import operator
from collections.abc import Callable
from typing import Any

from flint import acb, arb

from ....arithmetic.balls import INFINITY, magnitude, sign_of
from ....functions.program import ball_of
from ....functions.tree import Expr, postorder

Region = Callable[[acb], bool]
NAN = acb(arb.nan(), arb.nan())
_LARGEST_SPECIAL_ARGUMENT = 10  # bits; beyond it Arb's special functions can be slow on wide balls


def _is_not_zero(z: acb) -> bool:
    return bool(sign_of(z.real) or sign_of(z.imag))


def _off_the_axis_or(holds: Callable[[arb], object]) -> Region:
    return lambda z: bool(sign_of(z.imag) or holds(z.real))


def _between_imaginary_cuts(z: acb) -> bool:
    return bool(sign_of(z.real) or abs(z.imag) < 1)


def _right_of(edge: int) -> Region:
    return lambda z: bool(z.real > edge)


def _is_off_the_imaginary_axis(z: acb) -> bool:
    return bool(sign_of(z.real))


def _cosh_is_not_zero(z: acb) -> bool:
    return bool(sign_of(z.real)) or _is_not_zero(z.cosh())


def _power(z: acb, exponent: int) -> acb:
    if exponent < 0:
        return _power(1 / z, -exponent)
    result = acb(1)
    for bit in bin(exponent)[2:]:
        result = result * result * z if bit == "1" else result * result
    return result


def _cbrt(z: acb) -> acb:
    sign = sign_of(z.real)
    return (z * sign).root(3) * sign if sign else NAN


def _ei(z: acb) -> acb:
    return z.ei() if z.real > 0 else -(-z).expint(1) if z.real < 0 else NAN


def _hyper(z: acb, count: acb, *parameters: acb) -> acb:
    split = int(count.real.fmpz())
    return z.hypgeom(list(parameters[:split]), list(parameters[split:]))


_CUT_LEFT = _off_the_axis_or(lambda u: u > 0)
_CUT_RIGHT = _off_the_axis_or(lambda u: u < 1)
_CUT_OUTSIDE = _off_the_axis_or(lambda u: abs(u) < 1)
_REGIONS: dict[str, Region] = {
    **dict.fromkeys(["log", "sqrt", "bessely", "besselk", "Ci"], _CUT_LEFT),
    **dict.fromkeys(["asin", "acos", "atanh"], _CUT_OUTSIDE),
    **dict.fromkeys(["atan", "asinh"], _between_imaginary_cuts),
    **dict.fromkeys(["tanh", "sech"], _cosh_is_not_zero),
    **dict.fromkeys(["cbrt", "Ei"], _is_off_the_imaginary_axis),
    **dict.fromkeys(["lgamma", "digamma"], _right_of(0)),
    **dict.fromkeys(["ellipk", "ellipe", "polylog", "gauss"], _CUT_RIGHT),
    "log1p": _off_the_axis_or(lambda u: u > -1),
    "acosh": _off_the_axis_or(lambda u: u > 1),
    "zeta": lambda z: _is_not_zero(z - 1),
}
_ARITHMETIC: dict[str, Callable[..., acb]] = {
    **{name: getattr(operator, name) for name in ("add", "sub", "mul", "neg")},
    "div": operator.truediv,
}
_ELEMENTARY: dict[str, Callable[..., acb]] = {
    **{name: getattr(acb, name) for name in ("exp", "expm1", "log", "log1p", "sqrt", "sinc", "sech")},
    **{
        a + name + h: getattr(acb, a + name + h) for a in ("", "a") for name in ("sin", "cos", "tan") for h in ("", "h")
    },
    "cbrt": _cbrt,
}
_SPECIAL: dict[str, Callable[..., acb]] = {
    **{name: getattr(acb, name) for name in ("erf", "erfc", "erfi", "rgamma", "lgamma", "digamma", "zeta", "polylog")},
    **{f"bessel{kind}": getattr(acb, f"bessel_{kind}") for kind in "jyik"},
    **{"airyai": acb.airy_ai, "airybi": acb.airy_bi, "fresnels": acb.fresnel_s, "fresnelc": acb.fresnel_c},
    **{"airyaiprime": lambda z: z.airy()[1], "airybiprime": lambda z: z.airy()[3]},
    **{"Si": acb.si, "Ci": acb.ci, "Ei": _ei, "ellipk": acb.elliptic_k, "ellipe": acb.elliptic_e},
    **{"chebyshevt": acb.chebyshev_t, "hyper": _hyper, "gauss": lambda z, _, a, b, c: z.hypgeom_2f1(a, b, c)},
}


def _varying(tree: Expr) -> list[Expr]:
    return list(postorder(tree, lambda node: () if node.is_constant else node.args))


def has_continuation(tree: Expr) -> bool:
    known = {"x", "pow", *_ARITHMETIC, *_ELEMENTARY, *_SPECIAL}
    return all(node.is_constant or (node.op in known and not _diverges(node)) for node in _varying(tree))


def _excess(node: Expr) -> int:
    """How many more upper than lower parameters a hypergeometric function has."""
    return 2 * (node.args[0].integer or 0) - (len(node.args) - 2)


def _diverges(node: Expr) -> bool:
    return node.op == "hyper" and _excess(node) > 1


def conditions(tree: Expr) -> list[tuple[Expr, Region]]:
    """The formula is analytic on a ball if each of these trees lies in its region there."""
    found: list[tuple[Expr, Region]] = []
    for node in _varying(tree):
        if node.is_constant:
            continue
        exponent = node.args[1].integer if node.op == "pow" else 0
        if node.op == "div" or (exponent is not None and exponent < 0):
            found += [(factor, _is_not_zero) for factor in _factors(node.args[node.op == "div"])]
        elif exponent is None:
            found.append((node.args[0], _CUT_LEFT))
        elif node.op in ("besselj", "besseli") and node.args[0].integer is None:
            found.append((node.args[-1], _CUT_LEFT))
        elif node.op == "hyper" and _excess(node) > 0:
            found.append((node.args[-1], _CUT_RIGHT))
        elif node.op in _REGIONS:
            found.append((node.args[-1], _REGIONS[node.op]))
    return found


def is_divisor(condition: tuple[Expr, Region]) -> bool:
    return condition[1] is _is_not_zero


def _factors(tree: Expr) -> list[Expr]:
    found, stack, seen = [], [tree], set()
    while stack:
        node = stack.pop()
        if node.is_constant or node.op == "exp" or node in seen:
            continue
        seen.add(node)
        if node.op in ("mul", "neg"):
            stack += node.args
        elif node.op == "pow" and (node.args[1].integer or 0) > 0:
            stack.append(node.args[0])
        else:
            found.append(node)
    return found


class ComplexProgram:
    """Evaluates several trees on one ball. Make it at the precision at which it is used."""

    def __init__(self, trees: list[Expr]) -> None:
        self._trees = trees
        nodes = [node for node in _varying(Expr("tuple", Expr("x"), *trees))[:-1] if node.op != "x"]
        self._constants = {node: acb(ball_of(node)) for node in nodes if node.is_constant}
        self._steps = [(node, _operation(node)) for node in nodes if not node.is_constant]

    def values(self, z: acb) -> list[acb]:
        known = {**self._constants, Expr("x"): z}
        for node, operation in self._steps:
            args = [known[arg] for arg in node.args]
            known[node] = operation(*args) if all(arg.is_finite() for arg in args) else NAN
        return [known[tree] for tree in self._trees]


class Continuation:
    """One formula on complex balls, with the check that it is analytic there."""

    def __init__(self, tree: Expr, checks: list[tuple[Expr, Region]]) -> None:
        self.has_conditions, self._regions = bool(checks), [region for _, region in checks]
        self._function, self._guards = ComplexProgram([tree]), ComplexProgram([guard for guard, _ in checks])

    def is_analytic(self, z: acb) -> bool:
        values = self._guards.values(z)
        return all(value.is_finite() and region(value) for value, region in zip(values, self._regions, strict=True))

    def bound(self, z: acb) -> arb:
        """On the size of the formula; infinite if there is none."""
        value = self._function.values(z)[0]
        return value.abs_upper() if value.is_finite() else INFINITY


def _operation(node: Expr) -> Callable[..., Any]:
    if node.op == "pow":
        count = node.args[1].integer
        return lambda base, exponent: (base.log() * exponent).exp() if count is None else _power(base, count)
    if node.op not in _SPECIAL:
        return _ARITHMETIC.get(node.op) or _ELEMENTARY[node.op]
    function = _SPECIAL[node.op]

    def special(*args: acb) -> acb:
        is_moderate = magnitude(args[-1].abs_upper()) <= _LARGEST_SPECIAL_ARGUMENT
        return function(args[-1], *args[:-1]) if is_moderate else NAN

    return special
