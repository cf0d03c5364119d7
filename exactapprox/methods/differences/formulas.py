"""Finite-difference weights for any derivative and stencil, with the leading term of their error."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import arb, fmpq

from ...arithmetic.clock import check_time
from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.exact import Number, as_sympy
from ...arithmetic.limits import whole_number
from ...arithmetic.linear import dot, sign
from ...arithmetic.precision import LOCK
from ...forms.computed import Stated, public
from ...forms.figure import Figure, Trace
from ...forms.typeset import latex_number, latex_sum
from ...functions.givens import (
    Given,
    are_equal,
    are_rational,
    combined,
    exact_of,
    has_symbols,
    read_given,
    read_givens,
    unused_name,
)
from ...functions.modes import Computed, Field, choose_mode
from ..interpolation.newton import barycentric_weights
from ..interpolation.points import Points

MAX_STENCIL = 2_000


class _State(NamedTuple):
    weights: list[Any]  # for a spacing of 1
    order: int | None
    error_coefficient: Any


def difference_weights(offsets: Sequence[Any], derivative: int) -> list[Any]:
    """The derivatives at 0 of Lagrange's polynomials. Only their terms up to that order are multiplied out."""
    before, after = _partial_products(offsets, derivative + 1), _partial_products(offsets[::-1], derivative + 1)[::-1]
    scale = math.factorial(derivative)
    return [w * dot(before[j], after[j + 1][::-1]) * scale for j, w in enumerate(barycentric_weights(offsets))]


def _partial_products(offsets: Sequence[Any], length: int) -> list[list[Any]]:
    """The first terms of the products of x - offset over the first 0, 1, 2, ... offsets."""
    products = [[fmpq(1)] + [fmpq(0)] * (length - 1)]
    for offset in offsets:
        check_time()
        products.append(
            [lower - offset * same for lower, same in zip([fmpq(0), *products[-1]], products[-1], strict=False)]
        )
    return products


