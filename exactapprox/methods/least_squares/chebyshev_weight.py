"""Closed forms of moments for Chebyshev's weight, from those of Chebyshev coefficients. SymPy finds few of them."""

from collections.abc import Sequence
from typing import Any

from ...arithmetic.errors import InvalidInput, NoClosedForm
from ...arithmetic.exact import as_sympy
from ...forms.bases import times_variable
from ...functions.givens import Given, exact_of, text_of
from ...functions.inputs import Function
from ...functions.language.algebra import bounded
from .quadrature import moved


def chebyshev_moments(
    factors: Sequence[Function], weight: Function | None, ends: tuple[Given, Given], count: int
) -> list[Any] | None:
    """The integrals of the factors times weight * x^k, if the weight is a multiple of 1 / sqrt((x - a)(b - x))."""
    if weight is None:
        return None
    import sympy

    from ...functions.language.sympy_bridge import to_sympy
    from ..chebyshev import chebyshev_series

    x, (lo, hi) = sympy.Dummy(real=True), (as_sympy(exact_of(end)) for end in ends)
    square = bounded(lambda: sympy.cancel(to_sympy(weight.written, x) ** 2 * (x - lo) * (hi - x)), x)
    if square.free_symbols:
        return None
    text = "*".join(f"({factor.text('x')})" for factor in factors) or "1"
    try:
        first, *rest = chebyshev_series(text, [*map(text_of, ends)], count - 1, exact=True).coefficients("chebyshev")
    except (NoClosedForm, InvalidInput):
        return None
    integrals, power, moments = [first, *(c / 2 for c in rest)], [sympy.S.One], []
    for _ in range(count):
        moments.append(sympy.pi * sympy.sqrt(square) * sum(a * b for a, b in zip(power, integrals, strict=False)))
        power = times_variable(power, "chebyshev")
    return [sympy.expand(moment) for moment in moved(moments, (lo + hi) / 2, (hi - lo) / 2)]
