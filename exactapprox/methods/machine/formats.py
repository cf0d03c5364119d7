"""The sets of numbers that a coefficient may be taken from: a floating-point format, or fixed point."""

import re
from dataclasses import dataclass
from typing import Any

from flint import arb, fmpq

from ...arithmetic.balls import power_of_two, to_rational
from ...arithmetic.errors import InvalidInput
from ...arithmetic.formats import MAX_PRECISION, Format, read_format, round_quotient
from ...arithmetic.limits import whole_number

_FIXED = re.compile(r"fixed:?(-?[0-9]{1,9})|q([0-9]{1,9})\.([0-9]{1,9})")


def binade(value: fmpq) -> int:
    """floor(log2 |value|), for a value that is not 0."""
    guess = value.p.bit_length() - value.q.bit_length()
    return int(guess) - (abs(value) < fmpq(2) ** guess)


def as_ball(dyadic: fmpq) -> arb:
    """Exactly, at any working precision."""
    return arb((dyadic.p, 1 - dyadic.q.bit_length()))


@dataclass(frozen=True)
class Floating:
    format: Format

    @property
    def name(self) -> str:
        return self.format.name

    @property
    def bits(self) -> int:
        return self.format.precision

    @property
    def range(self) -> tuple[fmpq, fmpq] | None:
        largest = to_rational(self.format.largest)
        return -largest, largest

    def spacing(self, near: fmpq) -> fmpq:
        return to_rational(power_of_two(self.format.ulp_exponent(binade(near) if near else self.format.emin)))

    def even_range(self, near: fmpq) -> tuple[fmpq, fmpq] | None:
        """The range in which every multiple of the spacing is a number of the format."""
        top = min(self.spacing(near) * 2**self.bits, to_rational(self.format.largest))
        return -top, top

    def nearest(self, value: fmpq) -> fmpq:
        """Beyond the range, the largest finite number."""
        rounded = self.format.round(value)
        return to_rational(rounded if rounded.is_finite() else self.format.round(value, "zero"))


@dataclass(frozen=True)
class FixedPoint:
    """Multiples of 2^-fraction_bits; with `integer_bits`, those of a two's complement word with a sign bit besides."""

    fraction_bits: int
    integer_bits: int | None = None

    @property
    def name(self) -> str:
        return (
            f"fixed{self.fraction_bits}" if self.integer_bits is None else f"Q{self.integer_bits}.{self.fraction_bits}"
        )

    @property
    def bits(self) -> int:
        return max(self.fraction_bits, 0)

    @property
    def range(self) -> tuple[fmpq, fmpq] | None:
        if self.integer_bits is None:
            return None
        top = fmpq(2) ** self.integer_bits
        return -top, top - self.spacing(top)

    def spacing(self, near: fmpq) -> fmpq:
        return to_rational(power_of_two(-self.fraction_bits))

    def even_range(self, near: fmpq) -> tuple[fmpq, fmpq] | None:
        return self.range

    def nearest(self, value: fmpq) -> fmpq:
        rounded = nearest_multiple(value, self.spacing(value))
        return min(max(rounded, self.range[0]), self.range[1]) if self.range else rounded


CoefficientFormat = Floating | FixedPoint


def nearest_multiple(value: fmpq, spacing: fmpq) -> fmpq:
    count = value / spacing
    return spacing * round_quotient(int(count.p), int(count.q), "nearest")


def read_formats(given: Any) -> CoefficientFormat | list[CoefficientFormat]:
    """One format, or a list of them. Three whole numbers are one format: its precision, emin and emax."""
    if isinstance(given, list | tuple) and not all(hasattr(item, "__index__") for item in given):
        return [_read_one(item) for item in given]
    return _read_one(given)


def _read_one(given: Any) -> CoefficientFormat:
    match = _FIXED.fullmatch(given.lower()) if isinstance(given, str) else None
    if match is None:
        try:
            return Floating(read_format(given))
        except InvalidInput as error:
            raise InvalidInput(f"{error}. For fixed point, write fixed12 (multiples of 2^-12) or Q3.12") from None
    plain, whole, fraction = match.groups()
    fraction_bits = whole_number(int(plain or fraction), "the fraction bits", -MAX_PRECISION, MAX_PRECISION)
    return FixedPoint(fraction_bits, None if plain else whole_number(int(whole), "the integer bits", 0, MAX_PRECISION))
