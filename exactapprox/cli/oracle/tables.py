"""exactapprox tables"""

import json
import re
from pathlib import Path
from typing import Any

import click

from .. import options
from . import shared


@click.group()
def tables() -> None:
    """List, show, export and build reference tables.

    \b
    Example:
      exactapprox tables export exp-binary32 --to csv
    """


@tables.command("list")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--json", "as_json", is_flag=True, help="As a list, in JSON.")
@shared.text_output
def list_tables(words: tuple[str, ...], as_json: bool, output: str | None) -> None:
    """The shipped tables, or those whose line has all the words.

    \b
    Example:
      exactapprox tables list minimax
    """
    from ...tables.manifest import read_manifest
    from ...tables.shipped import folder

    rows = sorted(entry[:3] for entry in read_manifest(folder() / "manifest.toml"))
    rows = [row for row in rows if all(word.lower() in " ".join(row).lower() for word in words)]
    if as_json:
        listing = [dict(zip(("name", "kind", "about"), row, strict=True)) for row in rows]
        return shared.deliver(json.dumps(listing, indent=2) + "\n", output)
    widths = [max((len(row[k]) for row in rows), default=0) for k in (0, 1)]
    lines = [f"{name:<{widths[0]}}  {kind:<{widths[1]}}  {about}".rstrip() + "\n" for name, kind, about in rows]
    return shared.deliver("".join(lines), output)


@tables.command()
@click.argument("table")
@click.option("--to", "form", type=click.Choice(["json", "csv", "c"]), help="By default as -o ends, or else JSON.")
@click.option("--name", metavar="IDENTIFIER", help="The prefix of the names in a C header; by default the table's.")
@shared.format
@options.timeout
@shared.text_output
def export(table: str, form: str | None, name: str | None, output: str | None, **choices: Any) -> None:
    """A shipped table, or the table in a file, as JSON, CSV or a C header.

    \b
    Example:
      exactapprox tables export exp-binary32 -o exp_binary32.h
    """
    from ... import tables

    loaded, form = tables.load(table), form or {".csv": "csv", ".h": "c"}.get(Path(output or "").suffix, "json")
    if form != "c" and (name or choices["format"]):
        raise click.UsageError("--name and --format are for a C header: add --to c")
    if form == "c":
        stem = re.sub(r"[^A-Za-z0-9]", "_", Path(table).stem)
        text = tables.to_c_header(loaded, name=name or (stem if stem[:1].isalpha() else f"table_{stem}"), **choices)
    else:
        text = tables.to_csv(loaded) if form == "csv" else loaded.to_json()
    shared.deliver(text, output)


@tables.command()
@click.argument("manifest")
@click.option("-o", "--output", metavar="FOLDER", help="Where the tables go; by default beside the manifest.")
@shared.parallel
@options.timeout
def build(manifest: str, output: str | None, **choices: Any) -> None:
    """Solve every problem of a manifest, and write its table.

    \b
    Example:
      exactapprox tables build reference_tables/manifest.toml
    """
    from ... import tables

    paths = tables.build(manifest, output, **choices)
    click.echo(f"wrote {len(paths)} table{'s' * (len(paths) > 1)} to {click.format_filename(paths[0].parent)}")


@tables.command()
@shared.text_output
def schema(output: str | None) -> None:
    """The JSON Schema of a table.

    \b
    Example:
      exactapprox tables schema -o table.schema.json
    """
    from ... import tables

    shared.deliver(json.dumps(tables.schema(), indent=2) + "\n", output)
