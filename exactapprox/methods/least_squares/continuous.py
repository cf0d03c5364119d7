"""The best approximation in the 2-norm on an interval."""

from functools import cached_property
from typing import Any, NamedTuple

from flint import arb, fmpq

from ...arithmetic.engine import engine
from ...arithmetic.exact import Number
from ...arithmetic.limits import whole_number
from ...arithmetic.linear import ManySolutions, NoSolution, dot, solve
from ...forms.combination import Combination, read_basis
from ...forms.computed import Stated, computed_coefficients
from ...forms.data_figure import data_figure
from ...forms.figure import Figure
from ...forms.polynomial import Polynomial
from ...functions.analysis.polynomials import polynomial_coefficients
from ...functions.analysis.segments import real_constant, segments
from ...functions.givens import Given, constant, tree_of
from ...functions.inputs import Function, read_function
from ...functions.modes import Computed, Field
from ..interpolation.interpolant import require_accuracy
from .gram import gram_entries, gram_integrands, refusing_dependence
from .inner_product import MAX_ORTHOGONAL_DEGREE, InnerProduct
from .integrals import Integrand
from .norms import roots
from .projection import in_x, project


class _State(NamedTuple):
    coefficients: list[Any]
    captured: Any  # the squared norm of the approximation; None if it is the function itself


def least_squares(
    f: Any,
    interval: Any,
    degree: int,
    *,
    weight: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "LeastSquares":
    """The polynomial p with the least integral of weight * (f - p)^2. `error` is the square root of that integral.

    >>> import exactapprox as ea
    >>> ea.least_squares("exp(x)", (0, 1), 1, exact=True).coefficients()
    [-10 + 4*E, 18 - 6*E]
    >>> print(ea.least_squares("exp(x)", (0, 1), 1, digits=10).error)
    0.06277119502
    """
    with engine("least_squares", timeout):
        degree = whole_number(degree, "degree", 0, MAX_ORTHOGONAL_DEGREE)
        return LeastSquares(read_function(f), InnerProduct(interval, weight), degree, digits, exact)


def least_squares_in_basis(
    f: Any,
    interval: Any,
    basis: Any,
    *,
    weight: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "BasisLeastSquares":
    """The combination of the functions in `basis` that is nearest to f in the weighted 2-norm.

    >>> import exactapprox as ea
    >>> ea.least_squares_in_basis("x", (0, "pi"), ["sin(x)", "sin(2x)"], exact=True).coefficients()
    [2, -1]
    """
    with engine("least_squares_in_basis", timeout):
        return BasisLeastSquares(read_function(f), InnerProduct(interval, weight), read_basis(basis), digits, exact)


def own_powers(function: Function, ends: tuple[Given, Given], degree: int) -> list[Given] | None:
    """The coefficients of a function that, between the ends, is written as a polynomial of at most this degree."""
    parts = () if function.is_black_box else segments(function.tree, *map(tree_of, ends))
    formulas = {part.tree for part in parts if part.lo is not part.hi}
    trees = polynomial_coefficients(formulas.pop()) if len(formulas) == 1 else None
    if trees is None or len(trees) > degree + 1:
        return None
    return [constant(c, c) for c in map(real_constant, trees)] + [fmpq(0)] * (degree + 1 - len(trees))


class _Projected(Stated):
    _function: Function
    _square: Integrand

    @property
    def error(self) -> Any:
        """The weighted 2-norm of the error. In an exact result it may lack a closed form, and raise NoClosedForm."""
        return self._error.public()

    @cached_property
    def _error(self) -> Number:
        def square(state: _State, field: Field) -> list[Any]:
            return [fmpq(0) if state.captured is None else self._square.total(field) - state.captured]

        with engine("error"):
            return roots(self._computed, square)[0]

    def _state(self, function: Function, product: InnerProduct, **more: Any) -> None:
        self._function, self._statement = function, {"function": function} | product.statement() | more
        self._square = product.of(function, function, what="the square of the function")


class LeastSquares(Polynomial, _Projected):
    """What `least_squares` returns."""

    def __init__(self, function: Function, product: InnerProduct, degree: int, digits: int | None, exact: bool) -> None:
        mode, integrand, own = (
            product.mode(digits, exact, function),
            product.of(function),
            own_powers(function, product.ends, degree),
        )
        self._state(function, product, degree=degree)

        def algorithm(field: Field) -> _State:
            family = product.family(field, 0 if own else degree)
            if own:
                return _State(field.all(own), None)
            found = project(family, integrand.moments(field, degree + 1))
            powers = in_x(found.powers, *product.frame(field))
            require_accuracy(field, powers, product.ends)
            return _State(powers, found.captured)

        self._computed = Computed(
            mode,
            algorithm,
            lost=product.lost_bits(degree),
            is_rational=integrand.is_rational and product.of_weight.is_rational,
            effort=product.effort(degree, function),
        )
        super().__init__(
            computed_coefficients(self._computed, lambda s, _: s.coefficients, degree, product.ends, function.variable)
        )

    def _figure(self) -> Figure:
        return data_figure(f"least squares {self._summary()}", self._coefficients.graph(), function=self._function)


class BasisLeastSquares(Combination, _Projected):
    """What `least_squares_in_basis` returns."""

    def __init__(
        self, function: Function, product: InnerProduct, basis: list[Function], digits: int | None, exact: bool
    ) -> None:
        mode, gram = product.mode(digits, exact, function, *basis), gram_integrands(product, basis)
        integrands = [product.of(function, member) for member in basis]
        self._state(function, product, terms=basis)

        def algorithm(field: Field) -> _State:
            with refusing_dependence(basis, product):
                products = [part.total(field) for part in integrands]
                return solve_normal(field, gram_entries(field, gram), products, "the interval")

        is_rational = all(part.is_rational for row in (*gram, integrands) for part in row)
        lost, effort = product.lost_bits(len(basis)), product.effort(len(basis), function)
        super().__init__(
            basis, Computed(mode, algorithm, lost=lost, is_rational=is_rational, effort=effort), product.ends
        )

    def _figure(self) -> Figure:
        return data_figure(f"least squares {self._summary()}", self._graph(), function=self._function)


def solve_normal(field: Field, gram: list[list[Any]], products: list[Any], where: str) -> _State:
    try:
        coefficients = solve(gram, products)
    except (NoSolution, ManySolutions):
        raise ManySolutions(f"the basis is linearly dependent on {where}, so the answer is not unique") from None
    captured = dot(coefficients, products)
    if field.bits is not None and not all(arb(product).contains(0) for product in products):
        field.require([captured], arb(captured).abs_lower())
    return _State(coefficients, captured)
