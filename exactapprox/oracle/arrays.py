"""Arrays of points: doubles where the format fits in one, and otherwise objects."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arithmetic.formats import FORMATS, Format
from .ordinals import infinity, per_binade, point_at
from .points import public

Array = NDArray[Any]

_DTYPES = {FORMATS["binary16"]: np.float16, FORMATS["bfloat16"]: np.float32, FORMATS["binary32"]: np.float32}


def dtype_of(format: Format) -> Any:
    """The narrowest NumPy type that holds the format."""
    return _DTYPES.get(format, np.float64 if format.fits_double else object)


def as_array(points: Any, format: Format) -> Array:
    """Points of the format, as the oracle holds them."""
    return np.array(points, dtype=np.float64 if format.fits_double else object)


def public_array(points: Array, format: Format) -> Array:
    if format.fits_double:
        return points.astype(dtype_of(format))
    return np.array([public(point, format) for point in points.tolist()], dtype=object)


def nearest_doubles(doubles: Array, format: Format) -> Array:
    """Doubles rounded once, to nearest, into a format that fits in a double."""
    with np.errstate(all="ignore"):
        unit = np.maximum(np.frexp(doubles)[1] - 1, format.emin) - (format.precision - 1)
        rounded = np.ldexp(np.rint(np.ldexp(doubles, -unit)), unit)
        return np.where(np.abs(rounded) > float(format.largest), np.copysign(np.inf, doubles), rounded)


def points_at(ordinals: Sequence[int], format: Format) -> Array:
    if not format.fits_double:
        return as_array([point_at(ordinal, format) for ordinal in ordinals], format)
    signed = np.array(ordinals, dtype=np.int64)
    sizes = np.maximum(signed, ~signed)
    steps = np.maximum(sizes // per_binade(format) - 1, 0)
    with np.errstate(all="ignore"):
        points = np.ldexp((sizes - steps * per_binade(format)).astype(float), steps + format.ulp_exponent(format.emin))
    points[sizes == infinity(format)] = math.inf
    return np.where(sizes > infinity(format), math.nan, np.where(signed < 0, -points, points))
