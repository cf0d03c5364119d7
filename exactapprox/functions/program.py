"""A lowered tree compiled to a flat list of steps, which runs on balls or on Taylor series."""

import operator
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from flint import arb, arb_series, ctx

from ..arithmetic.balls import NAN, integer_power, sign_of
from ..arithmetic.clock import check_time
from ..arithmetic.precision import NeedsPrecision, working_precision
from .catalog import elementary
from .catalog.primitives import PRIMITIVES
from .power_sums import PowerSum, outside, power_sums
from .tree import Expr, X, postorder

Step = tuple[Callable[..., Any], tuple[int, ...], int]  # an operation, where its arguments are, where its result goes
_PRECISIONS_KEPT = 8


class Program:
    def __init__(self, tree: Expr) -> None:
        self.tree = tree
        self._nodes = list(postorder(tree))
        sums = power_sums(self._nodes)
        self._nodes = outside(tree, sums) if sums else self._nodes
        self._place = {node: index for index, node in enumerate(self._nodes)}
        self._variable = next((i for i, node in enumerate(self._nodes) if node.op == "x"), None)
        varying = [node for node in self._nodes if node.args and not node.is_constant and node not in sums]
        polys = [(PowerSum(sums[node]), self._place[node]) for node in self._nodes if node in sums]
        self._constant_steps = self._steps([n for n in self._nodes if n.is_constant], value_operation)
        values: list[Step] = [(poly.value, (self._place[X],), place) for poly, place in polys]
        series: list[Step] = [(poly.series, (self._place[X],), place) for poly, place in polys]
        self._value_steps: list[Step] = values + self._steps(varying, value_operation)
        self._series_steps: list[Step] = series + self._steps(varying, series_operation)
        self._terms_spent = sum(node.data for node in varying if node.op == "deflate")
        self._constants: dict[int, list[Any]] = {}

    def _steps(self, nodes: list[Expr], operation: Callable[[Expr], Callable[..., Any]]) -> list[Step]:
        return [(operation(node), tuple(self._place[arg] for arg in node.args), self._place[node]) for node in nodes]

    def _run(self, steps: list[Step], x: Any) -> Any:
        check_time()
        constants = self._constants.get(ctx.prec)
        if constants is None:
            if len(self._constants) >= _PRECISIONS_KEPT:
                self._constants.clear()
            constants = self._constants[ctx.prec] = _execute(self._constant_steps, [None] * len(self._nodes))
        if self._variable is None:
            return constants[-1]
        values = constants.copy()
        values[self._variable] = x
        return _execute(steps, values)[-1]

    def value(self, x: arb = NAN) -> arb:
        """An enclosure of the values on the ball x; NaN where none can be given."""
        result: arb = self._run(self._value_steps, x)
        return result

    def series(self, x: arb, length: int, scale: arb | int = 1) -> arb_series:
        """Enclosures of the Taylor coefficients in t of f(x + scale t), which hold at every point of the ball x."""
        result = self._run(self._series_steps, arb_series([x, scale], prec=length + self._terms_spent))
        if self._variable is None:
            return arb_series([result], prec=length)
        assert isinstance(result, arb_series) and result.prec >= length
        return result if result.prec == length else arb_series(result.coeffs()[:length], prec=length)


def _execute(steps: list[Step], values: list[Any]) -> list[Any]:
    for operation, places, target in steps:
        if len(places) == 2:
            values[target] = operation(values[places[0]], values[places[1]])
        elif len(places) == 1:
            values[target] = operation(values[places[0]])
        else:
            values[target] = operation(*[values[place] for place in places])
    return values


@lru_cache(maxsize=512)
def compiled(tree: Expr) -> Program:
    return Program(tree)


def ball_of(constant: Expr) -> arb:
    """A lowered constant, at the working precision."""
    return arb(constant.data) if constant.is_number else compiled(constant).value()


_SAME_ON_SERIES: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "neg": operator.neg,
}
_LEAVES: dict[str, Callable[..., Any]] = {"pi": arb.pi, "euler": arb.const_euler, "undefined": arb.nan}


