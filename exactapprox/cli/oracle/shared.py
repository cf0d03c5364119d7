"""The options of the oracle's commands."""

from collections.abc import Callable
from typing import Any

import click

from ...arithmetic.files import write_atomically

_FORMATS = "binary16, bfloat16, binary32, binary64 (the default), x87, binary128, or PRECISION,EMIN,EMAX."

format = click.option("--format", metavar="FORMAT", help=_FORMATS)
rounding = click.option(
    "--rounding", type=click.Choice(["nearest", "up", "down", "zero"]), default="nearest", help="The direction."
)
interval = click.option(
    "--interval", nargs=2, metavar="A B", help="Exact ends, or -inf and inf; by default all inputs."
)
samples = click.option("--samples", type=int, help="The number of seeded inputs; 10,000 by default.")
seed = click.option("--seed", type=int, default=0, help="Another seed gives other inputs.")
text_output = click.option("-o", "--output", metavar="FILE", help="Save it, instead of printing it.")


def parallel(command: Callable[..., Any]) -> Callable[..., Any]:
    workers = click.option("--workers", type=int, help="Local processes; by default all cores, where that pays.")
    scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
    return workers(scheduler(command))


def deliver(text: str, output: str | None) -> None:
    if output is None:
        click.echo(text, nl=False)
    else:
        write_atomically(output, text)
