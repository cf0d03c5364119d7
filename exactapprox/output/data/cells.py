"""From a line to cells, and the choice of the separator."""

import csv
import re
from collections.abc import Sequence

from .numerals import is_numeral
from .text import Line

SPACE = " "
SEPARATORS = ("\t", ";", "|", SPACE, ",")  # where two serve equally well, the earlier one counts
_TRAILING_COMMENT = re.compile(r"\s+(?:#(?!N/?[AV]\b|[A-Z/0]+[!?]|\d+[,;|\t])|//|%\s+[^\W\d]|!\s)[^\"]*$")
_WORD = re.compile(r'"[^"]*"|[^ \t]+')
_SAMPLE = 200
_RARE_SIGN_BONUS = 1.25  # spaces and commas also turn up inside cells


def split(text: str, separator: str) -> list[str]:
    """The cells, without their quotes and padding, and without the empty ones at the end."""
    if "#" in text or "/" in text or "%" in text or "!" in text:
        text = _TRAILING_COMMENT.sub("", text)
    if separator == SPACE:
        cells = _WORD.findall(text)
    elif '"' in text:
        try:
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = text.split(separator)
    else:
        cells = text.split(separator)
    cells = [_bare(cell.strip()) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _bare(cell: str) -> str:
    """Also without the marks by which a spreadsheet keeps a number as text: '1.5 and ="1.5"."""
    if cell[:1] not in ("'", '"', "=", "“"):
        return cell
    return cell.removeprefix("=").strip("\"'“”").strip() if cell[:2] == '="' or cell[0] != "=" else cell


def sample(lines: Sequence[Line]) -> list[Line]:
    """The last lines that hold a digit: a preamble may be longer than the data, but never comes after them."""
    found = []
    for line in reversed(lines):
        if not line.is_comment and re.search(r"\d", line.text):
            found.append(line)
            if len(found) == _SAMPLE:
                break
    return found


def choose_separator(lines: Sequence[Line], decimal: str | None) -> str:
    """The one that gives the most numbers, and then the fewest other cells. Late lines weigh more."""

    def score(separator: str) -> tuple[float, float]:
        rows = [[is_numeral(cell) for cell in split(line.text, separator) if cell] for line in recent]
        weights = [max(0.7**k, 0.002) for k in range(len(rows))]
        numbers = sum(weight * row.count(True) for weight, row in zip(weights, rows, strict=True))
        return numbers * (1 if separator in (SPACE, ",") else _RARE_SIGN_BONUS), -sum(
            weight * row.count(False) for weight, row in zip(weights, rows, strict=True)
        )

    recent = sample(lines)
    best = max((s for s in SEPARATORS if s != decimal or any('"' in line.text for line in recent)), key=score)
    return SPACE if best == "\t" and _is_aligned(recent, lines) else best


def _is_aligned(recent: Sequence[Line], lines: Sequence[Line]) -> bool:
    """Whether tabs only line the columns up: their number varies, but that of the words does not, and no header has
    more names than that."""
    rows = [line.text for line in recent if "\t" in line.text and any(map(is_numeral, line.text.split()))]
    widths = {len(row.split()) for row in rows}
    if len({row.count("\t") for row in rows}) < 2 or len(widths) > 1:
        return False
    return all(sum(map(bool, split(line.text, "\t"))) <= max(widths) for line in lines if not line.is_comment)
