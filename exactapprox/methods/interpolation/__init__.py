"""Interpolation by polynomials, trigonometric polynomials, splines and users' own functions."""

from ...forms.piecewise import PiecewisePolynomial
from .birkhoff import hermite_birkhoff
from .bsplines import bspline
from .hermite import hermite_fejer, hermite_interpolate, taylor
from .in_basis import interpolate_in_basis
from .lagrange import Interpolant, interpolate
from .nodes import interpolation_nodes
from .piecewise import cubic_hermite
from .splines import Spline, spline
from .trigonometric import trigonometric_interpolate

__all__ = [
    "Interpolant",
    "PiecewisePolynomial",
    "Spline",
    "bspline",
    "cubic_hermite",
    "hermite_birkhoff",
    "hermite_fejer",
    "hermite_interpolate",
    "interpolate",
    "interpolate_in_basis",
    "interpolation_nodes",
    "spline",
    "taylor",
    "trigonometric_interpolate",
]
