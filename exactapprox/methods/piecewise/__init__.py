"""Best polynomials on the pieces of an interval."""

from .api import PiecewiseMinimax, piecewise_minimax

__all__ = ["PiecewiseMinimax", "piecewise_minimax"]
