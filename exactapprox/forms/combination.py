"""A linear combination of functions that the user chose."""

from typing import Any

from flint import arb

from ..arithmetic.errors import InvalidInput
from ..arithmetic.exact import Number
from ..arithmetic.limits import whole_number
from ..arithmetic.linear import dot
from ..arithmetic.precision import LOCK, working_precision
from ..functions.analysis.constants import resolution_bits
from ..functions.givens import Given, ball_of_given, tree_of
from ..functions.inputs import Function, read_function, read_sequence
from ..functions.modes import Computed
from ..functions.program import compiled
from ..functions.samples import value_at
from .computed import Stated, public, symbol_of
from .figure import Figure, Trace, plotting_points
from .typeset import latex_sum

MAX_BASIS = 500


def read_basis(basis: Any) -> list[Function]:
    members = read_sequence(basis, "the basis")
    whole_number(len(members), "the number of functions in the basis", 1, MAX_BASIS)
    return [read_function(member, "a member of the basis") for member in members]


class Combination(Stated):
    """The sum of `coefficients()[k]` times the k-th function of a basis.

    >>> import exactapprox as ea
    >>> c = ea.interpolate_in_basis([1, 2], [3, 3], ["x", "1/x"])
    >>> c.coefficients(), c(4), c.to_sympy()
    ([1, 2], 9/2, x + 2/x)
    """

    def __init__(self, basis: list[Function], computed: Computed[Any], ends: tuple[Given, Given]) -> None:
        """The state of the run has the field `coefficients`."""
        self._basis, self._computed, self._ends = basis, computed, ends
        self._variable = next((member.variable for member in basis if member.variable is not None), None)

    def coefficients(self) -> list[Any]:
        return public(self._numbers())

    def __call__(self, x: Any) -> Any:
        with LOCK:
            values = [value_at(member, self._point(x)) for member in self._basis]
            return self._computed.number(lambda state, field: dot(state.coefficients, field.all(values))).public()

    def to_sympy(self) -> Any:
        return sum(c * term for c, term in zip(self._sympy_numbers(self._numbers()), self._terms(), strict=True))

    def _numbers(self) -> list[Number]:
        return self._computed.numbers(lambda state, _: state.coefficients)

    def _terms(self) -> list[Any]:
        from ..functions.language.sympy_bridge import to_sympy

        if any(member.is_black_box for member in self._basis):
            raise InvalidInput("a callable in the basis has no SymPy form")
        return [to_sympy(member.written, symbol_of(self._variable)) for member in self._basis]

    def _summary(self) -> str:
        return f"of {len(self._basis)} function{'s' * (len(self._basis) > 1)}"

    def _latex_rows(self) -> list[str]:
        import sympy

        if any(member.is_black_box for member in self._basis):
            return super()._latex_rows()
        terms = [
            rf"\left({sympy.latex(t)}\right)" if t.is_Add else "" if t == 1 else sympy.latex(t) for t in self._terms()
        ]
        return [latex_sum(self._numbers(), terms)]

    def _graph(self) -> tuple[list[arb], list[arb]]:
        coefficients, precision = self._computed.balls(lambda state, _: state.coefficients, 96)
        with working_precision(precision + resolution_bits(*map(tree_of, self._ends))):
            xs = plotting_points(ball_of_given(self._ends[0]), ball_of_given(self._ends[1]))
            return xs, [dot(coefficients, [compiled(member.tree).value(x) for member in self._basis]) for x in xs]

    def _figure(self) -> Figure:
        name = str(self._variable or "x")
        return Figure(f"combination {self._summary()}", name, "y", [Trace(*self._graph())])
