"""Extended real numbers, in which a tiny part keeps its sign beside a rational one.

tanh(1e10) is 1 - 10^-8685889637: no ball of a workable precision lies wholly below 1, but 1 plus a ball does.
"""

import math
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ...arithmetic.balls import ZERO, magnitude, sign_of, to_rational
from ...arithmetic.precision import NeedsPrecision
from ..points import Point, is_special, rational

NOTHING = fmpq(0)


class Value(NamedTuple):
    """head + tail, a finite number that is not known to be 0."""

    head: fmpq
    tail: arb = ZERO
    half_turns: fmpq | None = None  # r, if the number is exactly r * pi

    @property
    def exact(self) -> fmpq | None:
        return self.head if self.tail.is_zero() else None

    def ball(self) -> arb:
        return self.tail + self.head if self.head else self.tail


Extended = Value | float  # a float is a signed zero, an infinity or NaN
UNITY = Value(fmpq(1))


def made(head: fmpq, tail: arb = ZERO) -> Extended:
    """An exact tail joins the head, and a head too long for the working precision joins the tail."""
    most = 16 * ctx.prec + (1 << 15)
    if not tail.is_finite():
        raise NeedsPrecision("the function cannot be enclosed")
    if tail.is_exact() and not tail.is_zero() and abs(magnitude(tail)) < most:
        head, tail = head + to_rational(tail), ZERO
    if head.height_bits() > 2 * most:
        return Value(NOTHING, tail + head)
    return Value(head, tail) if head or not tail.is_zero() else 0.0


def of_ball(ball: arb) -> Extended:
    return made(NOTHING, ball)


def of_point(point: Point) -> Extended:
    return point if isinstance(point, float) and is_special(point) else Value(rational(point))


def times_pi(multiple: fmpq) -> Extended:
    return Value(NOTHING, arb.pi() * multiple, multiple) if multiple else 0.0


def is_nan(value: Extended) -> bool:
    return isinstance(value, float) and math.isnan(value)


def sign(value: Extended) -> int:
    if isinstance(value, float):
        return (value > 0) - (value < 0)
    found = sign_of(value.ball())
    if not found:
        raise NeedsPrecision("a part of the function cannot be told from 0")
    return found


def negated(a: Extended) -> Extended:
    return -a if isinstance(a, float) else Value(-a.head, a.tail.neg(exact=True), a.half_turns and -a.half_turns)


def plus(a: Extended, b: Extended) -> Extended:
    if isinstance(a, float):
        return a + b if isinstance(b, float) else b if a == 0 else a
    if isinstance(b, float):
        return plus(b, a)
    if a.half_turns is not None and b.half_turns is not None:
        return times_pi(a.half_turns + b.half_turns)
    return made(a.head + b.head, a.tail + b.tail)


def minus(a: Extended, b: Extended) -> Extended:
    return plus(a, negated(b))


def times(a: Extended, b: Extended) -> Extended:
    if isinstance(a, float) and isinstance(b, float):
        return a * b
    if isinstance(a, float):
        return times(b, a)
    if isinstance(b, float):
        return b * (sign_of(a.ball()) or 1) if b == 0 or math.isnan(b) else b * sign(a)
    for angle, factor in ((a, b), (b, a)):
        if angle.half_turns is not None and factor.exact is not None:
            return times_pi(angle.half_turns * factor.exact)
    return made(a.head * b.head, a.tail * b.ball() + b.tail * a.head)


def reciprocal(a: Extended) -> Extended:
    if isinstance(a, float):
        return math.copysign(math.inf, a) if a == 0 else 1 / a
    if a.exact is not None:
        return Value(1 / a.exact)
    if abs(a.tail) < abs(a.head) / 1024:
        return made(1 / a.head, -a.tail / (a.ball() * a.head))
    return of_ball(1 / a.ball())


def divided(a: Extended, b: Extended) -> Extended:
    if isinstance(a, Value) and isinstance(b, Value) and a.half_turns and b.half_turns:
        return Value(a.half_turns / b.half_turns)
    return times(a, reciprocal(b))
