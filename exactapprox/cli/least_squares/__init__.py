"""The commands for fits to data, and for approximation in the 2-norm and the 1-norm."""

import click

from .continuous import gram, least_absolute, least_squares, orthogonal
from .fit import fit

COMMANDS: list[click.Command] = [fit, least_squares, least_absolute, gram, orthogonal]
