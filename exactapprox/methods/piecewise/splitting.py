"""The breakpoints: from the left, each piece is made as long as the tolerance allows.

The minimax error grows with the interval, so this greedy choice needs the fewest pieces, but for the grid to which
the breakpoints are rounded down.
"""

from dataclasses import replace
from typing import NamedTuple

from flint import arb, fmpq

from ...arithmetic.balls import ONE, magnitude, to_rational
from ...arithmetic.engine import report_stage
from ...arithmetic.errors import LimitExceeded
from ...arithmetic.limits import MAX_PIECES
from ...arithmetic.precision import working_precision
from ...functions.analysis.constants import accurate_ball, exact_sign, resolution_bits
from ...functions.analysis.segments import inner_point
from ...functions.inputs import Interval
from ...functions.program import ball_of
from ...functions.tree import Expr, number, postorder
from ..minimax.problem import Problem, Subject
from ..minimax.solution import Solution
from ..minimax.statement import Statement

_GRID_BITS = 8  # a breakpoint is a multiple of about 2^-8 of the width of its piece
_TIE_BITS = 300
_PIECES_BEFORE_ESTIMATE = 40
_MOST_TRIALS = 200
_NARROWEST = 1 << 14  # bits below the width of the interval


class Trial(NamedTuple):
    end: Expr
    width: arb
    excess: arb  # the error over the tolerance
    solution: Solution
    fits: bool


class Splitter:
    def __init__(self, statement: Statement, tolerance: Expr) -> None:
        self._statement, self._tolerance = statement, tolerance
        self._lo, self._hi, _ = statement.interval
        ends = {piece.ends[1] for piece in Subject(statement).plain_pieces[:-1]}
        self._kinks = [end for end in ends if all(node.op not in ("root", "taylor") for node in postorder(end))]
        self._whole = accurate_ball(self._hi - self._lo, 32)

    def pieces(self) -> list[Trial]:
        found = [self._longest(self._lo, self._whole)]
        while found[-1].end is not self._hi:
            report_stage(f"{len(found):,} pieces")
            if len(found) == MAX_PIECES or (
                len(found) == _PIECES_BEFORE_ESTIMATE and self._is_hopeless(found[-1].width)
            ):
                raise LimitExceeded(f"this needs more than {MAX_PIECES:,} pieces; raise the degree or the tolerance")
            found.append(self._longest(found[-1].end, found[-1].width))
        return found

    def _is_hopeless(self, guess: arb) -> bool:
        starts = [inner_point(self._lo, self._hi, share) for share in (0.11, 0.29, 0.47, 0.68, 0.87)]
        return sum(self._longest(start, guess).width * 2 * MAX_PIECES < self._whole for start in starts) > 2

    def _longest(self, start: Expr, width: arb) -> Trial:
        good: Trial | None = None
        bad: Trial | None = None
        last: Trial | None = None
        for count in range(_MOST_TRIALS):
            end = self._end_near(start, width, good, bad)
            if end is None:
                break
            trial = self._tried(start, end)
            if trial.fits and end is self._hi:
                return trial
            good, bad = (trial, bad) if trial.fits else (good, trial)
            with working_precision(64):
                width, last = self._next_width(trial, last, good, bad, count), trial
            if magnitude(width) < magnitude(self._whole) - _NARROWEST:
                break
        if good is None or bad is None:
            raise LimitExceeded("no piece is short enough to reach the tolerance; raise the tolerance")
        between = [k for k in self._kinks if exact_sign(k - good.end) > 0 and exact_sign(bad.end - k) > 0]
        fitting = [trial for kink in between if (trial := self._tried(start, kink)).fits]
        return max(fitting, key=lambda trial: trial.width.mid(), default=good)

    def _next_width(self, trial: Trial, last: Trial | None, good: Trial | None, bad: Trial | None, count: int) -> arb:
        """The secant method on logarithms; bisection where that makes no sense, or is slow."""
        slope = arb(self._statement.degree + 1)
        if last and last.excess > 0 and trial.excess > 0:
            measured = (trial.excess / last.excess).log() / (trial.width / last.width).log()
            slope = measured if measured > 0.01 else slope / 8
        guess = trial.width * trial.excess ** (-1 / slope) if trial.excess > 0 else trial.width * 4 ** (count + 1)
        if good and bad and (count > 4 and count % 2 or not good.width * 0.99 < guess < bad.width * 1.01):
            return (good.width * bad.width).sqrt().mid()
        return (guess if count < 8 or (good and bad) else guess * 2 ** (1 if trial.fits else -1)).mid()

    def _end_near(self, start: Expr, width: arb, good: Trial | None, bad: Trial | None) -> Expr | None:
        """The point of the grid nearest to this width that lies between the two trials; None if there is none."""
        width = width.min(bad.width) if bad else width.min(2 * self._whole)
        width = width.max(good.width) if good else width
        bits = 96 + resolution_bits(self._lo, self._hi) + magnitude(self._whole) - magnitude(width)
        with working_precision(bits):
            step = fmpq(2) ** (magnitude(width) - _GRID_BITS - 1)
            nearest = to_rational(((ball_of(start) + width) / step).mid().floor()) * step
        for point in (number(nearest + k * step) for k in (0, 1, -1, 2)):
            end = point if exact_sign(self._hi - point) > 0 else self._hi
            if exact_sign(end - (good.end if good else start)) > 0 and (not bad or exact_sign(bad.end - end) > 0):
                return end
        return None

    def _tried(self, start: Expr, end: Expr) -> Trial:
        written = self._statement.interval.written
        texts = written[0] if start is self._lo else start, written[1] if end is self._hi else end
        subject = Subject(replace(self._statement, interval=Interval(start, end, texts)))
        solution, bits = Solution(Problem(subject, self._statement.powers)), 2
        while True:
            certificate, target = solution.certificate(bits), accurate_ball(self._tolerance, bits + 64)
            fits = bool(certificate.upper <= target)
            if fits or certificate.lower > target or bits > _TIE_BITS + abs(magnitude(target)):
                break
            bits = 4 * bits + 32
        with working_precision(32):
            excess = (certificate.lower / target).mid() if fits else (certificate.upper / target).mid().max(ONE)
        return Trial(end, accurate_ball(end - start, 32).mid(), excess, solution, fits)
