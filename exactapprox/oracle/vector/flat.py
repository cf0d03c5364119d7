"""Stretches of inputs on which the value is NaN, overflows, or stays a hair to one side of a number of the format.

Half of all floating-point numbers are huge, and there a ball around a block of them says nothing of exp or erf.
"""

import math
from typing import NamedTuple

from flint import arb

from ...arithmetic.balls import magnitude, power_of_two, sign_of
from ...arithmetic.errors import NotConverged
from ...arithmetic.precision import NeedsPrecision, working_precision
from ...functions.program import compiled
from ...functions.tree import Expr, X, postorder
from ..exact.values import NOTHING, Extended, Value, is_nan, of_point, sign
from ..exact.walk import Walk
from ..subject import Subject

_NEGLIGIBLE_BITS = 60  # below one ULP
_MONOTONE = {"add", "sub", "mul", "neg", "clamp", "exp", "expm1", "log", "log1p", "sqrt", "cbrt", "asin", "acos"}
_MONOTONE |= {"atan", "sinh", "tanh", "asinh", "acosh", "atanh", "erf", "erfc", "erfi"}
_MONOTONE_ON_EACH_SIDE = {"div", "pow", "cosh", "sech"}
_MONOTONE_ABOVE_TWO = {"rgamma", "lgamma", "zeta"}


class Special(NamedTuple):
    """The correct result throughout: NaN, or what an overflow rounds to."""

    expected: float


class Level(NamedTuple):
    """The value is `high` plus a negligible amount, for which `low` stands: it has the same sign."""

    high: float
    low: float


def flat_model(subject: Subject, first: float, last: float) -> Special | Level | None:
    """For inputs from `first` to `last`, which are finite and have one sign."""
    try:
        with working_precision(192 + 3 * abs(math.frexp(first)[1])):
            if _is_ordinary(subject, first):
                return None
            ends = Walk(of_point(first)), Walk(of_point(last))
            values = [end.value(subject.tree) for end in ends]
            if all(map(is_nan, values)):
                return Special(math.nan) if _is_outside_domain(subject.tree, first, last) else None
            models = {_at_end(subject, value) for value in values}
            return models.pop() if len(models) == 1 and _is_monotone(subject.tree, *ends) else None
    except (NeedsPrecision, NotConverged):
        return None


def _is_ordinary(subject: Subject, x: float) -> bool:
    """A quick look, which spares most blocks the rest: the value is in range, and clear of the format's numbers."""
    format, value = subject.binary, compiled(subject.function.tree).value(arb(x))
    if not abs(value) < format.largest:
        return False
    high = format.round(value.mid())
    hair = power_of_two(format.ulp_exponent(magnitude(high)) - _NEGLIGIBLE_BITS)
    return bool(abs(value - high) > hair or (abs(high) == abs(x) and abs(x) < 0.5))


def _is_outside_domain(tree: Expr, first: float, last: float) -> bool:
    walk = Walk(Value(NOTHING, arb(first).union(arb(last))))
    return is_nan(walk.value(tree)) and not walk.met_indeterminate


def _at_end(subject: Subject, value: Extended) -> Special | Level | None:
    if isinstance(value, float):
        return None
    format, ball = subject.binary, value.ball()
    if abs(ball) >= power_of_two(format.emax + 1):
        return Special(float(format.round(ball.mid(), subject.rounding)))
    high = format.round(ball.mid())
    if not high.is_finite():
        return None
    rest, hair = value.tail + (value.head - high.fmpq()), format.ulp_exponent(magnitude(high) - 2) - _NEGLIGIBLE_BITS
    if not (sign_of(rest) and magnitude(rest) < hair and hair > -1000):
        return None
    return Level(float(high), math.ldexp(sign_of(rest), hair))


def _is_monotone(tree: Expr, *ends: Walk) -> bool:
    """Whether x reaches the root through one chain of operations, each monotone between its arguments at the ends."""
    for node in postorder(tree, lambda node: () if node.is_constant else node.args):
        if node.is_constant or node is X:
            continue
        varying = [arg for arg in node.args if not arg.is_constant]
        is_square = node.op == "mul" and node.args[0] is node.args[1]
        if (len(varying) > 1 and not is_square) or node.op == "select":
            return False
        a, b = (end.value(varying[0]) for end in ends)
        if not (isinstance(a, Value) and isinstance(b, Value)):
            return False
        if node.op == "pow" and node.args[0].is_constant and sign(ends[0].value(node.args[0])) <= 0:
            return False
        if is_square or node.op in _MONOTONE_ON_EACH_SIDE:
            is_monotone = sign(a) == sign(b)
        else:
            is_monotone = node.op in _MONOTONE or (node.op in _MONOTONE_ABOVE_TWO and a.ball() > 2 and b.ball() > 2)
        if not is_monotone:
            return False
    return True
