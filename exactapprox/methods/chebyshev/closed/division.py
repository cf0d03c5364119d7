"""Division by a linear factor: Fraser's step from arctan(x) to arctan(x) / x.

For b = a / (t - c), the relation (2.10) gives b_(k-1) - 2c b_k + b_(k+1) = 2 a_k. Run forwards from b_0, it makes
b_k a finite sum of the a_j; only b_0 takes an infinite sum, which the atom knows.
"""

from typing import Any

import sympy
from sympy import chebyshevt, chebyshevu

from ....arithmetic.errors import NoClosedForm
from .atoms import Atom
from .formula import Formula, finite, total
from .geometry import Geometry
from .rational import Pole
from .simplification import neat, simplified

_HIGHEST_ORDER = 4


def over_pole(atom: Atom, pole: Pole, geometry: Geometry) -> Formula:
    """The atom times the pole's terms, less the principal part where the point is in the interval."""
    c, formula, order = geometry.local(pole.point), atom.formula(geometry), len(pole.weights)
    is_inside = geometry.holds(pole.point)
    if order > (_HIGHEST_ORDER if is_inside else 1) or geometry.parts(pole.point)[1] != 0:
        raise NoClosedForm(f"there is no rule for this quotient of {atom.expression(geometry)!s:.60}")
    if not is_inside:
        root = geometry.root(pole.point)
        mean = formula.at(0) / 2 + atom.power_sum(geometry, root.side * root.ratio)
        first = -2 * geometry.radius * root.inverse_root[0] * mean
        return _quotient(formula, c, first, geometry, 0).scaled(pole.weights[0] / geometry.radius)
    parts, taylor = [], atom.expression(geometry)
    for j, weight in enumerate(pole.weights, 1):
        numerator = total([formula, finite([-taylor.subs(geometry.x, pole.point)])])
        formula = _quotient(numerator, c, atom.quotient_mean(geometry, c, j), geometry, j - 1)
        parts.append(formula.scaled(weight / geometry.radius**j))
        taylor = taylor.diff(geometry.x) * geometry.radius / j
    return total(parts)


def _quotient(a: Formula, c: Any, first: Any, geometry: Geometry, depth: int) -> Formula:
    b0, a0 = (neat(value.xreplace(geometry.values)) for value in (first, a.at(0)))
    start, j = max(a.start, 1), sympy.Symbol(f"j{depth + 1}" if depth else "j", integer=True, nonnegative=True)

    def summed(term: Any, index: Any, lowest: int, highest: Any, weight: Any = 1) -> Any:
        short = simplified(term, index, j, geometry.values)
        number, rest = short.as_coeff_Mul()
        return number * sympy.Sum(rest * weight, (j, lowest, highest)) if short != 0 else short

    def general(k: Any) -> Any:
        early = sum(2 * a.at(i) * chebyshevu(k - 1 - i, c) for i in range(1, start))
        late = summed(a.tail(j), j, start, k - 1, chebyshevu(k - 1 - j, c))
        return b0 * chebyshevt(k, c) + a0 * chebyshevu(k - 1, c) + early + 2 * late

    def tail(k: Any) -> Any:
        if c != 0 or start > 1 or k.is_even is None:
            return general(k)
        if k.is_even:
            return (-1) ** (k / 2) * (b0 - 2 * summed((-1) ** j * a.tail(2 * j + 1), 2 * j + 1, 0, k / 2 - 1))
        return (-1) ** ((k - 1) / 2) * (a0 + 2 * summed((-1) ** j * a.tail(2 * j), 2 * j, 1, (k - 1) / 2))

    def head(k: int) -> Any:
        early = sum(2 * a.at(i) * chebyshevu(k - 1 - i, c) for i in range(1, k))
        return b0 * chebyshevt(k, c) + a0 * chebyshevu(k - 1, c) + early

    return Formula(tail, start, head)
