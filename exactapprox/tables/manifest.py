"""A manifest: named problems, from which one command builds a folder of tables."""

import json
import os
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from ..arithmetic.engine import engine, report_stage
from ..arithmetic.errors import ExactApproxError, InvalidInput
from ..arithmetic.files import PathLike, read_bytes, write_atomically
from . import kinds
from .fields import Problem
from .kinds import KINDS
from .shipped import NAME

_EXTRAS = ("basis", "measures", "roots")  # they choose what a table shows, so a result does not know them


class Entry(NamedTuple):
    name: str
    kind: str
    about: str
    problem: Problem


def read_manifest(path: PathLike) -> list[Entry]:
    """TOML, or JSON of the same shape. A decimal in it stays text, so that 0.1 is 1/10."""
    contents = read_bytes(path)
    try:
        read: Any = json.loads if os.fspath(path).endswith(".json") else tomllib.loads
        sections = read(contents.decode("utf-8-sig"), parse_float=lambda text: text.replace("_", ""))
    except (ValueError, RecursionError) as error:
        raise InvalidInput(f"{path} is not a manifest: {error}") from None
    if not isinstance(sections, dict) or not sections:
        raise InvalidInput(f"{path} is not a manifest: it names no table")
    if len({name.lower() for name in sections}) < len(sections):
        raise InvalidInput(f"{path} has two names that differ only in case, and would share a file on some systems")
    return [_entry(name, fields, path) for name, fields in sections.items()]


def _entry(name: str, fields: Any, path: PathLike) -> Entry:
    where = f"{path}, table {name!r:.60}"
    if not NAME.fullmatch(name):
        raise InvalidInput(f"{where}: a name is made of letters, digits, - and _")
    kind = fields.get("kind") if isinstance(fields, dict) else None
    if not isinstance(kind, str) or kind not in KINDS:
        raise InvalidInput(f"{where}: it needs a kind, one of {', '.join(sorted(KINDS))}")
    problem = {field: value for field, value in fields.items() if field not in ("kind", "about")}
    try:
        KINDS[kind].check_problem(problem)
    except InvalidInput as error:
        wanted = ", ".join(f"{field} ({form.__name__})" for field, form in KINDS[kind].problem_fields.items())
        reason = str(error).removeprefix("the table is damaged: ")
        raise InvalidInput(f"{where}: {reason}; the fields of the kind {kind} are {wanted}") from None
    return Entry(name, kind, str(fields.get("about", "")), problem)


def table_text(entry: Entry) -> str:
    with engine("build"):
        try:
            kind = KINDS[entry.kind]
            result = kind.solve(entry.problem)
            extras = {name: entry.problem[name] for name in _EXTRAS if name in entry.problem}
            return kinds.build(kind, kind.problem_of(result) | extras, result).to_json()
        except ExactApproxError as error:
            raise type(error)(f"table {entry.name}: {error}") from None


def build(
    manifest: PathLike,
    folder: PathLike | None = None,
    *,
    workers: int | None = None,
    executor: Any = None,
    scheduler: str | None = None,
    timeout: float | None = None,
) -> list[Path]:
    """Solve each problem of the manifest, and write NAME.json into the folder, which is the manifest's by default.

    Nothing is written unless every problem is solved.

    >>> import exactapprox as ea, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     manifest = pathlib.Path(folder, "manifest.toml")
    ...     _ = manifest.write_text('roots = {kind = "values", function = "sqrt(x)", inputs = [2, 4], digits = 5}')
    ...     [ea.tables.load(path)["values"] for path in ea.tables.build(manifest)]
    [['1.4142', '2.0000']]
    """
    from ..oracle.workers import Workers

    with engine("build", timeout):
        entries = read_manifest(manifest)
        target = Path(manifest).parent if folder is None else Path(folder)
        paths = [target / f"{entry.name}.json" for entry in entries]
        if os.path.realpath(manifest) in map(os.path.realpath, paths):
            raise InvalidInput(f"a table would overwrite the manifest {manifest}; give it another name")
        texts: dict[int, str] = {}
        with Workers(table_text, workers, executor, scheduler) as pool:
            for place, text in pool.results(entries):
                texts[place] = text
                report_stage(f"{len(texts):,} of {len(entries):,} tables")
        try:
            target.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InvalidInput(f"cannot make the folder {target}: {error.strerror}") from None
        for place, path in enumerate(paths):
            write_atomically(path, texts[place])
        return paths
