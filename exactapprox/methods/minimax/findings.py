"""Everything that a minimax result reports, rounded from a solution's enclosures."""

from collections.abc import Callable
from typing import NamedTuple

from flint import arb

from ...arithmetic.exact import Number
from ...arithmetic.precision import bits_for
from ...arithmetic.rounding import GUARD_BITS, ZERO_EFFORT, Rounded, round_outward, settle
from ...forms.coefficients import Coefficients, Setting
from ...forms.enclosed import EnclosedCoefficients
from ...functions.callables import BLACK_BOX_REASON
from .rounded_error import rounded_error
from .solution import Extremum, Solution


class Findings(NamedTuple):
    coefficients: Coefficients
    powers: list[Number]
    error: Number
    points: list[Number]
    error_bound: Number | None  # None is infinite
    are_points_isolated: bool = True


def enclosed_coefficients(solution: Solution, digits: int) -> EnclosedCoefficients:
    subject = solution.problem.subject
    statement = subject.statement.with_powers(solution.problem.powers)
    setting = Setting(statement.interval, digits, statement.named.variable)
    if statement.is_black_box:
        setting = setting._replace(reason=BLACK_BOX_REASON, effort=0)
    else:
        setting = setting._replace(effort=ZERO_EFFORT + 2 * subject.written_bits)
    return EnclosedCoefficients(solution.polynomial, statement.degree, setting)


def rounded_points(solution: Solution, enclose: Callable[[int], list[arb]], digits: int) -> list[Rounded]:
    """A point at a singular end 0 may never be told from 0, and each further bit costs a cell there."""
    return settle(enclose, digits, 2 * solution.problem.subject.written_bits)


def rounded_findings(solution: Solution, digits: int) -> Findings:
    coefficients = enclosed_coefficients(solution, digits)
    powers = [c for c in coefficients.numbers("monomial", False) if isinstance(c, Rounded)]
    error = coefficients.settle(lambda bits: [solution.error(bits)])[0]
    extrema: list[Extremum] = []

    def enclose_points(bits: int) -> list[arb]:
        extrema[:] = solution.extrema(bits)
        return [extremum.x for extremum in extrema]

    points = rounded_points(solution, enclose_points, digits) if error.significand else []
    bound = rounded_error(solution, powers, bits_for(digits) + GUARD_BITS)
    error_bound = round_outward(bound, digits, 1) if bound.is_finite() else None
    return Findings(coefficients, [*powers], error, [*points], error_bound, all(e.is_isolated for e in extrema))
