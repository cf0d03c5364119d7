"""The fast path: on a block of neighbouring inputs, a polynomial with a proved bound that includes its rounding."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import arb

from ...arithmetic.balls import magnitude, padded, power_of_two, within
from ...arithmetic.formats import Format
from ...arithmetic.precision import working_precision
from ...functions.program import compiled
from ..arrays import Array
from ..ordinals import infinity, mirrored, per_binade, point_at, unit_exponent
from ..subject import Subject
from .enclosures import TINY, Enclosures
from .flat import Level, Special, flat_model

CHUNK = 1 << 15  # three arrays of this many doubles stay in the cache
_LARGEST_BLOCK = 1 << 18
_SMALLEST_BLOCK = 256  # below this a ball for each input costs less than a polynomial
_MOST_TERMS = 10
_TOLERANCE = 2.0**-21  # in ULPs: about one input in a million is left undecided
_STEPS = np.arange(-_LARGEST_BLOCK // 2, _LARGEST_BLOCK // 2 + 1, dtype=np.float64)


class Block(NamedTuple):
    """`size` inputs from `first` on, `spacing` apart."""

    first: float
    spacing: float
    size: int

    @property
    def last(self) -> float:
        return self.first + (self.size - 1) * self.spacing

    def part(self, start: int, size: int) -> "Block":
        first = self.first + start * self.spacing if self.spacing else self.first  # -0 + 0 would be +0
        return Block(first, self.spacing, min(size, self.size - start))

    def inputs(self) -> Array:
        """Every step is exact. The size is at most CHUNK."""
        if not self.spacing:
            return np.full(self.size, self.first)
        xs: Array = _STEPS[_LARGEST_BLOCK // 2 :][: self.size] * self.spacing
        xs += self.first
        return xs


class Polynomial(NamedTuple):
    """At the input that is t steps from the middle, f is within `radius` of high + slope * x + sum c_k t^k."""

    high: float
    slope: int  # 1 or -1 where f is within an ULP of +-x, and then `high` is 0
    coefficients: list[float]
    radius: float
    middle: int
    reach: float  # a bound on the sum
    range: tuple[float, float]  # bounds on f
    unit: int | None  # the exponent of an ULP of f, if it is the same throughout and f does not overflow

    def enclose(self, xs: Array, start: int) -> Enclosures:
        """For the inputs of the block from number `start` on."""
        *lower, top = self.coefficients
        high = self.high if not self.slope else xs if self.slope > 0 else -xs
        if not lower:
            return Enclosures(high, top, self.radius)
        steps = _STEPS[_LARGEST_BLOCK // 2 - self.middle + start :][: len(xs)]
        low = steps * top
        for c in lower[:0:-1]:
            low += c
            low *= steps
        low += lower[0]
        return Enclosures(high, low, self.radius)

    def unit_of(self, enclosures: Enclosures, format: Format) -> int | None:
        """As `unit`, for a part of the block."""
        if self.unit is not None:
            return self.unit
        with working_precision(128):
            high, low = (arb(float(np.min(part))).union(arb(float(np.max(part)))) for part in enclosures[:2])
            return _common_unit(high + low + within(arb(self.radius)), format)


Model = Polynomial | Special | None


def blocks(subject: Subject, start: int, stop: int, *, fast: bool) -> Iterator[tuple[Block, Model]]:
    """The inputs with these ordinals in rising order, each block with a model of f if one was found."""
    for block in _binades(subject.binary, start, stop):
        if math.isnan(block.first) and subject.is_standard and subject.function.written.op != "pow":
            yield block, Special(math.nan)
        elif not fast or block.size < _SMALLEST_BLOCK // 4 or not block.spacing:
            yield block, None
        elif block.size > _LARGEST_BLOCK and (flat := _flat(subject, block)):
            yield block, flat
        else:
            for offset in range(0, block.size, _LARGEST_BLOCK):
                yield from _modelled(subject, block.part(offset, _LARGEST_BLOCK))


def _binades(format: Format, start: int, stop: int) -> Iterator[Block]:
    """Evenly spaced runs. A zero, an infinity and the NaNs of one sign are runs of their own, with spacing 0."""
    width, top = per_binade(format), infinity(format)
    while start < stop:
        cuts = [cut for cut in (mirrored(top), -1, 1, top + 1) if cut > start]
        end = min(stop, (start // width + 1) * width, *cuts)
        first = float(point_at(start, format))
        is_ordinary = first != 0 and math.isfinite(first)
        yield Block(first, math.ldexp(is_ordinary, unit_exponent(start, format) * is_ordinary), end - start)
        start = end


def _flat(subject: Subject, block: Block) -> Model:
    flat = flat_model(subject, block.first, block.last)
    if not isinstance(flat, Level):
        return flat
    with working_precision(256):
        value = arb(flat.high) + flat.low
        unit = _common_unit(value, subject.binary)
    bounds = (flat.high, flat.high) if flat.high else (flat.low, flat.low)
    return Polynomial(flat.high, 0, [flat.low], 0.0, 0, abs(flat.low), bounds, unit)


def _modelled(subject: Subject, block: Block) -> Iterator[tuple[Block, Model]]:
    if flat := _flat(subject, block):
        yield block, flat
        return
    with working_precision(160 + 3 * max(-math.frexp(block.first)[1], 0)):
        model = _polynomial(subject, block)
    if model is not None and subject.is_standard and _hides_sign_of_underflow(model, subject.binary):
        model = None
    if model is not None or block.size < 2 * _SMALLEST_BLOCK:
        yield block, model
        return
    half = block.size // 2
    yield from _modelled(subject, block.part(0, half))
    yield from _modelled(subject, block.part(half, block.size))


def _hides_sign_of_underflow(polynomial: Polynomial, format: Format) -> bool:
    lo, hi = polynomial.range
    return lo <= 0 <= hi and hi - lo < math.ldexp(1, format.ulp_exponent(format.emin))


def _polynomial(subject: Subject, block: Block) -> Polynomial | None:
    """Taylor's polynomial at the middle, with Lagrange's remainder enclosed over the whole block."""
    format, program, middle = subject.binary, compiled(subject.function.tree), block.size // 2
    centre, spacing = arb(block.first + middle * block.spacing), arb(block.spacing)
    exact = padded(program.series(centre, _MOST_TERMS + 2, spacing).coeffs(), _MOST_TERMS + 2)
    if not all(c.is_finite() for c in exact) or not abs(exact[0]) < format.largest:
        return None
    value, ulp = exact[0], 2.0 ** format.ulp_exponent(magnitude(exact[0]) - 1)
    slope = next(
        (s for s in (1, -1) if abs(value - s * centre) < ulp and abs(exact[1] - s * spacing) < ulp / middle), 0
    )
    high = 0.0 if slope else float(format.round(value.mid()))
    exact[:2] = value - high - slope * centre, exact[1] - slope * spacing
    terms = [abs(float(c)) * float(middle) ** k for k, c in enumerate(exact)]
    # Where f hugs a number of the format, the side on which it lies matters, so the rest is wanted relatively.
    scale = max(sum(terms), ulp * _TOLERANCE) if slope and subject.rounding == "nearest" else sum(terms)
    for tolerance in sorted({_TOLERANCE * min(ulp, scale), _TOLERANCE * ulp}):
        count = next((k for k in range(1, _MOST_TERMS + 1) if sum(terms[k:]) <= tolerance / 2), None)
        for length in () if count is None else sorted({count, min(count + 2, _MOST_TERMS)}):
            last = program.series(arb(block.first).union(arb(block.last)), length + 1, spacing)[length]
            remainder = abs(last - slope * spacing if length == 1 else last) * arb(middle) ** length
            if remainder < 4 * tolerance + TINY:
                return _in_doubles(exact[:length], remainder, high, slope, block, format)
    return None


def _in_doubles(
    exact: list[arb], remainder: arb, high: float, slope: int, block: Block, format: Format
) -> Polynomial | None:
    middle, coefficients = block.size // 2, [float(c) for c in exact]
    powers = [arb(middle) ** k for k in range(len(exact))]
    terms = [abs(c) * power for c, power in zip(coefficients, powers, strict=True)]
    spread = sum(terms[1:], arb(0))
    radius = remainder + sum(abs(a - b) * power for a, b, power in zip(exact, coefficients, powers, strict=True))
    # Horner's rule rounds 2(n - 1) times, each time by 2^-53 of a partial sum at most, or by an underflow.
    radius += (terms[0] + spread) * len(exact) * power_of_two(-52) + powers[-1] * len(exact) * TINY
    line = slope * arb(block.first).union(arb(block.last)) if slope else arb(high)
    values = line + coefficients[0] + within(spread + radius)
    if not (radius.is_finite() and abs(values) < 2.0**1000):
        return None
    bounds = math.nextafter(float(values.lower()), -math.inf), math.nextafter(float(values.upper()), math.inf)
    reach = _above(terms[0] + spread + radius)
    return Polynomial(high, slope, coefficients, _above(radius), middle, reach, bounds, _common_unit(values, format))


def _above(ball: arb) -> float:
    return math.nextafter(float(ball.upper()), math.inf)


def _common_unit(values: arb, format: Format) -> int | None:
    least, most = (format.ulp_exponent(magnitude(end) - 1) for end in (values.abs_lower(), values.abs_upper()))
    return most if least == most and abs(values) < format.largest else None
