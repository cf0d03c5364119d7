"""Enclosures as doubles, and their rounding into a format that fits in a double."""

from typing import Any, NamedTuple

import numpy as np

from ...arithmetic.formats import Format
from ..arrays import Array

TINY = 2.0**-1070  # covers what underflow can take from a few operations
MARGIN = 2.0**-50  # covers the relative rounding errors of a few operations


class Enclosures(NamedTuple):
    """Each value is within `radius` of high + low, added exactly. A field may be one number for all.

    A NaN anywhere means that nothing is known.
    """

    high: Any
    low: Any
    radius: Any

    def part(self, chosen: Any) -> "Enclosures":
        return Enclosures(*(field[chosen] if np.ndim(field) else field for field in self))


class Roundings(NamedTuple):
    points: Array
    is_decided: Array
    unit: Array  # the exponent of an ULP at the centre of the enclosure
    is_unit_sure: Array  # if not, it may be one more or one less


def rounded(enclosures: Enclosures, format: Format, rounding: str) -> Roundings:
    """Call it with NumPy's warnings off."""
    high, low, radius = enclosures
    total = high + low
    shifted = total - high
    rest = (high - (total - shifted)) + (low - shifted)  # Knuth's two-sum: total + rest = high + low, exactly
    fraction, exponent = np.frexp(total)
    is_just_below = (np.abs(fraction) == 0.5) & (rest != 0) & (np.signbit(rest) != np.signbit(total))
    unit = np.maximum(exponent - 1 - is_just_below, format.emin) - (format.precision - 1)
    scaled = np.ldexp(total, -unit)
    whole = np.rint(scaled)
    excess = (scaled - whole) + np.ldexp(rest, -unit)
    doubt = np.ldexp(radius, -unit) * (1 + MARGIN) + np.abs(excess) * MARGIN + TINY
    is_off_grid = np.abs(excess) > doubt
    if rounding == "nearest":
        is_decided = np.abs(excess) + doubt < 0.5 - MARGIN
    else:
        is_decided = is_off_grid
        upwards = total < 0 if rounding == "zero" else np.full(np.shape(total), rounding == "up")
        whole = whole + (upwards & (excess > 0)) - (~upwards & (excess < 0))
    points = np.copysign(np.ldexp(whole, unit), total)
    is_decided &= (doubt < 0.125) & (np.abs(total) > 2 * radius) & (np.abs(total) < float(format.largest))
    is_at_power = np.abs(np.frexp(np.rint(scaled))[0]) == 0.5
    return Roundings(points, is_decided, unit, is_off_grid | ~is_at_power)
