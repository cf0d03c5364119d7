"""Gram matrices, and their condition numbers."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from flint import arb, arb_mat, fmpq

from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput, NoClosedForm
from ...arithmetic.exact import Number
from ...arithmetic.limits import whole_number
from ...arithmetic.linear import Inconclusive, ManySolutions, solve
from ...arithmetic.precision import working_precision
from ...forms.combination import MAX_BASIS, read_basis
from ...forms.computed import Stated, public
from ...forms.typeset import latex_number
from ...functions.analysis.segments import segments
from ...functions.givens import tree_of
from ...functions.inputs import Function
from ...functions.modes import Computed, Field
from ...functions.program import ball_of, compiled
from ...functions.tree import Expr
from ..interpolation.conditioning import condition_number
from ..interpolation.measures import DIGITS_BESIDE_EXACT, measured
from ..interpolation.points import offset_bits
from .inner_product import InnerProduct
from .integrals import Integrand

_MOST_TYPESET = 8
_DEPENDENCE_BITS = 4_096


def gram_matrix(
    basis: Any,
    interval: Any,
    *,
    weight: Any = None,
    digits: int | None = None,
    exact: bool = False,
    timeout: float | None = None,
) -> "GramMatrix":
    """The integrals of weight * b_j * b_k. `basis` is a list of functions, or a degree n for the powers 0 to n.

    >>> import exactapprox as ea
    >>> ea.gram_matrix(1, (0, 1), exact=True).entries
    [[1, 1/2], [1/2, 1/3]]
    >>> print(ea.gram_matrix(10, (0, 1), digits=8).condition_number)
    523067740000000.0
    """
    with engine("gram_matrix", timeout):
        members = (
            whole_number(basis, "degree", 0, MAX_BASIS)
            if hasattr(basis, "__index__") and not hasattr(basis, "__len__")
            else read_basis(basis)
        )
        return GramMatrix(members, InnerProduct(interval, weight), digits, exact)


def gram_integrands(product: InnerProduct, basis: list[Function]) -> list[list[Integrand]]:
    """The lower triangle."""
    return [[product.of(a, b, what="a product of the basis") for b in basis[: j + 1]] for j, a in enumerate(basis)]


def gram_entries(field: Field, integrands: list[list[Integrand]]) -> list[list[Any]]:
    return symmetric([[part.total(field) for part in row] for row in integrands])


@contextmanager
def refusing_dependence(basis: list[Function], product: InnerProduct) -> Iterator[None]:
    """Where a Gram matrix cannot be told from a singular one, look at values of the basis before trying harder.

    They cost far less than integrals at a high precision. Only formulas without kinks show themselves at any points.
    """
    try:
        yield
    except Inconclusive:
        lo, hi = map(tree_of, product.ends)
        if basis and not any(f.is_black_box or _has_kinks(f, lo, hi) for f in basis):
            with working_precision(_DEPENDENCE_BITS + 2 * product.effort(len(basis), *basis)):
                start, width = ball_of(lo), ball_of(hi - lo)
                points = [start + width * (arb(k + 1) / (len(basis) + 1)).sqrt().sin() for k in range(len(basis))]
                determinant = arb_mat([[compiled(f.tree).value(x) for f in basis] for x in points]).det()
                if determinant.is_finite() and determinant.contains(0):
                    raise ManySolutions(
                        "the basis is linearly dependent on the interval, or cannot be told from such a one"
                    ) from None
        raise


def _has_kinks(function: Function, lo: Expr, hi: Expr) -> bool:
    return len({part.tree for part in segments(function.tree, lo, hi) if part.lo is not part.hi}) > 1


def symmetric(lower: list[list[Any]]) -> list[list[Any]]:
    return [[lower[max(j, k)][min(j, k)] for k in range(len(lower))] for j in range(len(lower))]


class GramMatrix(Stated):
    """What `gram_matrix` returns."""

    def __init__(self, basis: int | list[Function], product: InnerProduct, digits: int | None, exact: bool) -> None:
        functions = [] if isinstance(basis, int) else basis
        mode, integrands = product.mode(digits, exact, *functions), gram_integrands(product, functions)
        self._size = size = basis + 1 if isinstance(basis, int) else len(basis)
        self._statement = {"terms" if functions else "degree": basis} | product.statement()

        def algorithm(field: Field) -> list[list[Any]]:
            if functions:
                return gram_entries(field, integrands)
            moments = product.of_weight.moments(field, 2 * size - 1, is_centred=False)
            return [moments[j : j + size] for j in range(size)]

        self._functions, self._product = functions, product
        self._algorithm, self._lost = algorithm, 2 * product.lost_bits(size)
        self._computed = Computed(mode, algorithm, lost=offset_bits(product.ends), effort=product.effort(size))

    @property
    def entries(self) -> list[list[Any]]:
        return [public(row) for row in self._rows()]

    @property
    def condition_number(self) -> Any:
        """In the 2-norm, as an mpf: to `digits`, or to 15 for an exact result."""
        return self._condition_number.public()

    @cached_property
    def _condition_number(self) -> Number:
        def measure(field: Field) -> Any:
            matrix = self._algorithm(field)
            with refusing_dependence(self._functions, self._product):
                try:
                    solve(matrix, [fmpq(0)] * self._size)
                except ManySolutions:
                    raise InvalidInput("the basis is linearly dependent, so the condition number is infinite") from None
            if field.bits is None:
                raise NoClosedForm("a condition number is not exact")
            return condition_number(arb_mat(matrix), field.bits)

        with engine("condition_number"):
            return measured(measure, self.digits or DIGITS_BESIDE_EXACT, self._lost)

    def _rows(self) -> list[list[Number]]:
        return [self._computed.numbers(lambda matrix, _, j=j: matrix[j]) for j in range(self._size)]  # type: ignore[misc]

    def _summary(self) -> str:
        return f"{self._size} by {self._size}"

    def _latex_rows(self) -> list[str]:
        if self._size > _MOST_TYPESET:
            return super()._latex_rows()
        rows = r" \\ ".join(" & ".join(map(latex_number, row)) for row in self._rows())
        return [rf"\begin{{pmatrix}} {rows} \end{{pmatrix}}"]
