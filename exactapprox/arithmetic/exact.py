"""Exact results. Inside the engine an exact number is an fmpq, or a SymPy expression where it is not rational."""

from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpz

from .rounding import Rounded


def as_sympy(value: Any) -> Any:
    import sympy

    if isinstance(value, int | fmpz):
        return sympy.Integer(int(value))
    return sympy.Rational.from_coprime_ints(int(value.p), int(value.q)) if isinstance(value, fmpq) else value


@dataclass(frozen=True)
class Exact:
    """The counterpart of Rounded: `public` is what the user gets, and `str` what a table holds."""

    value: Any
    bound = None

    def public(self) -> Any:
        return as_sympy(self.value)

    def __str__(self) -> str:
        is_sympy_rational = getattr(self.value, "is_Rational", False)
        # FLINT prints integers of any length; Python refuses more than 4,300 digits.
        return str(fmpq(self.value.p, self.value.q) if is_sympy_rational else self.value)


Number = Rounded | Exact
