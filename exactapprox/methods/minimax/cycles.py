"""The classical iteration, cycle by cycle, for those who want to watch it (Fraser 1965, Table I)."""

from dataclasses import dataclass
from typing import Any

from flint import arb, arb_poly, ctx

from ...arithmetic.balls import ZERO, largest, magnitude, padded, power_of_two, sign_of
from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import NeedsPrecision, bits_for, with_enough_precision, working_precision
from ...arithmetic.rounding import EXACT_ZERO, round_nearest
from ...functions.analysis.constants import describe, exact_sign
from ...functions.inputs import read_number, read_sequence
from ...functions.program import ball_of
from ...functions.search.pieces import Site
from ...functions.search.survey import NEAR_THE_TOP, survey
from ...functions.tree import Expr, literal_bits
from .levelling import level
from .problem import Problem
from .reference import Member, as_candidates, exchanged, first_reference, scale_sign, with_signs
from .space import Space

_MOST_CYCLES = 200


@dataclass(frozen=True)
class Cycle:
    """One cycle of the exchange. It is a trace of an iteration, computed with twice the digits but not proved.

    The polynomial with these `coefficients` has an error of size `level`, with alternating signs, at `points`.
    Its error, p - f times the weight, has the values `errors` at the `extrema`, which are the next cycle's points.
    """

    points: list[Any]
    coefficients: list[Any]
    level: Any
    extrema: list[Any]
    errors: list[Any]


def read_start(start: Any, problem: Problem) -> list[Expr]:
    """Check starting points against the problem as stated, with no symmetry used."""
    points = [read_number(x, "a starting point") for x in read_sequence(start, "start")]
    count = problem.space.dimension + 1 if problem.space else 1
    if len(points) != count:
        raise InvalidInput(f"start must have {count} points, one more than the free coefficients, not {len(points)}")
    if not all(exact_sign(b - a) > 0 for a, b in zip(points, points[1:], strict=False)):
        raise InvalidInput("the starting points must be in increasing order, with none repeated")
    if exact_sign(points[0] - problem.lo) < 0 or exact_sign(problem.hi - points[-1]) < 0:
        raise InvalidInput("the starting points must lie in the interval")
    return points


def start_reference(points: list[Expr], problem: Problem, space: Space, bits: int) -> list[Member]:
    def build() -> list[Member]:
        return with_signs(space, [_site_of(point, problem) for point in points], problem.is_haar)

    return with_enough_precision(build, bits + problem.subject.resolution + literal_bits(Expr("tuple", *points)))


def _site_of(point: Expr, problem: Problem) -> Site:
    piece = next(piece for piece in problem.pieces if exact_sign(piece.ends[1] - point) >= 0)
    end = next((end for end in (0, 1) if exact_sign(piece.ends[end] - point) == 0), None)
    site = Site(piece, ball_of(point).mid()) if end is None else Site(piece, None, end)
    if not scale_sign(site):
        raise InvalidInput(f"the starting point {describe(point)} is of no use: no coefficient changes the error there")
    return site


def trace(problem: Problem, start: list[Expr] | None, digits: int, precision: int) -> list[Cycle]:
    """Cycles until the peaks agree with the level to `digits`."""
    space = problem.space
    if space is None:
        return []
    bits = 2 * bits_for(digits) + 48  # a peak's place has half the bits of its height

    def run() -> list[Cycle]:
        reference = start_reference(start, problem, space, ctx.prec) if start else first_reference(problem, space)
        cycles: list[Cycle] = []
        is_done = False
        while not is_done and len(cycles) < _MOST_CYCLES:
            cycle, reference, is_done = _cycle(problem, space, reference, bits, digits)
            cycles.append(cycle)
        return cycles

    return with_enough_precision(run, precision + bits)


def _cycle(
    problem: Problem, space: Space, reference: list[Member], bits: int, digits: int
) -> tuple[Cycle, list[Member], bool]:
    levelled = level(problem.pieces, space, reference)
    height = levelled.level if levelled.level > 256 * levelled.noise else ZERO
    found = survey(levelled.curve, height * NEAR_THE_TOP, bits, power_of_two(-24))
    if not levelled.noise <= found.lower * power_of_two(-bits):
        raise NeedsPrecision("rounding errors hide the error of the polynomial")
    following = exchanged(problem, space, levelled.reference, height, as_candidates(found.peaks), bits)
    poly = problem.whole_polynomial(levelled.curve.poly)(arb_poly([-space.centre, 1]))
    reach = largest([ball_of(problem.lo), ball_of(problem.hi)])
    blur = power_of_two(-bits // 2 - 8)

    def shown(value: arb, unit: arb) -> Any:
        """What is far below the unit is noise."""
        with working_precision(bits):
            is_noise = not sign_of(value) or magnitude(value) < magnitude(unit * blur)
            return (EXACT_ZERO if is_noise else round_nearest(value.mid(), digits) or EXACT_ZERO).mpf()

    width = ball_of(problem.hi) - ball_of(problem.lo)
    terms = padded(poly.coeffs(), problem.subject.statement.with_powers(problem.powers).degree + 1)
    cycle = Cycle(
        [shown(x, width) for x in levelled.points],
        [shown(c, found.upper / reach**k) for k, c in enumerate(terms)],
        shown(height, ZERO),
        [shown(member.site.position(), width) for member in following],
        [shown(-levelled.curve.value(member.site), ZERO) for member in following],
    )
    return cycle, following, bool(found.upper - height < found.upper * power_of_two(-bits_for(digits)))
