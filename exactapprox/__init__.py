"""Approximation of functions of one variable, with every digit proved."""

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

# Imported on first use, so that `exactapprox --help` loads none of the numerical libraries.
_NAMES_BY_HOME = {
    ".arithmetic.errors": "ExactApproxError InvalidInput LimitExceeded NoClosedForm NotConverged",
    ".forms.polynomial": "Polynomial",
    ".methods.minimax.api": "minimax",
    ".methods.minimax.result": "Minimax",
    ".methods.supnorm": "supnorm SupNorm",
    ".methods.chebyshev": """chebyshev_series chebyshev_closed_form chebyshev_from_power_series chebyshev_from_ode
        tau_method modified_interpolation economize compare_approximations chebyshev_polynomial chebyshev_sum clenshaw
        rearrangement_matrix ChebyshevSum""",
    ".methods.interpolation": """interpolate interpolate_in_basis interpolation_nodes hermite_interpolate hermite_fejer
        hermite_birkhoff taylor trigonometric_interpolate spline bspline cubic_hermite Interpolant PiecewisePolynomial
        Spline""",
    ".methods.differences": "finite_difference boundary_value FiniteDifference",
    ".methods.least_squares": """least_squares least_squares_in_basis least_absolute fit fit_in_basis gram_matrix
        orthogonal_polynomials Fit LeastSquares""",
    ".methods.rational": "rational_minimax pade Pade RationalFunction RationalMinimax",
    ".methods.machine": "machine_minimax MachineMinimax",
    ".methods.piecewise": "piecewise_minimax PiecewiseMinimax",
    ".oracle": "reference check sample_inputs Report",
    ".output.data": "read_data Data",
    ".output.code": "generate_code Code",
}
_HOMES = {name: home for home, names in _NAMES_BY_HOME.items() for name in names.split()}

if TYPE_CHECKING:
    from . import tables as tables
    from . import testing as testing
    from .arithmetic.errors import *
    from .forms.polynomial import Polynomial as Polynomial
    from .methods.chebyshev import *
    from .methods.differences import *
    from .methods.interpolation import *
    from .methods.least_squares import *
    from .methods.machine import *
    from .methods.minimax.api import minimax as minimax
    from .methods.minimax.result import Minimax as Minimax
    from .methods.piecewise import *
    from .methods.rational import *
    from .methods.supnorm import SupNorm as SupNorm
    from .methods.supnorm import supnorm as supnorm
    from .oracle import *
    from .output.code import *
    from .output.data import *
else:
    __all__ = sorted([*_HOMES, "tables", "testing"])

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module 'exactapprox' has no attribute {name!r}")
        module = importlib.import_module(_HOMES.get(name, f".{name}"), __name__)
        globals()[name] = getattr(module, name) if name in _HOMES else module
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
