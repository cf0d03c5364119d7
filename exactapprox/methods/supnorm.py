"""The sup norm of a function, enclosed to any number of digits."""

from typing import Any

from flint import arb, ctx

from ..arithmetic.balls import ZERO, largest, magnitude, power_of_two, rounding_unit, shown, within
from ..arithmetic.engine import engine
from ..arithmetic.precision import NeedsPrecision, with_enough_precision, working_precision
from ..arithmetic.rounding import ZERO_EFFORT, resolve_digits, round_outward, settle
from ..forms.figure import Figure, Trace, plotting_points
from ..forms.result import Result
from ..forms.typeset import latex_number, short
from ..functions.analysis.constants import resolution_bits
from ..functions.analysis.identities import hidden_polynomial
from ..functions.analysis.segments import inner_point
from ..functions.callables import BLACK_BOX_REASON, black_boxes
from ..functions.inputs import Function, Interval, read_function, read_interval
from ..functions.program import ball_of
from ..functions.search.branches import FormulaBranch
from ..functions.search.curve import ErrorCurve
from ..functions.search.pieces import Piece, Site, pieces_of, site_at
from ..functions.search.survey import NEAR_THE_TOP, Survey, survey
from ..functions.tree import NOUGHT, literal_bits

_AT_THE_TOP = 1 - power_of_two(-20)
_SAMPLE_BITS = 1 << 14  # a function that no sample tells from 0 at this precision is treated as perhaps 0


def supnorm(f: Any, interval: Any, *, digits: int | None = None, timeout: float | None = None) -> "SupNorm":
    """The maximum of |f| over the interval.

    >>> import exactapprox as ea
    >>> norm = ea.supnorm("sin(x)/x - (1 - x^2/6)", (0, "pi/4"), digits=12)
    >>> print(norm.value, norm.status)
    0.00312469533512 proved
    """
    with engine("supnorm", timeout):
        return SupNorm(read_function(f), read_interval(interval), resolve_digits(digits))


class SupNorm(Result):
    """`value` is the sup norm rounded to nearest, and `lower` <= sup norm <= `upper`; all have `digits` digits."""

    def __init__(self, function: Function, interval: Interval, digits: int) -> None:
        self._function, self._interval, self._digits = function, interval, digits
        for box in black_boxes(function.tree):
            box.refuse_low_precision(interval.lo, interval.hi)
        self._curve = ErrorCurve([_plain(piece) for piece in pieces_of(function.tree, interval.lo, interval.hi)])
        self._lost_bits = 96 + resolution_bits(interval.lo, interval.hi)
        self._effort = 0 if function.is_black_box else ZERO_EFFORT + 2 * literal_bits(function.tree)
        self._best: tuple[int, Survey] | None = None
        self._value = settle(lambda bits: [self._enclose(bits)], digits, self._effort)[0]
        found = self._survey(0)
        self._lower, self._upper = (
            round_outward(found.lower, digits, -1),
            round_outward(found.upper, digits, 1),
        )
        self.value, self.lower, self.upper = self._value.mpf(), self._lower.mpf(-1), self._upper.mpf(1)

    @property
    def digits(self) -> int:
        return self._digits

    @property
    def reason(self) -> str | None:
        return BLACK_BOX_REASON if self._function.is_black_box else None

    def _summary(self) -> str:
        return short(self._value)

    def _latex_rows(self) -> list[str]:
        return [rf"\max |f| = {latex_number(self._value)}"]

    def _figure(self) -> Figure:
        found, pieces = self._survey(0), self._curve.pieces
        with working_precision(self._lost_bits + 64):
            grid = plotting_points(pieces[0].end_ball(0), pieces[-1].end_ball(1), 100)
            tops = [peak.site for peak in found.peaks]
            sites = sorted([*filter(None, (site_at(pieces, x) for x in grid)), *tops], key=lambda s: s.position().mid())
            line, dots = (
                ([s.position() for s in group], [self._curve.value(s) for s in group]) for group in (sites, tops)
            )
        title = f"Sup norm of {self._function.text():.50}: {short(self._value)}"
        return Figure(title, self._function.name, "f", [Trace(*line, label="f"), Trace(*dots, "dots", "highest peaks")])

    def _enclose(self, bits: int) -> arb:
        found = self._survey(bits)
        with working_precision(bits + 32):
            return found.lower.union(found.upper)

    def _survey(self, bits: int) -> Survey:
        if self._best is None or self._best[0] < bits:
            most = 8 * (bits + self._lost_bits) if self._function.is_black_box else None
            self._best = bits, with_enough_precision(lambda: self._search(bits), self._lost_bits + bits, most)
        return self._best[1]

    def _search(self, bits: int) -> Survey:
        found = survey(self._curve, self._floor(bits), bits, _AT_THE_TOP)
        self._lost_bits = ctx.prec - bits
        return found

    def _floor(self, bits: int) -> arb:
        """A value that |f| is seen to reach or, where rounding errors hide f, a level well above them."""
        pieces = [piece for piece in self._curve.pieces if not piece.is_point]
        points = [(piece, inner_point(*piece.ends, share)) for piece in pieces for share in (0.23, 0.71)]

        def sample() -> list[arb]:
            # Short exact points would hide the rounding errors that the search will meet.
            blur = 1 + within(rounding_unit())
            return [self._curve.value(Site(piece, ball_of(point) * blur)) for piece, point in points]

        values = sample()
        if not all(value.is_finite() for value in values):
            raise NeedsPrecision(f"the function cannot be evaluated near x = {shown(ball_of(points[0][1]))}")
        seen = max((value.abs_lower() for value in values), default=ZERO)
        if seen > 0 or largest(values).is_zero():
            return (seen * NEAR_THE_TOP).lower()
        with working_precision(4 * ctx.prec if self._function.is_black_box else max(_SAMPLE_BITS, 2 * ctx.prec)):
            seen = max((value.abs_lower() for value in sample() if value.is_finite()), default=ZERO)
        if seen > 0:
            raise NeedsPrecision("the function is too close to 0 to evaluate", magnitude(largest(values) / seen))
        return largest(values) * power_of_two(ctx.prec // 2)


def _plain(piece: Piece) -> Piece:
    """A piece that algebra shows to be zero, as 0: enclosures could only show it to be small."""
    if piece.is_point or not isinstance(piece.target, FormulaBranch) or piece.target.tree.is_constant:
        return piece
    is_zero = hidden_polynomial(piece.target.tree, *piece.ends, -1) is not None
    return Piece(piece.ends, FormulaBranch(NOUGHT, *piece.ends), None) if is_zero else piece
