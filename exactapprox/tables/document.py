"""A table as a file."""

import json
from typing import Any

from ..arithmetic.errors import InvalidInput
from ..arithmetic.files import PathLike, read_bytes, write_atomically
from .shipped import located

FORMAT_VERSION = 1
_DEEPEST = 16


class Table(dict[str, Any]):
    """The JSON document as a dict. Every real number in it is a string."""

    def to_json(self) -> str:
        return json.dumps(self, indent=2) + "\n"


def save(table: Table, path: PathLike) -> None:
    """Write the table atomically; `from_result` makes one."""
    if not isinstance(table, dict):
        raise InvalidInput("save takes a table and a path; make the table with tables.from_result(result)")
    try:
        text = checked(table, "the table").to_json()
    except TypeError as error:
        raise InvalidInput(f"a table holds only strings, whole numbers, lists and dicts: {error}") from None
    write_atomically(path, text)


def load(name_or_path: PathLike) -> Table:
    """Read a file, or else the shipped table of that name. Nothing in it is computed or run.

    >>> import exactapprox as ea
    >>> ea.tables.load("exp-binary32")["problem"]["function"]
    'exp(x)'
    """
    contents = read_bytes(located(name_or_path))
    try:
        document = json.loads(contents, object_pairs_hook=_without_repeats, parse_constant=_not_json)
    except (ValueError, RecursionError) as error:
        raise InvalidInput(f"{name_or_path} is not a table, or is damaged or cut short: {error}") from None
    return checked(document, str(name_or_path))


def read_table(table: dict[str, Any] | PathLike) -> Table:
    return checked(table, "the table") if isinstance(table, dict) else load(table)


def _not_json(word: str) -> None:
    raise ValueError(f"{word} is not JSON")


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
    if _is_too_deep(document):
        raise InvalidInput(f"{name} is damaged: its lists are nested more than {_DEEPEST} deep")
    return Table(document)


def _is_too_deep(document: Any) -> bool:
    level = [document]
    for _ in range(_DEEPEST):
        members = (part.values() if isinstance(part, dict) else part for part in level)
        level = [item for items in members for item in items if isinstance(item, dict | list)]
    return bool(level)
