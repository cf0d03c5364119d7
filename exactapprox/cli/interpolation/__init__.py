"""The commands for interpolants, splines and finite differences."""

import click

from .differences import boundary_value, finite_difference
from .polynomials import birkhoff, hermite, interpolate, taylor
from .splines import bspline, spline
from .trigonometric import trigonometric

COMMANDS: list[click.Command] = [
    interpolate,
    hermite,
    birkhoff,
    taylor,
    trigonometric,
    spline,
    bspline,
    finite_difference,
    boundary_value,
]
