"""A table as a file."""

import json
from typing import Any

from ..arithmetic.errors import InvalidInput
from ..arithmetic.files import PathLike, read_bytes, write_atomically

FORMAT_VERSION = 1


class Table(dict[str, Any]):
    """The JSON document as a dict. Every real number in it is a string."""

    def to_json(self) -> str:
        return json.dumps(self, indent=2) + "\n"


def save(table: Table, path: PathLike) -> None:
    """Write the table atomically; `from_result` makes one."""
    if not isinstance(table, dict):
        raise InvalidInput("save takes a table and a path; make the table with tables.from_result(result)")
    write_atomically(path, checked(table, "the table").to_json())


def load(path: PathLike) -> Table:
    """Read a table. Nothing in it is computed or run."""
    contents = read_bytes(path)
    try:
        document = json.loads(contents, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise InvalidInput(f"{path} is not a table, or is damaged or cut short: {error}") from None
    return checked(document, str(path))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Readers differ on which of two equal keys counts, so a verified table may not have any."""
    members = dict(pairs)
    if len(members) < len(pairs):
        raise ValueError("a field appears twice")
    return members


def checked(document: Any, name: str) -> Table:
    version = document.get("format_version") if isinstance(document, dict) else None
    if type(version) is not int or version < 1:
        raise InvalidInput(f"{name} is not an exactapprox table: it has no valid format_version")
    if version > FORMAT_VERSION:
        raise InvalidInput(
            f"{name} has format version {version}, and this release reads up to {FORMAT_VERSION}; upgrade exactapprox"
        )
    for field, kind in (("kind", str), ("problem", dict), ("status", str)):
        if not isinstance(document.get(field), kind):
            raise InvalidInput(f"{name} is damaged: its field {field!r} is missing or of the wrong type")
    return Table(document)
