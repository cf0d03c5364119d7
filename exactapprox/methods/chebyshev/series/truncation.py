"""The error of a truncated series: a bound for a given degree, and the degree for a given tolerance."""

import math
from collections.abc import Callable
from functools import cache
from itertools import accumulate

from flint import arb

from ....arithmetic.balls import ZERO, magnitude, size
from ....arithmetic.engine import report_stage
from ....arithmetic.errors import LimitExceeded
from ....arithmetic.limits import MAX_DEGREE
from ....arithmetic.precision import working_precision
from ....functions.analysis.constants import accurate_ball
from ....functions.modes import Mode
from ....functions.tree import Expr
from ..distances import Distance
from ..terms import Terms
from .coefficients import TrueCoefficients
from .subject import Subject

_TIGHT_BITS = 16
_FIRST_COSTLY_DEGREE = 128
_MOST_SEARCHED_DEGREE = 1_024  # each step of a search without an ellipse is a proved sup norm


def distance(subject: Subject, terms: Terms) -> Distance:
    return Distance(subject.pieces, terms.local_poly, terms.degree, subject.lost_bits, terms.effort)


def truncation_bound(true: TrueCoefficients, terms: Terms) -> arb:
    """The sum of the sizes of the terms left out where that can be had, and otherwise the sup norm itself."""
    subject, degree = true.subject, terms.degree
    if subject.powers is not None:
        return _polynomial_tails(subject)[min(degree + 1, len(subject.powers))]
    last = [magnitude(ball) for ball in terms.balls(0)[-2:] if not ball.is_zero()]
    goal, step = min(last, default=true.subject.size_bits) - 2 * _TIGHT_BITS, 32
    floor = goal - terms.effort
    while (tails := _analytic_tails(true, goal, degree)) is not None:
        if magnitude(tails[degree + 1]) > goal + _TIGHT_BITS or goal < floor:
            return tails[degree + 1]
        goal, step = goal - step, 4 * step
    return size(distance(subject, terms)(_TIGHT_BITS))


def _sums_from(balls: list[arb], rest: arb) -> list[arb]:
    """For each k, a bound on the sum of the sizes of the terms from k on."""
    with working_precision(64):
        return [size(total) for total in accumulate(map(size, reversed(balls)), initial=rest)][::-1]


def _polynomial_tails(subject: Subject) -> list[arb]:
    assert subject.powers is not None
    return _sums_from(Terms.of_powers(subject.powers, subject.place, Mode(15)).balls(subject.effort()), ZERO)


def _analytic_tails(true: TrueCoefficients, goal: int, least: int) -> list[arb] | None:
    """Those sums, each too large by about 2^goal at most, for k up to least + 1 or further."""
    ellipse = true.ellipses.best(lambda e: e.terms_to(goal), least + 8) if true.ellipses else None
    if ellipse is None or ellipse.terms_to(goal) > 4 * least + 2 * MAX_DEGREE:
        return None
    last = max(math.ceil(ellipse.terms_to(goal)), least + 1)
    balls = true.absolute(last, max(true.subject.size_bits - goal, 0) + last.bit_length())
    with working_precision(64):
        return _sums_from(balls, ellipse.tail(last + 1))


def degree_for(true: TrueCoefficients, tolerance: Expr) -> int:
    """The least degree whose bound is within the tolerance."""
    subject, allowed = true.subject, accurate_ball(tolerance, 64)
    goal = magnitude(allowed) - _TIGHT_BITS - 8
    tails = _polynomial_tails(subject) if subject.powers is not None else _analytic_tails(true, goal, 0)
    if tails is None:
        return _searched_degree(true, allowed)
    degree = next(k for k, tail in enumerate(tails[1:]) if tail <= allowed)
    if degree > MAX_DEGREE:
        raise LimitExceeded(f"this tolerance needs degree {degree:,}, which is above the limit of {MAX_DEGREE:,}")
    return degree


def _searched_degree(true: TrueCoefficients, allowed: arb) -> int:
    """Double the degree, and then bisect."""
    mode = true.subject.mode(3)

    @cache
    def error(degree: int) -> arb:
        report_stage(f"degree {degree}")
        return size(distance(true.subject, true.terms(degree, mode))(_TIGHT_BITS))

    low, high = -1, 1
    while not error(high) <= allowed:
        low, high = high, 2 * high
        _refuse_if_hopeless(error, low, allowed)
        if low == _FIRST_COSTLY_DEGREE and _least_error(true, _MOST_SEARCHED_DEGREE, allowed) > allowed:
            raise _too_slow(low, error(low))
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if error(middle) <= allowed else (middle, high)
    return high


def _least_error(true: TrueCoefficients, degree: int, allowed: arb) -> arb:
    """By Parseval's identity the error is at least |a_k| / sqrt(2), for any k that is left out."""
    balls = true.absolute(degree + 8, max(true.subject.size_bits - magnitude(allowed), 0) + 8)
    return max(ball.abs_lower() for ball in balls[degree + 1 :]) / 2


def _refuse_if_hopeless(error: Callable[[int], arb], degree: int, allowed: arb) -> None:
    """With a kink the error falls by the same factor at each doubling, which shows early where it will end."""
    if degree < _FIRST_COSTLY_DEGREE // 2:
        return
    with working_precision(64):
        before, now = (float((error(n // 2) / error(n)).log()) for n in (degree // 2, degree))
        left = float((error(degree) / allowed).log())
    is_steady = abs(now - before) < 0.1 * abs(now) + 0.01 and (now > 0.05 or degree >= 256)
    reach = 1.25 * now * math.log2(_MOST_SEARCHED_DEGREE / degree)
    if degree >= _MOST_SEARCHED_DEGREE or (is_steady and left > reach):
        raise _too_slow(degree, error(degree))


def _too_slow(degree: int, error: arb) -> LimitExceeded:
    return LimitExceeded(
        f"the series converges too slowly to reach this tolerance by degree {_MOST_SEARCHED_DEGREE:,}: at degree "
        f"{degree} its error is {error.str(3, radius=False)}; give a degree, or split the interval"
    )
