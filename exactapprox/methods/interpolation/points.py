"""The points that a method is given: nodes, with values or a function, read and checked once."""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

from flint import fmpq

from ...arithmetic.balls import magnitude
from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.precision import working_precision
from ...functions.analysis.constants import accurate_ball, resolution_bits
from ...functions.analysis.parity import parity
from ...functions.callables import black_boxes
from ...functions.givens import (
    Constant,
    Given,
    are_equal,
    ascending_order,
    ball_of_given,
    combined,
    compare,
    ends_of,
    has_symbols,
    read_givens,
    shown_given,
    tree_of,
    variable_for,
)
from ...functions.inputs import Function, read_function, read_interval
from ...functions.samples import BOTH_SIDES, is_function, value_at
from ...functions.tree import Expr, X, substitute
from .nodes import MAX_POINTS, Nodes, frame

_HARMLESS_SPREAD, _MOST_SPREAD = 400, 20_000  # bits


class BadPoints(InvalidInput):
    """A fault at certain places of the lists, which a reader of files can turn into line numbers."""

    def __init__(self, fault: str, *places: int) -> None:
        super().__init__(
            f"{fault}, at {'places' if places[1:] else 'place'} {' and '.join(map(str, places))} of the list"
        )
        self.fault, self.places = fault, places


