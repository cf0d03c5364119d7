"""Functions and powers of extended real numbers."""

import math
from collections.abc import Sequence

from flint import arb, ctx, fmpq

from ...arithmetic.balls import magnitude, sign_of, within
from ...arithmetic.precision import NeedsPrecision
from ...functions.catalog.elementary import variable
from ...functions.catalog.primitives import PRIMITIVES
from .identities import EXACT, at_infinity, exact_root, exact_sine, near_limit
from .values import NOTHING, UNITY, Extended, Value, made, minus, negated, of_ball, plus, reciprocal, sign, times

_TAYLOR_TERMS = 3
_MOST_MULTIPLICATIONS = 64


def as_ball(value: Extended) -> arb:
    return value.ball() if isinstance(value, Value) else arb(value)


def as_rational(value: Extended) -> fmpq | None:
    return value.exact if isinstance(value, Value) else NOTHING if value == 0 else None


def primitive(name: str, u: Extended, parameters: Sequence[Extended] = ()) -> Extended | None:
    """None where there is no finite enclosure: outside the domain, at a singular point, or for want of precision."""
    if isinstance(u, float):
        if math.isinf(u):
            return at_infinity(name, sign(u), [as_rational(parameter) for parameter in parameters])
        value = _directly(name, u, parameters)
        return _zero_at_zero(name, u, parameters) if value == 0 else value
    if u.half_turns is not None and name in ("sin", "cos"):
        return _of_angle(u.half_turns + fmpq(name == "cos", 2))
    return _by_taylor(name, u, parameters) or _directly(name, u, parameters)


def _of_angle(half_turns: fmpq) -> Extended:
    exact = exact_sine(half_turns)
    return of_ball(arb.sin_pi_fmpq(half_turns)) if exact is None else exact


def _directly(name: str, u: Extended, parameters: Sequence[Extended]) -> Extended | None:
    rationals = [as_rational(arg) for arg in (u, *parameters)] if name in EXACT else [None]
    value = None if any(arg is None for arg in rationals) else EXACT[name](*rationals)
    if value is None:
        value = near_limit(name, ball := as_ball(u))
    if value is None and (ball := PRIMITIVES[name].value(ball, *map(as_ball, parameters))).is_finite():
        return of_ball(ball)
    return value


def _zero_at_zero(name: str, zero: float, parameters: Sequence[Extended]) -> float:
    """It has the sign that the function has close by, on the side of the zero that it was given."""
    nearby = PRIMITIVES[name].value(arb(math.copysign(2.0**-40, zero)), *map(as_ball, parameters))
    return 0.0 * sign_of(nearby) if sign_of(nearby) else zero if name == "sqrt" else 0.0


def _by_taylor(name: str, u: Value, parameters: Sequence[Extended]) -> Extended | None:
    """f(c + t) as f(c) plus the rest, where f(c) is rational and t too small to show in a ball around c."""
    if magnitude(u.ball()) < -ctx.prec // 3:
        centre: Extended = 0.0
    elif u.head and u.exact is None and magnitude(u.tail / u.head) < -ctx.prec // 3:
        centre = Value(u.head)
    else:
        return None
    total, step = _directly(name, centre, parameters), minus(u, centre)
    if total is None or as_rational(total) is None:
        return None
    series, balls = PRIMITIVES[name].series, [as_ball(parameter) for parameter in parameters]
    at = series(variable(as_ball(centre), _TAYLOR_TERMS), *balls)
    last = series(variable(as_ball(centre) + within(as_ball(step)), _TAYLOR_TERMS + 1), *balls)[_TAYLOR_TERMS]
    coefficients = [*(at[k] for k in range(1, _TAYLOR_TERMS)), last]
    if not all(c.is_finite() for c in coefficients):
        return None
    rest: Extended = 0.0
    for c in reversed(coefficients):
        rest = times(plus(rest, of_ball(c)), step)
    return plus(total, rest)


def enclosed(name: str, u: Extended) -> Extended:
    """A primitive at an argument inside its domain."""
    value = primitive(name, u)
    if value is None:
        raise NeedsPrecision(f"{name} cannot be enclosed")
    return value


def power(base: Extended, exponent: Extended) -> Extended:
    """As IEEE 754's pow."""
    if isinstance(base, float) or isinstance(exponent, float) or base.exact == 1:
        return _special_power(_like_base(base), _like_exponent(exponent))
    ratio = exponent.exact
    if ratio is not None and ratio.q == 1:
        return _whole_power(base, int(ratio))
    if sign(base) < 0:
        _like_exponent(exponent)  # raises unless it is proved not to be whole
        return math.nan
    root = exact_root(base.exact, int(ratio.q)) if ratio is not None and base.exact is not None else None
    if ratio is not None and root is not None:
        return _whole_power(Value(root), int(ratio.p))
    return enclosed("exp", times(exponent, enclosed("log", base)))


def _special_power(base: float, exponent: float) -> Extended:
    if base == 0 and exponent < 0:  # where Python raises
        return reciprocal(math.pow(base, -exponent))
    result = math.pow(base, exponent)
    return UNITY if result == 1 else result


def _whole_power(base: Value, count: int) -> Extended:
    if count < 0:
        return reciprocal(_whole_power(base, -count))
    if base.exact is not None and abs(base.exact) == 1:
        return base if count % 2 else UNITY
    if base.exact is not None and count * base.exact.height_bits() < 64 * ctx.prec:
        return made(base.exact**count)
    if count > _MOST_MULTIPLICATIONS and base.exact is not None:
        return of_ball(base.ball() ** count)
    if count > _MOST_MULTIPLICATIONS:
        size = enclosed("exp", times(Value(fmpq(count)), enclosed("log", base if sign(base) > 0 else negated(base))))
        return negated(size) if count % 2 and sign(base) < 0 else size
    result: Extended = base
    for bit in bin(count)[3:]:
        result = times(times(result, result), base if bit == "1" else UNITY)
    return result


def _like_base(base: Extended) -> float:
    """A float on the same side of -1, 0 and 1."""
    if isinstance(base, float):
        return base
    side = sign(base)
    return side * 2.0 ** sign(minus(base if side > 0 else negated(base), UNITY))


def _like_exponent(exponent: Extended) -> float:
    """A float of the same sign that is likewise odd, even or not whole."""
    if isinstance(exponent, float):
        return exponent
    ratio = exponent.exact
    if ratio is None and exponent.ball().contains_integer():
        raise NeedsPrecision("an exponent cannot be told from a whole number")
    return sign(exponent) * (0.75 if ratio is None or ratio.q != 1 else 1.0 if ratio.p % 2 else 2.0)
