"""The recurrence that an equation puts on the primed Chebyshev coefficients a_k of its solutions.

Clenshaw keeps the series of each derivative. Integrating the equation as often as its order, by Fraser's (4.9) and
(4.10), removes those, and leaves one banded relation for each k from the order on, in which a_-j is a_j.
"""

from functools import cached_property
from math import comb
from typing import Any

import sympy

from ....arithmetic.clock import check_time
from ....arithmetic.errors import LimitExceeded
from ....forms.bases import from_powers
from ....functions.language.algebra import bounded
from .equation import Equation

K, T = sympy.Symbol("k", integer=True), sympy.Dummy("t", real=True)
Band = dict[int, Any]  # for each shift d, the polynomial in k that multiplies the coefficient of index k + d
_STEPS = 12_000_000


class Recurrence:
    """`left` acts on the solution and `right` on the right side. `in_t` are the coefficients of the equation in t."""

    def __init__(self, equation: Equation) -> None:
        self.order = equation.order
        found = bounded(lambda: _bands(equation), None, _STEPS)
        if found is None:
            raise LimitExceeded("the equation is too large for its recurrence to be derived")
        self.in_t, self.left, self.right = found
        self.reach = max(self.left)
        self._is_homogeneous = equation.right == 0

    @cached_property
    def relation(self) -> Any:
        a, f = sympy.IndexedBase("a"), sympy.IndexedBase("f")
        right = {} if self._is_homogeneous else self.right
        polys = [*self.left.values(), *right.values()]
        # Factors of the common multiplier, which are not 0 from k = order on.
        spare = sympy.Mul(*(K + v for v in range(1 - self.order, self.order) if all(p.eval(-v) == 0 for p in polys)))
        spare *= sympy.gcd_list([c.as_content_primitive()[0] for p in polys for c in p.coeffs()])

        def side(band: Band, name: Any) -> Any:
            return sympy.Add(*(sympy.factor(p.as_expr() / spare) * name[K + d] for d, p in band.items()))

        return sympy.Eq(side(self.left, a), side(right, f), evaluate=False)


def _integration(times: int, order: int) -> Band:
    """Repeated integration, multiplied by 2^order (k - order + 1) ... (k + order - 1) to clear its denominators."""
    band = {}
    for step in range(times + 1):
        divisors = {step + u - times for u in range(times + 1) if u != step}
        weight = sympy.Poly((-1) ** step * comb(times, step) * 2 ** (order - times), K)
        for v in set(range(1 - order, order)) - divisors:
            weight *= sympy.Poly(K + v, K)
        band[2 * step - times] = weight
    return band


def _bands(equation: Equation) -> tuple[list[Any], Band, Band]:
    order, x = equation.order, equation.middle + equation.radius * T
    in_t = [sympy.Poly(p.subs(equation.x, x) / equation.radius**j, T) for j, p in enumerate(equation.coefficients)]
    left: Band = {}
    for i in range(order + 1):
        # The sum of p_j y^(j) is that of (q_i y)^(i), by Leibniz's rule.
        q = sum((-1) ** (j - i) * comb(j, i) * in_t[j].as_expr().diff(T, j - i) for j in range(i, order + 1))
        terms = [sympy.expand(c) for c in from_powers(sympy.Poly(q, T).all_coeffs()[::-1], "chebyshev")]
        for shift, weight in _integration(order - i, order).items():
            check_time()
            for e in range(1 - len(terms), len(terms)):
                left[shift + e] = weight * (terms[abs(e)] / (2 if e else 1)) + left.get(shift + e, 0)
    left = {d: sympy.Poly(sympy.expand(p.as_expr()), K) for d, p in sorted(left.items())}
    # Whole numbers multiply long balls faster than fractions do.
    scale = sympy.lcm_list([c.as_content_primitive()[0].q for p in left.values() for c in p.coeffs()])
    right = {d: p * scale for d, p in _integration(order, order).items()}
    return in_t, {d: p * scale for d, p in left.items() if not p.is_zero}, right
