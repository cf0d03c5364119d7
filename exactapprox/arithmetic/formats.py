"""Binary floating-point formats, and the one correct rounding of an exact number into them."""

import re
from dataclasses import dataclass
from typing import Any

from flint import arb, fmpq, fmpz

from .balls import ZERO, sign_of
from .errors import InvalidInput
from .limits import whole_number

ROUNDINGS = ("nearest", "up", "down", "zero")
MAX_PRECISION = 100_000
MAX_EXPONENT = 1 << 20


@dataclass(frozen=True)
class Format:
    """The numbers m * 2^(e - precision + 1) with |m| < 2^precision and emin <= e <= emax, as IEEE 754 counts them."""

    precision: int
    emin: int
    emax: int

    @property
    def name(self) -> str:
        """Text that `read_format` reads back."""
        custom = f"{self.precision},{self.emin},{self.emax}"
        return next((name for name, known in FORMATS.items() if known == self), custom)

    @property
    def fits_double(self) -> bool:
        return self.precision <= 53 and self.emin >= -1022 and self.emax <= 1023

    @property
    def largest(self) -> arb:
        return arb(((1 << self.precision) - 1, self.emax - self.precision + 1))

    def ulp_exponent(self, binade: int) -> int:
        """k, where 2^k is the spacing of the numbers between 2^binade and 2^(binade + 1)."""
        return max(binade, self.emin) - self.precision + 1

    def round(self, exact: arb | fmpq | int, rounding: str = "nearest") -> arb:
        """A rational, or a ball of radius 0, rounded once: an exact ball, or an infinite one on overflow.

        >>> float(FORMATS["binary16"].round(fmpq(1, 3), "up"))
        0.33349609375
        """
        top, bottom, shift = _as_ratio(exact)
        if not top:
            return ZERO
        binade = _binade(abs(top), bottom) + shift
        unit = self.ulp_exponent(binade)
        shift = max(shift - unit, -top.bit_length() - 2)  # all that is far below the least subnormal rounds alike
        count = round_quotient(top << max(shift, 0), bottom << max(-shift, 0), rounding)
        if count.bit_length() + unit <= self.emax + 1:
            return arb((count, unit))
        if rounding in ("nearest", "up" if top > 0 else "down"):
            return arb.pos_inf() if top > 0 else arb.neg_inf()
        return self.largest if top > 0 else self.largest.neg(exact=True)

    def round_ball(self, ball: arb, rounding: str = "nearest") -> arb | None:
        """The number to which the whole ball rounds, or None. The working precision must exceed the format's."""
        if not ball.is_finite():
            return None
        if ball.is_exact():
            return self.round(ball, rounding)
        lo, hi = self.round(ball.lower(), rounding), self.round(ball.upper(), rounding)
        return lo if lo == hi and (lo.is_finite() or sign_of(ball)) else None


FORMATS = {
    "binary16": Format(11, -14, 15),
    "bfloat16": Format(8, -126, 127),
    "binary32": Format(24, -126, 127),
    "binary64": Format(53, -1022, 1023),
    "x87": Format(64, -16382, 16383),
    "binary128": Format(113, -16382, 16383),
}
_ALIASES = {
    **dict.fromkeys(["half", "float16"], "binary16"),
    **dict.fromkeys(["single", "float32"], "binary32"),
    **dict.fromkeys(["double", "float64"], "binary64"),
    **dict.fromkeys(["extended", "x87 extended", "x87-extended", "binary80"], "x87"),
    **dict.fromkeys(["quad", "quadruple"], "binary128"),
}
_CUSTOM = re.compile(r"([0-9]{1,9}), *(-?[0-9]{1,9}), *(-?[0-9]{1,9})")


def read_format(given: Any) -> Format:
    """A format from its name, from (precision, emin, emax), or from the same three as text, such as "24,-126,127"."""
    if isinstance(given, Format):
        return given
    if isinstance(given, str):
        name = _ALIASES.get(given.lower(), given.lower())
        if name in FORMATS:
            return FORMATS[name]
        if match := _CUSTOM.fullmatch(name):
            given = tuple(map(int, match.groups()))
    if not isinstance(given, tuple | list) or len(given) != 3:
        raise InvalidInput(
            f"the format must be one of {', '.join(FORMATS)}, or precision, emin, emax as in 24,-126,127; "
            f"not {given!r:.40}"
        )
    return Format(
        whole_number(given[0], "the format's precision", 2, MAX_PRECISION),
        whole_number(given[1], "the format's emin", -MAX_EXPONENT, 0),
        whole_number(given[2], "the format's emax", 0, MAX_EXPONENT),
    )


def read_rounding(given: Any) -> str:
    if not isinstance(given, str) or given not in ROUNDINGS:
        raise InvalidInput(f"rounding must be one of {', '.join(ROUNDINGS)}, not {given!r:.40}")
    return given


def round_quotient(top: int, bottom: int, rounding: str) -> int:
    """top / bottom, for a positive bottom, as an integer. Ties go to the even one."""
    below, rest = divmod(top, bottom)
    if rounding == "nearest":
        return below + (2 * rest + below % 2 > bottom)
    return below + (rest > 0 and (rounding == "up" or (rounding == "zero" and top < 0)))


def hex_text(exact: arb) -> str:
    """A finite ball of radius 0 as C's printf("%a") writes a normal number: "0x1.8p-3"."""
    mantissa, exponent = map(int, exact.man_exp())
    if not mantissa:
        return "0x0p+0"
    places = mantissa.bit_length() - 1
    fraction = f"{abs(mantissa) << (-places % 4):x}"[1:]
    return f"{'-' * (mantissa < 0)}0x1{'.' * bool(fraction)}{fraction}p{exponent + places:+d}"


def _as_ratio(exact: arb | fmpq | int) -> tuple[int, int, int]:
    """(top, bottom, shift), for top / bottom * 2^shift: a ball's exponent may be too large to multiply out."""
    if isinstance(exact, int | fmpz):
        return int(exact), 1, 0
    if isinstance(exact, fmpq):
        return int(exact.p), int(exact.q), 0
    mantissa, exponent = exact.man_exp()
    return int(mantissa), 1, int(exponent)


def _binade(top: int, bottom: int) -> int:
    """floor(log2(top / bottom))."""
    guess = top.bit_length() - bottom.bit_length()
    return guess - (top << max(-guess, 0) < bottom << max(guess, 0))
