"""The best polynomial in closed form, where theory gives one."""

from ...arithmetic.errors import ExactApproxError, LimitExceeded, NoClosedForm
from ...arithmetic.exact import Exact
from ...forms.coefficients import Setting
from ...forms.exact import ExactCoefficients
from ...functions.exact_values import exact_value
from ...functions.tree import NOUGHT, UNITY
from .findings import Findings, rounded_findings
from .solution import Solution

_POINT_DIGITS = 30  # of alternation points that have no closed form, although the polynomial has one
_KNOWN = (
    "closed forms are known for degree 0, for degree 1 with a convex or concave f, for a polynomial of one degree "
    "more, and for a single real pole; ask for digits instead"
)


def exact_findings(solution: Solution) -> Findings:
    from .exact_rules import Best, best_of

    problem = solution.problem
    statement = problem.subject.statement
    if (fit := problem.exact_fit()) is not None:
        best: Best | None = Best([exact_value(c) for c in fit], exact_value(NOUGHT), [])
    elif statement.is_black_box or statement.weight_tree is not UNITY or statement.fixed:
        raise NoClosedForm(f"there is no closed form with a callable, a weight or a fixed part; {_KNOWN}")
    elif problem.powers != tuple(range(len(problem.powers))):
        raise NoClosedForm(f"there is no closed form with chosen powers; {_KNOWN}")
    else:
        try:
            best = best_of(problem.subject, problem.powers[-1])
        except LimitExceeded:
            raise
        except ExactApproxError as cause:
            raise NoClosedForm(f"{cause}; {_KNOWN}" if isinstance(cause, NoClosedForm) else _KNOWN) from None
    if best is None:
        raise NoClosedForm(_KNOWN)
    count = statement.with_powers(problem.powers).degree + 1
    powers = [*best.powers, *[exact_value(NOUGHT)] * count][:count]
    coefficients = ExactCoefficients(powers, Setting(statement.interval, None, statement.named.variable))
    error = Exact(best.error)
    points = rounded_findings(solution, _POINT_DIGITS).points if best.points is None else map(Exact, best.points)
    return Findings(coefficients, coefficients.numbers("monomial", False), error, [*points], error)
