"""Tables of interpolants, splines and finite differences."""

from ...fields import Kind
from . import differences, piecewise, polynomials

KINDS: list[Kind] = [*polynomials.KINDS, *piecewise.KINDS, *differences.KINDS]
