"""The proved search for all peaks of |e| above a floor, by branch and bound.

The maximum of |e| is at the end of a piece or at a critical point. Every end is evaluated. Every cell is
dropped, because |e| stays below the floor or e is strictly monotone on it, or gives a peak with an upper bound.
"""

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from flint import arb, arb_poly, ctx

from ...arithmetic.balls import (
    INFINITY,
    UNIT,
    ZERO,
    magnitude,
    point_between,
    power_of_two,
    shown,
    sign_of,
    size,
    within,
)
from ...arithmetic.clock import check_time
from ...arithmetic.errors import LimitExceeded
from ...arithmetic.limits import MAX_CELLS
from ...arithmetic.precision import NeedsPrecision, working_precision
from .curve import ErrorCurve
from .models import Cell, Model
from .pieces import Piece, Site

NEAR_THE_TOP = 1 - power_of_two(-8)
_MODEL_BITS = 12  # models start this much finer than the floor
_FAN_OUT = 7  # a cell with up to this many cuts is split at all of them at once


class Peak(NamedTuple):
    site: Site
    value: arb  # of e, at the site
    upper: arb  # on |e|, over the cell around it
    reach: arb  # about the width of the peak
    step: arb = ZERO  # one more Newton step would take the site this much closer to the top


class Survey(NamedTuple):
    peaks: list[Peak]
    upper: arb  # on |e| over the whole interval

    @property
    def lower(self) -> arb:
        return max((peak.value.abs_lower() for peak in self.peaks), default=ZERO)


def survey(curve: ErrorCurve, floor: arb, bits: int, keep: arb, hints: Sequence[arb] = ()) -> Survey:
    """Find every peak above the floor, each with its height enclosed to `bits`.

    The floor rises to `keep` times the largest |e| met. `hints` are exact, ascending points near the peaks.
    """
    return _Search(curve, floor, bits, keep, hints).run()


class _Open(NamedTuple):
    """A cell that has no model yet."""

    piece: Piece
    lo: arb
    hi: arb
    touches: tuple[bool, bool]  # the ends of the piece
    tolerance: arb = INFINITY


