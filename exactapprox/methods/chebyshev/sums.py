"""Finite sums of Chebyshev polynomials, with their arithmetic."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import arb

from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput
from ...arithmetic.exact import Number
from ...arithmetic.limits import MAX_DEGREE, whole_number
from ...forms.figure import Figure, Trace
from ...forms.polynomial import Polynomial
from ...forms.typeset import latex_sum
from ...functions.givens import are_rational, compare, ends_of, has_symbols, read_given
from ...functions.modes import Field, Mode
from . import algebra
from .terms import Terms

Problem = dict[str, Any]


class ChebyshevSum(Polynomial):
    """A polynomial that is kept as a sum of T_k on its interval.

    Sums on one interval can be added, subtracted and multiplied, by each other or by numbers, and raised to powers.

    >>> import exactapprox as ea
    >>> p = ea.chebyshev_polynomial(2) * ea.chebyshev_polynomial(3) + 1
    >>> p.coefficients("chebyshev"), p.coefficients()
    ([1, 1/2, 0, 0, 0, 1/2], [1, 3, 0, -10, 0, 8])
    """

    _op_priority = 20.0  # so that a SymPy number on the left leaves the operation to us

    def __init__(self, terms: Terms, problem: Problem | None = None) -> None:
        """`problem` is what a table states, less the interval and the precision."""
        super().__init__(terms)
        self._terms, self._problem = terms, problem
        self._numbers("chebyshev")  # so that it is the call that fails if the digits cannot be had

    def derivative(self, order: int = 1) -> ChebyshevSum:
        count = min(whole_number(order, "order", 0, MAX_DEGREE), self.degree + 1)

        def change(terms: list[Any], frame: algebra.Frame) -> list[Any]:
            for _ in range(count):
                terms = algebra.derivative(terms, frame)
            return terms

        return ChebyshevSum(self._terms.derived(change, self.degree - count))

    def integral(self, start: Any = None) -> ChebyshevSum:
        """The antiderivative that is 0 at `start`, by default the left end of the interval."""
        return ChebyshevSum(self._terms.integral(start))

    def times_x(self) -> ChebyshevSum:
        return ChebyshevSum(self._terms.derived(algebra.times_x, self.degree + 1))

    def divided_by_x(self) -> ChebyshevSum:
        """(p(x) - p(0)) / x: the quotient, whose remainder is p(0)."""
        return ChebyshevSum(
            self._terms.derived(
                algebra.quotient_by_x, self.degree - 1, self.degree * (2 + self._terms.place.resolution())
            )
        )

    def truncated(self, degree: int) -> ChebyshevSum:
        """The terms up to T_degree."""
        kept = min(whole_number(degree, "degree", 0, MAX_DEGREE), self.degree)
        return ChebyshevSum(self._terms.derived(lambda terms, _: terms[: kept + 1], kept))

    def __add__(self, other: Any) -> ChebyshevSum:
        return self._combined(other, algebra.added, max)

    def __mul__(self, other: Any) -> ChebyshevSum:
        return self._combined(other, algebra.product, lambda m, n: m + n)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> ChebyshevSum:
        return self * -1

    def __sub__(self, other: Any) -> ChebyshevSum:
        return self._combined(other, lambda left, right: algebra.added(left, [-c for c in right]), max)

    def __rsub__(self, other: Any) -> ChebyshevSum:
        return (-self).__add__(other)

    def __truediv__(self, other: Any) -> ChebyshevSum:
        if isinstance(other, Polynomial):
            raise InvalidInput("a Chebyshev sum can be divided by a number, or by x with divided_by_x()")
        divisor = read_given(other, "the divisor")
        if not has_symbols(divisor) and compare(divisor, algebra.NOUGHT) == 0:
            raise InvalidInput("the divisor is 0")
        return self._combined(divisor, lambda terms, by: [c / by[0] for c in terms], max)

    def __pow__(self, exponent: int) -> ChebyshevSum:
        result = self.truncated(0) * 0 + 1
        for bit in bin(whole_number(exponent, "the exponent", 0, MAX_DEGREE))[2:]:
            result = result * result * self if bit == "1" else result * result
        return result

    def _combined(
        self, other: Any, operation: Callable[[list[Any], list[Any]], list[Any]], degree: Callable[[int, int], int]
    ) -> ChebyshevSum:
        with engine("Chebyshev arithmetic"):
            left, right = self._terms, self._operand(other)
            digits = min((terms.mode.digits for terms in (left, right) if terms.mode.digits), default=None)
            effort = min((terms.effort for terms in (left, right) if terms.mode.digits), default=left.effort)

            def compute(field: Field) -> list[Any]:
                return operation(left.within(field), right.within(field))

            top = whole_number(degree(left.degree, right.degree), "the degree of the result", 0, MAX_DEGREE)
            mode = Mode(digits, left.mode.reason or right.mode.reason)
            return ChebyshevSum(Terms(compute, top, left.place, mode, effort, left.is_rational and right.is_rational))

    def _operand(self, other: Any) -> Terms:
        place = self._terms.place
        if not isinstance(other, ChebyshevSum):
            number = read_given(other, "what is combined with a Chebyshev sum")
            return Terms.given([number], place, Mode(None if are_rational([number]) else self.digits))
        if any(map(compare, ends_of(place.interval), ends_of(other._terms.place.interval))):
            raise InvalidInput("the two Chebyshev sums are on different intervals")
        return other._terms

    def _latex_rows(self) -> list[str]:
        return [f"p = {latex_chebyshev(self._numbers('chebyshev'))}"]


def latex_chebyshev(numbers: list[Number]) -> str:
    return latex_sum(numbers, ["", *(f"T_{{{k}}}" for k in range(1, len(numbers)))])


def decay_figure(title: str, groups: dict[str, list[arb]]) -> Figure:
    traces = [Trace([arb(k) for k in range(len(ys))], ys, "dotted line", label) for label, ys in groups.items()]
    return Figure(title, "k", "|coefficient of T_k|", traces, log_y=True, counts_x=True)
