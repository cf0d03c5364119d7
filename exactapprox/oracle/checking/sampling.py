"""Seeded inputs: the ends of the range, every binade, the subnormals, and the neighbours of f's landmarks."""

import itertools
import math
import random
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

from flint import arb, ctx

from ...arithmetic.balls import magnitude, sign_of
from ...arithmetic.errors import InvalidInput
from ...arithmetic.formats import Format
from ...arithmetic.precision import working_precision
from ...functions.program import compiled
from ..exact.rounding import correctly_rounded
from ..ordinals import infinity, mirrored, ordinal_of, per_binade, point_at, unit_exponent
from ..points import exact_ball, read_input
from ..subject import Subject, subject_of

_MODERATE_BINADES = 10  # either side of 1: where most functions do most of their work
_MOST_LANDMARKS = 32
_GRID = 160
_GUARD_BITS = 32
_WIDEST_UNIFORM = 32  # uniform draws from a range beyond 2^32 would all be huge


def read_span(interval: Any, format: Format) -> range:
    """The ordinals of the numbers in the closed interval; with None, of every bit pattern of the format."""
    if interval is None:
        return range(-infinity(format) - per_binade(format), infinity(format) + per_binade(format))
    if not hasattr(interval, "__len__") or isinstance(interval, str | bytes | set | dict) or len(interval) != 2:
        raise InvalidInput(f"the interval must be a pair of numbers (a, b), not {interval!r:.40}")
    ends = [read_input(end, "an end of the interval") for end in interval]
    if any(isinstance(end, float) and math.isnan(end) for end in ends):
        raise InvalidInput("an end of the interval is NaN")
    lo, hi = (
        correctly_rounded(subject_of("x", format, way), end) for end, way in zip(ends, ("up", "down"), strict=True)
    )
    if lo == 0 and hi == 0:
        return range(-1, 1)
    span = range(0 if lo == 0 else ordinal_of(lo, format), (-1 if hi == 0 else ordinal_of(hi, format)) + 1)
    if span.start >= span.stop:
        raise InvalidInput(f"the interval is empty: it holds no number of the format {format.name}")
    return span


def size_of(span: range) -> int:
    return max(span.stop - span.start, 0)  # len() stops at 2^63