class _Search:
    def __init__(self, curve: ErrorCurve, floor: arb, bits: int, keep: arb, hints: Sequence[arb]) -> None:
        self._curve, self._floor, self._bits, self._keep = curve, size(floor), bits, keep
        self._accuracy = power_of_two(-bits)
        self._hints = hints
        # With these cuts a levelled error is concave on each peak's cell, and low on the cells between.
        self._cuts = [
            (a + (b - a) * share).mid() for a, b in zip(hints, hints[1:], strict=False) for share in (0.3, 0.7)
        ]
        self._peaks: list[Peak] = []
        self._most_peaks = 200 + 4 * len(hints) + 2 * curve.poly.length()
        self._queue: list[tuple[int, int, _Open]] = []
        self._cells = count()

    def run(self) -> Survey:
        for piece in self._curve.pieces:
            self._start(piece)
        while self._queue:
            self._open(heapq.heappop(self._queue)[2])
        peaks = [peak for peak in self._peaks if not peak.upper <= self._floor]
        return Survey(peaks, max([self._floor, *(peak.upper for peak in peaks)]))

    def _start(self, piece: Piece) -> None:
        lo, hi = piece.end_ball(0), piece.end_ball(1)
        if not piece.is_point:
            if not lo < hi:
                raise NeedsPrecision(f"two special points near x = {shown(lo)} cannot be told apart")
            for share in () if self._hints and self._floor > 0 else (0.13, 0.38, 0.59, 0.84):
                self._sample(piece, lo, hi, share)
            self._push(_Open(piece, lo, hi, (True, True)), INFINITY)
        for end in (0,) if piece.is_point else (0, 1):
            site = Site(piece, None, end)
            value = self._curve.value(site)
            self._record(Peak(site, value, size(value), size(hi - lo) * power_of_two(-16)))

    def _sample(self, piece: Piece, lo: arb, hi: arb, share: float) -> arb:
        """Cut a cell, and let the value there raise the floor."""
        x = self._cut(lo, hi, share)
        value = self._curve.value(Site(piece, x))
        if not value.is_finite():
            raise NeedsPrecision(f"the function cannot be evaluated at x = {shown(x)}")
        self._notice(value)
        return x

    def _cut(self, lo: arb, hi: arb, share: float = 0.5) -> arb:
        x = point_between(lo, hi, share).mid()
        if not lo < x < hi or (hi - lo).rel_accuracy_bits() < 12:
            raise NeedsPrecision(f"the function cannot be bounded near x = {shown(lo)}")
        return x

    def _notice(self, value: arb) -> None:
        floor = (value.abs_lower() * self._keep).lower()
        if value.is_finite() and floor > self._floor:
            self._floor = floor

    def _goal(self, value: arb) -> arb:
        """How narrow the enclosure of a peak of this height must be."""
        lower = value.abs_lower() if value.is_finite() else ZERO
        return (lower if lower > self._floor else self._floor) * self._accuracy

    def _record(self, peak: Peak) -> None:
        self._notice(peak.value)
        if not peak.upper <= self._floor:
            self._check_accuracy(peak.value, peak.site.position())
            self._peaks.append(peak)
            if len(self._peaks) > self._most_peaks:
                self._drop_low_peaks()

    def _drop_low_peaks(self) -> None:
        """There may be no end to them, as in x sin(1/x). Only the highest matter."""
        heights = sorted(peak.value.abs_lower() for peak in self._peaks)
        self._floor = max(self._floor, min(heights[len(heights) // 2], (heights[-1] * NEAR_THE_TOP).lower()))
        self._peaks = [peak for peak in self._peaks if not peak.upper <= self._floor]
        self._most_peaks = max(self._most_peaks, 2 * len(self._peaks))

    def _check_accuracy(self, value: arb, x: arb) -> None:
        if not (value.is_finite() and value.rad() <= self._goal(value)):
            shortfall = magnitude(value.rad()) - magnitude(self._goal(value))
            raise NeedsPrecision(f"the function cannot be evaluated at x = {shown(x)}", shortfall)

    def _count_cell(self) -> int:
        check_time()
        number = next(self._cells)
        if number > MAX_CELLS + 8 * len(self._cuts):
            raise LimitExceeded(
                f"the function varies too fast to be bounded in {MAX_CELLS:,} cells; shorten the interval"
            )
        return number

    def _push(self, cell: _Open, bound: arb) -> None:
        # Highest first, so that a spike raises the floor before its flanks are studied.
        heapq.heappush(self._queue, (-magnitude(bound), self._count_cell(), cell))

    def _open(self, cell: _Open) -> None:
        piece, lo, hi, touches, _ = cell
        singular = [end for end in (0, 1) if touches[end] and piece.is_singular(end)]
        if singular:
            if len(singular) == 2 or not self._settles_at_end(piece, singular[0], size(hi - lo)):
                self._halve(cell)
            return
        tolerance = min(cell.tolerance, self._floor * power_of_two(-_MODEL_BITS)).lower()
        model = self._model(piece, Cell.between(lo, hi), tolerance)
        if model is None:
            self._halve(cell)
        else:
            self._explore(piece, model.shortened(tolerance), touches, tolerance)

    def _model(self, piece: Piece, cell: Cell, tolerance: arb) -> Model | None:
        """Models need far fewer bits than peaks do, unless the formula cancels here."""
        spare = self._bits - (magnitude(self._floor) - magnitude(tolerance)) - 16
        if spare > 64:
            try:
                with working_precision(max(ctx.prec - spare, 64)):
                    if cell.ball.rad() < 2 * cell.radius and (cell.hi - cell.lo).rel_accuracy_bits() > 30:
                        return self._curve.model(piece, cell, tolerance)
            except NeedsPrecision:
                pass
        return self._curve.model(piece, cell, tolerance)

    def _halve(self, cell: _Open) -> None:
        piece, lo, hi, (at_left, at_right), tolerance = cell
        cut = self._sample(piece, lo, hi, 0.5)
        for half in (_Open(piece, lo, cut, (at_left, False)), _Open(piece, cut, hi, (False, at_right))):
            value, slope, _ = self._curve.jet(piece, half.lo.union(half.hi))
            if value.is_finite() and sign_of(slope):
                continue
            if not value.is_finite():  # across a kink there is no series, but there are values
                value = self._curve.value(Site(piece, half.lo.union(half.hi)))
            if not size(value) <= self._floor and not self._settles_as_flat(piece, value, half.lo, half.hi):
                self._push(half._replace(tolerance=tolerance), value)

    def _settles_as_flat(self, piece: Piece, values: arb, lo: arb, hi: arb) -> bool:
        """A cell on which e hardly varies is a peak, whatever its shape."""
        if not (values.is_finite() and values.rad() <= 2 * self._goal(values)):
            return False
        site = Site(piece, self._cut(lo, hi), is_smooth=False)
        reach = max(size(hi - lo), size(piece.end_ball(1) - piece.end_ball(0)) * power_of_two(-16))
        self._record(Peak(site, self._curve.value(site), size(values), reach))
        return True

    def _settles_at_end(self, piece: Piece, end: int, reach: arb) -> bool:
        change, direction = self._curve.near_end(piece, end, reach)
        site = Site(piece, None, end)
        value = self._curve.value(site)
        values = value + change
        # On the side away from which e moves, the end itself is the peak, and it is on record.
        if all(sign * values <= self._floor or sign == -direction for sign in (1, -1)):
            return True
        if change.is_finite() and size(change) <= self._goal(value):
            self._record(Peak(site, value, size(values), reach))
            return True
        return False

    def _explore(self, piece: Piece, top: Model, touches: tuple[bool, bool], tolerance: arb) -> None:
        """Work down from one model; its parts need no further look at the function."""
        stack = [top]
        while stack:
            model = stack.pop()
            self._count_cell()
            lo, hi, _, _ = model.cell
            cuts = self._cuts[bisect_right(self._cuts, lo) : bisect_left(self._cuts, hi)]
            if len(cuts) < 2:
                here = (touches[0] and lo is top.cell.lo, touches[1] and hi is top.cell.hi)
                if self._settles(piece, model, here, tolerance):
                    continue
            cuts = [cuts[len(cuts) // 2]] if len(cuts) > _FAN_OUT else cuts or [self._cut(lo, hi)]
            stack += model.split([lo, *cuts, hi], tolerance)

    def _settles(self, piece: Piece, model: Model, touches: tuple[bool, bool], tolerance: arb) -> bool:
        poly, slack, cell = model
        shape = poly(UNIT)
        values = shape + within(slack[0])
        if size(values) <= self._floor:
            return True
        slope = poly.derivative()
        if sign_of(slope(UNIT) + within(slack[1])):
            return True
        bend = slope.derivative()(UNIT) + within(slack[2])
        if sign := -sign_of(bend):
            if not sign * values <= self._floor:
                self._climb(piece, model, touches, sign, bend.abs_lower() / cell.radius**2)
            return True
        self._notice(poly[0] + within(slack[0]))
        if self._settles_as_flat(piece, values, cell.lo, cell.hi):
            return True
        if shape.rad() < 32 * tolerance + 8 * slack[0]:  # the model is too coarse to show the shape
            finer = max(self._goal(values) / 128, min(shape.rad(), tolerance) * power_of_two(-16))
            if finer < tolerance / 2:
                self._push(_Open(piece, cell.lo, cell.hi, touches, finer.lower()), values)
                return True
        return False

    def _climb(self, piece: Piece, model: Model, touches: tuple[bool, bool], sign: int, least_bend: arb) -> None:
        """Find the top of sign * e on a cell where it is concave: from any x it rises by e'^2 / 2|e''| at most."""
        edges = model.cell[:2]
        slope_poly = model.poly.derivative()
        slopes = [sign_of(sign * slope_poly(model.local(edge)) + within(model.slack[1])) for edge in edges]
        if slopes[0] < 0 or slopes[1] > 0:
            return
        doubtful = [edge for edge, slope in zip(edges, slopes, strict=True) if not slope]
        lo, hi = edges
        x = doubtful.pop() if doubtful else self._start_of_climb(model, slope_poly)
        while True:
            value, slope, bend = self._curve.jet(piece, x)
            uphill = sign_of(sign * slope)
            if (x is edges[0] and uphill < 0) or (x is edges[1] and uphill > 0):
                return
            rise = size(slope) ** 2 / (2 * least_bend)
            if sign * value + rise <= self._floor:
                return
            self._check_accuracy(value, x)
            if rise <= self._goal(value):
                end = next((end for end in (0, 1) if touches[end] and x is edges[end]), None)
                site = Site(piece, x) if end is None else Site(piece, None, end)
                self._record(Peak(site, value, size(abs(value) + rise), model.cell.radius, -slope / bend))
                return
            if not uphill:
                raise NeedsPrecision(f"rounding errors hide the peak near x = {shown(x)}")
            lo, hi = (x, hi) if uphill > 0 else (lo, x)
            x = (x - slope / bend).mid()
            if not lo < x < hi:
                x = self._cut(lo, hi)

    def _start_of_climb(self, model: Model, slope: arb_poly) -> arb:
        """A hint in the cell, or else the top of the model, which is far cheaper to find than the function's."""
        lo, hi, centre, radius = model.cell
        index = bisect_right(self._hints, lo)
        if index < len(self._hints) and lo < self._hints[index] < hi:
            return self._hints[index]
        bend, t = slope.derivative(), ZERO
        for _ in range(3):
            t = (t - slope(t) / bend(t)).mid()
        x = (centre + radius * t).mid()
        return x if lo < x < hi else self._cut(lo, hi)
