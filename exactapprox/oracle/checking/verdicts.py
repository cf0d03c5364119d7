"""The verdict on one result, by exact arithmetic and balls. The faster ways only ever anticipate it."""

import math
from functools import lru_cache
from typing import NamedTuple

from flint import arb, fmpq

from ...arithmetic.balls import magnitude, power_of_two, sign_of
from ...arithmetic.errors import NotConverged
from ...arithmetic.formats import Format
from ...arithmetic.precision import NeedsPrecision, with_enough_precision
from ...arithmetic.rounding import Rounded, round_nearest
from ...functions.program import compiled
from ..exact.operations import as_ball
from ..exact.rounding import Found, decide, into_format
from ..exact.values import Value, minus, of_point
from ..points import Point, exact_ball, is_finite, is_special, to_hex
from ..subject import Subject

# An error is rounded to 44 bits, and one below 2^-20 ULP counts as 0. So errors can be ranked by finite work,
# and every path, however it encloses them, ranks them alike.
ERROR_BITS = 44
LEAST_ERROR = 2.0**-20
_ERRORS = Format(ERROR_BITS, -1022, 1023)
_JUST_ABOVE_HALF = 0.5 + 2.0**-ERROR_BITS
_CONDITION_DIGITS = 3


class Verdict(NamedTuple):
    expected: Point
    error: float  # infinite for a wrong NaN, infinity or overflow
    is_correct: bool
    is_mismatch: bool  # a special value is wrong, the sign of a zero included


def verdict(subject: Subject, x: Point, y: Point) -> Verdict:
    if subject.clamp and is_finite(x) and not subject.clamp[0] <= float(exact_ball(x)) <= subject.clamp[1]:
        return _remembered(subject, subject.clamp[x > 0], y, to_hex(y))
    return _verdict(subject, x, y)


@lru_cache(maxsize=256)
def _remembered(subject: Subject, x: Point, y: Point, _text: str) -> Verdict:
    """The text tells -0 from +0."""
    return _verdict(subject, x, y)


def _verdict(subject: Subject, x: Point, y: Point) -> Verdict:
    return decide(subject, x, subject.binary.precision + ERROR_BITS, lambda found: _judged(subject, found, y))


def _judged(subject: Subject, found: Found, y: Point) -> Verdict:
    expected, value = into_format(found, subject), found.value
    are_zeros = y == 0 and expected == 0
    is_correct = to_hex(y) == to_hex(expected) or (are_zeros and not subject.is_standard)
    if not is_finite(y) or (isinstance(value, float) and value != 0) or _overflows(found, subject.binary):
        return Verdict(expected, 0.0 if is_correct else math.inf, is_correct, not is_correct)
    error = _error(found, y, subject.binary)
    if subject.rounding == "nearest" and error == 0.5 and not is_correct and not _is_tie(found, y, expected):
        error = _JUST_ABOVE_HALF
    return Verdict(expected, error, is_correct, are_zeros and not is_correct)


def _is_tie(found: Found, y: Point, expected: Point) -> bool:
    ends = [of_point(point) for point in (y, expected)]
    return is_finite(expected) and not found.compare(sum(e.head for e in ends if isinstance(e, Value)) / fmpq(2))


def _overflows(found: Found, format: Format) -> bool:
    ball, limit = as_ball(found.value), power_of_two(format.emax + 1)
    return not abs(ball) < limit and (abs(ball) >= limit or _is_at_least(found, ball, format.emax + 1))


def _is_at_least(found: Found, ball: arb, exponent: int) -> bool:
    """Whether |f| >= 2^exponent."""
    side = sign_of(ball)
    if not side:
        raise NeedsPrecision("its enclosure is too wide")
    return side * found.compare(side * fmpq(2) ** exponent) >= 0


def _error(found: Found, y: Point, format: Format) -> float:
    ball, gap = as_ball(found.value), abs(as_ball(minus(found.value, of_point(y))))
    least, most = (format.ulp_exponent(magnitude(end) - 1) for end in (ball.abs_lower(), ball.abs_upper()))
    if gap * power_of_two(-least) < LEAST_ERROR / 2:
        return 0.0
    if most - least > 1:
        raise NeedsPrecision("its enclosure is too wide")
    unit = most if least == most or _is_at_least(found, ball, most + format.precision - 1) else least
    error = gap * power_of_two(-unit)
    lower, upper = _ranked(error.lower()), _ranked(error.upper())
    if lower != upper and not (found.is_thorough and error.rel_accuracy_bits() > 4 * ERROR_BITS):
        raise NeedsPrecision("its error cannot be enclosed")
    return upper


def _ranked(error: arb) -> float:
    rounded = min(float(_ERRORS.round(error)), float(_ERRORS.largest))
    return rounded if rounded >= LEAST_ERROR else 0.0


def condition_number(subject: Subject, x: Point) -> Rounded | None:
    """|x f'(x) / f(x)|; None at a special input, a zero or a kink, and for a callable."""
    if is_special(x) or subject.function.is_black_box:
        return None
    point = exact_ball(x)

    def attempt() -> Rounded:
        series = compiled(subject.function.tree).series(point, 2)
        condition = round_nearest(abs(point * series[1] / series[0]), _CONDITION_DIGITS)
        if condition is None:
            raise NeedsPrecision("the condition number")
        return condition

    bits = 128 + subject.binary.precision
    try:
        return with_enough_precision(attempt, bits, 4 * (bits + abs(magnitude(point))) + 2048)
    except NotConverged:
        return None
