import click

from .check import check
from .reference import inputs, reference
from .tables import tables

COMMANDS: list[click.Command] = [reference, check, inputs, tables]
