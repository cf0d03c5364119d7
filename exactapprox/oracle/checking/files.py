"""Text files of floating-point numbers: inputs, one a line, or an input and its output on each line."""

import re
from fractions import Fraction

import numpy as np
from flint import fmpq

from ...arithmetic.clock import check_time
from ...arithmetic.errors import ExactApproxError, InvalidInput
from ...arithmetic.files import PathLike, read_bytes
from ...arithmetic.formats import Format
from ..arrays import Array, as_array, nearest_doubles
from ..points import Point, is_special, nearest, rational, read_point

_EXACT_DOUBLE = re.compile(r"-?0x[01](\.[0-9a-f]{0,13})?p[+-]?[0-9]{1,3}")
_HEX = re.compile(r"[+-]?0x[0-9a-f.]{1,30000}p[+-]?[0-9]{1,7}")
_DECIMAL = re.compile(r"[+-]?(?=\.?[0-9])[0-9]{0,2000}(\.[0-9]{0,2000})?(e[+-]?[0-9]{1,5})?")
_SPECIAL = re.compile(r"[+-]?(inf|infinity|nan|nan\(\w*\))")
_SHAPES = {1: "one number", 2: "an input and an output"}


def read_columns(path: PathLike, width: int, format: Format) -> list[Array]:
    """Hex floats must be numbers of the format; decimals are rounded to it, as a program would read them back."""
    contents = read_bytes(path)
    is_utf16 = contents[:2] in (b"\xff\xfe", b"\xfe\xff")
    points: list[Point] = []
    lines: list[int] = []
    for line, text in enumerate(contents.decode("utf-16" if is_utf16 else "utf-8-sig", "replace").splitlines(), 1):
        check_time()
        words = text.partition("#")[0].replace(",", " ").lower().split()
        if words and len(words) != width:
            raise InvalidInput(f"{path}, line {line}: expected {_SHAPES[width]}, not {text!r:.60}")
        try:
            points += [_number(word, format) for word in words]
        except ExactApproxError as error:
            raise InvalidInput(f"{path}, line {line}: {error}") from None
        lines += [line] * len(words)
    if not points:
        raise InvalidInput(f"{path} holds no numbers")
    table = as_array(points, format)
    if format.fits_double and len(
        wrong := np.flatnonzero((nearest_doubles(table, format) != table) & ~np.isnan(table))
    ):
        raise InvalidInput(f"{path}, line {lines[wrong[0]]}: {_not_in_format(table[wrong[0]].hex(), format)}")
    return [table[k::width] for k in range(width)]


def _number(word: str, format: Format) -> Point:
    if format.fits_double and _EXACT_DOUBLE.fullmatch(word):
        return float.fromhex(word)
    if _DECIMAL.fullmatch(word):
        exact = Fraction(word)
        return nearest(fmpq(exact.numerator, exact.denominator), format) if exact else float(word)
    if not (_HEX.fullmatch(word) or _SPECIAL.fullmatch(word)):
        raise InvalidInput(f"{word!r:.40} is not a hex float such as 0x1.8p-3, a decimal, inf or nan")
    point = read_point(word, "a number")
    rounded = nearest(point, format)
    if not is_special(point) and (is_special(rounded) or rational(rounded) != point):
        raise InvalidInput(_not_in_format(word, format))
    return rounded


def _not_in_format(text: str, format: Format) -> str:
    return f"{text:.60} is not a number of the format {format.name}; name the format that the program uses"
