"""A proved bound on the error of the polynomial whose coefficients are the rounded ones."""

from flint import arb, arb_poly

from ...arithmetic.balls import INFINITY, ZERO, largest, padded, power_of_two, size, within
from ...arithmetic.precision import with_enough_precision, working_precision
from ...arithmetic.rounding import Rounded
from ...functions.analysis.polynomials import polynomial_tree
from ...functions.program import ball_of
from ...functions.search.curve import ErrorCurve
from ...functions.search.pieces import Piece
from ...functions.search.survey import NEAR_THE_TOP, survey
from ...functions.tree import NOUGHT, UNITY, X
from .solution import Solution

_NEGLIGIBLE = power_of_two(-24)
_MOST_BITS = 128  # when rounding spoils the error, or a weight is given, the bound is tight to this many bits


def rounded_error(solution: Solution, coefficients: list[Rounded], bits: int, tighten: bool = False) -> arb:
    """The bound holds for the decimal coefficients, and for the mpfs that stand for them.

    It is infinite when rounding parts p from f at a zero of f, other than 0, under relative error.
    """
    problem, certificate = solution.problem, solution.certificate(bits)
    subject = problem.subject
    if any(pole is not NOUGHT for pole in problem.poles):
        return INFINITY
    enclosed = solution.polynomial(bits)
    precision = enclosed.precision + 2 * len(coefficients)
    with working_precision(precision):
        best = padded(enclosed.poly(arb_poly([-enclosed.centre, 1])).coeffs(), len(coefficients))
        reach = largest([ball_of(problem.lo), ball_of(problem.hi)])
        shift = _sum_of_sizes([c.binary() - b for c, b in zip(coefficients, best, strict=True)], reach)
        is_plain = subject.weight is UNITY and not tighten
        if shift.is_zero() or (is_plain and (shift < certificate.upper * _NEGLIGIBLE or certificate.lower.is_zero())):
            return size(certificate.upper + shift)
    accuracy = bits if tighten else min(bits, _MOST_BITS if subject.weight is not UNITY else 48)
    return with_enough_precision(lambda: _surveyed(solution, coefficients, certificate.lower, accuracy), precision)


def _sum_of_sizes(coefficients: list[arb], reach: arb) -> arb:
    return size(arb_poly([size(c) for c in coefficients])(reach))


def _surveyed(solution: Solution, coefficients: list[Rounded], floor: arb, bits: int) -> arb:
    problem = solution.problem
    subject = problem.subject
    lowest = problem.poles.get(NOUGHT, 0)
    head = subject.statement.fixed_coefficients[:lowest]
    if not all((c.binary() - ball_of(f)).is_zero() for c, f in zip(coefficients, head, strict=False)):
        return INFINITY
    # The rounded polynomial need not have the symmetry of f - fixed, so search the whole interval.
    lo, hi, _ = subject.statement.interval
    lo, hi = (problem.lo, problem.hi) if subject.fixed is NOUGHT else (lo, hi)
    scale = subject.weighted(X**lowest if lowest else UNITY)
    pieces = subject.pieces(subject.weighted(subject.statement.function.tree - polynomial_tree(head)), lo, hi, scale)
    free = coefficients[lowest:]
    centre = solution.centre
    poly = arb_poly([c.ball() for c in free])(arb_poly([centre, 1]))
    binary = _sum_of_sizes([c.binary() - c.ball() for c in free], largest([ball_of(lo), ball_of(hi)]))
    floor = max(floor * NEAR_THE_TOP, binary).lower() if floor.is_zero() else (floor * NEAR_THE_TOP).lower()
    found = survey(ErrorCurve(pieces, poly, centre), floor, bits, NEAR_THE_TOP, solution.hints())
    return size(found.upper + within(binary) * _scale_norm(pieces))


def _scale_norm(pieces: list[Piece]) -> arb:
    if pieces[0].scale is None:
        return arb(1)
    scales = [Piece(piece.ends, piece.scale, None) for piece in pieces if piece.scale]
    return survey(ErrorCurve(scales), ZERO, 2, NEAR_THE_TOP).upper
