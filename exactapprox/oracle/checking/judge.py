"""Results judged by the cheapest means that decides them: a block's polynomial, then a ball each, then exact work."""

import math

import numpy as np

from ...arithmetic.clock import check_time
from ..arrays import Array
from ..points import Point
from ..subject import Subject
from ..vector.batch import BATCH, enclose
from ..vector.blocks import Model, Polynomial
from ..vector.enclosures import MARGIN, TINY, Enclosures, rounded
from ..vector.flat import Special
from .tally import EDGES, EXAMPLES, Observation, Tally, observed
from .verdicts import ERROR_BITS, LEAST_ERROR, verdict

_SMALLEST_BATCH = 4
_FEW = 32  # so few cost less as balls, later, than as arrays of their own
_RANKING = 2.0 ** (2 - ERROR_BITS)  # more than ranking can move an error, relatively


class Judge:
    """Inputs come in rising order. No error below `floor`, which some input is known to reach, can be the worst."""

    def __init__(self, subject: Subject, floor: float = 0.0) -> None:
        self._subject, self._format, self._floor = subject, subject.binary, max(floor, LEAST_ERROR)
        self._tally = Tally()
        self._waiting: list[tuple[Array, Array]] = []
        self._waiting_count = 0

    def finish(self) -> Tally:
        self._by_balls()
        return self._tally

    def add_failures(self, xs: Array, messages: list[str]) -> None:
        examples = [observed(x, text, self._format) for x, text in zip(xs[:EXAMPLES].tolist(), messages, strict=False)]
        self._tally.add_failures(len(xs), examples)
        self._tally.add_error(math.inf, len(xs))

    def add(self, xs: Array, ys: Array, model: Model = None, start: int = 0) -> None:
        """With a model, the inputs are those of its block from number `start` on."""
        check_time()
        with np.errstate(all="ignore"):
            if isinstance(model, Special):
                return self._against_special(xs, ys, model.expected)
            if model is not None:
                enclosures = model.enclose(xs, start)
                left = self._screen(ys, enclosures, model)
                if left is not None:
                    xs, ys, enclosures = xs[left], ys[left], enclosures.part(left)
                if len(xs) > _FEW:
                    xs, ys = self._by_enclosures(xs, ys, enclosures)
        if len(xs):
            self._waiting.append((xs, ys.copy()))  # the implementation may use its array again
            self._waiting_count += len(xs)
        if self._waiting_count >= BATCH:
            self._by_balls()
        return None

    def _against_special(self, xs: Array, ys: Array, expected: float) -> None:
        is_right = np.isnan(ys) if math.isnan(expected) else ys == expected
        right = int(np.count_nonzero(is_right))
        self._tally.correct += right
        self._tally.add_error(0.0, right)
        if right < len(ys):
            self._add_unbounded(xs[~is_right], ys[~is_right])

    def _add_unbounded(self, xs: Array, ys: Array) -> None:
        examples = self._observations(xs[:EXAMPLES], ys[:EXAMPLES])
        self._tally.add_mismatches(len(xs), examples, examples)
        self._tally.add_error(math.inf, len(xs))

    def _observations(self, xs: Array, ys: Array) -> list[Observation]:
        return [observed(x, y, self._format) for x, y in zip(xs.tolist(), ys.tolist(), strict=True)]

    def _screen(self, ys: Array, enclosures: Enclosures, model: Polynomial) -> Array | None:
        """Count the results that are clear of every edge and of the worst, and return the places of the others.

        This is the inner loop of a sweep. It needs one size of ULP for the block, and rounding to nearest,
        in which an error below 1/2 means a correct result. It returns None where it does not apply.
        """
        unit = model.unit_of(enclosures, self._format) if self._subject.rounding == "nearest" else None
        if unit is None or unit < -1000:
            return None
        ulp = 2.0**unit
        if self._subject.is_standard and not self._has_no_wrong_zero(ys, model.range, ulp):
            return None
        gaps = np.subtract(ys, enclosures.high, dtype=np.float64)
        gaps -= enclosures.low
        top = float(np.abs(gaps, out=gaps).max())
        if not math.isfinite(top):
            return None
        slack = model.radius + model.reach * MARGIN + TINY
        self._floor = max(self._floor, min((top - slack) / ulp, 1e300) * (1 - _RANKING))
        near_worst = self._floor * ulp * (1 - _RANKING) - slack
        is_left = gaps >= near_worst if top >= near_worst else None
        limits, counts = [], [len(gaps)]
        for edge in EDGES:
            lower, upper = edge * ulp * (1 - _RANKING) - slack, edge * ulp * (1 + _RANKING) + slack
            if top < lower:
                break
            is_above, is_reached = gaps > upper, gaps >= lower
            limits.append(upper)
            counts.append(int(np.count_nonzero(is_above)))
            if np.count_nonzero(is_reached) != counts[-1]:
                is_left = is_reached ^ is_above if is_left is None else is_left | (is_reached ^ is_above)
        left = np.empty(0, dtype=np.intp) if is_left is None else np.flatnonzero(is_left)
        if len(left):
            counts = [n - int(np.count_nonzero(gaps[left] > at)) for n, at in zip(counts, [-1, *limits], strict=True)]
        for k, (count, beyond) in enumerate(zip(counts, [*counts[1:], 0], strict=True)):
            self._tally.histogram[k] += count - beyond
            self._tally.correct += 0 if k else count - beyond
        return left

    @staticmethod
    def _has_no_wrong_zero(ys: Array, bounds: tuple[float, float], ulp: float) -> bool:
        lo, hi = bounds
        if lo > ulp or hi < -ulp:
            return True
        return bool(not np.signbit(ys).any() if lo > 0 else hi < 0 and np.signbit(ys).all())

    def _by_enclosures(self, xs: Array, ys: Array, enclosures: Enclosures) -> tuple[Array, Array]:
        """Count what the enclosures decide, and return the rest."""
        ys, is_nearest = ys.astype(np.float64), self._subject.rounding == "nearest"
        enclosures = enclosures._replace(low=np.broadcast_to(enclosures.low, xs.shape))
        expected, is_decided, unit, is_unit_sure = rounded(enclosures, self._format, self._subject.rounding)
        is_unbounded, is_correct = is_decided & ~np.isfinite(ys), ys == expected
        lower, upper = _error_bounds(ys, enclosures, unit, is_unit_sure)
        bins = np.searchsorted(EDGES, upper)
        is_decided &= np.isfinite(upper) & (np.take((-1.0, *EDGES), bins, mode="clip") < lower)
        is_decided &= (is_correct | (lower > 0.5) | (not is_nearest)) & ~(is_correct & _differ_in_sign(ys, expected))
        self._floor = max(self._floor, float(lower.max(where=is_decided, initial=0.0)))
        is_high = upper >= self._floor
        is_decided &= ~is_high | (lower == upper)
        if len(worst := np.flatnonzero(is_decided & is_high)[:1]):
            self._tally.offer_worst(self._floor, self._observations(xs[worst], ys[worst]))
        for k, count in enumerate(np.bincount(bins[is_decided]).tolist()):
            self._tally.histogram[k] += count
        self._tally.correct += int(np.count_nonzero(is_correct & is_decided))
        if is_unbounded.any():
            self._add_unbounded(xs[is_unbounded], ys[is_unbounded])
        is_left = ~(is_decided | is_unbounded)
        return xs[is_left], ys[is_left]

    def _by_balls(self) -> None:
        waiting, self._waiting, self._waiting_count = self._waiting, [], 0
        if not waiting:
            return
        all_xs, all_ys = (np.concatenate(column) for column in zip(*waiting, strict=True))
        for start in range(0, len(all_xs), BATCH):
            xs, ys = all_xs[start : start + BATCH], all_ys[start : start + BATCH]
            if self._format.fits_double and len(xs) >= _SMALLEST_BATCH and not self._subject.function.is_black_box:
                with np.errstate(all="ignore"):
                    xs, ys = self._by_enclosures(xs, ys, enclose(self._subject, xs))
            for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
                self.add_exactly(x, y)

    def add_exactly(self, x: Point, y: Point) -> None:
        found, tally = verdict(self._subject, x, y), self._tally
        tally.add_error(found.error)
        tally.correct += found.is_correct
        if found.is_mismatch:
            examples = [observed(x, y, self._format)]
            tally.add_mismatches(1, examples, examples if math.isinf(found.error) else [])
        if self._floor <= found.error < math.inf:
            self._floor = found.error
            tally.offer_worst(found.error, [observed(x, y, self._format)])


def _differ_in_sign(a: Array, b: Array) -> Array:
    return np.asarray(np.signbit(a) != np.signbit(b))


def _error_bounds(ys: Array, enclosures: Enclosures, unit: Array, is_unit_sure: Array) -> tuple[Array, Array]:
    high, low, radius = enclosures
    gaps = np.abs((ys - high) - low)
    slack = radius + (gaps + np.abs(low)) * MARGIN + TINY
    lower, upper = np.ldexp(gaps - slack, -unit - ~is_unit_sure), np.ldexp(gaps + slack, ~is_unit_sure - unit)
    return _ranked(lower * (1 - MARGIN)), _ranked(upper * (1 + MARGIN))


def _ranked(errors: Array) -> Array:
    fraction, exponent = np.frexp(errors)
    ranked = np.ldexp(np.rint(fraction * 2.0**ERROR_BITS), exponent - ERROR_BITS)
    return np.where(ranked < LEAST_ERROR, 0.0, ranked)
