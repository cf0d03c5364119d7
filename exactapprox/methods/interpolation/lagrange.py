"""Polynomial interpolation of values."""

from functools import cached_property
from typing import Any

from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.exact import Number
from ...arithmetic.limits import MAX_DEGREE
from ...forms.computed import public
from ...functions.givens import are_rational, read_given, text_of
from ...functions.modes import choose_mode
from .interpolant import Conditions, NewtonPolynomial, product
from .newton import Newton, barycentric_weights
from .points import Points


def interpolate(
    xs: Any,
    ys: Any,
    *,
    interval: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "Interpolant":
    """The polynomial of least degree through the points. `ys` is a list, or a function to take the values from.

    Errors, the Lebesgue constant and the Chebyshev and Legendre bases refer to `interval`, by default the nodes' own.

    >>> import exactapprox as ea
    >>> p = ea.interpolate([0, 1, 3], [1, 3, 2])
    >>> p.coefficients(), p.coefficients("newton"), p("1/2")
    ([1, 17/6, -5/6], [1, 2, -5/6], 53/24)
    """
    with engine("interpolate", timeout):
        return Interpolant(Points(xs, ys, most=MAX_DEGREE + 1, interval=interval), digits, exact)


class Interpolant(NewtonPolynomial):
    """What `interpolate` returns. It has the bases "newton" and "lagrange" too, for the nodes in their given order."""

    _bases = (*NewtonPolynomial._bases, "lagrange")

    def __init__(self, points: Points, digits: int | None, exact: bool, start: Newton | None = None) -> None:
        self._options, mode = (digits, exact), choose_mode(digits, exact, points.xs, points.ys)
        conditions = Conditions(
            points,
            [1] * len(points),
            lambda field: [[y] for y in field.all(points.ys)],
            points.ys,
            points.mirror_sign(),
        )
        super().__init__(conditions, mode, points.statement() | points.stated_interval(), start)

    @property
    def barycentric_weights(self) -> list[Any]:
        """For each node, 1 over the product of its differences from the others."""
        return public(self._weights())

    @property
    def lebesgue_constant(self) -> Any:
        """The most by which errors in the values can grow on the interval; an mpf, as `error` is."""
        return self._lebesgue_constant.public()

    def add_node(self, x: Any, y: Any = None, *, timeout: float | None = None) -> "Interpolant":
        """The interpolant through one more point; leave out y if there is a function.

        Newton's coefficients stay as they are, and gain one.
        """
        points = self._points
        if (y is None) == (points.function is None):
            raise InvalidInput("give y for an interpolant of values, and leave it out for one of a function")
        with engine("add_node", timeout):
            xs = [*points.xs, read_given(x, "x")]
            ys = points.function or [*points.ys, read_given(y, "y")]
            interval = points.stated_ends and [text_of(end) for end in points.stated_ends]
            more = Points(xs, ys, most=MAX_DEGREE + 1, interval=interval)
            is_reusable = self.digits is None and are_rational(more.xs, more.ys)
            return Interpolant(more, *self._options, self._computed.read(lambda s: s.newton) if is_reusable else None)

    def condition_number(self, basis: str = "monomial", *, timeout: float | None = None) -> Any:
        """The 2-norm condition number of the matrix of the basis at the nodes: for "monomial", Vandermonde's."""
        with engine("condition_number", timeout):
            return self._measures.condition_number(basis).public()

    def derivative_bounds(self, *, timeout: float | None = None) -> list[Any]:
        """For each node, a bound on |f' - p'| there."""
        with engine("derivative_bounds", timeout):
            return [bound.mpf(1) for bound in self._measures.derivative_bounds(self._function())]

    def variation_bound(self, order: int, *, timeout: float | None = None) -> Any:
        """On Chebyshev nodes, the bound on |f - p| that follows from the total variation of f^(order)."""
        with engine("variation_bound", timeout):
            return self._measures.variation_bound(self._function(), order).mpf(1)

    def ellipse_bound(self, rho: Any, *, timeout: float | None = None) -> Any:
        """On Chebyshev nodes, the bound on |f - p| for an f that is analytic in the Bernstein ellipse of this rho."""
        with engine("ellipse_bound", timeout):
            return self._measures.ellipse_bound(self._function(), rho).mpf(1)

    def to_sympy(self, form: str = "monomial") -> Any:
        """The polynomial as a sum of powers, or in the form "newton", "lagrange" or "barycentric"."""
        if form not in ("lagrange", "barycentric"):
            return super().to_sympy(form)
        import sympy

        groups = (self._given_numbers(self._points.xs), self._numbers("lagrange"), self._weights())
        nodes, values, weights = map(self._sympy_numbers, groups)
        gaps = [self._setting.symbol() - node for node in nodes]
        if form == "lagrange":
            terms = (product([y * weights[j], *gaps[:j], *gaps[j + 1 :]]) for j, y in enumerate(values) if y != 0)
            return sympy.Add(*terms, evaluate=False)
        poles = [weight / gap for weight, gap in zip(weights, gaps, strict=True)]
        return sympy.Add(*(y * pole for y, pole in zip(values, poles, strict=True))) / sympy.Add(*poles)

    @cached_property
    def _lebesgue_constant(self) -> Number:
        with engine("lebesgue_constant"):
            return self._measures.lebesgue_constant()

    def _weights(self) -> list[Number]:
        return self._computed.numbers(lambda state, _: barycentric_weights(state.newton.nodes))

    def _numbers(self, basis: str = "monomial", primed: bool = False) -> list[Number]:
        if basis == "lagrange" and not primed:
            return self._given_numbers(self._points.ys)
        return super()._numbers(basis, primed)
