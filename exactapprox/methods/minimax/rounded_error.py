"""A proved bound on the error of the polynomial whose coefficients are the rounded ones."""

from flint import arb, arb_poly

from ...arithmetic.balls import INFINITY, ONE, ZERO, largest, padded, power_of_two, size
from ...arithmetic.precision import with_enough_precision, working_precision
from ...arithmetic.rounding import Rounded
from ...functions.analysis.polynomials import polynomial_tree
from ...functions.search.curve import ErrorCurve
from ...functions.search.pieces import Piece
from ...functions.search.survey import NEAR_THE_TOP, survey
from ...functions.tree import NOUGHT, UNITY, X
from .problem import Problem
from .solution import Solution

_NEGLIGIBLE = power_of_two(-24)
_SURVEY_BITS = 48  # when rounding spoils the error, the bound is tight to this many bits


def rounded_error(solution: Solution, coefficients: list[Rounded], bits: int, tighten: bool = False) -> arb:
    """The bound holds for the decimal coefficients, and for the mpfs that stand for them.

    It is infinite when, under relative error, rounding parts p from f at a zero of f.
    """
    problem, certificate = solution.problem, solution.certificate(bits)
    forced = problem.poles.get(NOUGHT, 0)  # how many of the lowest coefficients the weight leaves no choice in
    enclosed = solution.polynomial(bits)
    precision = enclosed.precision + 2 * len(coefficients)
    with working_precision(precision):
        best = padded(enclosed.poly(arb_poly([-enclosed.centre, 1])).coeffs(), len(coefficients))
        shifts = [c.binary() - b for c, b in zip(coefficients, best, strict=True)]
        if all(shift.is_zero() for shift in shifts):
            return certificate.upper
        if any(pole is not NOUGHT for pole in problem.poles) or not all(s.is_zero() for s in shifts[:forced]):
            return INFINITY
    pieces = _pieces(problem, forced)
    scale = with_enough_precision(lambda: _scale_norm(pieces), 96 + problem.subject.resolution)
    with working_precision(precision):
        shift = _size_on(pieces, shifts[forced:]) * scale
        if certificate.lower.is_zero() or (shift < certificate.upper * _NEGLIGIBLE and not tighten):
            return size(certificate.upper + shift)

    def search() -> arb:
        free, centre = coefficients[forced:], solution.centre
        curve = ErrorCurve(pieces, arb_poly([c.ball() for c in free])(arb_poly([centre, 1])), centre)
        floor, accuracy = (certificate.lower * NEAR_THE_TOP).lower(), bits if tighten else _SURVEY_BITS
        found = survey(curve, floor, accuracy, NEAR_THE_TOP, solution.hints())
        return size(found.upper + _size_on(pieces, [c.binary() - c.ball() for c in free]) * scale)

    return with_enough_precision(search, precision)


def _pieces(problem: Problem, forced: int) -> list[Piece]:
    """The error curve with every other coefficient free: rounding may touch the fixed part, and break a symmetry."""
    subject = problem.subject
    statement = subject.statement
    lo, hi = (problem.lo, problem.hi) if subject.fixed is NOUGHT else statement.interval[:2]
    target = statement.function.tree - polynomial_tree(statement.fixed_coefficients[:forced])
    return subject.pieces(subject.weighted(target), lo, hi, subject.weighted(X**forced if forced else UNITY))


def _size_on(pieces: list[Piece], coefficients: list[arb]) -> arb:
    reach = largest([pieces[0].end_ball(0), pieces[-1].end_ball(1)])
    return size(arb_poly([size(c) for c in coefficients])(reach))


def _scale_norm(pieces: list[Piece]) -> arb:
    scales = [Piece(piece.ends, piece.scale, None) for piece in pieces if piece.scale]
    return survey(ErrorCurve(scales), ZERO, 2, NEAR_THE_TOP).upper if scales else ONE
