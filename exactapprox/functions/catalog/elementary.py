"""Taylor series of the elementary functions that FLINT lacks, or encloses badly on wide balls.

Every series function in the catalog keeps one promise: its coefficients are finite only if the function
is analytic on the whole ball at which the series is taken.
"""

from collections.abc import Callable, Sequence

from flint import arb, arb_series

from ...arithmetic.balls import NAN, ZERO, integer_power, is_wide, monotone, padded, sign_of

SeriesFunction = Callable[[arb_series], arb_series]


def unknown(length: int) -> arb_series:
    return arb_series([NAN] * length, prec=length)


def variable(at: arb, length: int) -> arb_series:
    return arb_series([at, 1], prec=length)


def coefficients(series: arb_series) -> list[arb]:
    return padded(series.coeffs(), series.prec)


def with_constant(series: arb_series, constant: arb) -> arb_series:
    return arb_series([constant, *series.coeffs()[1:]], prec=series.prec)


def compose(outer: Sequence[arb], inner: arb_series) -> arb_series:
    """F(inner), from the Taylor coefficients of F at inner's constant term."""
    if not all(c.is_finite() for c in outer):
        return unknown(inner.prec)
    if inner.length() <= 1:
        return arb_series([outer[0]], prec=inner.prec)
    return arb_series(list(outer), prec=inner.prec)(with_constant(inner, ZERO))


def antiderivative(constant: arb, slope: arb_series, s: arb_series) -> arb_series:
    """F(s), from F at the constant term of s and the series F'(s)."""
    if not slope[0].is_finite():
        return unknown(s.prec)
    rest = (slope * s.derivative()).integral().coeffs()[1:] if s.prec > 1 else []
    return arb_series([constant, *rest], prec=s.prec)


def reciprocal_value(u: arb) -> arb:
    return monotone(lambda end: 1 / end, u) if u.rel_accuracy_bits() < 8 and sign_of(u) else 1 / u


def reciprocal(s: arb_series) -> arb_series:
    u = s[0]
    if not sign_of(u):
        return unknown(s.prec)
    if u.rel_accuracy_bits() >= 8:
        return s.inv()
    scale = reciprocal_value(u)  # dividing the ball by itself would not give 1
    return with_constant(s * scale, arb(1)).inv() * scale


def product(a: arb_series, b: arb_series) -> arb_series:
    """FLINT makes 0 of a zero series times NaN, which would pass x^3 / sin(x) as analytic at 0."""
    return a * b if a[0].is_finite() and b[0].is_finite() else unknown(min(a.prec, b.prec))


def power(s: arb_series, exponent: int) -> arb_series:
    """s^exponent for exponent >= 0."""
    if exponent == 0:
        return arb_series([integer_power(s[0], 0) if s[0].is_finite() else NAN], prec=s.prec)
    result = s
    for bit in bin(exponent)[3:]:
        result = result * result * s if bit == "1" else result * result
    return result if s[0].rel_accuracy_bits() > 20 else with_constant(result, integer_power(s[0], exponent))


def positive_only(function: SeriesFunction) -> SeriesFunction:
    return lambda s: function(s) if s[0] > 0 else unknown(s.prec)


def inside_unit(function: SeriesFunction) -> SeriesFunction:
    return lambda s: function(s) if abs(s[0]) < 1 else unknown(s.prec)


log = positive_only(arb_series.log)
sqrt = positive_only(arb_series.sqrt)
_rsqrt = positive_only(arb_series.rsqrt)


def real_power_value(u: arb, exponent: arb) -> arb:
    if u.is_zero() and exponent > 0:
        return ZERO
    if not u > 0:
        return NAN
    return monotone(lambda end: end**exponent, u) if u.rel_accuracy_bits() < 20 else u**exponent


def real_power(s: arb_series, exponent: arb) -> arb_series:
    if not s[0] > 0:
        return unknown(s.prec)
    return (with_constant(s.log(), ZERO) * exponent).exp() * real_power_value(s[0], exponent)


def cbrt_value(u: arb) -> arb:
    return monotone(lambda end: end.sgn() * abs(end).root(3), u)


def cbrt(s: arb_series) -> arb_series:
    sign = sign_of(s[0])
    return real_power(s * sign, arb(1) / 3) * sign if sign else unknown(s.prec)


def expm1(s: arb_series) -> arb_series:
    return with_constant(s.exp(), s[0].expm1())


def log1p(s: arb_series) -> arb_series:
    return with_constant(log(s + 1), s[0].log1p())


def _hyperbolic_pair(s: arb_series) -> tuple[arb_series, arb_series]:
    """sinh(s) and cosh(s), by the addition formulas: exp(s) - exp(-s) would cancel near 0."""
    step = with_constant(s, ZERO)
    up, down = step.exp(), (-step).exp()
    odd, even = (up - down) * 0.5, (up + down) * 0.5
    sinh_u, cosh_u = s[0].sinh_cosh()
    return even * sinh_u + odd * cosh_u, even * cosh_u + odd * sinh_u


def sinh(s: arb_series) -> arb_series:
    return _hyperbolic_pair(s)[0]


def cosh(s: arb_series) -> arb_series:
    return _hyperbolic_pair(s)[1]


def _decaying_side(s: arb_series) -> int:
    """The sign that makes exp(-sign * s) small, so that a wide ball far from 0 does not swamp the 1 beside it."""
    return -1 if s[0].mid() < 0 else 1


def tanh_value(u: arb) -> arb:
    return monotone(arb.tanh, u) if is_wide(u) else u.tanh()


def tanh(s: arb_series) -> arb_series:
    side = _decaying_side(s)
    return with_constant(reciprocal((s * (-2 * side)).exp() + 1) * (2 * side), tanh_value(s[0]))


def sech(s: arb_series) -> arb_series:
    small = (s * -_decaying_side(s)).exp()
    return small * reciprocal(power(small, 2) + 1) * 2


def asinh(s: arb_series) -> arb_series:
    return antiderivative(s[0].asinh(), _rsqrt(power(s, 2) + 1), s)


def acosh(s: arb_series) -> arb_series:
    return antiderivative(s[0].acosh(), _rsqrt(s - 1) * _rsqrt(s + 1), s)


def atanh(s: arb_series) -> arb_series:
    return with_constant((log(1 + s) - log(1 - s)) * 0.5, s[0].atanh())


def atan(s: arb_series) -> arb_series:
    return antiderivative(s[0].atan(), reciprocal(power(s, 2) + 1), s) if is_wide(s[0]) else s.atan()


def from_ends(series: SeriesFunction, value: Callable[[arb], arb]) -> SeriesFunction:
    """The series of a monotone function, with its constant term taken from the ends of a wide ball."""
    return lambda s: with_constant(series(s), monotone(value, s[0])) if is_wide(s[0]) else series(s)
