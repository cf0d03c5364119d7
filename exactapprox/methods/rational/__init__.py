"""Rational approximation: the best one, and Padé's."""

from ...forms.rational import RationalFunction
from .minimax import RationalMinimax, rational_minimax
from .pade_table import Pade, pade

__all__ = ["Pade", "RationalFunction", "RationalMinimax", "pade", "rational_minimax"]
