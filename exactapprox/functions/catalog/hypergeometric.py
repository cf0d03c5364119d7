"""Taylor coefficients of the hypergeometric functions pFq."""

import math

from flint import acb, arb, arb_poly, ctx

from ...arithmetic.balls import NAN, ONE, ZERO, is_wide, monotone, padded, size
from ...arithmetic.precision import working_precision
from .wide import by_cauchy, narrower, real_parts

_MOST_TERMS = 200_000


def hyper(u: arb, length: int, upper_count: arb, *parameters: arb) -> list[arb]:
    count = int(upper_count.fmpz())
    upper, lower = list(parameters[:count]), list(parameters[count:])
    terminates = any(a.is_integer() and a <= 0 for a in upper)
    if not terminates and (len(upper) > len(lower) + 1 or (len(upper) > len(lower) and not u < 1)):
        return [NAN] * length
    if terminates or not u.is_finite():
        return _by_shifted_parameters(u, length, upper, lower)
    if not is_wide(u):
        return (
            _by_equation(u, length, upper, lower) if abs(u) > 0.25 else _by_shifted_parameters(u, length, upper, lower)
        )
    loose = _by_majorant(u, length, upper, lower)
    return narrower(loose, _by_equation(u, length, upper, lower)) if abs(u) > 2 * u.rad() else loose


def _by_shifted_parameters(u: arb, length: int, upper: list[arb], lower: list[arb]) -> list[arb]:
    """The derivative of pFq is a multiple of pFq with every parameter one higher."""
    result, factor = [], ONE
    for k in range(length):
        result.append(ZERO if factor.is_zero() else factor * _value(u, upper, lower))
        factor = math.prod(upper, start=factor)
        factor = factor if factor.is_zero() else factor / math.prod(lower, start=arb(k + 1))
        upper, lower = [a + 1 for a in upper], [b + 1 for b in lower]
    return result


def _by_equation(u: arb, length: int, upper: list[arb], lower: list[arb]) -> list[arb]:
    """With D = u d/du, the equation is D (D + b - 1)... F = u (D + a)... F; it is singular at 0."""
    order = len(lower) + 1
    with working_precision(ctx.prec + 4 * length):
        c = _by_shifted_parameters(u, min(order, length), upper, lower)
        if length <= order or not all(value.is_finite() for value in c):
            return c if length <= order else [NAN] * length
        left, right = _in_derivatives([ZERO, *(b - 1 for b in lower)]), padded(_in_derivatives(upper), order + 1)
        z, power, operator = arb_poly([u, 1]), arb_poly([1]), []
        for j in range(order + 1):
            operator.append((power * (left[j] - z * right[j])).coeffs())
            power *= z
        for n in range(length - order):
            c.append(ZERO)
            terms = [(p, n - i + j, j) for j, poly in enumerate(operator) for i, p in enumerate(poly[: n + 1])]
            total = sum((p * c[k] * math.perm(k, j) for p, k, j in terms), ZERO)
            c[-1] = -total / (operator[order][0] * math.perm(n + order, order))
        return c


def _in_derivatives(shifts: list[arb]) -> list[arb]:
    """The product of the D + shift, as the coefficients of u^j (d/du)^j."""
    terms = [ONE]
    for shift in shifts:
        terms = [
            c * (j + shift) + below for j, (c, below) in enumerate(zip([*terms, ZERO], [ZERO, *terms], strict=True))
        ]
    return terms


def _by_majorant(u: arb, length: int, upper: list[arb], lower: list[arb]) -> list[arb]:
    """Cauchy's estimate, with the sum of the sizes of the terms as the bound."""
    radius = size(8 * u.rad() + 1) if len(upper) <= len(lower) else ((1 - size(u)) * 0.75).lower()
    reach, term, total = size(u) + radius, ONE, ZERO
    lower = [*lower, ONE]
    for k in range(2000 if radius > 0.01 and reach < 500 else 0):
        total += term
        term *= reach * math.prod((abs(a + k) for a in upper), start=ONE) / math.prod(abs(b + k) for b in lower)
        if all(b + k > 0 for b in lower) and k % 8 == 7:
            # Each of these factors only falls as k grows, so they bound every later ratio of terms.
            ratios = [(abs(a - b) / (b + k) + 1) for a, b in zip(upper, lower, strict=False)]
            ratio = math.prod(ratios, start=reach) / math.prod((b + k for b in lower[len(upper) :]), start=ONE)
            if ratio < 1 and term < total * (1 - ratio):
                return by_cauchy(size(2 * total), radius, length)
    return [NAN] * length


def _value(u: arb, upper: list[arb], lower: list[arb]) -> arb:
    if len(upper) != 2 or len(lower) != 1:
        is_monotone = len(upper) == len(lower) == 1 and lower[0] > upper[0] > 0  # by Euler's integral
        if is_wide(u) and is_monotone:
            return monotone(lambda end: _value(end, upper, lower), u)
        return u.hypgeom([*upper], [*lower])
    a, b, c = *upper, *lower
    if is_wide(u) and ((c > b > 0) or (c > a > 0)) and u < 1:  # likewise
        return monotone(lambda end: _gauss(end, a, b, c), u)
    return _gauss(u, a, b, c)


def _gauss(u: arb, a: arb, b: arb, c: arb) -> arb:
    """Arb's transformations divide by zero when inexact parameters differ by a whole number; the series does not."""
    value = u.hypgeom_2f1(a, b, c)
    if value.is_finite() or not u < 1:
        return value
    factor, z, b = ((1 - u) ** -a, u / (u - 1), c - b) if u < 0 else (ONE, u, b)  # Pfaff
    if not abs(z) < 1 - 2 * ctx.prec / _MOST_TERMS:
        return NAN
    terms = int((ctx.prec + 8 * float(size(a) + size(b))) / float(1 - size(z))) + 64
    return factor * real_parts([acb(z).hypgeom([a, b], [c], n=terms)], 1)[0]
