"""Text into tokens, each with its column."""

import re
from typing import NamedTuple

from flint import fmpq, fmpz

from ...arithmetic.errors import InvalidInput, LimitExceeded
from ...arithmetic.limits import MAX_TEXT_LENGTH, MAX_TOKENS
from ..tree import Expr, check_number_size, number

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_FROM_SUPERSCRIPT = str.maketrans(_SUPERSCRIPTS, "0123456789-")
# One character for one, so that columns stay true.
_PASTED = str.maketrans("−–—‐‑×·⋅∗÷⁄∕\u200b\ufeff", "-----****///  ")
_SPELLINGS = {"**": "^", "≤": "<=", "≥": ">=", "≠": "!="}
_TOKEN = re.compile(
    rf"""(?P<space>\s+)
    |(?P<hex>0[xX](?=\.?[0-9a-fA-F])[0-9a-fA-F]*\.?[0-9a-fA-F]*(?:[pP][-+]?[0-9]+)?)
    |(?P<decimal>(?=\.?[0-9])[0-9]*\.?[0-9]*(?:[eE][-+]?[0-9]+)?)
    |(?P<superscript>⁻?[{_SUPERSCRIPTS[:-1]}]+)
    |(?P<name>[π√∛]|[^\W\d{_SUPERSCRIPTS}π½¼¾][^\W{_SUPERSCRIPTS}π½¼¾]*)
    |(?P<symbol>\*\*|[<>=!]=|[-+*/^()\[\],|<>≤≥≠])""",
    re.VERBOSE,
)
_EXCERPT = 40


class Token(NamedTuple):
    kind: str  # "number", "superscript", "name", "end", or the symbol itself
    text: str
    position: int


def mistake(text: str, position: int, message: str) -> InvalidInput:
    """An error that points at a place in the text."""
    start = max(0, position - _EXCERPT)
    excerpt = "".join(c if c.isprintable() else " " for c in text[start : position + _EXCERPT])
    return InvalidInput(f"{message}, at column {position + 1}:\n  {excerpt}\n  {' ' * (position - start)}^")


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_TEXT_LENGTH:
        raise LimitExceeded(f"the expression is longer than the limit of {MAX_TEXT_LENGTH:,} characters")
    plain = text.translate(_PASTED)
    tokens: list[Token] = []
    position = 0
    while position < len(plain):
        match = _TOKEN.match(plain, position)
        if match is None:
            raise mistake(text, position, f"unexpected character {text[position]!r} (a formula is not Python code)")
        if match.lastgroup != "space":
            tokens.append(_token(str(match.lastgroup), match.group(), position))
        if len(tokens) > MAX_TOKENS:
            raise LimitExceeded(f"the expression is longer than the limit of {MAX_TOKENS:,} numbers, names and signs")
        position = match.end()
    return [*tokens, Token("end", "", len(text))]


def _token(group: str, text: str, position: int) -> Token:
    if group == "symbol":
        return Token(_SPELLINGS.get(text, text), text, position)
    if group == "superscript":
        return Token(group, text.translate(_FROM_SUPERSCRIPT), position)
    return Token("name" if group == "name" else "number", text, position)


def read_number(literal: str) -> Expr:
    """The exact value of a decimal or hexadecimal literal."""
    literal = literal.lower()
    is_hex = literal.startswith("0x")
    mantissa, _, exponent = literal.removeprefix("0x").partition("p" if is_hex else "e")
    whole, _, fraction = mantissa.partition(".")
    power = int(fmpz(exponent.lstrip("+") or "0")) - len(fraction) * (4 if is_hex else 1)
    check_number_size(abs(power) * (1 if is_hex else 3))
    figures = fmpz(int(whole + fraction, 16)) if is_hex else fmpz(whole + fraction)
    return number(figures * fmpq(2 if is_hex else 10) ** power)
