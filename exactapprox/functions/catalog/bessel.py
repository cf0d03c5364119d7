"""Taylor coefficients of the Bessel functions."""

from collections.abc import Callable

from flint import acb, arb, ctx

from ...arithmetic.balls import NAN, ZERO, is_wide, largest, size, within
from ...arithmetic.precision import working_precision
from .wide import Taylor, from_ends, real_parts


def bessel(kind: str) -> Taylor:
    sign = 1 if kind in "jy" else -1

    def function(u: arb, order: arb) -> arb:
        # Arb's real I and K fall back on a numerical integration that takes seconds; more bits are far cheaper.
        method = getattr(acb(u), f"bessel_{kind}")
        value = real_parts([method(order)], 1)[0]
        if u.is_exact() and value.rel_accuracy_bits() < ctx.prec - 24 and abs(u) < ctx.prec:
            with working_precision(ctx.prec + 3 * int(float(size(u))) + 16):  # what the power series can cancel
                value = real_parts([method(order)], 1)[0]
        return value

    def taylor(u: arb, length: int, order: arb) -> list[arb]:
        entire = kind in "ji" and order.is_integer()
        if not (u > 0 or (entire and u.is_finite())):
            return [NAN] * length
        if entire and kind == "j" and is_wide(u) and abs(u) > 2:  # no derivative of J_n exceeds 1
            return [within(1 / arb.fac_ui(k)) for k in range(length)]
        if entire and kind == "i" and is_wide(u):  # no derivative of I_n exceeds I_0, nor so exp|u|
            return [within(abs(u).exp() / arb.fac_ui(k)) for k in range(length)]
        if kind == "k" and is_wide(u):  # K is completely monotone
            return from_ends(taylor, u, length, order)
        if entire and length > 1 and not abs(u) > 2 + 4 * u.rad():
            return _bessel_by_neighbours(function, u, length, order, sign)
        with working_precision(ctx.prec + 2 * length + 16):
            x = u.mid() if u > 0 else u
            value = function(x, order)
            if length == 1 and (u.is_exact() or x is u):
                return [value]
            slope = order / x * value + (1 if kind == "i" else -1) * function(x, order + 1)
            if x is not u:
                value, slope = _spread(value, slope, u, order)
            return _bessel_by_equation(value, slope, u, length, order, sign)

    return taylor


def _spread(value: arb, slope: arb, u: arb, order: arb) -> tuple[arb, arb]:
    """From the midpoint to a positive ball, by Gronwall's inequality: Arb is slow and loose on inexact arguments."""
    nearness = 1 / u.lower()
    unit = size(1 + nearness * (1 + abs(order)))  # |y''| <= unit^2 max(|y|, |y'| / unit)
    change = largest([value, slope / unit]) * (unit * u.rad()).expm1()
    return value + within(change), slope + within(change * unit)


def _bessel_by_equation(value: arb, slope: arb, u: arb, length: int, order: arb, sign: int) -> list[arb]:
    """The recurrence that u^2 y'' + u y' + (sign u^2 - order^2) y = 0 puts on Taylor coefficients."""
    c = [ZERO, ZERO, value, slope]
    square, shift = u * u, sign * u * u - order * order
    for k in range(length - 2):
        total = (k + 1) * (2 * k + 1) * u * c[-1] + (k * k + shift) * c[-2] + sign * (2 * u * c[-3] + c[-4])
        c.append(-total / (square * ((k + 1) * (k + 2))))
    return c[2 : length + 2]


def _bessel_by_neighbours(function: Callable[[arb, arb], arb], u: arb, length: int, order: arb, sign: int) -> list[arb]:
    """2 J_n' = J_(n-1) - J_(n+1), and the like for I: this also holds at 0, where the equation is singular."""
    row, result = [function(u, order + k) for k in range(1 - length, length)], []
    for k in range(1, length + 1):
        result.append(row[len(row) // 2])
        row = [(below - sign * above) / (2 * k) for below, above in zip(row, row[2:], strict=False)]
    return result
