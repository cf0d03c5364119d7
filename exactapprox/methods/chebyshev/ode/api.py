"""The public functions for linear differential equations."""

from typing import Any

from ....arithmetic.engine import engine
from ....arithmetic.errors import InvalidInput
from ....arithmetic.limits import MAX_DEGREE, whole_number
from ....arithmetic.rounding import resolve_digits
from .result import OdeSeries, TauSolution

MAX_TAU_DEGREE = 500


def chebyshev_from_ode(
    equation: Any,
    interval: Any,
    degree: int | None = None,
    *,
    conditions: Any = (),
    tolerance: Any = None,
    digits: int | None = None,
    timeout: float | None = None,
) -> OdeSeries:
    """The Chebyshev series of the smooth solution of a linear differential equation, by Clenshaw's method.

    The coefficients of the equation are polynomials or rational functions, real or complex. Without a degree the
    series stops where the rest adds up to the `tolerance`, or to 10^-digits of its largest term.

    >>> import exactapprox as ea
    >>> y = ea.chebyshev_from_ode("y' = y", (-1, 1), 3, conditions="y(0) = 1", digits=8)
    >>> print(*y.coefficients("chebyshev"), y.status)
    1.2660659 1.1303182 0.27149534 0.04433685 estimated
    >>> y.recurrence
    Eq(2*k*a[k] + a[k + 1] - a[k - 1], 0)
    """
    from .equation import Equation
    from .series import ode_series

    if degree is not None and tolerance is not None:
        raise InvalidInput("give a degree or a tolerance, not both")
    with engine("chebyshev_from_ode", timeout):
        n = None if degree is None else whole_number(degree, "degree", 0, MAX_DEGREE)
        return ode_series(Equation(equation, interval, conditions), n, tolerance, resolve_digits(digits))


def tau_method(
    equation: Any,
    interval: Any,
    degree: int,
    *,
    conditions: Any = (),
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> TauSolution:
    """The polynomial of this degree that meets the conditions, and the equation but for a few terms tau_k T_k.

    >>> import exactapprox as ea
    >>> y = ea.tau_method("y' = y", (0, 1), 2, conditions="y(0) = 1")
    >>> y.coefficients(), y.taus, y.status
    ([1, 8/9, 8/9], {2: -1/9}, 'exact')
    """
    from .equation import Equation
    from .tau import tau_solution

    with engine("tau_method", timeout):
        n = whole_number(degree, "degree", 0, MAX_TAU_DEGREE)
        return tau_solution(Equation(equation, interval, conditions), n, digits, exact)
