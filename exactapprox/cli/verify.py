"""exactapprox verify"""

import json
import os

import click

from ..arithmetic.files import write_atomically


@click.command()
@click.argument("paths", metavar="TABLE...", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="Print the findings in JSON.")
@click.option("-o", "--output", metavar="FILE", help="Save the findings in JSON.")
def verify(paths: tuple[str, ...], as_json: bool, output: str | None) -> int:
    """Compute tables again, and name each number that differs. The exit status is 1 if any does.

    \b
    Example:
      exactapprox verify table.json
    """
    from .. import tables

    if output is not None and any(_is_same_file(output, path) for path in paths):
        raise click.UsageError("-o names a table that is being verified, and would overwrite it")
    findings = []
    for path in paths:
        differences = tables.verify(path)
        findings.append({"table": path, "verified": not differences, "differences": [d._asdict() for d in differences]})
        if not as_json:
            verdict = f"FAILED, {len(differences)} of its values differ" if differences else "verified"
            click.echo("\n".join([f"{click.format_filename(path)}: {verdict}", *map(str, differences)]))
    verified = all(finding["verified"] for finding in findings)
    report = json.dumps({"verified": verified, "tables": findings}, indent=2) + "\n"
    if as_json:
        click.echo(report, nl=False)
    if output is not None:
        write_atomically(output, report)
    return 0 if verified else 1


def _is_same_file(a: str, b: str) -> bool:
    return os.path.realpath(a) == os.path.realpath(b)
