"""The error curve of a best rational function, to be drawn."""

from flint import arb

from ...arithmetic.balls import ZERO, midpoints, sign_of
from ...arithmetic.precision import working_precision
from ...forms.figure import Figure, Trace
from ...functions.search.pieces import Site
from .curve import RationalCurve
from .problem import RationalProblem
from .sampling import grid
from .solution import RationalSolution

_SHARES = [0.0, 0.002, 0.005, 0.01, 0.02, *(k / 30 for k in range(1, 30)), 0.99]
_CROWDED = 1e-4  # a share of the interval; a first gap shorter than this calls for a logarithmic axis


def error_figure(title: str, problem: RationalProblem, solution: RationalSolution | None) -> Figure:
    common = problem.statement.common
    measure = "(r − f) / f" if common.relative else "weight · (r − f)" if common.weight else "r − f"
    if solution is None:
        return Figure(title, common.named.name, measure, [Trace(problem.ends(), [ZERO, ZERO], label="error")])
    certificate = solution.certificate(32)
    with working_precision(certificate.precision):
        polys = (midpoints(poly) for poly in (certificate.curve.poly, certificate.curve.denominator))
        curve = RationalCurve(problem.pieces, next(polys), next(polys), problem.centre)
        tops = [peak.member.site for peak in certificate.peaks]
        sites = [*grid(problem.pieces, [top.position().mid() for top in tops], _SHARES), *tops]
        line, dots = (_points(problem, curve, group) for group in (sites, tops))
        label, origin = _axis(problem, [x for x, _ in dots])
        if origin is not None:
            line, dots = (
                [(abs(x - origin).log_base(10), y) for x, y in g if sign_of(x - origin)] for g in (line, dots)
            )
        elif problem.stride == 2:
            sign = problem.subject.parity * problem.subject.parity_of(problem.subject.weight)
            line, dots = (group + [(-x, sign * y) for x, y in group] for group in (line, dots))
        line.sort(key=lambda point: point[0].mid())
        ends = [line[0][0], line[-1][0]]
        guides = [Trace(ends, [level, level], "guide") for level in (certificate.upper, -certificate.upper)]
    traces = [
        Trace([x for x, _ in line], [y for _, y in line], label="error"),
        Trace([x for x, _ in dots], [y for _, y in dots], "dots", "alternation points"),
    ]
    return Figure(title, label, measure, guides + traces)


def _points(problem: RationalProblem, curve: RationalCurve, sites: list[Site]) -> list[tuple[arb, arb]]:
    points = [(problem.user_point(site.position()).mid(), -curve.value(site)) for site in sites]
    return [point for point in points if point[0].is_finite()]


def _axis(problem: RationalProblem, tops: list[arb]) -> tuple[str, arb | None]:
    """The label, and the end from which distances are drawn on a logarithmic scale, if there is one."""
    name, (lo, hi) = problem.statement.common.named.name, problem.ends()
    texts = problem.statement.interval_texts()
    if problem.half_line:
        origin, text = problem.user_point(hi), texts[problem.half_line.side < 0]
    elif len(tops) > 2 and min(tops[1] - lo, hi - tops[-2], key=arb.mid) < (hi - lo) * _CROWDED:
        is_left = tops[1] - lo < hi - tops[-2]
        origin, text = (lo, "0" if problem.stride == 2 else texts[0]) if is_left else (hi, texts[1])
    else:
        return name, None
    return f"log10 |{name}|" if text == "0" else f"log10 |{name} − ({text:.30})|", origin.mid()
