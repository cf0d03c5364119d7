from ...fields import Kind
from .code import CODE
from .polynomials import MACHINE_MINIMAX, PIECEWISE_MINIMAX
from .rational import PADE, RATIONAL_MINIMAX

KINDS: list[Kind] = [RATIONAL_MINIMAX, PADE, MACHINE_MINIMAX, PIECEWISE_MINIMAX, CODE]
