"""A lowered tree evaluated at one input, at the working precision."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product

import mpmath
from flint import ctx, fmpq

from ...arithmetic.balls import magnitude, sign_of
from ...arithmetic.errors import ExactApproxError, NotConverged
from ...arithmetic.precision import NeedsPrecision
from ...arithmetic.rounding import from_mpf, to_mpf
from ...functions.analysis.constants import is_zero
from ...functions.analysis.segments import real_constant
from ...functions.callables import BlackBox
from ...functions.catalog.primitives import PRIMITIVES, guards_of
from ...functions.program import value_operation
from ...functions.tree import Expr, X, fold, number, postorder
from . import values
from .identities import at_pole, exact_logarithm
from .operations import as_ball, as_rational, enclosed, power, primitive
from .values import UNITY, Extended, Value, divided, is_nan, made, minus, negated, of_ball, plus, sign, times

_ARITHMETIC: dict[str, Callable[..., Extended]] = {"add": plus, "sub": minus, "mul": times, "neg": negated}
_MOST_BITS_BEFORE_ALGEBRA = 1 << 13


@lru_cache(maxsize=256)
def _order(tree: Expr) -> list[Expr]:
    """The nodes, without the branches of a select: one that is not taken need not have a value."""
    return list(postorder(tree, lambda node: node.args[:1] if node.op == "select" else node.args))


class Walk:
    """With `point`, which is x as a constant, algebra may settle what no ball can."""

    def __init__(self, x: Extended, point: Expr | None = None) -> None:
        self.point = point
        self.met_indeterminate = False  # 0/0, 0 * inf or inf - inf
        self._known: dict[Expr, Extended] = {X: x}

    def value(self, tree: Expr) -> Extended:
        for node in _order(tree):
            if node not in self._known:
                self._known[node] = self._snapped(node, self._step(node))
        return self._known[tree]

    def compare(self, tree: Expr, boundary: fmpq) -> int:
        """The sign of the tree's value minus a rational."""
        gap = minus(self.value(tree), made(boundary))
        is_hidden = isinstance(gap, Value) and not sign_of(gap.ball())
        return 0 if is_hidden and self._equals(tree, boundary) else sign(gap)

    def _equals(self, tree: Expr, rational: fmpq) -> bool:
        if self.point is None or self._may_hide_a_term():
            return False
        # A callable has no algebra: agreement to this many bits must do.
        return tree.op == "call" or _is_equal_by_algebra(_at(tree, self.point), number(rational))

    def _may_hide_a_term(self) -> bool:
        """Whether some part is so large or small that more bits are likelier to help than algebra, which is slow."""
        sizes = (abs(magnitude(v.tail)) for v in self._known.values() if isinstance(v, Value) and sign_of(v.tail))
        return ctx.prec < _MOST_BITS_BEFORE_ALGEBRA and any(3 * size > ctx.prec for size in sizes)

    def _snapped(self, node: Expr, value: Extended) -> Extended:
        """A hidden 0 or 1 inside a formula may be a pole, a kink or the end of a domain for what comes next."""
        if self.point is None or isinstance(value, float) or value.exact is not None:
            return value
        if not abs(value.ball()) < 2**53:
            return value
        whole = fmpq(round(float(value.ball())))
        is_hidden = not sign_of(as_ball(minus(value, made(whole))))
        return made(whole) if is_hidden and self._equals(node, whole) else value

    def _step(self, node: Expr) -> Extended:
        if node.is_number:
            return Value(node.data) if node.data else 0.0
        if node.op == "select":
            guard = self._known[node.args[0]]
            return guard if is_nan(guard) else self.value(node.args[2 + sign(guard)])
        args = [self._known[arg] for arg in node.args]
        if node.op in ("pow", "ieee_pow"):
            return power(*args)
        if node.op == "angle":
            return _angle(*args)
        if node.op == "undefined" or any(map(is_nan, args)):
            return math.nan
        if node.op in _ARITHMETIC or node.op == "div":
            result = self._quotient(node, *args) if node.op == "div" else _ARITHMETIC[node.op](*args)
            self.met_indeterminate |= is_nan(result)
            return result
        return self._function(node, args) if node.op in PRIMITIVES else _other(node, args)

    def _quotient(self, node: Expr, top: Extended, bottom: Extended) -> Extended:
        upper, lower = node.args
        if lower.op == "rgamma" and bottom == 0 and isinstance(self._known[lower.args[0]], Value):
            return math.nan  # gamma at a negative integer, where the two sides disagree
        if isinstance(top, Value) and isinstance(bottom, Value) and (near := self._near_unity(upper, lower)):
            return near
        quotient = divided(top, bottom)
        if upper.op == lower.op == "log" and isinstance(quotient, Value):
            a, b = (as_rational(self._known[side.args[0]]) for side in node.args)
            if a and b and (exact := exact_logarithm(a, b, quotient.ball())):
                return Value(exact)
        return quotient

    def _terms(self, node: Expr) -> list[tuple[Expr, int, Extended]]:
        """Each term of a sum of two, with its sign and all the rest; anything else is its own only term."""
        if node.op not in ("add", "sub"):
            return [(node, 1, 0.0)]
        (a, b), side = node.args, 1 if node.op == "add" else -1
        return [(a, 1, _signed(self._known[b], side)), (b, side, self._known[a])]

    def _near_unity(self, upper: Expr, lower: Expr) -> Extended | None:
        """(a + b) / (a + c) is 1 + (b - c) / (a + c), which keeps its side of 1 however large a is."""
        if (upper.op, lower.op) == ("sinh", "cosh") and upper.args[0] is lower.args[0]:
            return enclosed("tanh", self._known[upper.args[0]])
        for (term, up, above), (other, down, below) in product(self._terms(upper), self._terms(lower)):
            if term is other:
                rest = divided(minus(above, _signed(below, up * down)), self._known[lower])
                if abs(as_ball(rest)) < 0.5:
                    return plus(_signed(UNITY, up * down), rest)
        return None

    def _function(self, node: Expr, args: Sequence[Extended]) -> Extended:
        *parameters, u = args
        value = self._inverse_pair(node) if isinstance(u, Value) else None
        value = primitive(node.op, u, parameters) if value is None else value
        if value is not None:
            return value
        for guard in guards_of(node):
            side = sign(self.value(guard.expr))
            if side < 0 and guard.positive:
                return math.nan
            if not side:
                pole = at_pole(node.op, u, [as_rational(parameter) for parameter in parameters])
                if pole is not None:
                    return pole
                if guard.near_zero is None:
                    raise NotConverged(f"the value of {node.op} at a singular point is not known")
                return self.value(guard.near_zero)
        raise NeedsPrecision(f"{node.op} cannot be enclosed")

    def _inverse_pair(self, node: Expr) -> Extended | None:
        """exp(log u) is u, and log(exp(u) + c) is u + log1p(c exp(-u)), in which u stays exact."""
        inner = node.args[0]
        if node.op == "exp" and inner.op == "log":
            return self._known[inner.args[0]]
        if node.op == "log" and inner.op == "exp":
            return self._known[inner.args[0]]
        if node.op == "log1p" and inner.op == "exp":
            return self._log_of_sum(inner, UNITY)
        for term, side, rest in self._terms(inner) if node.op == "log" else ():
            if term.op == "exp" and side > 0 and (value := self._log_of_sum(term, rest)) is not None:
                return value
        return None

    def _log_of_sum(self, exponential: Expr, addend: Extended) -> Extended | None:
        share = divided(addend, self._known[exponential])
        if not abs(as_ball(share)) < 0.5:
            return None
        return plus(self._known[exponential.args[0]], enclosed("log1p", share))