def value_operation(node: Expr) -> Callable[..., Any]:
    op = node.op
    if op in PRIMITIVES:
        return _argument_last(PRIMITIVES[op].value, node)
    if op == "number":
        return lambda: arb(node.data)
    if op == "div":
        return lambda a, b: a / b if b.rel_accuracy_bits() >= 8 else a * elementary.reciprocal_value(b)
    if op == "pow":
        return _power(node, integer_power, elementary.reciprocal_value) or elementary.real_power_value
    if op == "select":
        return _select_value
    if op == "call":
        return node.data  # type: ignore[no-any-return]
    if op == "deflate":
        return lambda _: NAN
    if op == "root":
        return lambda: refine_root(node)
    if op == "taylor":
        name, order = node.data
        return lambda *args: PRIMITIVES[name].series(elementary.variable(args[-1], order + 1), *args[:-1])[order]
    return _SAME_ON_SERIES.get(op) or _LEAVES[op]


def series_operation(node: Expr) -> Callable[..., Any]:
    """The operation of a node that depends on x. Its constant arguments come as balls, the others as series."""
    op = node.op
    if op in PRIMITIVES:
        return _argument_last(PRIMITIVES[op].series, node)
    if op == "div":
        if node.args[1].is_constant:
            return lambda a, b: a * (1 / b)
        if node.args[0].is_constant:
            return lambda a, b: elementary.reciprocal(b) * a
        return lambda a, b: elementary.product(a, elementary.reciprocal(b))
    if op == "mul" and not any(arg.is_constant for arg in node.args):
        return elementary.product
    if op == "pow" and node.args[1].is_constant:
        return _power(node, elementary.power, elementary.reciprocal) or elementary.real_power
    if op == "pow":
        if node.args[0].is_constant:
            return lambda base, exponent: (exponent * base.log()).exp()
        return lambda base, exponent: elementary.product(exponent, elementary.log(base)).exp()
    if op == "select":
        return _select_series
    if op == "call":
        return lambda s: elementary.unknown(s.prec)
    if op == "deflate":  # see analysis/removable.py
        return lambda s: arb_series(s.coeffs()[node.data :], prec=s.prec - node.data)
    return _SAME_ON_SERIES[op]


def _argument_last(function: Callable[..., Any], node: Expr) -> Callable[..., Any]:
    return function if len(node.args) == 1 else lambda *args: function(args[-1], *args[:-1])


def _power(node: Expr, power: Callable[..., Any], reciprocal: Callable[..., Any]) -> Callable[..., Any] | None:
    exponent = node.args[1].integer
    if exponent is None:
        return None
    if exponent >= 0:
        return lambda base, _: power(base, exponent)
    return lambda base, _: power(reciprocal(base), -exponent)


def _select_value(guard: arb, below: arb, at: arb, above: arb) -> arb:
    if guard.is_zero():
        return at
    if sign_of(guard):
        return above if guard > 0 else below
    everything = (guard, below, at, above)
    return below.union(above).union(at) if all(ball.is_finite() for ball in everything) else NAN


def _select_series(*args: arb | arb_series) -> arb_series:
    length = min(arg.prec for arg in args if isinstance(arg, arb_series))
    guard, below, _, above = (arg if isinstance(arg, arb_series) else arb_series([arg], prec=length) for arg in args)
    return above if guard[0] > 0 else below if guard[0] < 0 else elementary.unknown(length)


def root_node(guard: Expr, lo: arb, hi: arb) -> Expr:
    """The only zero of `guard` between two exact numbers, at which it has opposite signs."""
    return Expr("root", data=(guard, lo.man_exp(), hi.man_exp()))


def refine_root(node: Expr) -> arb:
    return _root_at_precision(node, ctx.prec)


@lru_cache(maxsize=4096)
def _root_at_precision(node: Expr, bits: int) -> arb:
    """Interval Newton steps, with bisection where they gain little, until rounding errors stop both."""
    guard, lo, hi = compiled(node.data[0]), arb(node.data[1]), arb(node.data[2])
    with working_precision(bits + max(lo.bits(), hi.bits()) + 32):
        rising, root = guard.value(hi) > 0, lo.union(hi)
        if not (rising or guard.value(hi) < 0):
            raise NeedsPrecision("a zero of a part of the function cannot be located")
        for _ in range(2 * bits):
            middle = root.mid()
            value = guard.value(middle)
            newton = middle - value / guard.series(root, 2)[1]
            if newton.is_finite():
                lo, hi = max(lo, newton.lower()), min(hi, newton.upper())
            if not sign_of(value):
                return lo.union(hi)
            lo, hi = (lo, min(hi, middle)) if (value > 0) == rising else (max(lo, middle), hi)
            root = lo.union(hi)
            if root.rel_accuracy_bits() > bits:
                break
        return root
