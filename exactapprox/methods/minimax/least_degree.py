"""The fewest powers with which the minimax error is within a tolerance."""

from flint import arb, fmpq

from ...arithmetic.balls import ZERO, magnitude, shown
from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.limits import MAX_DEGREE
from ...arithmetic.precision import working_precision
from ...functions.analysis.constants import accurate_ball, is_zero
from ...functions.program import ball_of
from ...functions.search.pieces import Piece, Site, site_at
from ...functions.tree import Expr
from .problem import Problem, Subject
from .solution import Solution

_TIE_BITS = 512  # an error that equals the tolerance to this many bits has reached it
_CHECK_LIMIT_FROM = 48  # powers


def least_powers(subject: Subject, tolerance: Expr) -> tuple[int, ...]:
    """The error never grows with the number of powers, so a miss at n - 1 and a hit at n prove n the least."""
    powers = subject.statement.powers
    misses: list[tuple[int, arb]] = []
    count, has_checked_limit = 1, False
    while (error := _missed_by(subject, powers[:count], tolerance)) is not None:
        if count == len(powers):
            raise _out_of_reach(powers, error)
        misses.append((count, error))
        count = min(_next_count(misses, tolerance), len(powers))
        if count >= _CHECK_LIMIT_FROM and not has_checked_limit:
            has_checked_limit = True
            _refuse_if_hopeless(subject, powers, tolerance)
    low, step = misses[-1][0] if misses else 0, 1
    while count - low > 1:  # the estimate is usually close, so look just below it first
        trial = max(count - step, (low + count) // 2)
        if _missed_by(subject, powers[:trial], tolerance) is None:
            count, step = trial, 2 * step
        else:
            low = trial
    return powers[:count]


def _missed_by(subject: Subject, powers: tuple[int, ...], tolerance: Expr) -> arb | None:
    """A lower bound on the error if that is above the tolerance, otherwise None."""
    solution, bits = Solution(Problem(subject, powers)), 2
    while bits <= _TIE_BITS + 2 * abs(magnitude(accurate_ball(tolerance, 8))):
        certificate, target = solution.certificate(bits), accurate_ball(tolerance, bits + 64)
        if certificate.lower > target:
            return certificate.lower
        if certificate.upper <= target:
            break
        bits = 4 * bits + 32
    return None


def _next_count(misses: list[tuple[int, arb]], tolerance: Expr) -> int:
    """Where the tolerance would be met if the error went on falling geometrically; at most twice as many."""
    count, error = misses[-1]
    earlier_count, earlier = next((miss for miss in reversed(misses) if miss[0] <= count // 2), misses[0])
    with working_precision(64):
        gained, wanted = float((earlier / error).log()), float((error / accurate_ball(tolerance)).log())
    if not gained > 0.01:
        return 2 * count
    return count + max(1, count // 16, min(count, int(wanted / gained * (count - earlier_count)) + 1))


def _refuse_if_hopeless(subject: Subject, powers: tuple[int, ...], tolerance: Expr) -> None:
    """The level on any reference is a lower bound, and on Chebyshev's points it costs only a sum."""
    lo, hi, _ = subject.statement.interval
    degree = max(powers[-1], len(subject.statement.fixed_coefficients))
    if subject.poles(lo, hi):
        return
    pieces = subject.pieces(subject.weighted(subject.remainder), lo, hi, subject.weight)
    for count in (degree + 1, degree + 2):
        with working_precision(96 + subject.resolution + max(0, -magnitude(accurate_ball(tolerance, 8)))):
            bound = _chebyshev_level(pieces, ball_of(lo), ball_of(hi), count)
            if bound > ball_of(tolerance):
                raise _out_of_reach(powers, bound)


def _chebyshev_level(pieces: list[Piece], lo: arb, hi: arb, count: int) -> arb:
    signed = total = ZERO
    for j in range(count + 1):
        x = lo + (hi - lo) * arb.sin_pi_fmpq(fmpq(j, 2 * count)) ** 2
        site = Site(pieces[-(j > 0)], None, int(j > 0)) if j in (0, count) else site_at(pieces, x)
        site = site or (_middle_end(pieces) if 2 * j == count else None)
        if site is None:
            return ZERO
        target, scale = site.values()
        share = 0.5 if j in (0, count) else 1
        signed, total = signed + (-1) ** j * share * target / scale, total + share / abs(scale)
    return abs(signed) / total


def _middle_end(pieces: list[Piece]) -> Site | None:
    twice = pieces[0].ends[0] + pieces[-1].ends[1]
    return next((Site(piece, None, 1) for piece in pieces if is_zero(2 * piece.ends[1] - twice)), None)


def _out_of_reach(powers: tuple[int, ...], error: arb) -> InvalidInput | LimitExceeded:
    if powers[-1] == MAX_DEGREE:
        return LimitExceeded(
            f"the tolerance needs a degree above the limit of {MAX_DEGREE:,}, where the error is still "
            f"{shown(error.lower())} or more; raise the tolerance, or split the interval at the function's kinks"
        )
    return InvalidInput(f"with powers up to {powers[-1]} the error is still about {shown(error)}, above the tolerance")
