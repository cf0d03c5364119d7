"""The commands for Chebyshev series."""

import click

from .algebra import chebyshev_polynomial, chebyshev_sum, clenshaw
from .odes import ode, tau
from .powers import economize, rearrange, rearrangement_matrix
from .series import chebyshev, closed_form, compare, modified_interpolation

COMMANDS: list[click.Command] = [
    chebyshev,
    closed_form,
    modified_interpolation,
    compare,
    rearrange,
    rearrangement_matrix,
    economize,
    ode,
    tau,
    chebyshev_polynomial,
    chebyshev_sum,
    clenshaw,
]
