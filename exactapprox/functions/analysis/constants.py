"""Exact constants: their signs, and balls for them of a guaranteed accuracy."""

from functools import lru_cache
from typing import Any

from flint import arb, ctx

from ...arithmetic.balls import magnitude, shown, sign_of
from ...arithmetic.errors import ExactApproxError, NotConverged
from ...arithmetic.precision import NeedsPrecision, with_enough_precision, working_precision
from ..catalog.definitions import lower
from ..language.algebra import bounded, vanishes
from ..program import ball_of
from ..tree import Expr, X, literal_bits, postorder, substitute
from .growth import GROWING

_LARGEST_FOR_ALGEBRA = 4_000  # nodes
_LARGEST_EXPONENT = 1 << 17


class Undecided(NotConverged):
    """A number is too close to zero for its sign to be known, and algebra does not show that it is zero."""


@lru_cache(maxsize=4096)
def exact_sign(constant: Expr) -> int:
    """-1, 0 or 1. Balls can prove a number positive or negative; 0 needs an exact ball, or algebra."""
    if constant.is_number:
        return int(constant.data > 0) - int(constant.data < 0)
    extra = 2 * literal_bits(constant)
    for bits in (128, 512 + extra, None, 4096 + extra):
        if bits is None:
            if _is_zero_by_algebra(constant):
                return 0
            continue
        with working_precision(bits):
            ball = ball_of(constant)
        if sign_of(ball) or ball.is_zero():
            return sign_of(ball)
    if not ball.is_finite():
        raise Undecided("a constant in the problem is too large to evaluate, or is not a real number")
    raise Undecided("a constant in the problem cannot be told from zero; if it is zero, simplify it away")


def is_zero(constant: Expr) -> bool:
    """Whether the constant is proved to be zero."""
    try:
        return exact_sign(constant) == 0
    except Undecided:
        return False


def _is_zero_by_algebra(constant: Expr) -> bool:
    if not is_fit_for_algebra(constant):
        return False
    from ..language.sympy_bridge import to_sympy

    with working_precision(64):  # `simplify` evaluates functions of the numbers that it meets
        is_moderate = all(magnitude(ball_of(n)) < _LARGEST_EXPONENT for n in postorder(constant) if n.op in GROWING)

    def decide() -> bool:
        opaque: dict[Expr, Any] = {}
        expression = to_sympy(constant, opaque=opaque)
        roots = [(node, dummy) for node, dummy in opaque.items() if node.op == "root"]
        return any(_is_multiple_of_guard(expression, *root) for root in roots) or vanishes(expression, is_moderate)

    return bounded(decide, False)


def is_fit_for_algebra(tree: Expr) -> bool:
    """A huge power or factorial is one long step in C, which no budget of steps can interrupt."""
    nodes = list(postorder(tree))
    if len(nodes) > _LARGEST_FOR_ALGEBRA:
        return False
    exponents = [node.args[1] for node in nodes if node.op == "pow" and node.args[0].op not in ("x", "pi")]
    arguments = [arg for node in nodes if node.op in ("rgamma", "lgamma", "digamma", "zeta") for arg in node.args]
    arguments += [node.args[0] for node in nodes if node.op == "chebyshevt"]
    if any(node.is_number and abs(node.data) > 200 for node in exponents + arguments):
        return False
    with working_precision(64):
        return all(magnitude(ball_of(n)) < _LARGEST_EXPONENT for n in nodes if n.op == "pow" and n.is_constant)


def _is_multiple_of_guard(expression: Any, root: Expr, dummy: Any) -> bool:
    """Whether the expression is a finite multiple of the function of which `root` is a zero."""
    import sympy

    from ..language.sympy_bridge import from_sympy, to_sympy

    try:
        cofactor, _ = from_sympy(sympy.cancel(expression / to_sympy(root.data[0], dummy)))
    except ExactApproxError:
        return False
    with working_precision(512):
        return ball_of(substitute(lower(cofactor), {X: root})).is_finite()


def accurate_ball(constant: Expr, bits: int | None = None) -> arb:
    """A ball with `bits` right, the working precision by default, for a constant that is known not to be 0."""
    wanted = bits or ctx.prec

    def attempt() -> arb:
        ball = ball_of(constant)
        if ball.rel_accuracy_bits() < wanted and not ball.is_zero():
            raise NeedsPrecision("a constant in the problem cannot be evaluated")
        return ball

    return with_enough_precision(attempt, wanted + 8)


@lru_cache(maxsize=1024)
def resolution_bits(lo: Expr, hi: Expr) -> int:
    """The precision at which the ends of an interval just differ."""
    width = magnitude(accurate_ball(hi - lo, 8))

    def attempt() -> int:
        ends = ball_of(lo), ball_of(hi)
        if max(magnitude(end.rad()) for end in ends) > width - 32:
            raise NeedsPrecision("the ends of the interval cannot be told apart")
        return max(ctx.prec - 64, max(map(magnitude, ends)) - width, 0)

    return with_enough_precision(attempt, 64)


def describe(constant: Expr) -> str:
    """A point in a few digits, for messages."""
    return "0" if is_zero(constant) else shown(accurate_ball(constant, 48))
