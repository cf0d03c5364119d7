"""Between constant trees and the exact numbers of results: fmpq, or SymPy expressions that may hold symbols."""

from typing import Any

from flint import arb, fmpq

from ..arithmetic.errors import NoClosedForm
from ..arithmetic.precision import working_precision
from ..arithmetic.rounding import Rounded, settle
from .inputs import is_sympy, read_number, written_number
from .language.algebra import bounded
from .program import ball_of
from .tree import Expr


def exact_value(constant: Expr) -> Any:
    if constant.is_number:
        return constant.data
    from .language.sympy_bridge import to_sympy

    opaque: dict[Expr, Any] = {}
    value = bounded(lambda: to_sympy(constant, opaque=opaque), None)
    if value is None or opaque:
        raise NoClosedForm("a number in the problem has no closed form; ask for digits instead")
    return tidy(value)


def read_exact(value: Any, what: str) -> Any:
    """A user's number, or a SymPy expression with symbols in it, as an exact number."""
    if is_sympy(value) and value.free_symbols:
        return value
    read_number(value, what)
    return exact_value(written_number(value, what))


def tidy(value: Any) -> Any:
    """A rational as an fmpq; anything else multiplied out, or over one denominator if symbols divide."""
    if not is_sympy(value):
        return fmpq(value)
    if not value.is_Rational:
        import sympy

        has_symbolic_divisor = bool(value.as_numer_denom()[1].free_symbols)
        value = bounded(lambda: sympy.factor(value) if has_symbolic_divisor else sympy.expand(value), value)
    return fmpq(int(value.p), int(value.q)) if value.is_Rational else value


def rounded_value(value: Any, digits: int) -> Rounded:
    """An exact number to `digits`, by enclosures: SymPy's evalf can print noise."""
    constant = read_number(value, "the number")

    def enclose(bits: int) -> list[arb]:
        with working_precision(bits + 32):
            return [ball_of(constant)]

    return settle(enclose, digits)[0]
