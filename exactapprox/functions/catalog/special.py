"""Taylor coefficients of special functions: each gives `length` of them at the ball `u`."""

from collections.abc import Callable

from flint import acb, acb_series, arb, arb_poly, arb_series, ctx, fmpz_poly

from ...arithmetic.balls import NAN, ONE, ZERO, is_wide, magnitude, monotone, padded, sign_of, within
from ...arithmetic.precision import working_precision
from .elementary import coefficients, compose, log, reciprocal, variable, with_constant

Taylor = Callable[..., list[arb]]
_TIGHTENING_TERMS = 24


def tightened(taylor: Taylor) -> Taylor:
    """Arb sums series that cancel, so it is very loose on wide balls. Expand at the midpoint instead,
    and let the loose enclosure serve only as the remainder, many terms further on."""

    def tight(u: arb, length: int, *parameters: arb) -> list[arb]:
        if not is_wide(u):
            return taylor(u, length, *parameters)
        order = length + _TIGHTENING_TERMS
        loose = taylor(u, order + 1, *parameters)
        if not all(c.is_finite() for c in loose):
            return [NAN] * length
        expansion = arb_poly([*taylor(u.mid(), order, *parameters), loose[order]])
        shifted = padded(expansion(arb_poly([within(u.rad()), 1])).coeffs(), length)
        return [a if a.rad() < b.rad() else b for a, b in zip(shifted, loose, strict=False)]

    return tight


def native(method: Callable[[arb_series], arb_series], analytic: Callable[[arb], object] = arb.is_finite) -> Taylor:
    def taylor(u: arb, length: int) -> list[arb]:
        return coefficients(method(variable(u, length))) if analytic(u) else [NAN] * length

    return taylor


def _from_ends(taylor: Taylor, u: arb, length: int, *parameters: arb) -> list[arb]:
    """For a function whose derivatives are all monotone on the ball."""
    ends = taylor(u.lower(), length, *parameters), taylor(u.upper(), length, *parameters)
    return [a.union(b) for a, b in zip(*ends, strict=True)]


def _real(values: list[acb], length: int) -> list[arb]:
    """For a function known to be real here, which Arb offers only for complex balls."""
    return padded([value.real if value.is_finite() else NAN for value in values], length)


def lgamma(u: arb, length: int) -> list[arb]:
    """log |gamma|."""
    if u > 0:
        return coefficients(variable(u, length).lgamma())
    inverse = variable(u, length).rgamma()
    return coefficients(-log(inverse * sign_of(inverse[0])))


def digamma(u: arb, length: int) -> list[arb]:
    return [c * k for k, c in enumerate(lgamma(u, length + 1))][1:]


def zeta_without_pole(u: arb, length: int) -> list[arb]:
    """zeta(u) - 1/(u - 1)."""
    if u == 1:
        return coefficients(variable(u, length).zeta(1, True))
    if u.contains(1) and abs(u - 1) < 0.25:
        # Cauchy's estimate: within 1/2 of 1 the function is at most 1 + |u| / Re u <= 4.
        bounds = [within(arb(4) ** (k + 1)) for k in range(length + 1)]
        at_one = zeta_without_pole(ONE, length)
        return [at_one[k] + (k + 1) * bounds[k + 1] * (u - 1) for k in range(length)]
    return coefficients(variable(u, length).zeta() - reciprocal(variable(u - 1, length)))


def erfinv(u: arb, length: int) -> list[arb]:
    if not abs(u) < 1:
        return [NAN] * length
    y = monotone(arb.erfinv, u)
    if length == 1:
        return [y]
    # Revert erf(y + t) - erf(y), with its slope divided out exactly.
    unit_slope = arb_series([0, -2 * y, -1], prec=length - 1).exp().integral()
    inverse_slope = (y * y).exp() * arb.const_sqrt_pi() / 2
    return [y, *coefficients(unit_slope.reversion()(arb_series([0, inverse_slope], prec=length)))[1:]]


def lambertw(u: arb, length: int, branch: arb) -> list[arb]:
    lower = not branch.is_zero()
    if not (u * arb.const_e() > -1 and (u < 0 or not lower)):
        return [NAN] * length
    if not lower and is_wide(u):  # W' is completely monotone
        return _from_ends(lambda end, n: coefficients(variable(end, n).lambertw()), u, length)
    return coefficients(variable(u, length).lambertw(-1 if lower else 0))


