"""exactapprox check"""

import os
import pkgutil
import sys
from typing import Any

import click

from ...arithmetic.errors import InvalidInput
from .. import options
from . import shared


@click.command(cls=options.FormulaCommand)
@click.argument("function")
@click.option("--python", metavar="MODULE:NAME", help="Test this callable, such as numpy:exp.")
@click.option("--library", metavar="PATH", help="Test a C function of this shared library, named by --symbol.")
@click.option("--symbol", metavar="NAME", help="A function of one float, double or long double, as --format says.")
@click.option("--file", metavar="FILE", help="Test the results in this file: an input and its output on each line.")
@shared.interval
@shared.format
@shared.rounding
@shared.samples
@shared.seed
@click.option("--inputs", metavar="FILE", help="Try these too: hex floats, one a line.")
@click.option("--exhaustive", is_flag=True, help="Try every number of the format in the interval.")
@click.option("--max-ulp", type=float, metavar="ULP", help="Exit with 1 on a larger error or a wrong special value.")
@click.option("--fast-path/--no-fast-path", default=True, help="In a sweep, use proved polynomials; on by default.")
@shared.parallel
@click.option("--checkpoint", metavar="FILE", help="Keep the progress here, and resume from it.")
@options.timeout
@options.plot
@options.table_output
def check(
    function: str,
    python: str | None,
    library: str | None,
    symbol: str | None,
    file: str | None,
    format: str | None,
    max_ulp: float | None,
    plot: str | None,
    as_json: bool,
    output: str | None,
    **choices: Any,
) -> int:
    """The errors of an implementation in ULP, and its worst input.

    \b
    Examples:
      exactapprox check "exp(x)" --python numpy:exp --format binary32 --max-ulp 3
      exactapprox check "erf(x)" --library libm.so.6 --symbol erff --format binary32 --exhaustive
      exactapprox check "log1p(x)" --file results.txt
    """
    if sum(source is not None for source in (python, library, file)) != 1 or (library is None) != (symbol is None):
        raise click.UsageError("name the implementation by one of --python, --library with --symbol, and --file")
    if max_ulp is not None and not max_ulp >= 0:
        raise click.UsageError("--max-ulp must be 0 or more")
    from ... import tables
    from ...oracle import check

    implementation = _imported(python) if python is not None else file if library is None else (library, symbol)
    report = check(implementation, function, format=format or "binary64", **choices)
    has_failed = max_ulp is not None and not report.passes(max_ulp)
    verdict = "" if max_ulp is None else f"\n{'FAILED' if has_failed else 'passed'} at --max-ulp {max_ulp:g}"
    options.emit(tables.from_result(report), lambda: f"{report}{verdict}", as_json, output)
    if plot:
        report.plot(plot)
    return int(has_failed)


def _imported(name: str) -> Any:
    """The user's own modules are found in the current folder, after the installed ones."""
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    try:
        found = pkgutil.resolve_name(name)
    except Exception as error:  # importing runs the user's module
        raise InvalidInput(f"cannot import {name!r:.60}: {type(error).__name__}: {error}") from None
    if not callable(found):
        raise InvalidInput(f"{name} is not a callable; write MODULE:NAME, such as numpy:exp")
    return found
