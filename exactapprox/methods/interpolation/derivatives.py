"""Upper bounds on the size and on the total variation of a derivative, which the error theorems need."""

import heapq
import math
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from flint import arb, arb_poly

from ...arithmetic.balls import INFINITY, UNIT, ZERO, padded, point_between, power_of_two, sign_of, size
from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import NeedsPrecision
from ...functions.analysis.constants import describe, is_zero
from ...functions.givens import Given, tree_of
from ...functions.inputs import Function
from ...functions.program import ball_of
from ...functions.samples import one_sided
from ...functions.search.branches import FormulaBranch
from ...functions.search.models import Cell
from ...functions.search.pieces import Piece, pieces_of
from ...functions.tree import NOUGHT, Expr

_TIGHTNESS = power_of_two(-20)
_MOST_CELLS = 3_000  # after these the bound stands as it is, true but looser


class Smooth(NamedTuple):
    """A function's analytic pieces, and the jumps of one Taylor coefficient between them."""

    pieces: list[Piece]
    jumps: list[Expr]


def smooth_pieces(function: Function, ends: tuple[Given, Given], order: int) -> Smooth:
    """Check that the derivatives below `order` are continuous; the one of that order may jump."""
    if function.is_black_box:
        raise InvalidInput("this bound needs derivatives, which a callable does not give; write the function as text")
    every = pieces_of(function.tree, *map(tree_of, ends))
    pieces, jumps = [piece for piece in every if not piece.is_point], []
    for piece in pieces:
        for end in (0, 1):
            if piece.is_singular(end):
                raise InvalidInput(f"this bound needs smoothness, and x = {describe(piece.ends[end])} is singular")
    for left, right in zip(every, every[1:], strict=False):
        if left.is_point or right.is_point:
            _jump(left, right, 1)
    for left, right in zip(pieces, pieces[1:], strict=False):
        jumps.append(_jump(left, right, order))
    return Smooth(pieces, jumps)


def _branch(piece: Piece) -> FormulaBranch:
    assert isinstance(piece.target, FormulaBranch)
    return piece.target


def _jump(left: Piece, right: Piece, order: int) -> Expr:
    point, before, after = left.ends[1], _branch(left).tree, _branch(right).tree
    if before is after and not (left.is_point or right.is_point):  # a removable 0/0
        return NOUGHT
    jets = one_sided(before, point, -1, order + 1) or [], one_sided(after, point, 1, order + 1) or []
    steps = [b - a for a, b in zip(*jets, strict=False)]
    rough = next((k for k, step in enumerate(steps[:order]) if not is_zero(step)), len(steps))
    if rough <= order:
        what = f"the derivative of order {rough}" if rough else "the function"
        raise InvalidInput(f"this bound needs more smoothness: {what} jumps at x = {describe(point)}")
    return steps[order]


def largest_coefficient(smooth: Smooth, order: int) -> arb:
    """An upper bound on |f^(order)| / order!."""
    search = _Cells(smooth.pieces, order, lambda part: size(part.poly(UNIT)))
    while not search.worst() <= search.seen * (1 + _TIGHTNESS) and search.split():
        pass
    return _finite(search.worst())


def coefficient_variation(smooth: Smooth, order: int) -> arb:
    """An upper bound on the total variation of f^(order) / order!."""
    search = _Cells(smooth.pieces, order + 1, lambda part: size(_area(part).rad()))
    while True:
        areas = sum((_area(part) for part in search.parts()), ZERO)
        if areas.rad() <= areas.abs_lower() * _TIGHTNESS or not all(search.split() for _ in range(8)):
            return _finite(size(areas * (order + 1) + sum((abs(ball_of(jump)) for jump in smooth.jumps), ZERO)))


def _finite(bound: arb) -> arb:
    if not bound.is_finite():
        raise NeedsPrecision("a derivative of the function cannot be bounded")
    return bound


class _Part(NamedTuple):
    """On the cell, f^(order) / order! at centre + radius t lies in poly(t)."""

    piece: Piece
    cell: Cell
    poly: arb_poly


def _area(part: _Part) -> arb:
    """The integral of the absolute value over the cell."""
    lo, hi, centre, radius = part.cell
    values, top = part.poly(UNIT), part.poly.degree()
    if not sign_of(values):
        return ZERO.union(size(values) * (hi - lo)) if values.is_finite() else ZERO.union(INFINITY)
    # The top coefficient varies with t, so only its size may be used.
    primitive = part.poly.truncate(top).integral() if top else arb_poly()
    rest = part.poly[top] * (UNIT if top else 1) * (hi - lo)
    return abs((primitive((hi - centre) / radius) - primitive((lo - centre) / radius)) * radius + rest)


class _Cells:
    """Cells that cover the pieces, of which the one with the highest score is split first."""

    def __init__(self, pieces: list[Piece], order: int, score: Callable[[_Part], arb]) -> None:
        self._order, self._score, self._numbers = order, score, count()
        self._heap: list[tuple[arb, int, _Part]] = []
        self.seen = ZERO
        for piece in pieces:
            self._add(piece, piece.end_ball(0), piece.end_ball(1))

    def worst(self) -> arb:
        return self._score(self._heap[0][2])

    def parts(self) -> list[_Part]:
        return [part for _, _, part in self._heap]

    def split(self) -> bool:
        piece, (lo, hi, _, _), _ = self._heap[0][2]
        cut = point_between(lo, hi).mid()
        if len(self._heap) >= _MOST_CELLS or not lo < cut < hi:
            return False
        heapq.heappop(self._heap)
        self._add(piece, lo, cut)
        self._add(piece, cut, hi)
        return True

    def _add(self, piece: Piece, lo: arb, hi: arb) -> None:
        cell, order, extra = Cell.between(lo, hi), self._order, 12 + self._order
        series = _branch(piece).series
        terms = padded(series(cell.centre, order + extra).coeffs(), order + extra)[order:]
        terms.append(series(cell.ball.union(cell.centre), order + extra + 1)[order + extra])
        part = _Part(piece, cell, arb_poly([c * math.comb(order + j, j) * cell.radius**j for j, c in enumerate(terms)]))
        if terms[0].is_finite():
            self.seen = max(self.seen, terms[0].abs_lower())
        heapq.heappush(self._heap, (-self._score(part), next(self._numbers), part))
