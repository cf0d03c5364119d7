"""Where the reference tables are, and their names."""

import difflib
import os
import re
from pathlib import Path

from ..arithmetic.errors import InvalidInput
from ..arithmetic.files import PathLike

NAME = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_-]{0,99}")
_PACKAGE = Path(__file__).resolve().parent.parent


def folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    inside = _PACKAGE / "reference_tables"
    return inside if inside.is_dir() else _PACKAGE.parent / "reference_tables"


def names() -> list[str]:
    """The names of the shipped tables, which `load` takes.

    >>> import exactapprox as ea
    >>> [name for name in ea.tables.names() if name.startswith("erf-")]
    ['erf-binary32', 'erf-binary64']
    """
    return sorted(path.stem for path in folder().glob("*.json"))


def located(name_or_path: PathLike) -> PathLike:
    """A file of that name comes before a shipped table."""
    if not isinstance(name_or_path, str) or not NAME.fullmatch(name_or_path) or os.path.isfile(name_or_path):
        return name_or_path
    if name_or_path in names():
        return folder() / f"{name_or_path}.json"
    similar = difflib.get_close_matches(name_or_path, names())
    advice = f"did you mean {' or '.join(similar)}?" if similar else "`exactapprox tables list` names them all"
    raise InvalidInput(f"cannot read {name_or_path}: there is no such file, and no such shipped table; {advice}")
