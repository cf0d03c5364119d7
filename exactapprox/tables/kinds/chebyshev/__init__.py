"""The kinds of table for Chebyshev series."""

from ...fields import Kind
from .formulas import CLOSED_FORM
from .numbers import MATRIX, VALUES
from .odes import ODE_SERIES, TAU
from .sums import COMPARISON, ECONOMIZED, MODIFIED, POLYNOMIAL, REARRANGED, SERIES, SUM

KINDS: list[Kind] = [SERIES, CLOSED_FORM, REARRANGED, MATRIX, ECONOMIZED, MODIFIED, COMPARISON]
KINDS += [ODE_SERIES, TAU, POLYNOMIAL, SUM, VALUES]
