"""Operations that write a kernel down in a language."""

from typing import NamedTuple

from .kernel import Kernel, quotient, variable, with_power
from .languages import Body, Language


class Term(NamedTuple):
    text: str
    is_compound: bool = False


class _Writer:
    def __init__(self, language: Language) -> None:
        self._language = language
        self.assignments: list[tuple[str, str]] = []

    def _plain(self, value: Term | float) -> str:
        return value.text if isinstance(value, Term) else self._language.signed(value)

    def _operand(self, value: Term | float) -> str:
        needs_brackets = value.is_compound if isinstance(value, Term) else value < 0
        return f"({self._plain(value)})" if needs_brackets else self._plain(value)

    def _joined(self, left: str, sign: int, right: Term | float) -> Term:
        if not isinstance(right, Term) and right < 0:
            sign, right = -sign, -right
        return Term(f"{left} {'+' if sign > 0 else '-'} {self._operand(right)}", True)

    def add(self, a: Term | float, b: Term | float) -> Term:
        return self._joined(self._plain(a), 1, b)

    def subtract(self, a: Term | float, b: Term | float) -> Term:
        return self._joined(self._plain(a), -1, b)

    def multiply(self, a: Term | float, b: Term | float) -> Term:
        return Term(f"{self._operand(a)} * {self._operand(b)}", True)

    def multiply_add(self, a: Term | float, b: Term | float, c: Term | float) -> Term:
        if self._language.fma:
            return Term(self._language.fused(*map(self._plain, (a, b, c))))
        return self.add(self.multiply(a, b), c)

    def divide(self, a: Term | float, b: Term | float) -> Term:
        return Term(f"{self._operand(a)} / {self._operand(b)}", True)

    def let(self, name: str, value: Term | float) -> Term:
        self.assignments.append((name, self._plain(value)))
        return Term(name)

    def recurred(self, value: Term) -> Term:
        return value

    def summed(self, value: Term, u: Term) -> Term:
        return value


def body_of(kernel: Kernel, language: Language) -> Body:
    writer = _Writer(language)
    is_constant = max(len(kernel.numerator), len(kernel.denominator)) == 1 and not kernel.power
    t = Term("x") if is_constant else variable(kernel, writer, Term("x"))
    result = with_power(kernel, writer, quotient(kernel, writer, t), t)
    return Body(writer.assignments, result.text, is_constant)
