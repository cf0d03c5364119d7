"""Taylor coefficients of the hypergeometric functions pFq."""

import math
from collections.abc import Callable

from flint import acb, arb, arb_poly, ctx

from ...arithmetic.balls import NAN, ONE, ZERO, is_wide, monotone, padded, size
from ...arithmetic.precision import working_precision
from .wide import by_cauchy, narrower, real_parts

Value = Callable[[arb, list[arb], list[arb]], arb]


def hyper(u: arb, length: int, upper_count: arb, *parameters: arb) -> list[arb]:
    count = int(upper_count.fmpz())
    return _taylor(_general_value, u, length, list(parameters[:count]), list(parameters[count:]))


def gauss(u: arb, length: int, whole: arb, a: arb, b: arb, c: arb) -> list[arb]:
    """2F1. The bits of `whole` say which of a - b, a - c, b - c and a + b - c are whole numbers."""
    flags = {name: bool(int(whole.fmpz()) >> k & 1) for k, name in enumerate(("ab", "ac", "bc", "abc"))}

    def value(z: arb, upper: list[arb], lower: list[arb]) -> arb:
        if is_wide(z) and z < 1 and any(lower[0] > parameter > 0 for parameter in upper):  # by Euler's integral
            return monotone(lambda end: value(end, upper, lower), z)
        return real_parts([acb(z).hypgeom_2f1(upper[0], upper[1], lower[0], **flags)], 1)[0]

    return _taylor(value, u, length, [a, b], [c])


def _taylor(value: Value, u: arb, length: int, upper: list[arb], lower: list[arb]) -> list[arb]:
    terminates = any(a.is_integer() and a <= 0 for a in upper)
    if not terminates and (len(upper) > len(lower) + 1 or (len(upper) > len(lower) and not u < 1)):
        return [NAN] * length
    if terminates or not u.is_finite():
        return _by_shifted_parameters(value, u, length, upper, lower)
    if not is_wide(u):
        return (
            _by_equation(value, u, length, upper, lower)
            if abs(u) > 0.25
            else _by_shifted_parameters(value, u, length, upper, lower)
        )
    loose = _by_majorant(u, length, upper, lower)
    return narrower(loose, _by_equation(value, u, length, upper, lower)) if abs(u) > 2 * u.rad() else loose


def _by_shifted_parameters(value: Value, u: arb, length: int, upper: list[arb], lower: list[arb]) -> list[arb]:
    """The derivative of pFq is a multiple of pFq with every parameter one higher."""
    result, factor = [], ONE
    for k in range(length):
        result.append(ZERO if factor.is_zero() else factor * value(u, upper, lower))
        factor = math.prod(upper, start=factor)
        factor = factor if factor.is_zero() else factor / math.prod(lower, start=arb(k + 1))
        upper, lower = [a + 1 for a in upper], [b + 1 for b in lower]
    return result


def _by_equation(value: Value, u: arb, length: int, upper: list[arb], lower: list[arb]) -> list[arb]:
    """With D = u d/du, the equation is D (D + b - 1)... F = u (D + a)... F; it is singular at 0."""
    order = len(lower) + 1
    with working_precision(ctx.prec + 4 * length):
        c = _by_shifted_parameters(value, u, min(order, length), upper, lower)
        if length <= order or not all(term.is_finite() for term in c):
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


def _general_value(u: arb, upper: list[arb], lower: list[arb]) -> arb:
    if is_wide(u) and len(upper) == len(lower) == 1 and lower[0] > upper[0] > 0:  # by Euler's integral
        return monotone(lambda end: _general_value(end, upper, lower), u)
    return real_parts([acb(u).hypgeom([*upper], [*lower])], 1)[0]
