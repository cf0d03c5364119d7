"""The public function `minimax`."""

from collections.abc import Iterable
from typing import Any

from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.precision import bits_for
from ...arithmetic.rounding import resolve_digits
from ...functions.inputs import written_number
from .closed_forms import exact_findings
from .cycles import read_start, start_reference
from .findings import rounded_findings
from .least_degree import least_powers
from .problem import Problem, Subject
from .result import Minimax
from .solution import Solution
from .statement import read_statement, read_tolerance


def minimax(
    f: Any,
    interval: Any,
    degree: int | None = None,
    *,
    digits: int | None = None,
    exact: bool = False,
    relative: bool = False,
    weight: Any = None,
    powers: Iterable[int] | None = None,
    fixed: Any = None,
    tolerance: Any = None,
    start: Iterable[Any] | None = None,
    timeout: float | None = None,
) -> Minimax:
    """The polynomial p with the least maximum error on the interval, each digit of it proved.

    The error is p - f; with `relative` it is divided by f, and with `weight` multiplied by the weight.
    p has the given `degree`, or is `fixed` plus a combination of the `powers` of x. With `tolerance`, p has
    the least degree, or the fewest of the powers, that reaches that error. `start` gives the exchange its
    first points; `.cycles` of the result shows what it makes of them. `exact` gives SymPy numbers
    where theory has a closed form, and raises NoClosedForm elsewhere.

    >>> import exactapprox as ea
    >>> r = ea.minimax("1/(1+x)", (0, 1), 2, digits=10)
    >>> print(*r.coefficients(), r.error, r.status)
    0.9926406871 -0.8284271247 0.3431457505 0.007359312881 proved
    >>> ea.minimax("sin(x)", (0, "pi/4"), powers=[3, 5], fixed="x", relative=True).error < 2e-6
    True
    """
    if degree is None and powers is None and tolerance is None:
        raise InvalidInput("give a degree, a list of powers, or a tolerance")
    if tolerance is not None and start is not None:
        raise InvalidInput("start needs a known number of points, so it cannot be given with tolerance")
    if exact and digits is not None:
        raise InvalidInput("give digits or exact, not both")
    with engine("minimax", timeout):
        count = resolve_digits(digits)
        statement = read_statement(f, interval, degree, powers, fixed, relative, weight)
        target = None if tolerance is None else read_tolerance(tolerance)
        subject = Subject(statement)
        problem = Problem(subject, statement.powers if target is None else least_powers(subject, target))
        points = None if start is None else read_start(start, Problem(subject, problem.powers, may_fold=False))
        reference = None
        if points and problem.space and not problem.fold:
            reference = start_reference(points, problem, problem.space, bits_for(count) + 64)
        written = None if tolerance is None else written_number(tolerance, "tolerance")
        solution = Solution(problem, reference)
        findings = exact_findings(solution) if exact else rounded_findings(solution, count)
        return Minimax(solution, findings, points, written)
