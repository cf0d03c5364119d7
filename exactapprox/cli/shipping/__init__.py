import click

from .code import code
from .polynomials import machine_minimax, piecewise_minimax
from .rational import pade, rational_minimax

COMMANDS: list[click.Command] = [rational_minimax, pade, machine_minimax, piecewise_minimax, code]
