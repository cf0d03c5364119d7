"""The orthogonal polynomials of a weight, and their Gauss rule."""

from functools import cached_property
from typing import Any

from flint import arb, arb_poly, fmpq

from ...arithmetic.balls import ZERO, largest, magnitude, power_of_two
from ...arithmetic.clock import check_time
from ...arithmetic.engine import engine
from ...arithmetic.errors import NoClosedForm
from ...arithmetic.exact import Number, as_sympy
from ...arithmetic.limits import whole_number
from ...arithmetic.linear import vanishes
from ...arithmetic.precision import LOCK
from ...forms.bases import horner
from ...forms.computed import Stated, computed_coefficients, public
from ...forms.figure import Figure, Trace
from ...forms.piecewise import derivative_of
from ...forms.polynomial import Polynomial
from ...forms.typeset import latex_powers, latex_sum
from ...functions.givens import ascending_order, read_givens
from ...functions.language.algebra import bounded
from ...functions.modes import Computed, Field, exact_result
from ..interpolation.peaks import zero_between
from .inner_product import MAX_ORTHOGONAL_DEGREE, InnerProduct
from .norms import roots
from .projection import Family, in_x

_MOST_DRAWN = 6


def orthogonal_polynomials(
    degree: int,
    interval: Any = (-1, 1),
    *,
    weight: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "OrthogonalPolynomials":
    """The monic polynomials p_0 to p_degree that are orthogonal for the weight, and the Gauss rule of `degree` nodes.

    >>> import exactapprox as ea
    >>> family = ea.orthogonal_polynomials(3, exact=True)
    >>> family.polynomial(3).to_sympy(), family.gauss_nodes, family.gauss_weights
    (x**3 - 3*x/5, [-sqrt(15)/5, 0, sqrt(15)/5], [5/9, 8/9, 5/9])
    """
    with engine("orthogonal_polynomials", timeout):
        degree = whole_number(degree, "degree", 0, MAX_ORTHOGONAL_DEGREE)
        return OrthogonalPolynomials(InnerProduct(interval, weight), degree, digits, exact)


class OrthogonalPolynomials(Stated):
    """What `orthogonal_polynomials` returns: p_(k+1) = (x - alphas[k]) p_k - betas[k] p_(k-1).

    betas[0] is the integral of the weight.
    """

    def __init__(self, product: InnerProduct, degree: int, digits: int | None, exact: bool) -> None:
        self._product, self.degree, self._statement = product, degree, {"degree": degree} | product.statement()

        def algorithm(field: Field) -> Family:
            family = product.family(field, degree)
            field.require([norm / arb(norm).mid() for norm in family.norms[-1:] if isinstance(norm, arb)], 1)
            return family

        lost = product.lost_bits(degree) + 3 * degree
        self._computed = Computed(
            product.mode(digits, exact), algorithm, lost=lost, is_rational=product.of_weight.is_rational
        )

    @property
    def alphas(self) -> list[Any]:
        return public(self._alphas())

    @property
    def betas(self) -> list[Any]:
        return public(self._betas())

    @property
    def norms(self) -> list[Any]:
        """The weighted 2-norm of each polynomial."""
        return public(self._norms())

    @property
    def gauss_nodes(self) -> list[Any]:
        """The zeros of the last polynomial, ascending. Exact ones exist for the first few degrees only."""
        return public(self._gauss[: self.degree])

    @property
    def gauss_weights(self) -> list[Any]:
        return public(self._gauss[self.degree :])

    def polynomial(self, k: int) -> Polynomial:
        k = whole_number(k, "k", 0, self.degree)

        def powers(family: Family, field: Field) -> list[Any]:
            middle, radius = self._product.frame(field)
            return [*(c * radius**k for c in in_x(family.polys[k], middle, radius)[:-1]), fmpq(1)]

        weight = self._product.weight
        with LOCK:
            return Polynomial(
                computed_coefficients(self._computed, powers, k, self._product.ends, weight and weight.variable)
            )

    def _alphas(self) -> list[Number]:
        return self._computed.numbers(lambda family, field: self._placed(family.alphas, field))

    def _betas(self) -> list[Number]:
        def pick(family: Family, field: Field) -> list[Any]:
            radius = self._product.frame(field)[1]
            return [beta * radius**2 if k else beta for k, beta in enumerate(family.betas[: self.degree])]

        return self._computed.numbers(pick)

    def _norms(self) -> list[Number]:
        return roots(
            self._computed,
            lambda family, field: [
                norm * self._product.frame(field)[1] ** (2 * k) for k, norm in enumerate(family.norms)
            ],
        )

    def _placed(self, points: list[Any], field: Field) -> list[Any]:
        middle, radius = self._product.frame(field)
        return [middle + radius * u for u in points]

    @cached_property
    def _gauss(self) -> list[Number]:
        def pick(family: Family, field: Field) -> list[Any]:
            last, before = family.polys[-1], family.polys[-2]
            if field.bits is None:
                nodes = _exact_zeros(last, field)
                products = [horner(before, u) * horner(derivative_of(last), u) for u in nodes]
            else:
                nodes, factors = _enclosed_zeros(family), (arb_poly(before), arb_poly(last).derivative())
                products = [factors[0](u) * factors[1](u) for u in nodes]
                field.require([product / product.mid() for product in products], 1)
            return [*self._placed(nodes, field), *(family.norms[-2] / product for product in products)]

        with engine("Gauss rule"):
            return self._computed.numbers(pick) if self.degree else []

    def _summary(self) -> str:
        weight = self._product.weight
        return f"to degree {self.degree} for the weight {weight.text() if weight else '1':.40}"

    def _latex_rows(self) -> list[str]:
        shown = range(min(self.degree + 1, _MOST_DRAWN))
        return [f"p_{{{k}}}(x) = {latex_sum(self.polynomial(k)._numbers(), latex_powers('x', k + 1))}" for k in shown]

    def _figure(self) -> Figure:
        traces = []
        for k in range(max(self.degree + 1 - _MOST_DRAWN, 0), self.degree + 1):
            xs, ys = self.polynomial(k)._coefficients.graph()
            traces.append(Trace(xs, [y / largest(ys[::8]) for y in ys], label=f"degree {k}"))
        return Figure(f"orthogonal polynomials {self._summary()}", "x", "scaled to a height of about 1", traces)


def _enclosed_zeros(family: Family) -> list[arb]:
    """The eigenvalues of Jacobi's matrix, in doubles, separate the zeros. n changes of sign then prove them all."""
    import numpy

    poly, count, centre = arb_poly(family.polys[-1]), len(family.alphas), arb(family.alphas[0]).mid()
    slope, unit = poly.derivative(), power_of_two(magnitude(arb(family.betas[1])) // 2)
    below = [float(arb(beta).sqrt() / unit) for beta in family.betas[1:count]]
    jacobi = numpy.diag([float((alpha - centre) / unit) for alpha in family.alphas]) + numpy.diag(below, -1)
    guesses = [(centre + unit * float(value)).mid() for value in numpy.linalg.eigvalsh(jacobi)]
    edges = [arb(-1), *(((a + b) / 2).mid() for a, b in zip(guesses, guesses[1:], strict=False)), arb(1)]
    zeros = []
    for j, guess in enumerate(guesses):
        check_time()
        zero = zero_between(lambda u: (poly(u), slope(u)), edges[j], edges[j + 1], (-1) ** (count - 1 - j), guess)
        zeros.append(ZERO if zero.contains(0) and vanishes(family.polys[-1][0]) else zero)
    return zeros


def _exact_zeros(powers: list[Any], field: Field) -> list[Any]:
    import sympy

    u = sympy.Dummy()
    poly = sum(as_sympy(exact_result(c)) * u**k for k, c in enumerate(powers))
    found: list[Any] = bounded(lambda: list(sympy.roots(poly, u, cubics=False, quartics=False)), [])
    if len(found) < len(powers) - 1 or any(zero.has(sympy.I) for zero in found):
        raise NoClosedForm("no closed form was found for the Gauss nodes; ask for digits instead")
    return [field.from_exact(found[i]) for i in ascending_order(read_givens(found, "the nodes"))]