def sample(subject: Subject, span: range, count: int, seed: int) -> list[int]:
    """The ordinals of `count` different inputs in rising order, or of all that there are."""
    if not count:  # the search for landmarks may take seconds
        return []
    format, rng = subject.binary, random.Random(seed)
    top = infinity(format)
    span = _within(span, mirrored(top), top + 2)  # one NaN is enough
    if size_of(span) <= count:
        return list(span)
    finite = _within(span, mirrored(top) + 1, top)
    chosen: set[int] = set()

    def take(ordinals: Iterable[int], most: int) -> None:
        limit = min(count, len(chosen) + most)
        for ordinal in itertools.takewhile(lambda _: len(chosen) < limit, ordinals):
            if ordinal in span:
                chosen.add(ordinal)

    take(_ends(span, finite, format), count // 3 + 2)
    if size_of(finite):
        take(_around(_landmarks(subject, finite, min(count // 24 + 1, _MOST_LANDMARKS))), count // 6)
        binades = _binades(finite, format)
        kept = binades if len(binades) <= count - len(chosen) else _spread(binades, count // 3)
        take((rng.randrange(binade.start, binade.stop) for binade in kept), count)
        take((binade.start + side for binade in _spread(binades, count // 32) for side in (-1, 0)), count // 16)
        take(itertools.islice(_random(finite, format, rng), 4 * count), count)
    take(span, count)  # only where the range has hardly more numbers than are wanted
    return sorted(chosen)


def _within(span: range, start: int, stop: int) -> range:
    return range(max(span.start, start), min(span.stop, stop))


def _one(format: Format) -> int:
    return (1 - format.emin) * per_binade(format)


def _ends(span: range, finite: range, format: Format) -> list[int]:
    normal, top, one = per_binade(format), infinity(format), _one(format)
    sizes = [0, top, one, top - 1, 1, normal, normal - 1, one - 1, one + 1, one - normal, one + normal]
    ends = [span.start, span.stop - 1, finite.start, finite.stop - 1]
    return ends + [k for size in sizes for k in (size, mirrored(size))] + [finite.start + 1, finite.stop - 2]


def _binades(finite: range, format: Format) -> list[range]:
    """Among the subnormals too, a binade runs from one power of two to the next."""
    width = per_binade(format)
    small = [k for power in range(format.precision - 1) for k in (1 << power, -(1 << power))]
    cuts = {*range(-(-finite.start // width) * width, finite.stop, width), *(k for k in small if k in finite)}
    return [range(a, b) for a, b in itertools.pairwise(sorted(cuts | {finite.start, finite.stop}))]


def _spread(items: list[range], most: int) -> list[range]:
    return items if len(items) <= most else [items[(2 * k + 1) * len(items) // (2 * most)] for k in range(most)]


def _moderate(finite: range, format: Format) -> list[range]:
    reach = _MODERATE_BINADES * per_binade(format)
    lo, hi = max(_one(format) - reach, 0), _one(format) + reach
    return [part for part in (_within(finite, -hi, -lo), _within(finite, lo, hi)) if size_of(part)] or [finite]


def _by_length(finite: range, format: Format) -> tuple[list[range], list[float]]:
    """Binades with their running total of length, for draws that are uniform on the real line."""
    binades = _binades(finite, format)
    top = max(unit_exponent(k, format) for k in (finite.start, finite.stop - 1))
    if top + format.precision > _WIDEST_UNIFORM:
        binades = [binade for part in _moderate(finite, format) for binade in _binades(part, format)]
    units = [unit_exponent(binade.start, format) for binade in binades]
    top, width = max(units), per_binade(format)
    lengths = (math.ldexp(size_of(b) / width, unit - top) for b, unit in zip(binades, units, strict=True))
    return binades, list(itertools.accumulate(lengths))


def _random(finite: range, format: Format, rng: random.Random) -> Iterator[int]:
    (binades, lengths), moderate = _by_length(finite, format), _moderate(finite, format)
    while True:
        for part in (*rng.choices(binades, cum_weights=lengths, k=3), rng.choice(moderate), finite):
            yield rng.randrange(part.start, part.stop)


def _around(landmarks: list[int]) -> Iterator[int]:
    """The nearest neighbours of all of them first, then ever farther ones."""
    for distance in (0, 1, 2, 3, 5, 11, 97, 1021):
        for landmark in landmarks:
            yield from (landmark - distance, landmark + 1 + distance)


def _landmarks(subject: Subject, finite: range, most: int) -> list[int]:
    """Where f changes sign, touches 0, overflows, underflows or stops being real, as far as a grid shows."""
    format, program = subject.binary, compiled(subject.function.tree)

    def value(ordinal: int) -> arb:
        x = exact_ball(point_at(ordinal, format))
        x = max(min(x, arb(subject.clamp[1])), arb(subject.clamp[0])) if subject.clamp else x
        ball = program.value(x)
        if ball.rel_accuracy_bits() >= ctx.prec - _GUARD_BITS // 2:
            return ball
        with working_precision(4 * ctx.prec):  # the inputs should depend on f, and not on how well it is enclosed
            return program.value(x)

    def regime(ball: arb) -> Hashable:
        size = magnitude(ball)
        return sign_of(ball), size > format.emax + 1, size <= format.emin, size <= format.emin - format.precision

    def is_falling(ordinal: int) -> bool:
        with working_precision(2 * format.precision + _GUARD_BITS):  # a double zero may cancel that much
            return bool(abs(value(ordinal + 1)) < abs(value(ordinal)))

    def refined(lo: int, hi: int, is_dip: bool) -> list[int]:
        return [_bisected(lo, hi, is_falling)] if is_dip else _changes(lo, hi, lambda k: regime(value(k)))

    grid = _grid(finite, format)
    with working_precision(format.precision + _GUARD_BITS):
        values = [value(k) for k in grid]
        steps = zip(grid, grid[1:], values, values[1:], strict=False)
        brackets = [(lo, hi, False) for lo, hi, a, b in steps if regime(a) != regime(b)]
        triples = zip(grid, grid[2:], values, values[1:], values[2:], strict=False)
        brackets += [(lo, hi, True) for lo, hi, a, b, c in triples if 0 < b / a < 1 and 0 < b / c <= 1]
        brackets.sort(key=lambda bracket: abs(abs(bracket[0]) - _one(format)))
        return [k for bracket in brackets[:most] for k in refined(*bracket)]


def _grid(finite: range, format: Format) -> list[int]:
    parts = [(part, _GRID // 2) for part in _moderate(finite, format)] + [(finite, _GRID // 4)]
    binades, lengths = _by_length(finite, format)
    shares = [(b - a) / lengths[-1] for a, b in itertools.pairwise([0.0, *lengths])]
    parts += [(binade, round(_GRID * share)) for binade, share in zip(binades, shares, strict=True)]
    grid = {part.start + (2 * k + 1) * size_of(part) // (2 * count) for part, count in parts for k in range(count)}
    return sorted(k for k in grid | {finite.start, finite.stop - 1, -2, 1} if k in finite)


def _changes(lo: int, hi: int, feature: Callable[[int], Hashable]) -> list[int]:
    """The last input that is like `lo`, and the last that is unlike `hi`."""
    first, last = feature(lo), feature(hi)
    leaving = _bisected(lo, hi, lambda k: feature(k) == first)
    if leaving + 1 == hi or feature(leaving + 1) == last:
        return [leaving]
    return [leaving, _bisected(leaving + 1, hi, lambda k: feature(k) != last)]


def _bisected(lo: int, hi: int, holds: Callable[[int], bool]) -> int:
    while hi - lo > 1:
        middle = (lo + hi) // 2
        lo, hi = (middle, hi) if holds(middle) else (lo, middle)
    return lo
