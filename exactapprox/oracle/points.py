"""Inputs and outputs. A point is a float, which may be a signed zero, an infinity or NaN, or else a nonzero fmpq."""

import math
import re
from typing import Any

import gmpy2
from flint import arb, fmpq, fmpz

from ..arithmetic.balls import to_rational
from ..arithmetic.errors import InvalidInput
from ..arithmetic.formats import Format, hex_text
from ..arithmetic.rounding import round_nearest
from ..functions.inputs import read_number
from ..functions.tree import Expr, check_number_size

Point = float | fmpq

_SPECIAL = re.compile(r"([+-]?)(inf|infinity|oo|nan|nan\(\w*\)|0*\.?0*(?:e[+-]?[0-9]+)?)")
_HEX = re.compile(r"([+-]?)0x(?=\.?[0-9a-f])([0-9a-f]*)\.?([0-9a-f]*)(?:p([+-]?[0-9]{1,9}))?")


def is_special(point: Point) -> bool:
    return isinstance(point, float) and (point == 0 or not math.isfinite(point))


def is_finite(point: Point) -> bool:
    return not isinstance(point, float) or math.isfinite(point)


def rational(point: Point) -> fmpq:
    return fmpq(*point.as_integer_ratio()) if isinstance(point, float) else point


def exact_ball(point: Point) -> arb:
    """A finite point of some binary format, whatever the working precision."""
    return arb(point) if isinstance(point, float) else arb((point.p, 1 - point.q.bit_length()))


def from_ball(exact: arb, format: Format, is_negative: bool = False) -> Point:
    """What `Format.round` gave; `is_negative` is the sign of a zero."""
    if exact.is_zero():
        return -0.0 if is_negative else 0.0
    return float(exact) if format.fits_double or not exact.is_finite() else to_rational(exact)


def nearest(point: Point, format: Format) -> Point:
    return point if is_special(point) else from_ball(format.round(rational(point)), format, point < 0)


def to_hex(point: Point) -> str:
    if not is_finite(point):
        return str(point)
    return "-0x0p+0" if isinstance(point, float) and str(point) == "-0.0" else hex_text(exact_ball(point))


def read_input(value: Any, what: str) -> Point | Expr:
    """A user's number: a point or, if it is not rational, a constant."""
    if isinstance(value, float):
        return float(value)
    plain = _special_or_hex(str(value).strip().lower().replace("\N{MINUS SIGN}", "-")) if _is_textual(value) else None
    if plain is not None:
        return plain
    constant = read_number(value, what)
    return (constant.data or 0.0) if constant.is_number else constant


def read_point(value: Any, what: str) -> Point:
    point = read_input(value, what)
    if isinstance(point, Expr):
        raise InvalidInput(f"{what} must be a floating-point number, not {value!r:.40}")
    return point


def _is_textual(value: Any) -> bool:
    """Text, or a number whose text shows it to be special, as those of Decimal, mpfr, mpf and SymPy do."""
    return isinstance(value, str) or not (isinstance(value, int | fmpz | fmpq) or hasattr(value, "denominator"))


def _special_or_hex(text: str) -> Point | None:
    if match := _HEX.fullmatch(text):
        sign, whole, fraction, exponent = match.groups("0")
        mantissa, shift = int(sign + whole + fraction, 16), int(exponent) - 4 * len(fraction)
        check_number_size(abs(shift))
        return to_rational(arb((mantissa, shift))) if mantissa else float(sign + "0")
    match = _SPECIAL.fullmatch(text)
    if match is None or not match[2].partition("e")[0].strip("."):
        return None
    return math.nan if match[2][0] == "n" else float(match[1] + ("inf" if match[2][0] in "io" else "0"))


def public(point: Point, format: Format) -> Any:
    """A float where the format fits in one, and otherwise an mpfr, which has signed zeros too."""
    if format.fits_double:
        return point
    return gmpy2.mpfr(to_hex(point), precision=format.precision, base=16, context=gmpy2.context())


def decimal_text(point: Point, format: Format) -> str:
    """In as many digits as read back to the same number of the format."""
    if is_special(point):
        return str(point).removesuffix(".0")
    return str(round_nearest(exact_ball(point), math.ceil(format.precision * math.log10(2)) + 1))
