"""Correctly rounded values, for one input or many."""

from collections.abc import Iterable
from typing import Any

import mpmath
import numpy as np
from flint import arb

from ..arithmetic.engine import engine, report_stage
from ..arithmetic.errors import InvalidInput
from ..arithmetic.formats import read_format, read_rounding
from ..arithmetic.precision import working_precision
from ..arithmetic.rounding import Rounded, resolve_digits
from ..functions.callables import BlackBox, black_boxes
from ..functions.tree import Expr, number
from .arrays import Array, as_array, public_array
from .exact.rounding import correctly_rounded, to_digits
from .points import Point, is_special, public, rational, read_input
from .subject import Subject, subject_of
from .vector.batch import BATCH, reference_values

_FARTHEST_PROBE = 1 << 16


def reference(
    f: Any,
    x: Any = None,
    *,
    format: Any = None,
    rounding: str = "nearest",
    digits: int | None = None,
    timeout: float | None = None,
) -> Any:
    """f(x), rounded once into `format` (binary64 by default) or to `digits` decimal digits.

    `rounding` is "nearest", "up", "down" or "zero". The input is taken exactly, and is not rounded to the format.
    The value is a float; a `gmpy2.mpfr` for a format wider than binary64; an `mpmath.mpf` for `digits`.
    An array or a list of inputs gives an array of the same shape.

    >>> import exactapprox as ea
    >>> ea.reference("exp(x)", 0.5).hex(), ea.reference("exp(x)", 0.5, rounding="down").hex()
    ('0x1.a61298e1e069cp+0', '0x1.a61298e1e069bp+0')
    >>> ea.reference("log2(x)", [0, 8, 10], format="binary32")
    array([    -inf, 3.      , 3.321928], dtype=float32)
    """
    with engine("reference", timeout):
        subject, digits = read_target(f, format, rounding, digits)
        inputs, shape = read_inputs(subject, x)
        if digits is not None:
            values = np.array([_public_decimal(value) for value in decimal_values(subject, inputs, digits)], object)
        elif shape is None:
            return public(correctly_rounded(subject, inputs.item()), subject.binary)
        else:
            values = public_array(binary_values(subject, inputs), subject.binary)
        return values[0] if shape is None else values.reshape(shape)


def read_target(f: Any, format: Any, rounding: Any, digits: Any) -> tuple[Subject, int | None]:
    if digits is None:
        return subject_of(f, read_format("binary64" if format is None else format), read_rounding(rounding)), None
    if format is not None:
        raise InvalidInput("give a format or a number of digits, not both")
    return subject_of(f, None, read_rounding(rounding)), resolve_digits(digits)


def read_inputs(subject: Subject, x: Any) -> tuple[Array, tuple[int, ...] | None]:
    """The inputs in one row, as doubles or else as objects, and their shape; None for a single number."""
    if x is None and not subject.tree.is_constant:
        raise InvalidInput("the function has a variable, so it needs an input")
    if isinstance(x, str | bytes | dict | set) or not isinstance(x, Iterable):
        inputs, shape = np.array([read_input(0.0 if x is None else x, "the input")], dtype=object), None
    elif isinstance(x, np.ndarray) and x.dtype.kind == "f" and x.dtype.itemsize <= 8:
        with np.errstate(invalid="ignore"):  # a signalling NaN
            inputs, shape = np.asarray(x, dtype=np.float64).ravel(), x.shape
    else:
        given = _object_array(x)
        points = [item if type(item) is float else read_input(item, "an input") for item in given.flat]
        inputs, shape = np.array(points, dtype=object), given.shape
    refuse_low_precision(subject, inputs)
    return inputs, shape


def _object_array(items: Any) -> Array:
    try:
        return np.array(items if isinstance(items, np.ndarray) else list(items), dtype=object)
    except ValueError:
        raise InvalidInput("the inputs must be a list or an array of numbers") from None


def refuse_low_precision(subject: Subject, inputs: Array) -> None:
    for box in black_boxes(subject.tree):
        usable = [x for x in inputs[:: max(len(inputs) // 3, 1)].tolist() if isinstance(x, Expr) or not is_special(x)]
        for x in usable or [1.0]:
            centre = _probe_for(box, x)
            box.refuse_low_precision(centre, centre + centre / 1024)


def _probe_for(box: BlackBox, x: Point | Expr) -> Expr:
    """Far out, sin and exp change so much from one double to the next that their true values would pass for noise."""
    if isinstance(x, Expr):
        return x
    side = 1 if x > 0 else -1
    with working_precision(64):
        is_replaced = abs(rational(x)) > _FARTHEST_PROBE and box(arb(side * 1.25)).is_finite()
    return number(rational(side * 1.25 if is_replaced else x))


def binary_values(subject: Subject, inputs: Array) -> Array:
    format, parts = subject.binary, []
    for start in range(0, len(inputs), BATCH):
        report_stage(f"{start:,} of {len(inputs):,} values")
        part = inputs[start : start + BATCH]
        doubles = _as_doubles(part) if format.fits_double else None
        if doubles is None:
            parts.append(as_array([correctly_rounded(subject, x) for x in part.tolist()], format))
        else:
            parts.append(reference_values(subject, doubles))
    return np.concatenate(parts) if parts else as_array([], format)


def _as_doubles(inputs: Array) -> Array | None:
    if inputs.dtype == np.float64:
        return inputs
    doubles = [x if isinstance(x, float) else _as_double(x) for x in inputs.tolist()]
    return None if None in doubles else np.array(doubles)


def _as_double(x: Point | Expr) -> float | None:
    try:
        return None if isinstance(x, Expr) or rational(double := float(x)) != x else double
    except OverflowError:
        return None


def decimal_values(subject: Subject, inputs: Array, digits: int) -> list[Rounded | float]:
    return [to_digits(subject, x, digits) for x in inputs.tolist()]


def _public_decimal(value: Rounded | float) -> Any:
    return mpmath.mpf(value) if isinstance(value, float) else value.mpf()
