"""exactapprox machine-minimax, and exactapprox piecewise-minimax"""

from typing import Any

import click

from ...arithmetic.clock import time_limit
from .. import options
from . import shared


@click.command("machine-minimax", cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@options.degree
@click.option(
    "--format",
    "formats",
    multiple=True,
    metavar="FORMAT",
    help="binary64 (the default), binary32, binary16, fixed12, Q3.12, ...; or repeated, once for each coefficient.",
)
@options.powers
@options.fixed
@options.tolerance
@options.relative
@options.weight
@options.digits
@options.timeout
@options.plot
@options.table_output
def machine_minimax(function: str, formats: tuple[str, ...], **given: Any) -> None:
    """A polynomial with machine numbers for coefficients.

    \b
    Examples:
      exactapprox machine-minimax "exp(x)" --interval 0 1 --degree 9 --format binary32
      exactapprox machine-minimax "exp(x)" --interval 0 1 --degree 1 --format Q1.14 --format Q1.6
    """
    from ...methods import machine
    from ...output.shipping_report import machine_report

    problem, outputs = shared.split(given)
    chosen = list(formats) if len(formats) > 1 else formats[0] if formats else "binary64"
    with time_limit(outputs["timeout"]):
        result = machine.machine_minimax(function, format=chosen, **problem)
        shared.finish(result, machine_report, result._statement.named.name, outputs)


@click.command("piecewise-minimax", cls=options.FormulaCommand)
@click.argument("function")
@options.interval
@click.option("--degree", type=int, required=True, help="The degree of each piece.")
@click.option("--tolerance", required=True, metavar="NUMBER", help="The error that no piece may exceed.")
@options.relative
@options.weight
@options.digits
@options.timeout
@options.plot
@options.table_output
def piecewise_minimax(function: str, **given: Any) -> None:
    """Few best polynomials of one degree that reach a tolerance.

    \b
    Example:
      exactapprox piecewise-minimax "sqrt(x)" --interval 0 1 --degree 4 --tolerance 1e-6
    """
    from ...methods import piecewise
    from ...output.shipping_report import piecewise_report

    problem, outputs = shared.split(given)
    with time_limit(outputs["timeout"]):
        result = piecewise.piecewise_minimax(function, **problem)
        shared.finish(result, piecewise_report, result._problem.named.name, outputs)
