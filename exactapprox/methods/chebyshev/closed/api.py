"""The public function `chebyshev_closed_form`."""

from typing import Any

from ....arithmetic.engine import engine
from .result import ClosedForm


def chebyshev_closed_form(f: Any, interval: Any, *, variable: Any = None, timeout: float | None = None) -> ClosedForm:
    """The Chebyshev coefficients of f as a formula in k, or NoClosedForm.

    Symbols other than the `variable`, by default x, are real parameters.

    >>> import exactapprox as ea, sympy
    >>> n = sympy.Symbol("n", integer=True, nonnegative=True)
    >>> ea.chebyshev_closed_form("atan(x)", (-1, 1)).term(2*n + 1)
    2*(-1)**n*(-1 + sqrt(2))**(2*n + 1)/(2*n + 1)
    >>> print(ea.chebyshev_closed_form("exp(a x)", (-1, 1)))
    c[0] = besseli(0, a)
    c[k] = 2*besseli(k, a)  (otherwise)
    """
    from .closing import closed_form

    with engine("chebyshev_closed_form", timeout):
        return closed_form(f, interval, variable)
