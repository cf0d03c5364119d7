"""The polynomials that Remez may choose from, and the linear algebra on a reference of points."""

from collections.abc import Sequence

from flint import arb, arb_mat, arb_poly

from ...arithmetic.balls import ONE, ZERO, integer_power, largest, magnitude, power_of_two
from ...arithmetic.precision import NeedsPrecision


class Space:
    """The span of (x - centre)^k for the given k, of which the first is 0. Polynomials are in x - centre."""

    def __init__(self, exponents: Sequence[int], centre: arb = ZERO) -> None:
        self.exponents, self.centre = list(exponents), centre
        stride = exponents[1] if len(exponents) > 1 else 1
        # Equal steps make a polynomial in x^stride, for which interpolation does all in O(n^2).
        self.stride = stride if all(k == stride * i for i, k in enumerate(exponents)) else None

    @property
    def dimension(self) -> int:
        return len(self.exponents)

    def level(self, points: list[arb], values: list[arb], steps: list[arb]) -> tuple[arb_poly, arb]:
        """q and h with q(x) + h step = value, at dimension + 1 points."""
        if self.stride is None:
            *coefficients, h = _solve([[*self._row(x), s] for x, s in zip(points, steps, strict=True)], values)
            return self._spread(coefficients), h
        nodes = self._nodes(points)
        through_values, through_steps = (arb_poly.interpolate(nodes, ys, "newton") for ys in (values, steps))
        h = through_values[self.dimension] / through_steps[self.dimension]
        poly = (through_values - through_steps * h).truncate(self.dimension)
        return poly if self.stride == 1 else self._spread(poly.coeffs()), h

    def interpolate(self, points: list[arb], values: list[arb]) -> arb_poly:
        if self.stride is None:
            return self._spread(_solve([self._row(x) for x in points], values))
        return self._spread(arb_poly.interpolate(self._nodes(points), values, "newton").coeffs())

    def multipliers(self, points: list[arb]) -> list[arb]:
        """For dimension + 1 points, the m with sum(m q(x)) = 0 for every q of the space."""
        if self.stride is None:
            return [*self.combination(points[:-1], points[-1]), -ONE]
        nodes = self._nodes(points)
        return [1 / value for value in arb_poly.from_roots(nodes).derivative().evaluate(nodes, "iter")]

    def combination(self, points: list[arb], x: arb) -> list[arb]:
        """For `dimension` points, the c with q(x) = sum(c q(point)) for every q of the space."""
        unit = _unit([point - self.centre for point in points])
        columns = [self._row(point, unit) for point in points]
        return _solve([list(row) for row in zip(*columns, strict=True)], self._row(x, unit))

    def _nodes(self, points: list[arb]) -> list[arb]:
        if self.stride == 1:
            return [x - self.centre for x in points]
        return [integer_power(x, self.exponents[1]) for x in points]

    def _row(self, x: arb, unit: arb = ONE) -> list[arb]:
        return [integer_power((x - self.centre) / unit, k) for k in self.exponents]

    def _spread(self, coefficients: list[arb]) -> arb_poly:
        dense = [ZERO] * (self.exponents[-1] + 1)
        for k, c in zip(self.exponents, coefficients, strict=False):
            dense[k] = c
        return arb_poly(dense)


def _solve(rows: list[list[arb]], right: list[arb]) -> list[arb]:
    """Arb gives all the unknowns one absolute error, so rows and columns are first brought to one size."""
    column_units = [_unit(column) for column in zip(*rows, strict=True)]
    rows = [[entry / unit for entry, unit in zip(row, column_units, strict=True)] for row in rows]
    row_units = [_unit(row) for row in rows]
    matrix = arb_mat([[entry / unit for entry in row] for row, unit in zip(rows, row_units, strict=True)])
    column = arb_mat([[value / unit] for value, unit in zip(right, row_units, strict=True)])
    solution = matrix.solve(column, nonstop=True, algorithm="precond").entries()
    if not all(value.is_finite() for value in solution):
        raise NeedsPrecision("the chosen powers do not determine one polynomial on this interval")
    return [value / unit for value, unit in zip(solution, column_units, strict=True)]


def _unit(entries: Sequence[arb]) -> arb:
    top = largest(entries)
    return power_of_two(magnitude(top)) if top.is_finite() and top > 0 else ONE
