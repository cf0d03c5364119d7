"""What `chebyshev_closed_form` returns. Tables name this class, so SymPy is imported only where it is used."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ....arithmetic.engine import engine
from ....arithmetic.errors import InvalidInput
from ....arithmetic.exact import as_sympy
from ....arithmetic.limits import MAX_DEGREE, whole_number
from ....forms.figure import Figure
from ....forms.result import Result
from ....functions.exact_values import read_exact
from ....functions.inputs import Interval, is_sympy
from ..series.api import ChebyshevSeries, chebyshev_series

if TYPE_CHECKING:
    from .derivation import Coefficient

_DRAWN_TERMS = 40
_LONGEST_SUMMARY = 160


def shown(value: Any) -> str:
    """SymPy orders the terms of a sum by their values, which is slow for an integral."""
    import sympy

    return str(sympy.sstr(value, order="none" if value.has(sympy.Integral) else None))


def formula_lines(coefficient: Coefficient) -> list[str]:
    limited = {label for k in coefficient.exceptions for label in ("k", "2n+1" if k % 2 else "2n")}
    return [f"c[{index}] = {shown(value)}{'  (otherwise)' * (index in limited)}" for index, value in coefficient.rows()]


@dataclass(repr=False, eq=False)
class ClosedForm(Result):
    """f = c_0 + c_1 T_1 + c_2 T_2 + ..., with c_k as a formula. Printing it shows the formula.

    `conditions` are what the parameters must satisfy, besides keeping f real and finite on the interval.
    """

    _f: Any
    _text: str
    _variable: Any
    _interval: Interval
    _coefficient: Coefficient
    _roots: dict[Any, Any]  # long radicals, by the symbols that stand for them in the formula
    _steps: Callable[[], list[str]]
    conditions: list[Any]

    @property
    def digits(self) -> None:
        return None

    def term(self, k: Any, *, primed: bool = False) -> Any:
        """Coefficient k, as in coefficients("chebyshev"). k is a whole number, or a SymPy expression for one."""
        coefficient = self._coefficient
        with engine("term"):
            if is_sympy(k) and k.free_symbols:
                return coefficient.piecewise(k, primed).xreplace(self._roots)
            index = whole_number(k, "k", 0, MAX_DEGREE if coefficient.has_sums else 100 * MAX_DEGREE)
            return coefficient.at(index).xreplace(self._roots) * (2 if primed and not index else 1)

    @cached_property
    def steps(self) -> list[str]:
        """The derivation, a line or a few for each step."""
        with engine("steps"):
            return self._steps()

    def subs(self, **values: Any) -> ClosedForm:
        """The closed form for these values of the parameters, as in subs(a=2), derived and checked afresh."""
        from .api import chebyshev_closed_form

        by_name = {symbol.name: symbol for symbol in self._f.free_symbols - {self._variable}}
        if unknown := sorted(values.keys() - by_name.keys()):
            raise InvalidInput(f"the function has no parameter {unknown[0]!r}")
        f = self._f.subs({by_name[name]: as_sympy(read_exact(value, name)) for name, value in values.items()})
        return chebyshev_closed_form(f, self._interval.texts(), variable=self._variable)

    def series(self, degree: int, *, digits: int | None = None) -> ChebyshevSeries:
        """The sum up to T_degree: exact, unless `digits` is given."""
        if self._f.free_symbols - {self._variable}:
            raise InvalidInput("this needs numbers for the parameters; give them with subs")
        return chebyshev_series(self._text, self._interval.texts(), degree, digits=digits, exact=digits is None)

    def __str__(self) -> str:
        roots = [f"where {name} = {root}" for name, root in self._roots.items()]
        return "\n".join([*formula_lines(self._coefficient), *roots, *(f"for {c}" for c in self.conditions)])

    def _summary(self) -> str:
        formulas = "; ".join(formula_lines(self._coefficient)).replace("  (otherwise)", "")
        formulas = formulas if len(formulas) <= _LONGEST_SUMMARY else formulas[:_LONGEST_SUMMARY] + "..."
        return f"of {self._text:.60} on [{', '.join(self._interval.texts()):.60}]: {formulas}"

    def _latex_rows(self) -> list[str]:
        from sympy import latex

        rows = [f"c_{{{index}}} = {latex(value)}" for index, value in self._coefficient.rows()]
        notes = [
            *(f"{latex(name)} = {latex(root)}" for name, root in self._roots.items()),
            *map(latex, self.conditions),
        ]
        return [*(rows if len(rows) < 10 else [*rows[:6], r"\cdots", *rows[-2:]]), *notes]

    def _figure(self) -> Figure:
        return self.series(_DRAWN_TERMS, digits=5)._figure()
