"""The end conditions of an interpolating spline, and the knots that go with them."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from flint import fmpq

from ...arithmetic.errors import InvalidInput
from ...arithmetic.limits import whole_number
from ...arithmetic.precision import working_precision
from ...functions.givens import Given, are_equal, ball_of_given, black_box_reason, combined, read_given, read_givens
from ...functions.inputs import read_sequence
from ...functions.samples import taylor_coefficients
from .points import BadPoints, Points

NAMED = ("natural", "complete", "not-a-knot", "periodic")
Side = dict[int, Given]  # the values of derivatives at an end, by their order


class Ends(NamedTuple):
    name: str  # one of NAMED, or "given"
    left: Side
    right: Side
    written: tuple[Any, Any] = (None, None)  # for given ends: each one's name, or its conditions

    def statement(self) -> dict[str, Any]:
        return {"ends": self.name} if self.name != "given" else {"given_ends": self.written}


def read_ends(ends: Any, slopes: Any, points: Points, degree: int) -> Ends:
    """Knots at the data leave degree - 1 conditions open. If that is odd, the named kinds put one more on the left."""
    is_named = isinstance(ends, str)
    if is_named and ends not in NAMED:
        raise InvalidInput(f"ends must be one of {', '.join(NAMED)}, or a pair such as ({{1: 0}}, {{2: 0}})")
    if slopes is not None and not (is_named and ends == "complete" and degree == 3):
        raise InvalidInput('slopes belongs to cubic splines with ends="complete"; otherwise give ends as a pair')
    if not is_named:
        sides = read_sequence(ends, "ends")
        if len(sides) != 2:
            raise InvalidInput("ends must be a pair: the conditions on the left, and those on the right")
        found = _given(sides, points, degree)
        if len(found.left) + len(found.right) != max(degree - 1, 0):
            raise InvalidInput(f"a spline of degree {degree} takes {max(degree - 1, 0)} end conditions in all")
        return found
    if slopes is not None:
        values = read_givens(slopes, "slopes")
        if len(values) != 2:
            raise InvalidInput("slopes must be a pair: at the left end, and at the right")
        return _given([{1: value} for value in values], points, degree)
    if ends == "periodic":
        _check_closed(points)
    if ends in ("natural", "complete"):
        return Ends(ends, _side(ends, 0, points, degree), _side(ends, 1, points, degree))
    return Ends(ends, {}, {})


def _given(sides: list[Any], points: Points, degree: int) -> Ends:
    read = [_side(side, end, points, degree) for end, side in enumerate(sides)]
    left, right = (
        side if isinstance(side, str) else sorted(found.items()) for side, found in zip(sides, read, strict=True)
    )
    return Ends("given", read[0], read[1], (left, right))


def _side(side: Any, end: int, points: Points, degree: int) -> Side:
    count = max(degree - end, 0) // 2
    if not isinstance(side, str):
        pairs = [
            read_sequence(pair, "an end condition")
            for pair in read_sequence(
                side.items() if isinstance(side, Mapping) else side or (), "the conditions at an end"
            )
        ]
        if any(len(pair) != 2 for pair in pairs):
            raise InvalidInput("an end condition is a pair: the order of a derivative, and its value")
        found = {
            whole_number(k, "the order of an end condition", 1, 10**6): read_given(v, "an end condition")
            for k, v in pairs
        }
        if len(found) < len(pairs) or max(found, default=0) > degree:
            raise InvalidInput(f"the orders of the conditions at one end must differ, and be at most {degree}")
        return found
    if side == "natural":
        return dict.fromkeys(range(degree - count, degree), fmpq(0))
    if side != "complete":
        raise InvalidInput(f'one end can be "natural", "complete" or a dict such as {{1: 0}}, not {side!r:.40}')
    if not count:
        return {}
    if points.function is None:
        raise InvalidInput("complete ends need derivatives: give a function, or the slopes, or the ends as a pair")
    jet = taylor_coefficients(points.function, points.xs[points.order[-end]], count + 1, (1 - 2 * end,))
    return {k: combined(lambda c, n: c * n, jet[k], fmpq(math.factorial(k))) for k in range(1, count + 1)}


def _check_closed(points: Points) -> None:
    places = points.order[0], points.order[-1]
    first, last = (points.ys[place] for place in places)
    if black_box_reason([first, last]):
        with working_precision(256):
            if ball_of_given(first).overlaps(ball_of_given(last)):
                return
    if not are_equal(first, last):
        raise BadPoints("a periodic spline needs equal values at its two ends, but they differ", *places)


def breakpoints(xs: list[Given], degree: int, name: str) -> tuple[list[Given], list[int]]:
    """The distinct knots, and the piece in which each x lies.

    Without end conditions, a spline of even degree has its knots halfway between the data.
    """
    count, skipped = len(xs), 0 if name != "not-a-knot" else degree // 2
    if name in ("not-a-knot", "periodic") and degree % 2 == 0 and degree:
        inner = [combined(lambda a, b: (a + b) / 2, xs[i], xs[i + 1]) for i in range(skipped, count - 1 - skipped)]
    else:
        inner = xs[1 + skipped : count - 1 - skipped]
    return [xs[0], *inner, xs[-1]], [min(max(i - skipped, 0), len(inner)) for i in range(count)]
