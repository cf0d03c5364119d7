"""Taylor coefficients of the other special functions: each gives `length` of them at the ball `u`."""

from flint import acb, acb_series, arb, arb_poly, arb_series, ctx, fmpz_poly

from ...arithmetic.balls import NAN, ONE, ZERO, is_wide, magnitude, monotone, padded, sign_of, size, within
from ...arithmetic.limits import MAX_POLYLOG_ORDER
from ...arithmetic.precision import working_precision
from .elementary import coefficients, compose, log, reciprocal, variable, with_constant
from .hypergeometric import hyper
from .wide import by_cauchy, from_ends, real_parts, tightened


def lgamma(u: arb, length: int) -> list[arb]:
    """log |gamma|."""
    if u > 0 and is_wide(u):  # every derivative is monotone
        rest = from_ends(lgamma, u, length + 1)[1:]
        return [u.mid().lgamma() + rest[0] * within(u.rad()), *rest][:length]
    if u > 0:
        return coefficients(variable(u, length).lgamma())
    inverse = variable(u, length).rgamma()
    return coefficients(-log(inverse * sign_of(inverse[0])))


def digamma(u: arb, length: int) -> list[arb]:
    return [c * k for k, c in enumerate(lgamma(u, length + 1))][1:]


def zeta(u: arb, length: int) -> list[arb]:
    if not sign_of(u - 1):
        return [NAN] * length
    if not is_wide(u):
        return coefficients(variable(u, length).zeta())
    pole = coefficients(reciprocal(variable(u - 1, length)))
    return [a + b for a, b in zip(tightened(zeta_without_pole)(u, length), pole, strict=True)]


def zeta_without_pole(u: arb, length: int) -> list[arb]:
    """zeta(u) - 1/(u - 1), which is entire."""
    if not is_wide(u) and (u == 1 or abs(u - 1) > 0.25):
        return coefficients(variable(u, length).zeta(1, True))
    if not abs(u) < 1000:
        return [NAN] * length
    if u.is_exact():
        with working_precision(ctx.prec + (length + 1) * max(0, -magnitude(u - 1))):
            return coefficients(variable(u, length).zeta(1, True))
    radius = size(4 + 4 * u.rad())
    bounds = by_cauchy(_zeta_bound(size(u) + radius, u.lower() - radius), radius, length + 1)
    if is_wide(u):
        return bounds[:length]
    centre = ONE if u.contains(1) else u.mid()
    return [c + (k + 1) * bounds[k + 1] * (u - centre) for k, c in enumerate(zeta_without_pole(centre, length))]


def _zeta_bound(modulus: arb, least_real_part: arb) -> arb:
    """Euler-Maclaurin summation from n = 1, with |B_2k| / (2k)! <= 4 / (2 pi)^2k."""
    count = max(1, int(((2 - least_real_part) / 2).upper().ceil().fmpz()))
    terms = [4 * modulus.rising(2 * k - 1) / (2 * arb.pi()) ** (2 * k) for k in range(1, count + 1)]
    return size(0.5 + sum(terms, ZERO) + terms[-1] * (modulus + 2 * count))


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
        return from_ends(lambda end, n: coefficients(variable(end, n).lambertw()), u, length)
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


def sine_integral(u: arb, length: int) -> list[arb]:
    value = within(arb(2)) if is_wide(u) else u.si()
    return [value, *(c / k for k, c in enumerate(sinc(u, length), 1))][:length]


def ellipk(u: arb, length: int) -> list[arb]:
    return _elliptic(u, length, first_kind=True)


def ellipe(u: arb, length: int) -> list[arb]:
    return _elliptic(u, length, first_kind=False)


def _elliptic(u: arb, length: int, first_kind: bool) -> list[arb]:
    """Complete elliptic integrals of the parameter m. Their integrals show every derivative to be monotone."""
    if not u < 1:
        return [NAN] * length
    if not u.is_exact():
        return from_ends(lambda end, n: _elliptic(end, n, first_kind), u, length)
    if abs(u) < 0.25:
        half = arb(0.5)
        return [c * arb.pi() / 2 for c in hyper(u, length, arb(2), half if first_kind else -half, half, ONE)]
    with working_precision(ctx.prec + 4 * length):
        series = acb_series([u, 1], prec=length + 1).elliptic_k()
        k = arb_series(real_parts(series.coeffs(), length + 1), prec=length + 1)
        m = variable(u, length)
        return coefficients(k if first_kind else (1 - m) * (k + 2 * m * k.derivative()))[:length]


def polylog(u: arb, length: int, order: arb) -> list[arb]:
    if not (u < 1 and order >= -MAX_POLYLOG_ORDER):
        return [NAN] * length
    if order > 0 and not u.is_exact():  # Li_s(u) is an integral of u / (e^t - u) with a positive weight
        return from_ends(polylog, u, length, order)
    if abs(u) < 0.26:
        return _polylog_near_zero(u, length, order)
    with working_precision(ctx.prec + 4 * length):
        if order.is_integer() and 0 < order <= length:
            return _polylog_by_integration(u, length, int(order.fmpz()))
        # Li_s(u e^w) has the Taylor coefficients Li_(s-k)(u) / k! in w.
        in_logarithm = [real_parts([acb(u).polylog(order - k)], 1)[0] / arb.fac_ui(k) for k in range(length)]
        return coefficients(compose(in_logarithm, log(variable(u, length) * sign_of(u))))


def _polylog_by_integration(u: arb, length: int, order: int) -> list[arb]:
    series, inverse = -log(1 - variable(u, length)), reciprocal(variable(u, length))
    for s in range(2, order + 1):
        series = with_constant((series * inverse).integral(), real_parts([acb(u).polylog(s)], 1)[0])
    return coefficients(series)[:length]


def _polylog_near_zero(u: arb, length: int, order: arb) -> list[arb]:
    growth = max(0, int((-order).upper().ceil().fmpz()))
    terms = 2 * ctx.prec + 4 * length + 8 * growth
    head = arb_poly([ZERO, *(arb(n) ** -order for n in range(1, terms))])
    # On |z| <= 1/2 the terms left out fall by 0.57 or more each; Cauchy's estimate on a circle of radius 1/5.
    tail = ZERO if u.is_zero() else 3 * arb(terms) ** growth / arb(2) ** terms
    shifted = padded(head(arb_poly([u, 1])).coeffs(), length)
    return [c + within(tail * arb(5) ** k) for k, c in enumerate(shifted)]
