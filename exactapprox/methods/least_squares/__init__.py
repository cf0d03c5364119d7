"""Best approximations in the 2-norm and the 1-norm, orthogonal polynomials, and fits to data."""

from .continuous import LeastSquares, least_squares, least_squares_in_basis
from .fits import Fit, fit, fit_in_basis
from .gram import gram_matrix
from .one_norm import least_absolute
from .orthogonal import orthogonal_polynomials

__all__ = [
    "Fit",
    "LeastSquares",
    "fit",
    "fit_in_basis",
    "gram_matrix",
    "least_absolute",
    "least_squares",
    "least_squares_in_basis",
    "orthogonal_polynomials",
]
