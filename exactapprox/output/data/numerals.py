"""Numbers exactly as they are written in a cell."""

import re
import unicodedata
from collections.abc import Iterable

from flint import fmpq, fmpz

from ...arithmetic.errors import InvalidInput
from ...functions.language.tokens import read_number

MAX_EXPONENT = 20_000
_SIGNS = str.maketrans("−–‐‑’⁄", "----'/")
_PLAIN = re.compile(r"(-?[0-9]{1,300})(?:\.([0-9]{1,300}))?")
_DECIMAL = re.compile(r"([-+]?)((?:[0-9]|[.,][0-9])[0-9.,' ]*)(?:[eEdDqQ]([-+]?[0-9]+))?")
_FRACTION = re.compile(r"([-+]?)([0-9]+) ?/ ?([0-9]+)")
_HEX = re.compile(r"([-+]?)(0[xX](?=\.?[0-9a-fA-F])[0-9a-fA-F]*(?:\.[0-9a-fA-F]*)?(?:[pP]([-+]?[0-9]+))?)")
_DIGITS = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}([{other}' ])[0-9]{{3}}(?:\2[0-9]{{3}})*)(?:[{mark}]([0-9]*))?")
    for mark, other in (".,", ",.")
}


def _normal(cell: str) -> str:
    """Wide digits and fixed spaces become plain ones. Superscripts must not: 10³ is not 103."""
    if cell.isascii():
        return cell
    keep = ("<super>", "<sub>", "<fraction>", "<circle>", "<compat>")
    plain = (
        c if unicodedata.decomposition(c).startswith(keep) and not c.isspace() else unicodedata.normalize("NFKC", c)
        for c in cell
    )
    return "".join(plain).translate(_SIGNS)


def marks_of(cell: str) -> str:
    """The decimal marks with which the cell is a number: both, one or none."""
    if (plain := _PLAIN.fullmatch(cell)) and len(plain[2] or "") != 3:
        return "." if plain[2] else ".,"
    cell = _normal(cell)
    if match := _DECIMAL.fullmatch(cell):
        return "" if match[2][-1] == "," else "".join(mark for mark in ".," if _DIGITS[mark].fullmatch(match[2]))
    return ".," if _FRACTION.fullmatch(cell) or _HEX.fullmatch(cell) else ""


def is_numeral(cell: str) -> bool:
    return bool(marks_of(cell))


def choose_mark(cells: Iterable[tuple[int, str]], separator: str) -> str:
    """The decimal mark of numbered cells. 1,234 or 1.234 alone could mean a fraction or thousands."""
    sure: dict[str, tuple[int, str]] = {}
    unsure: dict[str, tuple[int, str]] = {}
    for line, cell in cells:
        if len(marks := marks_of(cell)) == 1:
            sure.setdefault(marks, (line, cell))
        elif marks and "x" not in cell.lower():
            for mark in ".,":
                if mark in cell:
                    unsure.setdefault(mark, (line, cell))
    if len(sure) == 2:
        (first, one), (second, other) = sorted(sure.values())
        raise InvalidInput(
            f"line {first} has {one!r:.30} and line {second} has {other!r:.30}: the decimal marks differ"
        )
    # A point is a decimal mark unless commas are about; so is a comma between semicolons.
    natural = next(iter(sure), "," if "," in unsure and separator == ";" else ".")
    if doubt := unsure.get("," if natural == "." else "."):
        raise InvalidInput(
            f"line {doubt[0]}: {doubt[1]!r:.30} is ambiguous, as its mark may set off decimals or thousands; "
            "name the decimal mark with --decimal"
        )
    return natural


def value_of(cell: str, mark: str) -> fmpq:
    """Raises ValueError, with the reason, if the cell is no number."""
    if (plain := _PLAIN.fullmatch(cell)) and (mark == "." or plain[2] is None):
        return fmpq(int(plain[1] + plain[2]), 10 ** len(plain[2])) if plain[2] else fmpq(int(plain[1]))
    cell = _normal(cell)
    if match := _FRACTION.fullmatch(cell):
        if not fmpz(match[3]):
            raise ValueError("divides by 0")
        size = fmpq(fmpz(match[2]), fmpz(match[3]))
    elif match := _HEX.fullmatch(cell):
        size = _literal(match[2], match[3])
    elif (match := _DECIMAL.fullmatch(cell)) and (digits := _DIGITS[mark].fullmatch(match[2])):
        size = _literal(f"0{re.sub('[^0-9]', '', digits[1])}.{digits[3] or ''}e{match[3] or 0}", match[3])
    else:
        raise ValueError(f"is not a number with the decimal mark {mark!r}" if is_numeral(cell) else "is not a number")
    return -size if match[1] == "-" else size


def _literal(text: str, exponent: str | None) -> fmpq:
    if exponent and abs(fmpz(exponent.lstrip("+"))) > MAX_EXPONENT:
        raise ValueError(f"has an exponent beyond the limit of {MAX_EXPONENT:,}")
    return fmpq(read_number(text).data)
