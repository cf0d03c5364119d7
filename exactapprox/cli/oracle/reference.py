"""exactapprox reference, and exactapprox inputs"""

from typing import Any

import click

from .. import options
from . import shared


@click.command(cls=options.FormulaCommand)
@click.argument("function")
@click.argument("points", metavar="[X]...", nargs=-1)
@click.option("--inputs", metavar="FILE", help="More inputs: hex floats of the format, one a line.")
@shared.format
@shared.rounding
@click.option("--digits", type=int, help="Round to this many significant digits, and not into a format.")
@click.option("--bounds", is_flag=True, help="Give the values rounded down and up as well.")
@options.timeout
@options.table_output
def reference(
    function: str, points: tuple[str, ...], inputs: str | None, as_json: bool, output: str | None, **target: Any
) -> None:
    """Correctly rounded values. Each input is taken exactly: 0.1 is 1/10.

    \b
    Examples:
      exactapprox reference "exp(x)" 0.5 0x1.8p-3 -inf --format binary32 --rounding up
      exactapprox reference "j1(999999999999999)" --digits 30
    """
    from ... import tables
    from ...arithmetic.formats import read_format
    from ...oracle.checking.files import read_columns
    from ...oracle.presentation import values_report

    listed = read_columns(inputs, 1, read_format(target["format"] or "binary64"))[0].tolist() if inputs else []
    table = tables.from_values(function, [*points, *listed] or None, **target)
    options.emit(table, lambda: values_report(table, bool(points or listed)), as_json, output)


@click.command(cls=options.FormulaCommand)
@click.argument("function")
@shared.interval
@shared.format
@shared.samples
@shared.seed
@options.timeout
@click.option("--json", "as_json", is_flag=True, help="As a list, in JSON.")
@shared.text_output
def inputs(function: str, format: str | None, as_json: bool, output: str | None, **sampling: Any) -> None:
    """The inputs that check would try, as hex floats, for a program that writes its results to a file.

    \b
    Example:
      exactapprox inputs "sin(x)" --interval -pi pi --format binary32 -o inputs.txt
    """
    import json

    from ...oracle import sample_inputs
    from ...oracle.checking.report import hex_of

    texts = [hex_of(x) for x in sample_inputs(function, format=format or "binary64", **sampling).tolist()]
    shared.deliver((json.dumps(texts, indent=2) if as_json else "\n".join(texts)) + "\n", output)
