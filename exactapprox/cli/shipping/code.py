"""exactapprox code"""

import os
from typing import Any

import click

from ...arithmetic.clock import time_limit
from ...arithmetic.errors import InvalidInput
from ...arithmetic.files import check_writable, write_atomically
from .. import options


@click.command(cls=options.FormulaCommand)
@click.argument("path", metavar="TABLE")
@click.option("--language", type=click.Choice(["c", "rust", "python", "fortran"], case_sensitive=False), default="c")
@click.option("--name", default="approximation", help="The name of the function.")
@click.option("--format", metavar="FORMAT", help="binary32 or binary64.")
@click.option("--fma", is_flag=True, help="Use fused multiply-adds.")
@click.option("--scheme", type=click.Choice(["horner", "clenshaw"]), help="Chosen to suit the result if left out.")
@click.option("--function", metavar="FUNCTION", help="Bound the error against this function.")
@click.option("--interval", nargs=2, metavar="A B", help="Bound the error on this interval.")
@options.timeout
@click.option("--json", "as_json", is_flag=True, help="Print the result as a table, in JSON.")
@click.option("-o", "--output", metavar="FILE", help="Save the code; or the table, with --json or a .json name.")
def code(path: str, as_json: bool, output: str | None, timeout: float | None, **choices: Any) -> None:
    """Source code for the result in a table, with a proved bound on its error.

    The table is verified first.

    \b
    Example:
      exactapprox minimax "exp(x)" --interval 0 1 --degree 5 -o exp.json
      exactapprox code exp.json --language c --name my_exp --format binary32 -o exp.c
    """
    from ... import tables
    from ...output.code import generate_code
    from ...tables.kinds.shipping.code import solved

    if output is not None:
        check_writable(output)
        if os.path.realpath(output) == os.path.realpath(path):
            raise click.UsageError("-o names the table that is being read, and would overwrite it")
    with time_limit(timeout):
        table = tables.load(path)
        result = solved(table["kind"], table["problem"], table)
        if differences := tables.verify(table):
            raise InvalidInput(
                f"{path} does not verify: its {differences[0].field!r:.60} is not what its problem gives"
            )
        generated = generate_code(result, **choices)
        is_table_saved = output is not None and (as_json or output.lower().endswith(".json"))
        document = tables.from_result(generated).to_json() if as_json or is_table_saved else ""
    click.echo(document if as_json else generated.text, nl=False)
    if output is not None:
        write_atomically(output, document if is_table_saved else generated.text)
