"""The rational function whose error has one size, with alternating signs, on a reference.

P = (value - h step) Q on m + n + 2 points has a solution P exactly when Q is an eigenvector of a symmetric
definite pencil of Hankel matrices. At most one eigenvector keeps its sign on the points.
"""

from typing import NamedTuple

from flint import acb_mat, arb, arb_mat, arb_poly, ctx

from ...arithmetic.balls import ONE, ZERO, largest, magnitude, midpoints, power_of_two, shown, sign_of
from ...arithmetic.precision import NeedsPrecision, working_precision
from ..minimax.levelling import Levelled, _series_at
from ..minimax.reference import Member
from ..minimax.space import Space
from .curve import RationalCurve, is_positive
from .problem import RationalProblem

_MOST_RAYLEIGH_STEPS = 10


class Stuck(Exception):
    """No rational function without a pole is levelled on this reference, or the exchange gets nowhere from it."""


class Fit(NamedTuple):
    levelled: Levelled
    curve: RationalCurve
    p: arb_poly  # in the node
    q: arb_poly


class _Pencil(NamedTuple):
    left: arb_mat
    right: arb_mat


def curve_of(problem: RationalProblem, p: arb_poly, q: arb_poly) -> RationalCurve:
    return RationalCurve(problem.pieces, p(problem.node), q(problem.node), problem.centre)


def has_no_pole(problem: RationalProblem, q: arb_poly) -> bool:
    return is_positive(q, *sorted((problem.node(end - problem.centre) for end in problem.ends()), key=arb.mid))


def level(problem: RationalProblem, m: int, n: int, reference: list[Member], before: arb_poly | None, aim: int) -> Fit:
    """Levelled to `aim` bits. `before` is the denominator of a nearby reference."""
    points = [member.site.position() for member in reference]
    series = [_series_at(member.site, x) for member, x in zip(reference, points, strict=True)]
    scales = [ONE if scale is None else scale[0] for _, scale in series]
    values = [target[0] / scale for (target, _), scale in zip(series, scales, strict=True)]
    for x, value in zip(points, values, strict=True):
        if not value.is_finite():
            raise NeedsPrecision(f"the function cannot be evaluated at x = {shown(x)}")
    steps = [member.sign / abs(scale) for member, scale in zip(reference, scales, strict=True)]
    nodes = [problem.node(x - problem.centre).mid() for x in points]
    targets = [target[0] for target, _ in series]
    q, h = _denominator(nodes, values, steps, n, before, largest(targets), aim)
    chosen = [(k * (len(nodes) - 1) + m // 2) // max(m, 1) for k in range(m + 1)]
    through = [((values[i] - h * steps[i]) * q(nodes[i])).mid() for i in chosen]
    p = midpoints(arb_poly.interpolate([nodes[i] for i in chosen], through, "newton"))
    curve = curve_of(problem, p, q)
    jets = [curve.jet_from(target, scale, x) for (target, scale), x in zip(series, points, strict=True)]
    noise = largest(jet[0] - step * scale * h for jet, step, scale in zip(jets, steps, scales, strict=True))
    shortfall = magnitude(noise) - magnitude(h) + aim + 4
    if shortfall > 0 or h.is_zero():
        raise NeedsPrecision("rounding errors hide the error of the rational function", shortfall)
    if not has_no_pole(problem, q):
        raise Stuck
    reference = reference if h > 0 else [Member(site, -sign) for site, sign in reference]
    return Fit(Levelled(curve, reference, points, scales, targets, jets, abs(h), noise), curve, p, q)


def _denominator(
    nodes: list[arb], values: list[arb], steps: list[arb], n: int, before: arb_poly | None, height: arb, aim: int
) -> tuple[arb_poly, arb]:
    pencil = _pencil(nodes, values, steps, n)
    start = arb_mat([[ONE if before is None else before[k]] for k in range(n + 1)])
    if before is None:  # the level of a smooth function is the smallest eigenvalue
        start = _inverse_step(pencil, _inverse_step(pencil, start, ZERO), ZERO)
    vector, h = _polished(pencil, start, aim)
    q = _if_one_signed(vector, nodes)
    if q is not None:
        return q, h
    noise = height * power_of_two(48 - ctx.prec)
    with working_precision(2 * ctx.prec):
        pairs = _eigenpairs(_pencil(nodes, values, steps, n))
    for _, vector in pairs:
        if _if_one_signed(vector, nodes) is not None:
            vector, h = _polished(pencil, vector, aim)
            q = _if_one_signed(vector, nodes)
            if q is None:
                raise NeedsPrecision("rounding errors hide the denominator")
            return q, h
    if not all(abs(h) > noise for h, _ in pairs):
        raise NeedsPrecision("the error is too small to be seen")
    raise Stuck


def _pencil(nodes: list[arb], values: list[arb], steps: list[arb], n: int) -> _Pencil:
    multipliers = Space(range(len(nodes) - 1)).multipliers(nodes)
    if not all(map(sign_of, multipliers)):
        raise NeedsPrecision("the points of the reference are too close together")
    rows = [[ONE] * len(nodes)]
    for _ in range(2 * n):
        rows.append([power * node for power, node in zip(rows[-1], nodes, strict=True)])
    weights = [[c * value.mid(), c * step.mid()] for c, value, step in zip(multipliers, values, steps, strict=True)]
    moments = (arb_mat(rows) * arb_mat(weights)).mid().transpose().tolist()
    return _Pencil(*(arb_mat([row[j : j + n + 1] for j in range(n + 1)]) for row in moments))


def _inverse_step(pencil: _Pencil, vector: arb_mat, shift: arb) -> arb_mat:
    found = (pencil.left - pencil.right * shift).solve(pencil.right * vector, nonstop=True, algorithm="approx")
    top = largest(found.entries())
    return (found * power_of_two(-magnitude(top))).mid() if top.is_finite() and top > 0 else vector


def _polished(pencil: _Pencil, vector: arb_mat, aim: int) -> tuple[arb_mat, arb]:
    """Rayleigh quotient iteration, which converges cubically."""

    def quotient() -> arb:
        row = vector.transpose()
        return ((row * pencil.left * vector)[0, 0].mid() / (row * pencil.right * vector)[0, 0].mid()).mid()

    h = quotient()
    for _ in range(_MOST_RAYLEIGH_STEPS):
        vector = _inverse_step(pencil, vector, h)
        last, h = h, quotient()
        if abs(h - last) < abs(h) * power_of_two(-aim - 8):
            break
    return vector, h


def _eigenpairs(pencil: _Pencil) -> list[tuple[arb, arb_mat]]:
    matrix = pencil.right.solve(pencil.left, nonstop=True, algorithm="approx")
    if not largest(matrix.entries()).is_finite():
        raise NeedsPrecision("the points of the reference are too close together")
    values, vectors = acb_mat(matrix).eig(right=True, algorithm="approx", nonstop=True)
    pairs = []
    for value, column in zip(values, vectors.transpose().tolist(), strict=True):
        pivot = max(column, key=lambda entry: abs(entry).mid())
        pairs.append((value.real.mid(), arb_mat([[(entry / pivot).real.mid()] for entry in column])))
    return pairs


def _if_one_signed(vector: arb_mat, nodes: list[arb]) -> arb_poly | None:
    q = arb_poly(vector.entries())
    signs = {sign_of(value) for value in q.evaluate(nodes, "iter")}
    return q if signs == {1} else -q if signs == {-1} else None
