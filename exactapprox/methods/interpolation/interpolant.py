"""The polynomial that matches values, and perhaps derivatives, at nodes."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from flint import arb, arb_poly

from ...arithmetic.balls import largest
from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.exact import Number
from ...arithmetic.rounding import Rounded
from ...forms.bases import BASES
from ...forms.computed import Stated, computed_coefficients, public
from ...forms.data_figure import data_figure
from ...forms.figure import Figure
from ...forms.polynomial import Polynomial
from ...functions.givens import Given, are_rational, height_bits
from ...functions.inputs import Function
from ...functions.modes import Computed, Field, Mode
from .measures import Measures
from .newton import Newton
from .points import Points, offset_bits, shortness_bits, with_parity

Jets = Callable[[Field], Sequence[Sequence[Any]]]  # the Taylor coefficients to be matched at each node
_CHEAP_EXACT = 60_000  # the square of the degree times the bits of the data, up to which digits come from rationals


class Conditions(NamedTuple):
    points: Points
    counts: list[int]  # of conditions at each node
    jets: Jets
    data: Sequence[Given]  # all that decides whether the problem is rational
    parity: int = 0
    matches_function: bool = True  # all conditions are the function's own
    is_rational: bool = True  # rational data imply rational jets


class State(NamedTuple):
    newton: Newton
    powers: list[Any]


class NewtonPolynomial(Polynomial, Stated):
    """What interpolants and Taylor polynomials share: Newton's form, and the error against a function."""

    _bases: tuple[str, ...] = (*BASES, "newton")

    def __init__(
        self, conditions: Conditions, mode: Mode, statement: dict[str, Any], start: Newton | None = None
    ) -> None:
        """`start` is an exact form of all the nodes but the last."""
        self._conditions, self._statement, self._points = conditions, statement, conditions.points
        points, count = conditions.points, sum(conditions.counts)

        def algorithm(field: Field) -> State:
            nodes, jets = field.all(points.xs), conditions.jets(field)
            newton = start.through(nodes[-1:], jets[-1:]) if start else Newton().through(nodes, jets)
            powers = newton.powers()
            require_accuracy(field, powers, points.ends, [c for jet in jets for c in jet[:1]])
            for jet in (jet for x, jet in zip(points.xs, jets, strict=True) if x == 0):  # known without cancellation
                powers[: len(jet)] = jet
            return State(newton, with_parity(powers, conditions.parity))

        is_cheap = count**2 * height_bits(points.xs) <= _CHEAP_EXACT and max(conditions.counts) < 30
        is_cheap = is_cheap and conditions.is_rational and are_rational(points.xs, conditions.data)
        lost = count * (3 + offset_bits(points.ends)) if len(points) > 1 else 0
        effort = count * (count.bit_length() + shortness_bits(points.ends)) + 2 * height_bits(conditions.data)
        effort += points.spread_bits()
        self._computed: Computed[State] = Computed(mode, algorithm, lost=lost, is_rational=is_cheap, effort=effort)
        super().__init__(
            computed_coefficients(
                self._computed, lambda s, _: s.powers, count - 1, points.ends, points.variable(conditions.data)
            )
        )
        self._measures = Measures(self._computed, points, conditions.counts)

    @property
    def nodes(self) -> list[Any]:
        """The nodes in their order, each as often as there are conditions at it."""
        return public(self._computed.numbers(lambda state, _: state.newton.nodes))

    @property
    def error(self) -> Any:
        """The true maximum of |f - p| on the interval, as an mpf: to `digits`, or to 15 for an exact result."""
        return self._error.public()

    @property
    def remainder_bound(self) -> Any:
        """The classical bound on |f - p|, rounded up: max |f^(N)| / N! times max |w|, for N conditions.

        w is the product of x - node over `nodes`.
        """
        return self._remainder_bound.mpf(1)

    def divided_differences(self) -> list[list[Any]]:
        """The table by columns: entry [k][j] is f[x_j, ..., x_(j+k)]."""
        return [public(column) for column in self._difference_table()]

    def to_sympy(self, form: str = "monomial") -> Any:
        """The polynomial as a sum of powers, or in the form "newton"."""
        if form == "monomial":
            return super().to_sympy()
        if form != "newton":
            raise InvalidInput(f"this result has no form {form!r:.40}")
        import sympy

        x, nodes = self._setting.symbol(), self._sympy_numbers(self._computed.numbers(lambda s, _: s.newton.nodes))
        terms = enumerate(self._sympy_numbers(self._numbers("newton")))
        return sympy.Add(*(product([c, *(x - node for node in nodes[:k])]) for k, c in terms if c != 0), evaluate=False)

    @cached_property
    def _error(self) -> Number:
        with engine("error"):
            return self._measures.error(self._function())

    @cached_property
    def _remainder_bound(self) -> Rounded:
        with engine("remainder_bound"):
            return self._measures.remainder_bound(self._matched_function())

    def _function(self) -> Function:
        if self._points.function is None:
            raise InvalidInput("an error needs a function, but this result was made from a list of values")
        return self._points.function

    def _matched_function(self) -> Function:
        if not self._conditions.matches_function:
            raise InvalidInput("the remainder formula does not hold, as the derivatives are not the function's")
        return self._function()

    def _difference_table(self) -> list[list[Number]]:
        count = self.degree + 1

        def pick(_: State, field: Field) -> list[Any]:
            rows = [form.row for form in Newton().extended(field.all(self._points.xs), self._conditions.jets(field))]
            return [row[k] for k in range(count) for row in rows[k:]]

        with engine("divided_differences"):
            numbers = iter(self._computed.numbers(pick))
            return [[next(numbers) for _ in range(count - k)] for k in range(count)]

    def _numbers(self, basis: str = "monomial", primed: bool = False) -> list[Number]:
        if basis == "newton" and not primed:
            return self._computed.numbers(lambda state, _: state.newton.coefficients)
        return super()._numbers(basis, primed)

    def _figure(self) -> Figure:
        points = self._points
        return data_figure(
            f"{type(self).__name__} {self._summary()}",
            self._coefficients.graph(),
            points.xs,
            points.ys,
            points.function,
        )


def product(factors: Sequence[Any]) -> Any:
    """A SymPy product that is not multiplied out."""
    import sympy

    return sympy.Mul(*[factor for factor in factors if factor != 1], evaluate=False)


def require_accuracy(field: Field, powers: Sequence[Any], ends: Sequence[Given], values: Sequence[Any] = ()) -> None:
    """The polynomial must be accurate on the interval, beside its own size there or that of the data."""
    if field.bits is not None:
        lo, hi = (arb(field.kept(end)) for end in ends)
        poly = arb_poly(list(powers))
        samples = [poly(x.mid()) for x in (lo, hi, lo + (hi - lo) * 0.41)]
        reference = largest([*map(arb, values), *(sample.abs_lower() for sample in samples)])
        if not all(arb(value).contains(0) for value in (*values, *powers)) or not reference.is_finite():
            field.require(samples, reference)
