"""The pieces of an error curve target(x) - scale(x) q(x), and the points on them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from flint import arb

from ...arithmetic.balls import ONE, magnitude
from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.precision import working_precision
from ..analysis.constants import describe, resolution_bits
from ..analysis.segments import Segment, inner_point, segments
from ..callables import black_boxes
from ..program import ball_of
from ..tree import UNITY, Expr, literal_bits
from .branches import Branch, FormulaBranch
from .sampled import SampledBranch

_LARGEST_EXPONENT = 1 << 40


@dataclass(frozen=True, eq=False)
class Piece:
    ends: tuple[Expr, Expr]
    target: Branch
    scale: Branch | None  # None stands for 1

    @property
    def is_point(self) -> bool:
        return self.ends[0] is self.ends[1]

    def end_ball(self, end: int) -> arb:
        return ball_of(self.ends[end])

    def is_singular(self, end: int) -> bool:
        return self.target.is_singular(end) or (self.scale is not None and self.scale.is_singular(end))


class Site(NamedTuple):
    """A point of a piece: an exact number `x` inside it, or else the `end`."""

    piece: Piece
    x: arb | None = None
    end: int = 0
    is_smooth: bool = True  # whether Newton's method can follow a peak here

    def position(self) -> arb:
        return self.piece.end_ball(self.end) if self.x is None else self.x

    def values(self) -> tuple[arb, arb]:
        """The target and the scale."""
        target, scale = self.piece.target, self.piece.scale
        if self.x is None:
            return target.end_value(self.end), ONE if scale is None else scale.end_value(self.end)
        return target.series(self.x, 1)[0], ONE if scale is None else scale.series(self.x, 1)[0]


def pieces_of(target: Expr, lo: Expr, hi: Expr, scale: Expr = UNITY) -> list[Piece]:
    """Cut the interval so that both lowered trees are smooth on each piece, and check that they are bounded."""
    both = Expr("tuple", target, scale)
    is_sampled = bool(black_boxes(both))
    parts = [Segment(lo, hi, both)] if is_sampled else segments(both, lo, hi)
    make = SampledBranch if is_sampled else FormulaBranch
    pieces = [
        Piece((a, b), make(tree.args[0], a, b), None if scale is UNITY else make(tree.args[1], a, b))
        for a, b, tree in parts
    ]
    if not is_sampled:
        for piece in pieces:
            _check_can_be_evaluated(piece, literal_bits(both))
    return pieces


def _check_can_be_evaluated(piece: Piece, written_bits: int) -> None:
    if piece.is_point:
        return
    point = inner_point(*piece.ends)
    for bits in (128, 1024, 8192 + 2 * written_bits):
        with working_precision(bits + resolution_bits(*piece.ends)):
            values = Site(piece, ball_of(point)).values()
            if any(value.is_finite() and magnitude(value.abs_lower()) > _LARGEST_EXPONENT for value in values):
                break
            if all(value.is_finite() for value in values):
                return
    raise LimitExceeded(f"the function is too large to evaluate, or is undefined, at x = {describe(point)}")


def check_continuous(pieces: list[Piece], written_bits: int = 0) -> None:
    for left, right in zip(pieces, pieces[1:], strict=False):
        with working_precision(512 + 2 * written_bits):
            if not left.target.end_value(1).overlaps(right.target.end_value(0)):
                raise InvalidInput(
                    f"the function jumps at x = {describe(left.ends[1])}, and a best polynomial needs a "
                    "continuous one; approximate each side by itself"
                )


def site_at(pieces: list[Piece], x: arb) -> Site | None:
    """The site of an exact number, if it is proved to lie strictly inside a piece."""
    return next((Site(piece, x) for piece in pieces if piece.end_ball(0) < x < piece.end_ball(1)), None)
