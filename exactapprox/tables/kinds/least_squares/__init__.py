"""Tables of best approximations in the 2-norm and the 1-norm, and of fits to data."""

from ...fields import Kind
from . import continuous, fits

KINDS: list[Kind] = [*continuous.KINDS, *fits.KINDS]
