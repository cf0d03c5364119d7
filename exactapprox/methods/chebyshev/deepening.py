"""From coefficients with one absolute accuracy to coefficients that each have their significant digits."""

from collections.abc import Callable

from flint import arb

from ...arithmetic.balls import magnitude, sign_of
from ...arithmetic.errors import NotConverged

_SPARE_BITS = 10
_MOST_ROUNDS = 24
_CURVATURE = 1.3  # the coefficients of an entire function fall faster and faster


class Deepening:
    """`absolute(bits)` gives balls with radii about 2^-bits times the largest coefficient.

    The coefficients that are lost in these radii are pursued for as long as more bits bring new ones to light.
    """

    def __init__(self, absolute: Callable[[int], list[arb]]) -> None:
        self._absolute, self._depth, self._last_seen = absolute, 0, 0

    def __call__(self, bits: int) -> list[arb]:
        for _ in range(_MOST_ROUNDS):
            balls = self._absolute(bits + self._depth + _SPARE_BITS)
            wanted = self._depth_for(balls)
            if wanted <= self._depth + _SPARE_BITS:
                return balls
            self._depth = wanted
        raise NotConverged("the smallest coefficients do not settle; ask for a lower degree")

    def _depth_for(self, balls: list[arb]) -> int:
        seen = {k: magnitude(ball) for k, ball in enumerate(balls) if sign_of(ball)}
        if not seen:
            return 0
        last, top = max(seen), max(seen.values())
        depth = top - min(seen.values())
        is_new, self._last_seen = last > self._last_seen, max(last, self._last_seen)
        if not is_new or all(ball.is_zero() for ball in balls[last + 1 :]):
            return depth
        earlier = max((k for k in seen if k <= last // 2), default=min(seen))
        slope = max(seen[earlier] - seen[last], 0) / max(last - earlier, 1)
        return max(depth, top - seen[last] + int(_CURVATURE * slope * (len(balls) - 1 - last)))
