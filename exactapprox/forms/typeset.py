"""Numbers and sums in short forms, for a terminal and for LaTeX."""

import re
from collections.abc import Sequence

from flint import fmpz

from ..arithmetic.exact import Exact, Number
from ..arithmetic.rounding import Rounded

SHORT_DIGITS = 8
_MOST_TERMS = 7
_LONGEST_EXACT = 120


def short(number: Number) -> str:
    """The first figures of a number, cut and not rounded, so that none differs from the full result's."""
    text = str(number)
    if isinstance(number, Exact):
        return text if len(text) <= _LONGEST_EXACT // 2 else f"{text[:24]}...{text[-24:]}"
    figures = str(abs(number.significand))
    if len(figures) <= SHORT_DIGITS:
        return text
    head = Rounded(fmpz(figures[:SHORT_DIGITS]), number.exponent + len(figures) - SHORT_DIGITS)
    mantissa, mark, exponent = str(head).partition("e")
    mantissa = mantissa + "..." if figures[SHORT_DIGITS:].strip("0") else _without_zeros(mantissa)
    return "-" * (number.significand < 0) + mantissa + mark + exponent


def _without_zeros(mantissa: str) -> str:
    return mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa


def latex_text(text: str) -> str:
    """Any text, kept from being read as LaTeX or HTML."""
    return r"\text{" + re.sub(r"[\\{}$%&#_<>~]", " ", text).replace("^", "**") + "}"


def latex_number(number: Number) -> str:
    if isinstance(number, Exact):
        if len(str(number)) > _LONGEST_EXACT:
            return latex_text(short(number))
        import sympy

        return str(sympy.latex(number.public()))
    mantissa, _, exponent = short(number).replace("...", r"\ldots").partition("e")
    return mantissa + (rf" \times 10^{{{exponent}}}" if exponent else "")


def latex_sum(coefficients: Sequence[Number], factors: Sequence[str]) -> str:
    """The sum of coefficient times factor, without its zero terms and, if it is long, without its middle."""
    terms = [(c, factor) for c, factor in zip(coefficients, factors, strict=True) if str(c) != "0"]
    is_long = len(terms) > _MOST_TERMS
    texts = [_term(*term) for term in (terms[: _MOST_TERMS - 2] + terms[-1:] if is_long else terms)]
    if is_long:
        texts.insert(-1, r"\cdots")
    return " + ".join(texts).replace("+ -", "- ") or "0"


def _term(coefficient: Number, factor: str) -> str:
    text = latex_number(coefficient)
    if isinstance(coefficient, Exact) and getattr(coefficient.value, "is_Add", False):
        text = rf"\left({text}\right)"
    return text.rstrip("1") + factor if factor and text in ("1", "-1") else rf"{text}\,{factor}" if factor else text


def latex_powers(variable: str, count: int) -> list[str]:
    return ["", variable, *(f"{variable}^{{{k}}}" for k in range(2, count))][:count]
