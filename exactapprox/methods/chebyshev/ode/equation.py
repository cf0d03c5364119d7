"""A linear differential equation with polynomial coefficients, and its linear conditions, checked."""

from typing import Any, NamedTuple

import sympy
from flint import acb

from ....arithmetic.errors import InvalidInput, LimitExceeded
from ....arithmetic.exact import as_sympy
from ....functions.exact_values import exact_value
from ....functions.givens import Given, ball_of_given, compare, ends_of, read_given
from ....functions.inputs import read_interval
from ....functions.language.algebra import bounded
from ..terms import Place
from .reading import Written, read_conditions, read_equation

MAX_ORDER = 20
MAX_COEFFICIENT_DEGREE = 60


class Complex(NamedTuple):
    real: Given
    imag: Given

    @classmethod
    def of(cls, value: Any) -> "Complex":
        parts = sympy.expand(value).as_real_imag() if value.has(sympy.I) else (value, 0)
        return cls(*(read_given(part, "a number in the equation") for part in parts))

    def ball(self) -> acb:
        return acb(ball_of_given(self.real), ball_of_given(self.imag))


class Condition(NamedTuple):
    """The sum of weight * y^(order)(point) over the terms is `value`."""

    terms: list[tuple[Any, int, Any]]
    value: Any


class Equation:
    """The sum of coefficients[j] * y^(j) is `right`. Denominators are multiplied away."""

    def __init__(self, equation: Any, interval: Any, conditions: Any) -> None:
        written, self.name, variable = read_equation(equation)
        self.place = Place(read_interval(interval), variable)
        self.x = sympy.Symbol(variable.name, real=True)
        self.ends = [as_sympy(exact_value(end)) for end in self.place.interval.written]
        self.middle, self.radius = sum(self.ends) / 2, (self.ends[1] - self.ends[0]) / 2
        real = written._replace(expression=written.expression.xreplace({variable: self.x}))
        form = bounded(lambda: _polynomial_form(real, self.x), None)
        if form is None:
            raise LimitExceeded("the equation is too large for symbolic work")
        self.coefficients, self.right = form
        self.order = len(self.coefficients) - 1
        self.conditions = [self._condition(item) for item in read_conditions(conditions, self.name)]

    @property
    def is_complex(self) -> bool:
        numbers = [number for c in self.conditions for number in (c.value, *(term[0] for term in c.terms))]
        return any(part.has(sympy.I) for part in (*self.coefficients, self.right, *numbers))

    def _condition(self, written: Written) -> Condition:
        weights, rest = _linear_parts(written, "a condition")
        if not weights or any(written.unknowns[symbol][1] is None for symbol in weights):
            raise InvalidInput(f"a condition must fix values of {self.name} at points, as {self.name}'(0) = 1 does")
        terms = [(weight, *written.unknowns[symbol]) for symbol, weight in weights.items()]
        if stray := sympy.Tuple(rest, *(part for w, _, p in terms for part in (w, p))).free_symbols:
            raise InvalidInput(f"a condition must be in numbers, but has the symbol {min(map(str, stray))}")
        lo, hi = ends_of(self.place.interval)
        for _, order, point in terms:
            given = read_given(point, "the point of a condition")
            if compare(given, lo) < 0 or compare(given, hi) > 0:
                raise InvalidInput(f"the condition at {point!s:.40} is outside the interval")
            if order > MAX_ORDER:
                raise LimitExceeded(f"a condition has a derivative of an order above the limit of {MAX_ORDER}")
        return Condition(sorted(terms, key=lambda term: (str(term[2]), term[1])), -rest)

    def texts(self) -> dict[str, Any]:
        """The problem as text that reads back the same."""

        def term(factor: Any, order: int, point: str = "") -> str:
            front = f"({factor})*" if factor.is_Add else {1: "", -1: "-"}.get(factor, f"{factor}*")
            return front + self.name + "'" * order + point

        def equal(terms: list[str], value: Any) -> str:
            return f"{' + '.join(terms).replace('+ -', '- ')} = {value}".replace("**", "^")

        left = [term(p, j) for j, p in reversed(list(enumerate(self.coefficients))) if p != 0]
        conditions = [equal([term(w, j, f"({p})") for w, j, p in c.terms], c.value) for c in self.conditions]
        return {"equation": equal(left, self.right), "conditions": conditions}


def _linear_parts(written: Written, what: str) -> tuple[dict[Any, Any], Any]:
    weights = {symbol: written.expression.diff(symbol) for symbol in written.unknowns}
    if any(weight.has(*weights) for weight in weights.values()):
        raise InvalidInput(f"{what} must be linear in the unknown function and its derivatives")
    rest = written.expression.xreplace(dict.fromkeys(weights, sympy.S.Zero))
    return {symbol: weight for symbol, weight in weights.items() if weight != 0}, sympy.sympify(rest)


def _polynomial_form(written: Written, x: Any) -> tuple[list[Any], Any]:
    weights, rest = _linear_parts(written, "the equation")
    by_order = [sympy.S.Zero] * (max((order for order, _ in written.unknowns.values()), default=0) + 1)
    for symbol, weight in weights.items():
        if not weight.is_rational_function(x):
            raise InvalidInput(f"the coefficients must be polynomials or rational functions, unlike {weight!s:.40}")
        by_order[written.unknowns[symbol][0]] += weight
    is_rational = rest.is_rational_function(x)
    fractions = [sympy.cancel(part) for part in (*by_order, *([rest] if is_rational else []))]
    common = sympy.lcm_list([sympy.denom(part).as_independent(x, as_Add=False)[1] for part in fractions])
    coefficients = [sympy.expand(sympy.cancel(part * common)) for part in fractions[: len(by_order)]]
    while coefficients and coefficients[-1] == 0:
        coefficients.pop()
    if len(coefficients) < 2:
        raise InvalidInput("the equation has no derivative in it")
    if len(coefficients) > MAX_ORDER + 1 or any(sympy.degree(p, x) > MAX_COEFFICIENT_DEGREE for p in coefficients):
        raise LimitExceeded(f"the limits are order {MAX_ORDER}, and degree {MAX_COEFFICIENT_DEGREE} in a coefficient")
    return coefficients, sympy.expand(sympy.cancel(-rest * common)) if is_rational else -rest * common


def real_and_imaginary(function: Any) -> tuple[Any, Any]:
    if not function.has(sympy.I):
        return function, sympy.S.Zero
    parts = bounded(lambda: sympy.expand(function).as_real_imag(), None)
    if parts is None or sympy.Tuple(*parts).has(sympy.re, sympy.im):
        raise InvalidInput("write the right side as a real function plus i times a real function")
    return parts[0], parts[1]
