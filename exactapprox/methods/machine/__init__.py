"""Polynomials whose coefficients are machine numbers."""

from .api import machine_minimax
from .result import MachineMinimax

__all__ = ["MachineMinimax", "machine_minimax"]
