"""Chebyshev series: their algebra, and every route to their coefficients in Fraser's survey (1965)."""

from .closed.api import chebyshev_closed_form
from .comparison import compare_approximations
from .economization import economize
from .interpolants import modified_interpolation
from .ode.api import chebyshev_from_ode, tau_method
from .polynomials import chebyshev_polynomial, chebyshev_sum, clenshaw
from .power.api import chebyshev_from_power_series, rearrangement_matrix
from .series.api import chebyshev_series
from .sums import ChebyshevSum

__all__ = [
    "ChebyshevSum",
    "chebyshev_closed_form",
    "chebyshev_from_ode",
    "chebyshev_from_power_series",
    "chebyshev_polynomial",
    "chebyshev_series",
    "chebyshev_sum",
    "clenshaw",
    "compare_approximations",
    "economize",
    "modified_interpolation",
    "rearrangement_matrix",
    "tau_method",
]
