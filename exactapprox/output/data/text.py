"""From bytes to numbered lines."""

import codecs
import re
from typing import NamedTuple

from ...arithmetic.errors import InvalidInput

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_OTHER_FORMATS = {
    b"PK\x03\x04": "a spreadsheet or an archive",
    b"\xd0\xcf\x11\xe0": "a spreadsheet",
    b"\x1f\x8b": "compressed",
}
_LINE_END = re.compile(r"\r*\n|[\r\x85\u2028\u2029]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\x0c"))
# Spreadsheets write failed cells as #N/A or #DIV/0!, which must not pass for comments.
_COMMENT = re.compile(r"""\s*"?(?:#(?!N/?[AV]\b|[A-Z/0]+[!?])|%|//|!|```)+""")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"(?:[^"]|"")*$')
_CLOSING_QUOTE = re.compile(r'(?:[^"]|"")*"(?:[,;\t]|\s*$)')
_MOST_LINES_IN_A_CELL = 12


class Line(NamedTuple):
    number: int
    text: str
    is_comment: bool = False
    joined: int = 0  # the further lines over which a quoted cell runs


def decode(contents: bytes, encoding: str | None) -> str:
    """Digits are the same in all code pages, so a wrong guess among them can only spoil a name."""
    for start, kind in _OTHER_FORMATS.items():
        if contents.startswith(start):
            raise InvalidInput(f"the file is {kind}, not text; save it as CSV")
    chosen = encoding or next((name for mark, name in _MARKS if contents.startswith(mark)), None) or _wide(contents)
    try:
        return contents.decode(chosen or "utf-8")
    except UnicodeError as error:
        if chosen:
            raise InvalidInput(f"the file is not valid {chosen}, or is cut short: {error}") from None
    except (LookupError, TypeError, ValueError):
        raise InvalidInput(f"there is no text encoding {encoding!r:.40}") from None
    return contents.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")


def _wide(contents: bytes) -> str | None:
    """UTF-16 without a mark shows in its zero bytes."""
    even, odd = contents[:2000:2].count(0), contents[1:2000:2].count(0)
    return None if 4 * max(even, odd) < min(len(contents), 2000) else "utf-16-le" if odd > even else "utf-16-be"


def lines_of(text: str) -> list[Line]:
    """The lines that are not blank. A quoted cell that runs over several lines is joined into one."""
    raw = _LINE_END.split(_COLOUR.sub("", text).rstrip("\x00\x1a\r\n").translate(_INVISIBLE))
    lines, index = [], 0
    while index < len(raw):
        number, line, index = index + 1, raw[index], index + 1
        if _CONTROL.search(line):
            raise InvalidInput(f"line {number} has a control character, so this does not seem to be a text file")
        if mark := _COMMENT.match(line):
            lines.append(Line(number, line[mark.end() :], True))
        elif line.strip(' \t\xa0,;|"'):
            while line.count('"') % 2 and _OPEN_QUOTE.search(line) and (more := _rest_of_cell(raw, index)):
                line, index = " ".join([line, *more]), index + len(more)
            lines.append(Line(number, line, joined=index - number))
    return lines


def _rest_of_cell(raw: list[str], start: int) -> list[str]:
    for index in range(start, min(start + _MOST_LINES_IN_A_CELL, len(raw))):
        if '"' in raw[index].replace('""', ""):
            return raw[start : index + 1] if _CLOSING_QUOTE.match(raw[index]) else []
    return []
