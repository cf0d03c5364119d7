"""Columns of exact numbers from a file as people save it."""

import os
import re
import sys
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from flint import fmpq

from ...arithmetic.clock import check_time
from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.files import PathLike, read_bytes
from ...arithmetic.limits import whole_number
from .cells import SPACE, choose_separator, split
from .columns import choose_columns
from .layout import Layout, find_layout, looks_like_row, puts_y_first
from .numerals import choose_mark, is_numeral, value_of
from .text import Line, decode, lines_of

MAX_BYTES = 500_000_000
MAX_LINE = 200_000
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": SPACE, "comma": ",", "semicolon": ";"}


class Data:
    """The columns as Fractions, in the order of the file. `lines` has each row's line number, and `notes` says which
    lines were not read as data."""

    def __init__(self, columns: dict[str, list[fmpq]], lines: list[int], notes: list[str]) -> None:
        self._columns, self.lines, self.notes = columns, lines, notes

    @property
    def x(self) -> list[Fraction]:
        return self._fractions("x")

    @property
    def y(self) -> list[Fraction]:
        return self._fractions("y")

    @property
    def weights(self) -> list[Fraction] | None:
        return self._fractions("weights") if "weights" in self._columns else None

    def _fractions(self, role: str) -> list[Fraction]:
        return [Fraction(int(value.p), int(value.q)) for value in self._columns[role]]

    def __len__(self) -> int:
        return len(self.lines)

    def __repr__(self) -> str:
        return f"<Data of {len(self):,} rows, from lines {self.lines[0]:,} to {self.lines[-1]:,}>"


def read_data(
    path: PathLike,
    *,
    x: str | int | None = None,
    y: str | int | None = None,
    weights: str | int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    skip: int = 0,
    timeout: float | None = None,
) -> Data:
    """Read CSV, TSV or space-separated text; "-" is standard input. Numbers are read exactly as they are written.

    Columns are chosen by name, or by number from 1. The other options are needed only where a file is ambiguous.

    >>> import exactapprox as ea, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "run.csv")).write_text("Run 7\\ny;x\\n0,5;1\\n2,5D-1;3\\n")
    ...     data = ea.read_data(path)
    >>> print(*data.x, "|", *data.y)
    1 3 | 1/2 1/4
    """
    with engine("read_data", timeout):
        asked = {"x": x, "y": y} | ({} if weights is None else {"weights": weights})
        return read_columns(path, asked, separator=separator, decimal=decimal, encoding=encoding, skip=skip)


def read_columns(
    path: PathLike,
    asked: Mapping[str, Any],
    *,
    separator: str | None,
    decimal: str | None,
    encoding: str | None,
    skip: int,
) -> Data:
    if decimal not in (None, ".", ","):
        raise InvalidInput(f'the decimal mark must be "." or ",", not {decimal!r:.20}')
    separator = _SEPARATOR_NAMES.get(separator, separator) if isinstance(separator, str) else separator
    if separator is not None and not (isinstance(separator, str) and re.fullmatch(r'[^\w"\r\n\0]', separator)):
        raise InvalidInput(f'the separator must be one sign, "tab" or "space", not {separator!r:.20}')
    skip, contents = whole_number(skip, "skip", 0, MAX_BYTES), _contents(path)
    try:
        return _parse(
            [line for line in lines_of(decode(contents, encoding)) if line.number > skip], asked, separator, decimal
        )
    except InvalidInput as error:
        raise InvalidInput(f"in {source_name(path)}: {error}") from None


def source_name(path: PathLike) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def _contents(path: PathLike) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise InvalidInput(f"{path!r:.60} is not the path of a file")
    if path == "-":
        stream = getattr(sys.stdin, "buffer", sys.stdin)
        contents = stream.read(MAX_BYTES + 1) if stream else b""
    else:
        contents = b"" if os.path.isfile(path) and os.path.getsize(path) > MAX_BYTES else read_bytes(path)
    if len(contents) > MAX_BYTES or (not contents and os.path.isfile(path) and os.path.getsize(path)):
        raise LimitExceeded(f"the data are larger than the limit of {MAX_BYTES // 10**6} MB")
    return contents.encode() if isinstance(contents, str) else bytes(contents)


