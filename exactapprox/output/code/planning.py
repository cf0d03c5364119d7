"""For each part of a result, the choice of a kernel, with proved bounds on its two kinds of error."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from flint import arb, arb_poly

from ...arithmetic.balls import INFINITY, ONE, UNIT, ZERO, largest, power_of_two, size, to_rational
from ...arithmetic.engine import report_stage
from ...arithmetic.errors import InvalidInput
from ...arithmetic.formats import Format
from ...arithmetic.precision import with_enough_precision, working_precision
from ...functions.analysis.constants import resolution_bits
from ...functions.analysis.germs import CONSTANT, TooWide, in_units_of
from ...functions.program import ball_of
from ...functions.search.curve import ErrorCurve
from ...functions.search.pieces import Piece, pieces_of
from ...functions.search.sampled import SampledBranch
from ...functions.search.survey import NEAR_THE_TOP, survey
from ...functions.tree import NOUGHT, UNITY, Expr, X, literal_bits, number, substitute
from ...methods.minimax.weight_poles import weight_poles
from ...methods.rational.curve import RationalCurve, is_positive
from .kernel import Kernel
from .layout import Frame, Layout
from .rounding_error import Analysis, Rounding
from .source import Part, Source

_BOUND_BITS = 16
_MUCH_BETTER = 4  # the preferred layout stays unless another has a bound this many times lower
_DIFFERENCE_CELLS = 32


class Planned(NamedTuple):
    kernel: Kernel
    approximation: arb  # of the kernel in exact arithmetic, with its constants as rounded
    rounding: Rounding

    @property
    def total(self) -> arb:
        return size(self.approximation + self.rounding.error)


class Plan(NamedTuple):
    pieces: list[Planned]
    breaks: list[float]  # piece k takes the x with breaks[k - 1] <= x < breaks[k]
    is_weighted: bool


class _NoWeightedBound(Exception):
    """The weight is infinite at a point where no kernel can have an exact zero."""


def plan(source: Source, format: Format, fma: bool, scheme: str | None) -> Plan:
    def planned(weight: Expr) -> list[Planned]:
        pieces: list[Planned] = []
        for part in source.parts:
            report_stage(f"piece {len(pieces) + 1:,} of {len(source.parts):,}")
            pieces.append(_Planner(source, part, weight, format, fma).best(scheme))
        return pieces

    breaks = [_first_number_from(part.hi, format) for part in source.parts[:-1] if part.hi]
    try:
        return Plan(planned(source.weight), breaks, source.weight is not UNITY)
    except _NoWeightedBound:
        return Plan(planned(UNITY), breaks, False)


def _first_number_from(point: Expr, format: Format) -> float:
    with working_precision(512 + 2 * literal_bits(point)):
        found = format.round(point.data if point.is_number else ball_of(point).upper(), "up")
    if not found.is_finite():
        raise InvalidInput(f"a breakpoint is beyond the range of {format.name}")
    return float(found)


class _Planner:
    """Its variable is x or, on a part that reaches to infinity, t = 1 / (x - origin)."""

    def __init__(self, source: Source, part: Part, weight: Expr, format: Format, fma: bool) -> None:
        self._source, self._part, self._format, self._fma = source, part, format, fma
        self._is_reciprocal = part.lo is None or part.hi is None
        self._f, self._weight = source.function.tree if source.function else None, weight
        start = source.half_line.end if source.half_line else part.lo if len(source.parts) > 1 else NOUGHT
        with working_precision(128):
            self._origin = float(format.round(ball_of(start or NOUGHT).mid()))
        self._lo, self._hi = self._ends()
        self._bits = 128 + (source.degree + 1) * (4 + resolution_bits(self._lo, self._hi))
        self._zeros = self._find_zeros()

    def _ends(self) -> tuple[Expr, Expr]:
        if self._part.lo and self._part.hi:
            return self._part.lo, self._part.hi
        origin, near = _exact(self._origin), self._part.lo or self._part.hi or NOUGHT
        mapping = {X: origin + 1 / X}
        self._f, self._weight = self._f and substitute(self._f, mapping), substitute(self._weight, mapping)
        return (NOUGHT, 1 / (near - origin)) if self._part.lo else (1 / (near - origin), NOUGHT)

    def _find_zeros(self) -> int:
        """Where the weight is infinite the kernel needs an exact zero, so that point becomes the origin."""
        poles = weight_poles(self._weight, self._lo, self._hi)
        if not poles:
            return 0
        (point, order), *others = poles.items()
        is_fixed = self._is_reciprocal or self._source.keeps_coefficients
        if others or not point.is_number or (is_fixed and point is not NOUGHT):
            raise _NoWeightedBound
        if not self._is_reciprocal:
            self._origin = float(self._format.round(point.data))
            if not abs(self._origin) < float("inf") or _exact(self._origin) is not point:
                raise _NoWeightedBound
        return order

    def best(self, scheme: str | None) -> Planned:
        source, best = self._source, None
        with working_precision(2 * self._bits):
            frame = Frame(
                self._part.enclose(self._bits), ball_of(self._lo), ball_of(self._hi), self._is_reciprocal, self._format
            )
            if self._zeros and not frame.may_vanish(self._origin, self._zeros):
                raise _NoWeightedBound
            schemes = [scheme] if scheme else list(dict.fromkeys([source.scheme, "clenshaw"]))
            layouts = frame.layouts(self._origin, bool(self._zeros) or self._is_reciprocal, schemes)
            for layout in [Layout(0.0, "horner")] if source.keeps_coefficients and scheme != "clenshaw" else layouts:
                kernel = frame.kernel(layout, self._zeros)
                found = kernel and self._bounded(kernel, frame, best.total / _MUCH_BETTER if best else INFINITY)
                best = found or best
                if best and self._is_good(best):
                    break
        if best is None:
            raise InvalidInput(
                f"this cannot be evaluated safely in {self._format.name}: a number may overflow, or a denominator may "
                "be 0; use a wider format or another interval"
            )
        return best

    def _is_good(self, found: Planned) -> bool:
        few_ulps = found.rounding.height * power_of_two(3 - self._format.precision)
        is_faithful = all(found.kernel.numerator[-1:]) or not self._source.degree
        return is_faithful and bool(found.rounding.error <= few_ulps.max(found.approximation / 64))

    def _bounded(self, kernel: Kernel, frame: Frame, ceiling: arb) -> Planned | None:
        lo, hi = frame.lo.lower(), frame.hi.upper()
        top, bottom = kernel.exact_polynomials()
        centre = ZERO if kernel.is_reciprocal else arb(kernel.origin)
        if not is_positive(bottom * bottom, lo - centre, hi - centre):
            return None
        analysis = Analysis(kernel, self._format, self._fma, self._weight_bound(kernel.power), bool(self._zeros))
        rounding = analysis.over(lo, hi, max(4, min(200, 4_000 // len(self._source.parts))))
        if not rounding.error < ceiling:
            return None
        top = top.left_shift(kernel.power - self._zeros)
        if self._f is None:
            approximation = _distance(frame, top, bottom, centre)
        else:
            floor = rounding.height * power_of_two(-self._format.precision - 12)
            approximation = with_enough_precision(lambda: self._surveyed(kernel, centre, floor), self._bits)
        found = Planned(kernel, approximation, rounding)
        return found if found.total < ceiling else None

    def _scale(self, power: int) -> Expr:
        t = X if self._is_reciprocal else X - _exact(self._origin)
        return self._weight * t**power if self._zeros else self._weight

    @cached_property
    def _pieces(self) -> list[Piece]:
        assert self._f
        is_relative = self._weight is not UNITY and self._source.statement and self._source.statement.relative
        try:
            return pieces_of(
                UNITY if is_relative else self._weight * self._f, self._lo, self._hi, self._scale(self._zeros)
            )
        except InvalidInput:
            if self._weight is UNITY:
                raise
            raise _NoWeightedBound from None

    def _surveyed(self, kernel: Kernel, centre: arb, floor: arb) -> arb:
        top, bottom = kernel.exact_polynomials()
        top = top.left_shift(kernel.power - self._zeros)
        curve = (
            RationalCurve(self._pieces, top, bottom, centre)
            if kernel.denominator
            else ErrorCurve(self._pieces, top, centre)
        )
        return survey(curve, floor.lower(), _BOUND_BITS, NEAR_THE_TOP).upper

    def _weight_bound(self, power: int) -> Callable[[arb, arb], arb]:
        if self._weight is UNITY:
            return lambda lo, hi: ONE
        centre = ZERO if self._is_reciprocal else arb(self._origin)

        def bound(lo: arb, hi: arb) -> arb:
            extra = largest([lo - centre, hi - centre]) ** (power - self._zeros) if self._zeros else ONE
            return size(largest(_scale_on(piece, lo, hi) for piece in self._pieces) * extra)

        return bound


def _exact(value: float) -> Expr:
    return number(to_rational(arb(value)))


def _scale_on(piece: Piece, lo: arb, hi: arb) -> arb:
    """The size of the scale on what a cell has of a piece; near a singular end, from the germ there."""
    left, right = piece.end_ball(0), piece.end_ball(1)
    if piece.scale is None or hi < left or lo > right:
        return ZERO if piece.scale else ONE
    if piece.is_point:
        return size(piece.scale.end_value(0))
    lo, hi = max(lo, left.lower()), min(hi, right.upper())
    best = min(size(piece.scale.series(lo.union(hi), length)[0]) for length in (1, 2))
    for end, reach in enumerate([size(hi - left), size(right - lo)]):
        germ = piece.scale.end_germ(end) if piece.scale.is_singular(end) or not best.is_finite() else None
        if germ is not None and reach <= germ.reach:
            try:
                change = in_units_of(CONSTANT, germ.parts(), reach)
            except TooWide:
                continue
            best = min(best, size(piece.scale.end_value(end) + change))
    if not best.is_finite() and isinstance(piece.scale, SampledBranch):
        return largest(piece.scale.value(x) for x in (lo, hi))
    return best


def _distance(frame: Frame, top: arb_poly, bottom: arb_poly, centre: arb) -> arb:
    """Between the kernel and the result itself, for one that stands for no function."""
    local, line = frame.local, arb_poly([centre - frame.local.centre, 1])
    p, q = local.numerator(line), arb_poly([1]) if local.denominator is None else local.denominator(line)
    difference, product = top * q - p * bottom, bottom * q
    count = _DIFFERENCE_CELLS if difference.length() > 4 else 2
    while True:
        radius = (frame.hi - frame.lo) / (2 * count)
        cells = [arb_poly([frame.lo + (2 * k + 1) * radius - centre, radius]) for k in range(count)]
        bound = largest(difference(cell)(UNIT) / product(cell)(UNIT) for cell in cells)
        if count >= 64 * difference.length() or (bound.is_finite() and count * 4 >= difference.length() ** 2):
            return bound
        count *= 4
