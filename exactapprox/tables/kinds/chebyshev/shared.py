"""What the Chebyshev kinds have in common."""

from collections.abc import Callable, Mapping
from typing import Any

from ....methods.chebyshev.sums import ChebyshevSum
from ...fields import Groups, Problem, coefficient_groups, precision_fields

SETTING: dict[str, type] = {"interval": list, "digits": int, "exact": bool, "basis": str}


def stated(problem: Problem, polynomial: ChebyshevSum) -> Problem:
    """The method's own fields, then the interval and the precision."""
    return problem | {"interval": polynomial._terms.place.interval.texts()} | precision_fields(polynomial.digits)


def sum_groups(polynomial: ChebyshevSum, problem: Problem) -> Groups:
    """The Chebyshev coefficients are always there, beside those of the powers of x."""
    own: Groups = {"chebyshev_coefficients": polynomial._numbers("chebyshev")}
    return own | coefficient_groups(polynomial, problem.get("basis", "monomial"))


def solver(method: Callable[..., Any], *first: str) -> Callable[[Problem], Any]:
    """Call the method on the first of these fields that the problem has, with the rest as options."""

    def solve(problem: Mapping[str, Any]) -> Any:
        options = {name: value for name, value in problem.items() if name not in (*first, "basis")}
        return method(next((problem[name] for name in first if name in problem), None), **options)

    return solve
