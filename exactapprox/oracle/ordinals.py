"""The numbers of a format, counted in rising order: +0 is 0, -0 is -1, and the NaNs lie beyond the infinities."""

import math

from flint import arb

from ..arithmetic.formats import Format
from .points import Point, exact_ball, from_ball, is_special


def per_binade(format: Format) -> int:
    return 1 << (format.precision - 1)


def infinity(format: Format) -> int:
    return (format.emax - format.emin + 2) * per_binade(format)


def mirrored(ordinal: int) -> int:
    """The ordinal of the number with the other sign."""
    return -1 - ordinal


def ordinal_of(point: Point, format: Format) -> int:
    if isinstance(point, float) and is_special(point):
        size = 0 if point == 0 else infinity(format) + math.isnan(point)
        return mirrored(size) if math.copysign(1, point) < 0 and not math.isnan(point) else size
    mantissa, exponent = map(int, exact_ball(point).man_exp())
    binade = max(exponent + mantissa.bit_length() - 1, format.emin)
    size = (binade - format.emin) * per_binade(format) + (abs(mantissa) << (exponent - format.ulp_exponent(binade)))
    return mirrored(size) if mantissa < 0 else size


def unit_exponent(ordinal: int, format: Format) -> int:
    """k, where 2^k is the spacing in the binade of the number."""
    return format.ulp_exponent(format.emin + max(ordinal, mirrored(ordinal)) // per_binade(format) - 1)


def point_at(ordinal: int, format: Format) -> Point:
    size, sign = max(ordinal, mirrored(ordinal)), -1 if ordinal < 0 else 1
    if size >= infinity(format):
        return sign * math.inf if size == infinity(format) else math.nan
    mantissa = size - max(size // per_binade(format) - 1, 0) * per_binade(format)
    return from_ball(arb((sign * mantissa, unit_exponent(size, format))), format, sign < 0)
