"""The best approximation in the 1-norm on an interval."""

from functools import cached_property
from typing import Any, NamedTuple

from flint import arb, fmpq

from ...arithmetic.balls import ZERO, padded, to_rational, within
from ...arithmetic.engine import engine
from ...arithmetic.errors import NoClosedForm
from ...arithmetic.exact import Number
from ...arithmetic.limits import whole_number
from ...arithmetic.linear import sign
from ...forms.bases import shifted
from ...forms.computed import Stated, computed_coefficients
from ...forms.data_figure import data_figure
from ...forms.figure import Figure
from ...forms.polynomial import Polynomial
from ...functions.givens import Given, constant, tree_of
from ...functions.inputs import Function, read_function
from ...functions.modes import Computed, Field, Mode
from ...functions.samples import value_at
from ...functions.search.pieces import check_continuous, pieces_of
from ...functions.tree import NOUGHT, X, substitute
from ..interpolation.interpolant import require_accuracy
from ..interpolation.newton import newton_form
from ..interpolation.nodes import frame, node_givens
from ..interpolation.points import centred_parity, shortness_bits
from .balance import Balance, Balanced
from .continuous import own_powers
from .inner_product import InnerProduct
from .integrals import Integrand

MAX_ONE_NORM_DEGREE = 200


class _State(NamedTuple):
    powers: list[Any]
    balanced: Balanced | None = None


def least_absolute(
    f: Any, interval: Any, degree: int, *, digits: int | None = None, exact: bool = False, timeout: float | None = None
) -> "LeastAbsolute":
    """The polynomial p with the least integral of |f - p|, which is `error`. f must be continuous.

    >>> import exactapprox as ea
    >>> r = ea.least_absolute("x^2", (0, 1), 1, exact=True)
    >>> r.coefficients(), r.error
    ([-3/16, 1], 1/16)
    """
    with engine("least_absolute", timeout):
        degree = whole_number(degree, "degree", 0, MAX_ONE_NORM_DEGREE)
        return LeastAbsolute(read_function(f), InnerProduct(interval, None), degree, digits, exact)


class LeastAbsolute(Polynomial, Stated):
    """What `least_absolute` returns."""

    def __init__(self, function: Function, product: InnerProduct, degree: int, digits: int | None, exact: bool) -> None:
        self._function, self._ends, self._size = function, product.ends, degree + 1
        self._statement = {"function": function, "interval": product.ends, "degree": degree}
        mode, self._own = product.mode(digits, exact, function), own_powers(function, product.ends, degree)
        check_continuous(pieces_of(function.tree, *map(tree_of, self._ends)))
        middle, self._radius = map(tree_of, frame(self._ends))
        self._tree, self._parity = substitute(function.tree, {X: X + middle}), centred_parity(function.tree, self._ends)
        pieces = pieces_of(self._tree, NOUGHT if self._parity else -self._radius, self._radius)
        self._pieces = [piece for piece in pieces if not piece.is_point]
        self._powers = range(self._parity < 0, degree + 1, 2 if self._parity else 1)
        lost = (degree + 2) * (8 + degree.bit_length() + 2 * shortness_bits(self._ends))
        self._computed = Computed(
            Mode(mode.digits or 15, mode.reason), self._enclose, lost=lost, effort=product.effort(degree, function)
        )
        if mode.digits is None:
            self._nodes = self._canonical_nodes(mode)
            self._computed = Computed(mode, self._interpolate)
        super().__init__(
            computed_coefficients(self._computed, lambda s, _: s.powers, degree, self._ends, function.variable)
        )

    @property
    def error(self) -> Any:
        return self._error.public()

    @cached_property
    def _error(self) -> Number:
        with engine("error"):
            return self._computed.number(self._enclosed_error if self.digits else self._exact_error)

    def _enclose(self, field: Field) -> _State:
        if self._own:
            return _State(field.all(self._own))
        if field.bits is None:
            raise NoClosedForm("the iteration is not exact")
        balanced = Balance(self._pieces, self._radius, self._powers, self._parity).solve()
        powers = shifted(padded(balanced.poly.coeffs(), self._size), -field.kept(frame(self._ends)[0]), 1)
        require_accuracy(field, powers, self._ends)
        return _State(powers, balanced)

    def _enclosed_error(self, state: _State, field: Field) -> Any:
        """Integrate between midpoints of the zeros: moving an end by d changes each side by 2 d^2 |slope| or less."""
        if state.balanced is None:
            return fmpq(0)
        poly, total = state.balanced.poly, ZERO
        primitive = poly.integral()
        for piece, first, crossings in state.balanced.signs:
            edges = [
                constant(piece.ends[0], piece.ends[0]),
                *(to_rational(c.x.mid()) for c in crossings),
                constant(piece.ends[1], piece.ends[1]),
            ]
            for side, lo, hi in zip([first, *(c.sign for c in crossings)], edges, edges[1:], strict=False):
                area = Integrand(self._tree, (lo, hi)).total(field)
                total += side * (area - primitive(arb(field.kept(hi))) + primitive(arb(field.kept(lo))))
            for crossing in crossings:
                total += within(2 * crossing.slope * crossing.x.rad() * 2 * crossing.x.rad())
        return total * (2 if self._parity else 1)

    def _canonical_nodes(self, mode: Mode) -> list[Given]:
        balanced = self._computed.read(lambda state: state.balanced)
        if mode.reason or not (balanced is None or balanced.is_canonical):
            raise NoClosedForm(
                "a closed form is known only where the error changes sign as few times as it can; ask for digits"
            )
        count = self._powers[-1] + (2 if self._parity else 1) if balanced else 0
        return node_givens("chebyshev2", count + 2, self._ends)

    def _interpolate(self, field: Field) -> _State:
        if self._own:
            return _State(field.all(self._own))
        nodes = self._nodes[1:-1]
        powers = newton_form(field.all(nodes), [field.of(value_at(self._function, x)) for x in nodes]).powers()
        return _State([*powers, fmpq(0)][: self._size])

    def _exact_error(self, _: _State, field: Field) -> Any:
        """The sign of the error is orthogonal to the polynomial, so only the function's integrals count."""
        if self._own:
            return fmpq(0)
        pairs = enumerate(zip(self._nodes, self._nodes[1:], strict=False))
        total = sum(Integrand(self._function.tree, pair).total(field) * (-1) ** k for k, pair in pairs)
        return total * sign(total)

    def _figure(self) -> Figure:
        return data_figure(
            f"least absolute error {self._summary()}", self._coefficients.graph(), function=self._function
        )