def chebyshev_t(u: arb, length: int, degree: arb) -> list[arb]:
    n = int(degree.fmpz())
    with working_precision(ctx.prec + 2 * n):  # the powers of x cancel by less than 2 bits a degree
        derivative, result = arb_poly(fmpz_poly.chebyshev_t(n)), []
        if length > 4:
            return padded(derivative(arb_poly([u, 1])).coeffs(), length)
        for k in range(length):
            result.append(derivative(u) / arb.fac_ui(k))
            derivative = derivative.derivative()
        return result


def hyper(u: arb, length: int, upper_count: arb, *parameters: arb) -> list[arb]:
    """pFq, whose derivative is pFq with every parameter one higher."""
    count = int(upper_count.fmpz())
    upper, lower = list(parameters[:count]), list(parameters[count:])
    result, factor = [], ONE
    for k in range(length):
        result.append(ZERO if factor.is_zero() else factor * _hyper_value(u, upper, lower))
        for a in upper:
            factor *= a
        for b in [*lower, arb(k + 1)]:
            factor = factor if factor.is_zero() else factor / b
        upper, lower = [a + 1 for a in upper], [b + 1 for b in lower]
    return result


def _hyper_value(u: arb, upper: list[arb], lower: list[arb]) -> arb:
    terminates = any(a.is_integer() and a <= 0 for a in upper)
    if not terminates and (len(upper) > len(lower) + 1 or (len(upper) > len(lower) and not u < 1)):
        return NAN
    if len(upper) == 2 and len(lower) == 1:
        a, b, c = *upper, *lower
        if is_wide(u) and ((c > b > 0) or (c > a > 0)) and u < 1:  # monotone, by Euler's integral
            return monotone(lambda end: _gauss(end, a, b, c), u)
        return _gauss(u, a, b, c)
    return u.hypgeom([*upper], [*lower])


def _gauss(u: arb, a: arb, b: arb, c: arb) -> arb:
    value = u.hypgeom_2f1(a, b, c)
    if value.is_finite() or not abs(u) < 1:
        return value
    # Arb's transformations divide by zero when inexact parameters differ by a whole number; the series does not.
    return _real([acb(u).hypgeom([a, b], [c], n=4 * ctx.prec + int(8 * ctx.prec / float(1.001 - abs(u))))], 1)[0]


def sinc(u: arb, length: int) -> list[arb]:
    if abs(u) > 1 + 4 * u.rad():
        return coefficients(variable(u, length).sin() * reciprocal(variable(u, length)))
    if is_wide(u):  # the k-th derivative is at most 1 / (k + 1)
        return [within(1 / arb.fac_ui(k + 1)) for k in range(length)]
    return _even_hypergeometric(u, length, arb(1.5), -1)


def _even_hypergeometric(u: arb, length: int, b: arb, sign: int) -> list[arb]:
    """0F1(; b; sign u^2 / 4)."""
    square = variable(u, length) * variable(u, length) * (sign / 4)
    return coefficients(compose(hyper(square[0], length, ZERO, b), square))


def _bessel_by_equation(value: arb, slope: arb, u: arb, length: int, order: arb, sign: int) -> list[arb]:
    """The recurrence that u^2 y'' + u y' + (sign u^2 - order^2) y = 0 puts on Taylor coefficients."""
    c = [ZERO, ZERO, value, slope]
    square, shift = u * u, sign * u * u - order * order
    for k in range(length - 2):
        total = (k + 1) * (2 * k + 1) * u * c[-1] + (k * k + shift) * c[-2] + sign * (2 * u * c[-3] + c[-4])
        c.append(-total / (square * ((k + 1) * (k + 2))))
    return c[2 : length + 2]