class Points:
    _is_order_open = False

    def __init__(
        self, xs: Any, ys: Any, *, distinct: bool = True, most: int = MAX_POINTS, interval: Any = None
    ) -> None:
        self.xs: list[Given] = xs._givens if isinstance(xs, Nodes) else read_givens(xs, "xs")
        if not self.xs:
            raise InvalidInput("xs is empty: give at least one point")
        if len(self.xs) > most:
            raise LimitExceeded(f"there are {len(self.xs):,} points, and the limit of this method is {most:,}")
        self.stated_ends = xs._ends if isinstance(xs, Nodes) else None
        if isinstance(xs, Nodes):
            self.order, distinct = list(range(len(xs))), False
        if interval is not None:
            self.stated_ends = ends_of(read_interval(interval))
        if distinct:
            self._check_distinct()
        self.function: Function | None = None
        if is_function(ys):
            self.function = ys if isinstance(ys, Function) else read_function(ys)
            self.ys = self.samples(self.function)
        else:
            self.ys = self.column(ys, "ys")

    def __len__(self) -> int:
        return len(self.xs)

    def column(self, values: Any, what: str) -> list[Given]:
        givens = read_givens(values, what)
        if len(givens) != len(self):
            raise InvalidInput(f"xs has {len(self):,} numbers, but {what} has {len(givens):,}")
        return givens

    def variable(self, *more: Sequence[Given]) -> Any:
        """That of a result which is made from these points, and from `more` numbers."""
        return variable_for(self.function.variable if self.function else None, self.xs, self.ys, *more)

    @cached_property
    def order(self) -> list[int]:
        """The indices by ascending x. Symbols whose order is unknown are taken to ascend as they were given."""
        try:
            return ascending_order(self.xs)
        except InvalidInput:
            self._is_order_open = True
            return list(range(len(self)))

    @cached_property
    def ends(self) -> tuple[Given, Given]:
        """The stated interval, or else the one that the nodes span; around a single node, one of radius 1."""
        lo, hi = self.xs[self.order[0]], self.xs[self.order[-1]]
        if self.stated_ends is None and are_equal(lo, hi):
            return combined(lambda x: x - 1, lo), combined(lambda x: x + 1, lo)
        return self.stated_ends or (lo, hi)

    def check_ascending(self) -> None:
        """Where symbols leave the order open, what is known of it must agree with the order given."""
        order = self.order
        for i, j in combinations(order, 2) if self._is_order_open else ():
            if _is_known_above(self.xs[i], self.xs[j]):
                raise BadPoints("nodes whose order depends on symbols must be given ascending, but two descend", i, j)

    def spread_bits(self) -> int:
        """By how much the least value lies below the largest: results that are so small must not pass for 0."""
        with working_precision(128):
            balls = (
                ball_of_given(y) for y in self.ys[:: 1 + len(self) // 200] + self.ys[-1:] if isinstance(y, Constant)
            )
            sizes = [magnitude(ball) for ball in balls if ball.is_finite() and not ball.contains(0)]
        spread = max([*sizes, 0]) - min(sizes, default=0)
        return min(spread, _MOST_SPREAD) if spread > _HARMLESS_SPREAD else 0

    def hull(self) -> tuple[Given, Given]:
        """The least interval that holds both `ends` and the nodes."""
        (lo, hi), first, last = self.ends, self.xs[self.order[0]], self.xs[self.order[-1]]
        return first if compare(first, lo) < 0 else lo, last if compare(last, hi) > 0 else hi

    def sides(self, index: int) -> tuple[int, ...]:
        """At an end of the interval, only the inner side of a function matters."""
        x = self.xs[index]
        return (1,) if x == self.ends[0] else (-1,) if x == self.ends[1] else BOTH_SIDES

    def statement(self) -> dict[str, Any]:
        return {"x": self.xs, **({"function": self.function} if self.function else {"y": self.ys})}

    def stated_interval(self) -> dict[str, Any]:
        return {"interval": self.stated_ends} if self.stated_ends else {}

    def is_symmetric(self) -> bool:
        return self._is_mirrored(self.xs, -1)

    def mirror_sign(self, *even: Sequence[Given]) -> int:
        """1 or -1 if the points are proved even or odd about 0, and the other columns even; otherwise 0."""
        if not (self.is_symmetric() and all(self._is_mirrored(column, 1) for column in even)):
            return 0
        if proved := self.function_parity():
            return proved
        return next((sign for sign in (1, -1) if self._is_mirrored(self.ys, sign)), 0)

    def function_parity(self) -> int:
        """1 or -1 if the function is proved even or odd, and is taken at symmetric points from symmetric sides."""
        function, (lo, hi) = self.function, self.ends
        if function is None or function.is_black_box or has_symbols(hi) or not are_equal(lo, _opposite(hi)):
            return 0
        last = self.xs[self.order[-1]]
        return parity(function.tree, tree_of(self.hull()[1])) if not has_symbols(last) and self.is_symmetric() else 0

    def _is_mirrored(self, values: Sequence[Given], sign: int) -> bool:
        pairs = zip(self.order[: (len(self) + 1) // 2], reversed(self.order), strict=False)
        return all(are_equal(values[i], values[j] if sign > 0 else _opposite(values[j])) for i, j in pairs)

    def _check_distinct(self) -> None:
        if any(map(has_symbols, self.xs)):
            pairs = [(i, j) for j in range(len(self)) for i in range(j)]
        else:
            pairs = list(zip(self.order, self.order[1:], strict=False))
        for i, j in pairs:
            if are_equal(self.xs[i], self.xs[j]):
                raise BadPoints(f"x = {shown_given(self.xs[i])} is repeated, which this method forbids", i, j)

    def samples(self, function: Function) -> list[Given]:
        for box in black_boxes(function.tree):
            box.refuse_low_precision(*map(tree_of, self.ends))
        return [value_at(function, x, self.sides(index)) for index, x in enumerate(self.xs)]


def without_interval(xs: Any) -> Any:
    """For methods that span their points, whatever interval the nodes were made for."""
    return xs._givens if isinstance(xs, Nodes) else xs


def _is_known_above(a: Given, b: Given) -> bool:
    try:
        return compare(a, b) > 0
    except InvalidInput:
        return False


def _opposite(given: Given) -> Given:
    return combined(lambda value: -value, given)


def centred_parity(tree: Expr, ends: tuple[Given, Given]) -> int:
    """1 or -1 if a function is proved even or odd about the middle of an interval, otherwise 0."""
    middle, radius = map(tree_of, frame(ends))
    return 0 if black_boxes(tree) else parity(substitute(tree, {X: X + middle}), radius)


def with_parity(powers: Sequence[Any], sign: int) -> list[Any]:
    """The coefficients of a polynomial that is known to be even (1) or odd (-1), with its zeros made exact."""
    return [fmpq(0) if sign == -((-1) ** k) else c for k, c in enumerate(powers)]


def offset_bits(ends: tuple[Given, Given]) -> int:
    """The bits that each power of x costs on an interval that is short beside its distance from 0."""
    return 0 if any(map(has_symbols, ends)) else resolution_bits(*map(tree_of, ends))


def shortness_bits(ends: tuple[Given, Given]) -> int:
    """The bits by which each term of an ordinary function's series falls on a short interval."""
    if any(map(has_symbols, ends)):
        return 0
    with working_precision(64):
        width = magnitude(accurate_ball(tree_of(ends[1]) - tree_of(ends[0]), 8))
        return max(-width, max(magnitude(ball_of_given(end)) for end in ends) - width, 0)
