"""Every change of sign of an error curve, proved for all polynomials in a box of coefficients."""

from collections.abc import Iterator
from typing import NamedTuple

from flint import arb

from ...arithmetic.balls import UNIT, magnitude, point_between, power_of_two, shown, sign_of, size, within
from ...arithmetic.clock import check_time
from ...arithmetic.errors import LimitExceeded
from ...arithmetic.linear import Inconclusive
from ...functions.search.curve import ErrorCurve
from ...functions.search.models import Cell
from ...functions.search.pieces import Piece, Site
from ...functions.search.sampled import SampledBranch
from ..interpolation.peaks import zero_between

_DEEPEST = 60
_DEEPEST_SAMPLED = 24  # a callable's kink has no model, and is taken on trust at this depth
_MOST_CELLS = 20_000
_SHARES = (0.47, 0.53, 0.41)


class Crossing(NamedTuple):
    x: arb
    slope: arb  # of the error, over the ball x
    sign: int  # of the error to the right


class Signs(NamedTuple):
    """The error has the sign `first` from the start of a piece on, and changes it at each crossing."""

    piece: Piece
    first: int
    crossings: list[Crossing]


class _Part(NamedTuple):
    lo: arb
    hi: arb
    signs: tuple[int, int]  # 0 where the error is known to vanish
    touches: tuple[bool, bool]
    depth: int


def signs_on(curve: ErrorCurve, piece: Piece, height: arb, vanishes: tuple[bool, bool]) -> Signs:
    """`height` is about the size of the error, and `vanishes` names the ends at which it is exactly 0."""
    left, right = (0 if vanishes[end] else _sign_at(curve, Site(piece, None, end)) for end in (0, 1))
    whole = _Part(piece.end_ball(0), piece.end_ball(1), (left, right), (True, True), 0)
    leaves = list(_leaves(curve, piece, whole, magnitude(height)))
    crossings = []
    for lo, hi, (before, after), _, _ in leaves:
        if before * after < 0:
            x = zero_between(lambda at: curve.jet(piece, at)[:2], lo, hi, after)
            slope = curve.jet(piece, x.mid() if isinstance(piece.target, SampledBranch) else x)[1]
            crossings.append(Crossing(x, slope, after))
    return Signs(piece, leaves[0].signs[0] or leaves[0].signs[1], crossings)


def _sign_at(curve: ErrorCurve, site: Site) -> int:
    found = sign_of(curve.value(site))
    if not found:
        raise Inconclusive(
            f"the error cannot be told from 0 at an end or a kink, {shown(site.position())} from the middle"
        )
    return found


def _leaves(curve: ErrorCurve, piece: Piece, whole: _Part, height_bits: int) -> Iterator[_Part]:
    """From left to right, parts on each of which the error is monotone or has one sign."""
    pending = [whole]
    for _ in range(_MOST_CELLS):
        check_time()
        part = pending.pop()
        if any(part.signs) and _is_simple(curve, piece, part, power_of_two(height_bits - 10 - 2 * part.depth)):
            yield part
        else:
            pending += _halves(curve, piece, part)
        if not pending:
            return
    raise LimitExceeded("the function varies too fast for the zeros of its error to be found")


def _halves(curve: ErrorCurve, piece: Piece, part: _Part) -> list[_Part]:
    lo, hi, signs, touches, depth = part
    for share in _SHARES if depth < _DEEPEST else ():
        cut = point_between(lo, hi, share).mid()
        if lo < cut < hi and (sign := sign_of(curve.value(Site(piece, cut)))):
            right = _Part(cut, hi, (sign, signs[1]), (False, touches[1]), depth + 1)
            return [right, _Part(lo, cut, (signs[0], sign), (touches[0], False), depth + 1)]
    raise Inconclusive("the error touches 0 without a clear change of sign")


def _is_simple(curve: ErrorCurve, piece: Piece, part: _Part, tolerance: arb) -> bool:
    for end in (0, 1):
        if part.touches[end] and (piece.is_singular(end) or not part.signs[end]):
            change, direction = curve.near_end(piece, end, size(part.hi - part.lo))
            if sign_of(curve.value(Site(piece, None, end)) + change) if part.signs[end] else direction:
                return True
            if piece.is_singular(end):
                return False
    model = curve.model(piece, Cell.between(part.lo, part.hi), tolerance)
    if model is None:
        if isinstance(piece.target, SampledBranch):
            return part.depth >= _DEEPEST_SAMPLED
        return bool(sign_of(curve.value(Site(piece, part.lo.union(part.hi)))))
    values, slopes = model.poly(UNIT) + within(model.slack[0]), model.poly.derivative()(UNIT) + within(model.slack[1])
    return bool(sign_of(values) or sign_of(slopes))