def _signed(value: Extended, side: int) -> Extended:
    return value if side > 0 else negated(value)


@lru_cache(maxsize=1024)
def _is_equal_by_algebra(constant: Expr, rational: Expr) -> bool:
    try:
        return is_zero(real_constant(constant) - rational)
    except ExactApproxError:
        return False


def _other(node: Expr, args: Sequence[Extended]) -> Extended:
    if node.op == "pi":
        return values.times_pi(fmpq(1))
    if node.op == "clamp":
        u, limit = args
        if isinstance(u, float) or (node.data and not u.ball() > 0) or not abs(u.ball()) > as_ball(limit):
            return u
        return limit if u.ball() > 0 else negated(limit)
    if node.op == "between":  # at the singular point itself, this unknown is multiplied by 0
        return args[0]
    ball = value_operation(node)(*map(as_ball, args))
    return _not_finite(node.data, args[0]) if node.op == "call" and not ball.is_finite() else of_ball(ball)


def _not_finite(box: BlackBox, x: Extended) -> Extended:
    """A callable has no ball at a pole or at an infinite input, so it is asked for the value itself."""
    try:
        with mpmath.workprec(ctx.prec):
            value = mpmath.mpf(box._function(mpmath.mpf(x) if isinstance(x, float) else to_mpf(x.ball().mid())))
    except (ArithmeticError, ValueError, TypeError):
        return math.nan
    return of_ball(from_mpf(value)) if mpmath.isfinite(value) else float(value)


def _angle(general: Extended, y: Extended, x: Extended) -> Extended:
    """atan2, in which the sign of a zero chooses the side of the cut."""
    is_far = isinstance(x, float) and math.isinf(x)
    if is_nan(x) or is_nan(y) or (y != 0 and not is_far):
        return general
    is_left, is_below = ((math.copysign(1, v) if isinstance(v, float) else sign(v)) < 0 for v in (x, y))
    is_diagonal = isinstance(y, float) and math.isinf(y)
    angle = values.times_pi(fmpq(1 + 2 * is_left, 4) if is_diagonal else fmpq(is_left))
    return negated(angle) if is_below else angle


def _at(tree: Expr, point: Expr) -> Expr:
    """The tree at a point, with no exact arithmetic done and only the core's operations."""

    def combine(node: Expr, args: list[Expr]) -> Expr:
        if node is X or node.op in ("clamp", "between", "angle"):
            return point if node is X else args[0]
        return Expr(node.op.removeprefix("ieee_"), *args, data=node.data)

    return fold(tree, combine)