def finite_difference(
    derivative: int,
    stencil: Any,
    *,
    at: Any = 0,
    spacing: Any = 1,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "FiniteDifference":
    """The weights that give a derivative at x + at * spacing from the values at x + stencil[j] * spacing.

    The stencil and the spacing may hold SymPy symbols.

    >>> import exactapprox as ea
    >>> d = ea.finite_difference(2, [-1, 0, 1])
    >>> d.weights, d.order, d.error_coefficient
    ([1, -2, 1], 2, 1/12)
    """
    with engine("finite_difference", timeout):
        offsets = read_givens(stencil, "the stencil")
        derivative = whole_number(derivative, "derivative", 0, MAX_STENCIL)
        if len(offsets) <= derivative:
            raise InvalidInput(
                f"a derivative of order {derivative} needs a stencil of at least {derivative + 1} points"
            )
        step = read_given(spacing, "spacing")
        if are_equal(step, fmpq(0)):
            raise InvalidInput("spacing must not be 0")
        return FiniteDifference(derivative, offsets, read_given(at, "at"), step, digits, exact)


class FiniteDifference(Stated):
    """With h the spacing, the sum of `weights` times the values exceeds the derivative by

    error_coefficient * h^order * f^(derivative + order), and terms of higher order. `order` is None if it is exact.
    """

    def __init__(
        self, derivative: int, stencil: list[Given], at: Given, spacing: Given, digits: int | None, exact: bool
    ) -> None:
        self.derivative, self._stencil, self._spacing = derivative, stencil, spacing
        self._statement = {"derivative": derivative, "stencil": stencil, "at": at, "spacing": spacing}
        self._offsets = [fmpq(0) if are_equal(s, at) else combined(lambda a, b: a - b, s, at) for s in stencil]
        Points(stencil, stencil, most=MAX_STENCIL)  # refuses a repeated point
        self._is_symmetric = Points(self._offsets, stencil).is_symmetric()
        mode = choose_mode(digits, exact, stencil, [at, spacing])
        self._computed = Computed(mode, self._solve, lost=3 * len(stencil), is_rational=are_rational(self._offsets))
        self.order: int | None = self._computed.read(lambda state: state.order)

    @property
    def weights(self) -> list[Any]:
        return public(self._weights())

    @property
    def error_coefficient(self) -> Any:
        return self._error_coefficient().public()

    def __call__(self, values: Any) -> Any:
        """The formula applied to the values at the stencil, which may be symbols if the result is exact."""
        with LOCK:
            givens = [self._point(value, "a value") for value in read_givens(values, "values")]
            if len(givens) != len(self._stencil):
                raise InvalidInput(f"the stencil has {len(self._stencil)} points, but there are {len(givens)} values")
            return self._computed.number(
                lambda state, field: dot(self._scaled(state, field), field.all(givens))
            ).public()

    def to_sympy(self) -> Any:
        """The formula in an undefined function f of x. A stencil of numbers with a spacing of 1 is written for a
        spacing h."""
        import sympy

        is_unit = self._spacing == 1 and not any(map(has_symbols, self._stencil + self._offsets))
        h = sympy.Symbol("h") if is_unit else as_sympy(exact_of(self._spacing))
        x, f = sympy.Symbol(unused_name("x", self._stencil, self._offsets, [self._spacing])), sympy.Function("f")
        weights = self._sympy_numbers(self._computed.numbers(lambda state, _: state.weights))
        terms = (w * f(x + as_sympy(exact_of(s)) * h) for w, s in zip(weights, self._stencil, strict=True))
        return sympy.Add(*terms) / h**self.derivative

    def _solve(self, field: Field) -> _State:
        """With w the nodal polynomial of degree N, the formula errs on x^N by -w^(m)(0). If that is 0, it errs on
        x^(N+1) by -m w^(m-1)(0), which then is not 0: derivatives of w have simple zeros."""
        offsets, m, count = field.all(self._offsets), self.derivative, len(self._offsets)
        weights, nodal = difference_weights(offsets, m), _partial_products(offsets, m + 1)[-1]
        if self._is_symmetric and m % 2:
            weights = [fmpq(0) if offset == 0 else w for offset, w in zip(self._offsets, weights, strict=True)]
        is_higher = (self._is_symmetric and (count - m) % 2 == 1) or _is_zero(nodal[m])
        if is_higher and not m:
            return _State([fmpq(int(offset == 0)) for offset in self._offsets], None, fmpq(0))
        power = count + is_higher
        return _State(weights, power - m, -nodal[m - is_higher] * fmpq(math.factorial(m), math.factorial(power)))

    def _scaled(self, state: _State, field: Field) -> list[Any]:
        scale = field.kept(self._spacing) ** self.derivative
        return [weight / scale for weight in state.weights]

    def _weights(self) -> list[Number]:
        return self._computed.numbers(self._scaled)

    def _error_coefficient(self) -> Number:
        return self._computed.number(lambda state, _: state.error_coefficient)

    def _summary(self) -> str:
        accuracy = "with no error" if self.order is None else f"of order {self.order}"
        return f"for derivative {self.derivative} on {len(self._stencil)} points, {accuracy}"

    def _latex_rows(self) -> list[str]:
        values = [f"f_{{{latex_number(s)}}}" for s in self._given_numbers(self._stencil)]
        formula, m = latex_sum(self._computed.numbers(lambda state, _: state.weights), values), self.derivative
        error = [f"h^{{{self.order}}} f^{{({m + self.order})}}"] if self.order else [""]
        return [
            rf"h^{{-{m}}} \left({formula}\right) - f^{{({m})}} \approx {latex_sum([self._error_coefficient()], error)}"
        ]

    def _figure(self) -> Figure:
        balls = self._computed.balls(lambda state, field: [*map(field.kept, self._stencil), *state.weights], 64)[0]
        dots = Trace(balls[: len(self._stencil)], balls[len(self._stencil) :], "dots")
        return Figure(f"finite difference {self._summary()}", "stencil", "weight for a spacing of 1", [dots])


def _is_zero(number: Any) -> bool:
    return not (sign(number, "the order of the formula cannot be decided") if isinstance(number, arb) else number)
