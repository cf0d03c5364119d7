"""The error curve of a best polynomial, and the fall of its error with the degree, to be drawn."""

from flint import arb

from ...arithmetic.balls import ZERO, midpoints
from ...arithmetic.precision import working_precision
from ...forms.figure import Trace, plotting_points
from ...functions.program import ball_of
from ...functions.search.curve import ErrorCurve
from ...functions.search.pieces import site_at
from .problem import Problem
from .solution import Solution

_MOST_DEGREES = 41


def error_traces(solution: Solution) -> list[Trace]:
    problem, certificate = solution.problem, solution.certificate(32)
    with working_precision(certificate.precision):
        lo, hi = (ball_of(end) for end in problem.subject.statement.interval[:2])
        if certificate.lower.is_zero():
            return [Trace([lo, hi], [ZERO, ZERO], label="error")]
        curve = ErrorCurve(problem.pieces, midpoints(certificate.best), solution.centre)
        grid = plotting_points(ball_of(problem.lo), ball_of(problem.hi), problem.powers[-1])
        tops = [peak.member.site for peak in certificate.peaks if peak.height > certificate.lower * 0.9999]
        sites = [problem.end_site(0), *filter(None, (site_at(problem.pieces, x) for x in grid)), problem.end_site(1)]
        line, dots = ([(s.position().mid(), -curve.value(s)) for s in group] for group in (sites + tops, tops))
        if problem.fold:
            line, dots = (group + _mirror_image(solution, group, lo, hi) for group in (line, dots))
        guides = [Trace([lo, hi], [level, level], "guide") for level in (certificate.upper, -certificate.upper)]
    return [
        *guides,
        _trace(line)._replace(label="error"),
        _trace(dots)._replace(style="dots", label="alternation points"),
    ]


def convergence_trace(solution: Solution) -> Trace:
    subject, powers = solution.problem.subject, solution.problem.powers
    counts = range(len(powers), 0, -(1 + len(powers) // _MOST_DEGREES))[::-1]
    errors = [Solution(Problem(subject, powers[:count])).certificate(8).lower for count in counts]
    return Trace([arb(powers[count - 1]) for count in counts], errors, "dotted line")


def _trace(points: list[tuple[arb, arb]]) -> Trace:
    points = sorted(points, key=lambda point: point[0])
    return Trace([x for x, _ in points], [y for _, y in points])


def _mirror_image(solution: Solution, points: list[tuple[arb, arb]], lo: arb, hi: arb) -> list[tuple[arb, arb]]:
    subject = solution.problem.subject
    sign = subject.parity * subject.parity_of(subject.weight)
    return [(-x, sign * y) for x, y in points if not (-x < lo or -x > hi)]
