"""The stated limits, and the check of whole-number arguments against them."""

import operator
from typing import Any

from .errors import InvalidInput, LimitExceeded

MAX_DIGITS = 1_000_000
MAX_DEGREE = 10_000
MAX_TEXT_LENGTH = 2_000_000
MAX_TOKENS = 100_000
MAX_NESTING = 500
MAX_NUMBER_BITS = 8_000_000  # of an exact numerator or denominator: about 2.4 million digits
MAX_POLYLOG_ORDER = 500  # in size, for negative orders
MAX_PIECES = 5_000
MAX_CELLS = 200_000  # in one search of an interval


def whole_number(value: Any, name: str, least: int, most: int) -> int:
    """`value` as an int, or an error that names the argument."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InvalidInput(f"{name} must be a whole number, not {value!r:.40}")
    number = operator.index(value)
    if number < least:
        raise InvalidInput(f"{name} must be at least {least}")
    if number > most:
        raise LimitExceeded(f"{name} is above the limit of {most:,}")
    return number
