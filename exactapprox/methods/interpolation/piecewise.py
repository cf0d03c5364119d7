"""What piecewise interpolants share, and the piecewise cubic Hermite interpolant."""

from collections.abc import Sequence
from functools import cached_property, reduce
from typing import Any

from flint import arb, arb_poly, fmpq

from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.exact import Number
from ...forms.data_figure import data_figure
from ...forms.figure import Figure
from ...forms.piecewise import PiecewisePolynomial, derivative_of
from ...functions.givens import Given, ball_of_given, height_bits, tree_of
from ...functions.modes import Computed, Field, choose_mode
from ...functions.samples import taylor_coefficients
from ...functions.search.pieces import pieces_of
from .measures import measured_error
from .points import Points, offset_bits, without_interval
from .true_error import largest_error


def ascending(points: Points, *columns: Sequence[Given]) -> list[list[Given]]:
    """The xs and the columns, sorted by x."""
    if len(points) < 2:
        raise InvalidInput("a piecewise interpolant needs at least 2 points")
    points.check_ascending()
    return [[column[i] for i in points.order] for column in (points.xs, *columns)]


class PiecewiseInterpolant(PiecewisePolynomial):
    _points: Points

    @property
    def bending_energy(self) -> Any:
        """The integral of the square of the second derivative, piece by piece."""
        return self._bending_energy.public()

    @property
    def error(self) -> Any:
        """The true maximum of |f - s| between the ends, as an mpf: to `digits`, or to 15 for an exact result."""
        return self._error.public()

    @cached_property
    def _bending_energy(self) -> Number:
        def energy(state: Any, field: Field) -> Any:
            total: Any = fmpq(0)
            for index in range(self._count):
                bend, width = derivative_of(self._local(state, field, index), 2), self._width(field, index)
                scaled = [c * width**k if k else c for k, c in enumerate(bend)]
                products = (a * b / (i + j + 1) for i, a in enumerate(scaled) for j, b in enumerate(scaled))
                total = total + width * sum(products)
            return total

        with engine("bending_energy"):
            return self._computed.number(energy)

    @cached_property
    def _error(self) -> Number:
        function, length = self._points.function, self._degree + 1
        if function is None:
            raise InvalidInput("an error needs a function, but this result was made from a list of values")

        def every(state: Any, field: Field) -> list[Any]:
            return [c for index in range(self._count) for c in self._local(state, field, index)]

        def error(balls: list[arb], bits: int) -> arb:
            polys = (arb_poly(balls[k : k + length]) for k in range(0, len(balls), length))
            found = zip(parts, polys, self._breaks, strict=False)
            return reduce(arb.max, (largest_error(part, poly, bits, ball_of_given(x)) for part, poly, x in found))

        with engine("error"):
            trees = [tree_of(x) for x in self._breaks]
            parts = [pieces_of(function.tree, lo, hi) for lo, hi in zip(trees, trees[1:], strict=False)]
            return measured_error(self._computed, every, error, 32 + offset_bits(self._points.ends))

    def _figure(self) -> Figure:
        points = self._points
        return data_figure(
            f"{type(self).__name__} {self._summary()}", self._graph(), points.xs, points.ys, points.function
        )


def cubic_hermite(
    xs: Any,
    ys: Any,
    slopes: Any = None,
    *,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "CubicHermite":
    """The piecewise cubic with these values and slopes. If `ys` is a function, the slopes may be left to it.

    >>> import exactapprox as ea
    >>> ea.cubic_hermite([0, 1, 2], [0, 1, 0], [0, 0, 0]).coefficients()
    [[0, 0, 3, -2], [1, 0, -3, 2]]
    """
    with engine("cubic_hermite", timeout):
        return CubicHermite(Points(without_interval(xs), ys), slopes, digits, exact)


class CubicHermite(PiecewiseInterpolant):
    """What `cubic_hermite` returns."""

    def __init__(self, points: Points, slopes: Any, digits: int | None, exact: bool) -> None:
        self._points, self._statement = points, points.statement()
        if slopes is not None:
            slopes = self._statement["slopes"] = points.column(slopes, "slopes")
        elif points.function:
            slopes = [taylor_coefficients(points.function, x, 2, points.sides(i))[1] for i, x in enumerate(points.xs)]
        else:
            raise InvalidInput("give the slopes, or a function to take them from")
        xs, ys, slopes = ascending(points, points.ys, slopes)

        def local(_: None, field: Field, index: int) -> list[Any]:
            (a, b), (y, next_y), (slope, next_slope) = (map(field.kept, c[index : index + 2]) for c in (xs, ys, slopes))
            width = b - a
            chord = (next_y - y) / width
            return [y, slope, (3 * chord - 2 * slope - next_slope) / width, (slope + next_slope - 2 * chord) / width**2]

        mode, lost = choose_mode(digits, exact, xs, ys, slopes), 3 * len(xs).bit_length() + offset_bits(points.ends)
        super().__init__(
            xs, 3, Computed(mode, lambda _: None, lost=lost, effort=6 * height_bits(xs)), local, points.variable(slopes)
        )
