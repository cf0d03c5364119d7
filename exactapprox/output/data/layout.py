"""Where the data start, and what their columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ...arithmetic.errors import InvalidInput
from .cells import SEPARATORS, SPACE, sample, split
from .numerals import is_numeral
from .text import Line

_MISSING = re.compile(r"|[-+]?(?:nan|inf|infinity|∞)|n/?a|null|none|missing|#[A-Z].*|[?.]", re.IGNORECASE)
_STARTS_AS_NUMBER = re.compile(r"[-+−<>~($€£]*\.?\d")
_UNIT = re.compile(r"\s*(?:\(.*\)|\[.*\]|\s/.*)$")
_Y_THEN_X = re.compile(r'[\s"|]*y(?:[ _]values?)?(?: ?[(\[][^)\]]*[)\]])?[\s",;|]+x\b', re.IGNORECASE)
_ROWS_IN_A_PREAMBLE = 5
_HEADER_LINES = 4  # names may be followed by units, or by a rule


class Layout(NamedTuple):
    start: int  # the index of the first line of data
    first_line: int
    numeric: list[int]  # the columns that mostly hold numbers
    width: int
    names: list[str]  # empty without a header
    header_line: int | None


def name_key(name: str) -> str:
    """A column's name without its case and its unit."""
    return (_UNIT.sub("", name.strip()) or name).strip().casefold()


def axis_of(name: str) -> str | None:
    """ "x" or "y" for names such as x, Y (m), x_value or y1."""
    match = re.fullmatch(r"([xy])(?:[ _.-]?(?:values?|vals?|data|axis|obs|coord|\d|i|s))?", name_key(name))
    return match[1] if match else None


def find_layout(lines: Sequence[Line], separator: str, wanted: Sequence[str]) -> Layout:
    numeric, width = _shape(lines, separator)
    after = _named_header(lines, separator, numeric, width, wanted)
    rows = (index for index, line in enumerate(lines) if index > after and not line.is_comment)
    start = next(index for index in rows if _is_row(split(lines[index].text, separator), numeric, width))
    # A damaged first row must be reported, and not be taken for a title or a header.
    for index in reversed(range(start)):
        if not lines[index].is_comment:
            if not _is_damaged_row(split(lines[index].text, separator), numeric, width):
                break
            start = index
    first = lines[start].text.strip()
    has_row_names = numeric[0] > 0 or (first[0] == '"' and first.count('"') == 2)
    above = {*lines[:start][-_HEADER_LINES:], *[line for line in lines[:start] if not line.is_comment][-_HEADER_LINES:]}
    found = _header(sorted(above), separator, has_row_names, width, wanted)
    if not found[0]:  # columns of remarks on the right often have no name
        found = _header(sorted(above), separator, False, numeric[-1] + 1, wanted, needs_match=True)
    return Layout(start, lines[start].number, numeric, width, *found)


def _named_header(lines: Sequence[Line], separator: str, numeric: list[int], width: int, wanted: Sequence[str]) -> int:
    """The index of the first line that names the columns which are looked for, or -1.

    What comes before it is a preamble, even if it has a few lines of numbers, provided that it starts with text.
    """
    keys, rows = {name_key(name) for name in wanted}, 0
    for index, line in enumerate(lines):
        cells = split(line.text, separator)
        if not line.is_comment and _is_row(cells, numeric, width):
            rows += 1
            if rows > _ROWS_IN_A_PREAMBLE or not index:
                break
        elif sum(bool(axis_of(cell)) or name_key(cell) in keys for cell in cells) >= 2:
            following = (split(more.text, separator) for more in lines[index + 1 : index + 2 + _ROWS_IN_A_PREAMBLE])
            return index if 0 < rows < sum(_is_row(more, numeric, width) for more in following) else -1
    return -1


def _shape(lines: Sequence[Line], separator: str) -> tuple[list[int], int]:
    """The numeric columns and the width of the last run of similar rows."""
    shapes: Counter[tuple[bool, ...]] = Counter()
    for line in sample(lines):
        shape = tuple(map(is_numeral, split(line.text, separator)))
        if any(shape):
            shapes[shape] += 1
        elif shapes.total() > 1:
            break
    if not shapes:
        first = next((line for line in reversed(lines) if not line.is_comment), None)
        raise InvalidInput(
            "there are no rows of numbers" + (f"; line {first.number} is {first.text!r:.60}" if first else "")
        )
    best = max(shapes, key=lambda shape: shapes[shape] * sum(shape))
    numeric = [column for column, is_number in enumerate(best) if is_number]
    return numeric, len(best)


def _is_row(cells: list[str], numeric: list[int], width: int) -> bool:
    return numeric[-1] < len(cells) <= width and all(is_numeral(cells[column]) for column in numeric)


def looks_like_row(line: Line, separator: str, layout: Layout) -> bool:
    return _is_row(split(line.text, separator), layout.numeric, layout.width)


def puts_y_first(line: Line) -> bool:
    """Whether the line starts as a header with y before x does."""
    return bool(_Y_THEN_X.match(line.text))


def _is_damaged_row(cells: list[str], numeric: list[int], width: int) -> bool:
    own = [cells[column] if column < len(cells) else "" for column in numeric]
    if all(_MISSING.fullmatch(cell) or _STARTS_AS_NUMBER.match(cell) for cell in own) and any(own):
        return len(cells) > 1 or is_numeral(cells[0]) or width == 1
    numbers = sum(map(is_numeral, cells))
    return any(map(is_numeral, own)) if len(cells) == width else 2 * numbers > len(cells)


def _header(
    lines: Sequence[Line],
    separator: str,
    has_row_names: bool,
    width: int,
    wanted: Sequence[str],
    needs_match: bool = False,
) -> tuple[list[str], int | None]:
    """The line with the most names that are looked for; else the first of the last run of lines that could be one."""
    found: list[tuple[int, list[str], int | None]] = []
    keys, is_adjacent = {name_key(name) for name in wanted}, not needs_match
    for line in reversed(lines):
        options = [_names(line.text, s, has_row_names, width) for s in (separator, *SEPARATORS)]
        scored = [
            (sum(bool(axis_of(n)) + 2 * (name_key(n) in keys) for n in names), names) for names in options if names
        ]
        score, names = max(scored, key=lambda option: option[0], default=(0, []))
        is_adjacent = is_adjacent and bool(options[0]) and not line.is_comment
        if (score or is_adjacent) and not any(map(is_numeral, names)):
            found.append((score, names, line.number))
    _, names, number = max(reversed(found), key=lambda option: option[0], default=(0, [], None))
    return names, number


def _names(text: str, separator: str, has_row_names: bool, width: int) -> list[str]:
    """The names in a line, one for each column; none if their number does not fit."""
    names = split(re.sub(r"^\s*\w+:\s+", "", text), separator)  # as in "Data: y x"
    if separator == SPACE and len(names) not in (width, width - has_row_names):
        joined = re.findall(r"\S+(?:\s+(?:\([^)]*\)|\[[^]]*\]))?", " ".join(names))
        names = joined if len(joined) == width else re.split(r"\s{2,}|\t", text.strip())
    if len(names) == width - 1 and has_row_names:  # R gives the column of row names none
        return ["", *names]
    return names if len(names) == width or (len(names) > width and separator != SPACE) else []
