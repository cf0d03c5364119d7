"""The value at one input, rounded once into a format or to decimal digits."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from flint import arb, ctx, fmpq, fmpz

from ...arithmetic.balls import NAN, magnitude, power_of_two, sign_of, to_rational
from ...arithmetic.errors import NotConverged
from ...arithmetic.formats import Format, round_quotient
from ...arithmetic.precision import NeedsPrecision, bits_for, with_enough_precision, working_precision
from ...arithmetic.rounding import BOUND_DIGITS, EXACT_ZERO, Rounded, round_nearest, round_outward
from ...functions.language.printer import to_text
from ...functions.program import compiled
from ...functions.tree import NOUGHT, Expr, literal_bits, number
from ..points import Point, from_ball, is_finite, rational, to_hex
from ..subject import Subject
from .limits import limit_at
from .values import Extended, is_nan, of_point
from .walk import Walk

T = TypeVar("T")

_GUARD_BITS = 40
_BITS_BEFORE_ALGEBRA = 512
_MOST_EXTRA_BITS = 1 << 16
_ZERO_BITS = 1 << 14  # a decimal that cannot be told from 0 is given as 0 only if it is below 2^-_ZERO_BITS
_LARGEST_DECIMAL_EXPONENT = 3_000_000  # of a boundary that is multiplied out


class Found(NamedTuple):
    """A value, and the means to ask on which side of a rational it lies."""

    value: Extended
    compare: Callable[[fmpq], int]
    is_thorough: bool  # algebra has had its chance, so a ball around 0 is not likely to move off it


def decide(subject: Subject, x: Point | Expr, bits: int, use: Callable[[Found], T]) -> T:
    """Call `use` on ever narrower enclosures of f(x), until it no longer raises NeedsPrecision."""
    first = bits + _GUARD_BITS
    point = x if isinstance(x, Expr) else number(rational(x)) if is_finite(x) else None
    # Cancellation is far more common than a hidden equality, and far cheaper to get past; in one function, more so.
    expected = first + (literal_bits(point) if point else 0) * (3 if subject.is_standard else 1)

    def attempt() -> T:
        return use(_found(subject, x, point, is_thorough=ctx.prec >= 2 * expected + _BITS_BEFORE_ALGEBRA))

    try:
        return with_enough_precision(attempt, first, 4 * (expected + subject.literal_bits) + _MOST_EXTRA_BITS)
    except NotConverged as error:
        where = (
            ""
            if subject.tree.is_constant
            else f" at x = {to_hex(x) if isinstance(x, float) else to_text(point or NOUGHT):.60}"
        )
        raise NotConverged(f"the value{where} cannot be rounded: {error}") from None


def _found(subject: Subject, x: Point | Expr, point: Expr | None, is_thorough: bool) -> Found:
    tree, algebra = subject.tree, point if is_thorough else None
    walk = Walk(Walk(0.0, algebra).value(x) if isinstance(x, Expr) else of_point(x), algebra)
    value = walk.value(tree)
    if is_nan(value) and walk.met_indeterminate and not subject.is_standard:
        limit = limit_at(subject.function.tree, point or x)
        value, tree = (walk.value(limit), limit) if isinstance(limit, Expr) else (limit, tree)
    return Found(value, lambda boundary: walk.compare(tree, boundary), is_thorough)


def correctly_rounded(subject: Subject, x: Point | Expr) -> Point:
    quick = _by_one_ball(subject, x) if isinstance(x, float) and subject.is_standard else None
    if quick is not None:
        return quick
    return decide(subject, x, subject.binary.precision, lambda found: into_format(found, subject))


def _by_one_ball(subject: Subject, x: float) -> Point | None:
    """Enough for nearly every input of a single function."""
    format = subject.binary
    with working_precision(format.precision + _GUARD_BITS):
        ball = compiled(subject.function.tree).value(arb(x)) if x and math.isfinite(x) else NAN
        rounded = format.round_ball(ball, subject.rounding) if sign_of(ball) else None
        return None if rounded is None else from_ball(rounded, format, ball < 0)


def into_format(found: Found, subject: Subject) -> Point:
    value, format, rounding = found.value, subject.binary, subject.rounding
    if isinstance(value, float):
        return value
    if value.exact is not None:
        return from_ball(format.round(value.exact, rounding), format, value.exact < 0)
    ball = value.ball()
    rounded = format.round_ball(ball, rounding)
    if rounded is not None and (sign_of(ball) or (found.is_thorough and not subject.is_standard)):
        return from_ball(rounded, format, ball < 0)
    return from_ball(format.round(_beside_boundary(found, ball, format), rounding), format, ball < 0)


def _beside_boundary(found: Found, ball: arb, format: Format) -> arb:
    """An exact number on the same side as the value of the one boundary that its ball holds."""
    if ball.rel_accuracy_bits() < format.precision + 8:
        raise NeedsPrecision("it is too close to 0" if not sign_of(ball) else "its enclosure is too wide")
    step = magnitude(ball) - format.precision - 3  # every boundary of this binade and the next lower is a multiple
    boundary = (ball.mid() * power_of_two(-step) + 0.5).floor() * power_of_two(step)
    try:
        return boundary + found.compare(to_rational(boundary)) * power_of_two(step - 1)
    except NeedsPrecision:
        raise NeedsPrecision("it cannot be told from a tie or from a number of the format") from None


def to_digits(subject: Subject, x: Point | Expr, digits: int) -> Rounded | float:
    """A float is an infinity or NaN."""
    needed = bits_for(digits + 1)
    return decide(subject, x, needed, lambda found: _into_digits(found, digits, needed, subject.rounding))


def _into_digits(found: Found, digits: int, needed: int, rounding: str) -> Rounded | float:
    if isinstance(found.value, float):
        return found.value if not math.isfinite(found.value) else EXACT_ZERO
    ball = found.value.ball()
    is_last_try = found.is_thorough and ctx.prec >= 2 * needed + _MOST_EXTRA_BITS // 2
    if is_last_try and rounding == "nearest" and not sign_of(ball) and magnitude(ball) < -_ZERO_BITS:
        return Rounded(fmpz(0), 0, round_outward(ball.abs_upper(), BOUND_DIGITS, 1))
    # Every boundary is a number of one more digit. Only the nearest such number can be in a narrow ball.
    near = round_nearest(ball.mid(), digits + 1) if ball.rel_accuracy_bits() >= needed + 8 else None
    if near is None:
        raise NeedsPrecision("its enclosure is too wide")
    below, above = (_shortened(near, side, digits, rounding) for side in (-1, 1))
    if below == above:
        return below
    side = sign_of(ball - near.ball())
    if not side and abs(near.exponent) > _LARGEST_DECIMAL_EXPONENT:
        raise NeedsPrecision("it cannot be told from a tie or from a decimal")
    return _shortened(near, side or found.compare(near.significand * fmpq(10) ** near.exponent), digits, rounding)


def _shortened(near: Rounded, side: int, digits: int, rounding: str) -> Rounded:
    """A decimal, moved by a hair to one side, in `digits` digits."""
    moved = 1000 * near.significand + side
    dropped = 4 if abs(moved) >= fmpz(10) ** (digits + 3) else 3
    significand = fmpz(round_quotient(int(moved), 10**dropped, rounding))
    exponent = near.exponent - 3 + dropped
    is_carried = abs(significand) == fmpz(10) ** digits
    return Rounded(significand // 10, exponent + 1) if is_carried else Rounded(significand, exponent)
