"""An upper bound on |f| in a Bernstein ellipse, in which f is proved to be analytic."""

import heapq
from itertools import count

from flint import acb, arb

from ...arithmetic.balls import INFINITY, ZERO, power_of_two, size
from ...arithmetic.clock import check_time
from ...arithmetic.errors import InvalidInput
from ...functions.givens import Given, ball_of_given, interval_between
from ...functions.inputs import Function
from ...functions.search.pieces import pieces_of
from ...functions.tree import Expr
from ..chebyshev.series.continuation import ComplexProgram
from ..chebyshev.series.ellipses import Ellipses, single_formula
from ..chebyshev.terms import Place

_TIGHTNESS = power_of_two(-12)
_MOST_ARCS = 4_000  # after these the bound stands as it is, true but looser


def largest_in_ellipse(function: Function, ends: tuple[Given, Given], rho: arb) -> arb:
    """By the maximum principle only the edge need be searched, and by symmetry only its upper half."""
    tree = _analytic_formula(function, ends, rho)
    program, (lo, hi) = ComplexProgram([tree]), map(ball_of_given, ends)
    width, height = (hi - lo) / 4 * (rho + 1 / rho), (hi - lo) / 4 * (rho - 1 / rho)

    def value(first: arb, last: arb) -> acb:
        """Both parts are monotone on an arc that does not cross the top."""
        (sine, cosine), (next_sine, next_cosine) = first.sin_cos_pi(), last.sin_cos_pi()
        return program.values(acb((lo + hi) / 2 + width * cosine.union(next_cosine), height * sine.union(next_sine)))[0]

    def arc(first: arb, last: arb) -> tuple[arb, int, arb, arb]:
        found = value(first, last)
        return -(found.abs_upper() if found.is_finite() else INFINITY), next(numbers), first, last

    numbers, seen = count(), ZERO
    arcs = sorted([arc(arb(0), arb(0.5)), arc(arb(0.5), arb(1))])
    while len(arcs) < _MOST_ARCS and not -arcs[0][0] <= seen * (1 + _TIGHTNESS):
        check_time()
        _, _, first, last = heapq.heappop(arcs)
        middle = ((first + last) / 2).mid()
        if (sample := value(middle, middle)).is_finite():
            seen = max(seen, sample.abs_lower())
        heapq.heappush(arcs, arc(first, middle))
        heapq.heappush(arcs, arc(middle, last))
    if not arcs[0][0].is_finite():
        raise InvalidInput("the function cannot be bounded on this ellipse; try a smaller rho")
    return size(arcs[0][0])


def _analytic_formula(function: Function, ends: tuple[Given, Given], rho: arb) -> Expr:
    interval = interval_between(*ends)
    assert interval is not None
    pieces = pieces_of(function.tree, interval.lo, interval.hi)
    tree, ellipses = single_formula(pieces), Ellipses.of(pieces, Place(interval))
    if tree is None or ellipses is None:
        raise InvalidInput("this bound needs a formula that is analytic on the interval, and known for complex x")
    if ellipses.at(float((rho.log() / arb.const_log2()).upper()) * (1 + 1e-12)) is None:
        raise InvalidInput("the function is not shown to be analytic in this ellipse; try a smaller rho")
    return tree
