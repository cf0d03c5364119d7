"""Finite-difference formulas, and the boundary value problem that they solve."""

from .boundary import boundary_value
from .formulas import FiniteDifference, finite_difference

__all__ = ["FiniteDifference", "boundary_value", "finite_difference"]
