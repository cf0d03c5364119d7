"""From the estimates of Clenshaw's method to a result with significant digits."""

from functools import cache
from itertools import accumulate
from typing import Any

from flint import arb

from ....arithmetic.balls import largest, magnitude
from ....arithmetic.limits import MAX_DEGREE, whole_number
from ....arithmetic.precision import bits_for, working_precision
from ....functions.analysis.constants import accurate_ball
from ....functions.inputs import written_number
from ....functions.language.printer import to_text
from ....functions.modes import Mode
from ...minimax.statement import read_tolerance
from ..deepening import Deepening
from ..sums import ChebyshevSum
from ..terms import Terms
from .backward import BackwardSolver
from .equation import Equation
from .result import OdeSeries

_REASON = "Clenshaw's method has no error bound; runs from two starting indices agree to these digits"
_EFFORT = 64


def ode_series(equation: Equation, degree: int | None, tolerance: Any, digits: int) -> OdeSeries:
    problem = equation.texts() | ({} if degree is None else {"degree": degree})
    allowed = None if tolerance is None else accurate_ball(read_tolerance(tolerance), 64)
    problem |= {} if tolerance is None else {"tolerance": to_text(written_number(tolerance, "tolerance"))}
    solver = BackwardSolver(equation)
    solver.check()
    n = _degree_for(solver, allowed, digits) if degree is None else degree

    def interleaved(bits: int) -> list[arb]:
        return [part for c in solver.absolute(n, bits)[: n + 1] for part in (c.real, c.imag)]

    enclose, effort = cache(Deepening(interleaved)), _EFFORT + 3 * solver.written_bits

    def part(index: int) -> ChebyshevSum:
        mode = Mode(digits, _REASON)
        return ChebyshevSum(Terms.enclosed(lambda bits: enclose(bits)[index::2], n, equation.place, mode, effort))

    return OdeSeries(part(0), part(1) if equation.is_complex else None, problem, solver)


def _degree_for(solver: BackwardSolver, allowed: arb | None, digits: int) -> int:
    """The least degree after which the terms add up to the tolerance at most, or to 10^-digits of the largest."""
    top = largest(c.abs_upper() for c in solver.absolute(0, 32))
    if top.is_zero():
        return 0
    depth = bits_for(digits) if allowed is None else max(magnitude(top) - magnitude(allowed), 0)
    sizes = [c.mid().abs_upper() for c in solver.absolute(0, depth + 40)]
    with working_precision(64):
        limit = top / arb(10) ** digits if allowed is None else allowed
        negligible = sum(not tail > limit for tail in accumulate(reversed(sizes[1:])))
    return whole_number(len(sizes) - 1 - negligible, "the degree that this accuracy needs", 0, MAX_DEGREE)