def bessel(kind: str) -> Taylor:
    function: Callable[[arb, arb], arb] = getattr(arb, f"bessel_{kind}")
    sign = 1 if kind in "jy" else -1

    def taylor(u: arb, length: int, order: arb) -> list[arb]:
        entire = kind in "ji" and order.is_integer()
        if not (u > 0 or (entire and u.is_finite())):
            return [NAN] * length
        if entire and kind == "j" and is_wide(u) and abs(u) > 2:  # no derivative of J_n exceeds 1
            return [within(1 / arb.fac_ui(k)) for k in range(length)]
        if entire and length > 1 and not abs(u) > 2 + 4 * u.rad():
            return _bessel_by_neighbours(function, u, length, order, sign)
        with working_precision(ctx.prec + 2 * length + min(max(magnitude(u), 0), 6) * 16):
            value = function(u, order)
            if length == 1:
                return [value]
            slope = order / u * value + (1 if kind == "i" else -1) * function(u, order + 1)
            return _bessel_by_equation(value, slope, u, length, order, sign)

    return taylor


def _bessel_by_neighbours(function: Callable[[arb, arb], arb], u: arb, length: int, order: arb, sign: int) -> list[arb]:
    """2 J_n' = J_(n-1) - J_(n+1), and the like for I: this also holds at 0, where the equation is singular."""
    row, result = [function(u, order + k) for k in range(1 - length, length)], []
    for k in range(1, length + 1):
        result.append(row[len(row) // 2])
        row = [(below - sign * above) / (2 * k) for below, above in zip(row, row[2:], strict=False)]
    return result


def ellipk(u: arb, length: int) -> list[arb]:
    return _elliptic(u, length, first_kind=True)


def ellipe(u: arb, length: int) -> list[arb]:
    return _elliptic(u, length, first_kind=False)


def _elliptic(u: arb, length: int, first_kind: bool) -> list[arb]:
    """Complete elliptic integrals of the parameter m. Their integrals show every derivative to be monotone."""
    if not u < 1:
        return [NAN] * length
    if not u.is_exact():
        return _from_ends(lambda end, n: _elliptic(end, n, first_kind), u, length)
    if abs(u) < 0.25:
        half = arb(0.5)
        return [c * arb.pi() / 2 for c in hyper(u, length, arb(2), half if first_kind else -half, half, ONE)]
    with working_precision(ctx.prec + 4 * length):
        series = acb_series([u, 1], prec=length + 1).elliptic_k()
        k = arb_series(_real(series.coeffs(), length + 1), prec=length + 1)
        m = variable(u, length)
        return coefficients(k if first_kind else (1 - m) * (k + 2 * m * k.derivative()))[:length]


def polylog(u: arb, length: int, order: arb) -> list[arb]:
    if not u < 1:
        return [NAN] * length
    if order > 0 and not u.is_exact():  # Li_s(u) is an integral of u / (e^t - u) with a positive weight
        return _from_ends(polylog, u, length, order)
    if abs(u) < 0.26:
        return _polylog_near_zero(u, length, order)
    with working_precision(ctx.prec + 4 * length):
        if order.is_integer() and 0 < order <= length:
            return _polylog_by_integration(u, length, int(order.fmpz()))
        # Li_s(u e^w) has the Taylor coefficients Li_(s-k)(u) / k! in w.
        in_logarithm = [_real([acb(u).polylog(order - k)], 1)[0] / arb.fac_ui(k) for k in range(length)]
        return coefficients(compose(in_logarithm, log(variable(u, length) * sign_of(u))))


def _polylog_by_integration(u: arb, length: int, order: int) -> list[arb]:
    series, inverse = -log(1 - variable(u, length)), reciprocal(variable(u, length))
    for s in range(2, order + 1):
        series = with_constant((series * inverse).integral(), _real([acb(u).polylog(s)], 1)[0])
    return coefficients(series)[:length]


def _polylog_near_zero(u: arb, length: int, order: arb) -> list[arb]:
    growth = max(0, int((-order).upper().ceil().fmpz()))
    terms = 2 * ctx.prec + 4 * length + 8 * growth
    head = arb_poly([ZERO, *(arb(n) ** -order for n in range(1, terms))])
    # On |z| <= 1/2 the terms left out fall by 0.57 or more each; Cauchy's estimate on a circle of radius 1/5.
    tail = ZERO if u.is_zero() else 3 * arb(terms) ** growth / arb(2) ** terms
    shifted = padded(head(arb_poly([u, 1])).coeffs(), length)
    return [c + within(tail * arb(5) ** k) for k, c in enumerate(shifted)]


def sine_integral(u: arb, length: int) -> list[arb]:
    value = within(arb(2)) if is_wide(u) else u.si()
    return [value, *(c / k for k, c in enumerate(sinc(u, length), 1))][:length]