def _parse(lines: list[Line], asked: Mapping[str, Any], separator: str | None, decimal: str | None) -> Data:
    if long := next((line for line in lines if len(line.text) > MAX_LINE), None):
        raise InvalidInput(f"line {long.number} is longer than the limit of {MAX_LINE:,} characters")
    if lines and (declared := re.fullmatch(r'"?sep=([,;|\t ])"?', lines[0].text)):  # as Excel reads it
        separator, lines = separator or declared[1], lines[1:]
    separator = separator or choose_separator(lines, decimal)
    layout = find_layout(lines, separator, [name for name in asked.values() if isinstance(name, str)])
    columns = choose_columns(layout, asked)
    if not layout.names and asked.get("x", 0) is asked.get("y", 0) is None:
        for line in filter(puts_y_first, lines[: layout.start]):
            raise InvalidInput(
                f"line {line.number} seems to put y before x, but does not fit the rows; choose with --x and --y"
            )
    rows = [line for line in lines[layout.start :] if not line.is_comment]
    cells = [_cells(line, separator, layout, columns) for line in rows]
    mark = decimal or choose_mark(
        ((line.number, cell) for line, row in zip(rows, cells, strict=True) for cell in row), separator
    )
    values = [_values(line, row, columns, mark) for line, row in zip(rows, cells, strict=True)]
    by_role = {role: list(column) for role, column in zip(columns, zip(*values, strict=True), strict=True)}
    return Data(
        by_role, [line.number for line in rows], _notes(lines, layout, columns) + _doubts(lines, separator, layout)
    )


def _cells(line: Line, separator: str, layout: Layout, columns: Mapping[str, int]) -> list[str]:
    check_time()
    cells = split(line.text, separator)
    most = max(layout.width, len(layout.names))
    # Between spaces a missing cell leaves no trace, and an extra one may be half of a number.
    is_shifted = len(cells) < layout.numeric[-1] + 1 and separator == SPACE and len(cells) > max(columns.values())
    if is_shifted or any(map(is_numeral, cells[most:])) or (len(cells) > most and separator == SPACE):
        raise InvalidInput(
            f"line {line.number} has {len(cells)} cells, but the other rows have {most}: {line.text.strip()!r:.60}"
        )
    return [cells[column] if column < len(cells) else "" for column in columns.values()]


def _values(line: Line, cells: list[str], columns: Mapping[str, int], mark: str) -> list[fmpq]:
    check_time()
    values = []
    for (role, column), cell in zip(columns.items(), cells, strict=True):
        try:
            values.append(value_of(cell, mark))
        except ValueError as reason:
            fault = f"{cell!r:.40}, which {reason}" if cell else "empty"
            raise InvalidInput(
                f"line {line.number}: the cell for {role}, in column {column + 1}, is {fault}; "
                "start a line that is not data with #, or pass over a preamble with --skip"
            ) from None
    return values


def _notes(lines: list[Line], layout: Layout, columns: Mapping[str, int]) -> list[str]:
    passed = [
        line.number for line in lines[: layout.start] if not line.is_comment and line.number != layout.header_line
    ]
    notes = []
    if passed:
        span = f"lines {passed[0]} to {passed[-1]} were" if passed[1:] else f"line {passed[0]} was"
        notes.append(f"{span} taken as a preamble, not as data")
    if layout.names:
        uses = ", ".join(f"{role} is {layout.names[k]!r:.30}" for role, k in columns.items() if k < len(layout.names))
        notes.append(f"line {layout.header_line} is the header: {uses}")
    return notes


def _doubts(lines: list[Line], separator: str, layout: Layout) -> list[str]:
    """Rows that a mark has hidden, perhaps by accident: a label such as #7, or a stray quote."""
    hidden = [str(line.number) for line in lines if line.is_comment and looks_like_row(line, separator, layout)]
    joined = [str(line.number) for line in lines[layout.start :] if line.joined]
    kinds = (
        (hidden, "left out as comments, although they look like rows: line"),
        (joined, "a quoted cell runs on over the next lines, which are no rows of their own: line"),
    )
    return [f"{what} {', '.join(found[:5])}{', ...' * (len(found) > 5)}" for found, what in kinds if found]
