"""A proved bound on the error of the rational function whose coefficients are the rounded ones."""

from collections.abc import Sequence

from flint import arb, arb_poly

from ...arithmetic.balls import INFINITY, ZERO, largest, power_of_two
from ...arithmetic.precision import with_enough_precision
from ...arithmetic.rounding import Rounded
from ...functions.search.pieces import Site
from ...functions.search.survey import NEAR_THE_TOP, survey
from ...functions.tree import NOUGHT
from .curve import RationalCurve, is_positive
from .problem import RationalProblem


def rounded_error(
    problem: RationalProblem, rounded: tuple[Sequence[Rounded], Sequence[Rounded]], floor: arb, bits: int, start: int
) -> arb:
    """Tight to `bits`. Infinite if rounding brings a pole, or parts r from f where the weight is infinite."""
    if any(pole is not NOUGHT for pole in problem.base.poles):
        return INFINITY

    def attempt() -> arb:
        p, q = problem.from_powers_of_x(*(arb_poly([c.ball() for c in side]) for side in rounded))
        lo, hi = (end - problem.centre for end in problem.ends())
        if not (is_positive(q, lo, hi) or is_positive(-q, lo, hi)):
            return INFINITY
        curve = RationalCurve(problem.pieces, p, q, problem.centre)
        height = largest(Site(piece, None, end).values()[0] for piece in problem.pieces for end in (0, 1))
        least = floor * NEAR_THE_TOP if floor > ZERO else (height if height > 0 else arb(1)) * power_of_two(-start // 2)
        return survey(curve, least.lower(), bits, NEAR_THE_TOP).upper

    return with_enough_precision(attempt, start)
