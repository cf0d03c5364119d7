"""One algorithm, run over exact numbers or over balls, with its results as Numbers.

An algorithm takes a Field, turns its inputs into the field's numbers, and uses + - * / on them. Rationals mix with
every other kind, but a Python int divided by an int is a float: write fmpq(1, 2).

>>> from exactapprox.functions.givens import read_givens
>>> xs = read_givens(["1/3", "sqrt(2)"], "xs")
>>> for digits, exact in ((5, False), (None, True)):
...     total = Computed(choose_mode(digits, exact, xs), lambda field: sum(field.all(xs)))
...     print(total.number(lambda value, field: value * value))
3.0539
2*sqrt(2)/3 + 19/9
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from flint import arb, ctx, fmpq

from ..arithmetic.balls import largest, magnitude
from ..arithmetic.clock import check_time
from ..arithmetic.errors import InvalidInput, NoClosedForm, NotConverged
from ..arithmetic.exact import Exact, Number
from ..arithmetic.linear import Inconclusive
from ..arithmetic.precision import LOCK, NeedsPrecision, bits_for, with_enough_precision, working_precision
from ..arithmetic.rounding import GUARD_BITS, ZERO_EFFORT, resolve_digits, round_nearest, settle
from .exact_values import tidy
from .givens import Given, are_rational, ball_of_given, black_box_reason, exact_of, has_symbols, read_given

T = TypeVar("T")
U = TypeVar("U")

_SPARE_BITS = 48
_MOST_INCONCLUSIVE_BITS = 8_192
_MOST_CANCELLED_BITS = 32_768


class Mode(NamedTuple):
    digits: int | None  # None for an exact result
    reason: str | None = None  # why there is no proof


def choose_mode(digits: Any, exact: Any, *groups: Sequence[Given], finite: bool = True) -> Mode:
    """With neither option, a finite method is exact on rationals and on symbols; all else gets mpmath's digits."""
    if exact and digits is not None:
        raise InvalidInput("give digits or exact, not both")
    is_symbolic = any(has_symbols(given) for group in groups for given in group)
    if is_symbolic and digits is not None:
        raise InvalidInput("a result with symbols in it has no digits; leave out digits")
    if exact or is_symbolic or (digits is None and finite and are_rational(*groups)):
        return Mode(None)
    return Mode(resolve_digits(digits), black_box_reason(*groups))


class Field:
    """The kind of number of one run: exact if `bits` is None, or else balls that should end with `bits` right."""

    def __init__(self, bits: int | None = None, keeps_rationals: bool = False) -> None:
        self.bits, self._keeps_rationals = bits, keeps_rationals or bits is None
        self.precision = None if bits is None else ctx.prec
        self.atoms: Any = None  # made when an exact run first meets a number that is not rational

    def of(self, given: Given) -> Any:
        return self.kept(given) if self._keeps_rationals else ball_of_given(given)

    def all(self, givens: Iterable[Given]) -> list[Any]:
        return [self.of(given) for given in givens]

    def kept(self, given: Given) -> Any:
        """As `of`, but a rational stays one in any run: for steps that do not make it grow."""
        if isinstance(given, fmpq):
            return given
        return self.from_exact(exact_of(given)) if self.bits is None else ball_of_given(given)

    def from_exact(self, value: Any) -> Any:
        """An fmpq or a SymPy expression, in an exact run."""
        if isinstance(value, fmpq):
            return value
        from .symbolic import Atoms

        self.atoms = self.atoms or Atoms()
        return self.atoms.element(value)

    def require(self, numbers: Iterable[Any], size: Any) -> None:
        """Ask for more precision unless the radii are within 2^-bits of `size`.

        Without such a check, a result that cancellation has wiped out would pass as one that cannot be told from 0.
        """
        if self.bits is not None:
            radius = largest(
                number.rad() if number.is_finite() else number for number in numbers if type(number) is arb
            )
            shortfall = magnitude(radius) - magnitude(arb(size)) + self.bits
            if not radius.is_zero() and (shortfall > 0 or not radius.is_finite()):
                raise NeedsPrecision("cancellation hides the result", shortfall)


def exact_result(number: Any) -> Any:
    """A number of an exact run as an fmpq or a SymPy expression."""
    if hasattr(number, "to_sympy"):
        check_time()
        return tidy(number.to_sympy())
    return fmpq(number) if isinstance(number, int) else number


def _is_wide_zero(ball: arb) -> bool:
    return ball.contains(0) and -ZERO_EFFORT // 2 < magnitude(ball) < _MOST_CANCELLED_BITS


class Computed(Generic[T]):
    """The state that an algorithm leaves, from which any numbers can be picked, each right to the mode's digits.

    `lost` is a guess of the bits that the algorithm loses. With `is_rational`, the algorithm is run just once, on
    rationals, and only its results are rounded: zeros then stay exact. `effort` adds to the precision at which a
    ball around 0 is given as 0.
    """

    def __init__(
        self, mode: Mode, algorithm: Callable[[Field], T], *, lost: int = 0, is_rational: bool = False, effort: int = 0
    ) -> None:
        self.mode, self._algorithm, self._lost, self.effort = mode, algorithm, lost, ZERO_EFFORT + effort
        self._runs: dict[int, tuple[T, int]] = {}
        self._exact: list[T] = []
        self._exact_field = Field()
        with LOCK:
            if mode.digits is None or is_rational:
                self._exact = [algorithm(self._exact_field)]
            else:
                self._run(self._rung(0))

    def numbers(self, pick: Callable[[T, Field], Sequence[Any]], digits: int | None = None) -> list[Number]:
        """The numbers that `pick` computes from the state. `digits` overrides the mode."""
        with LOCK:
            if (digits := digits or self.mode.digits) is None:
                return [Exact(value) for value in self.exactly(pick)]
            return self.settled(lambda bits: self.balls(pick, bits)[0], digits)

    def settled(self, enclose: Callable[[int], list[arb]], digits: int) -> list[Number]:
        """Each number by itself: in a decaying sequence, each rise in precision would uncover one that needs more."""
        known: dict[int, list[arb]] = {}

        def at(bits: int) -> list[arb]:
            if (rung := self._rung(bits)) not in known:
                known[rung] = enclose(rung)
            return known[rung]

        def rounded(index: int, first: arb) -> Number:
            return round_nearest(first, digits) or settle(lambda bits: [at(bits)[index]], digits, self.effort)[0]

        with working_precision(64):
            return [rounded(index, ball) for index, ball in enumerate(at(bits_for(digits) + GUARD_BITS))]

    def number(self, pick: Callable[[T, Field], Any]) -> Number:
        return self.numbers(lambda state, field: [pick(state, field)])[0]

    def exactly(self, pick: Callable[[T, Field], Sequence[Any]]) -> list[Any]:
        return [exact_result(number) for number in pick(self._exact[0], self._exact_field)]

    def read(self, pick: Callable[[T], U]) -> U:
        """A part of the state that is no number, such as a list of indices."""
        return pick(self._exact[0] if self._exact else self._run(self._rung(0))[0])

    def balls(self, pick: Callable[[T, Field], Sequence[Any]], bits: int) -> tuple[list[arb], int]:
        """Enclosures that narrow as `bits` grows, and the precision at which they were made."""
        balls, precision = self._balls(pick, bits, rung := self._rung(bits))
        # So many bits are asked for just before a ball around 0 is given as 0. It must then be small, and not merely
        # be what is left after a cancellation that nothing foresaw.
        while bits >= ZERO_EFFORT and rung < bits + _MOST_CANCELLED_BITS and any(map(_is_wide_zero, balls)):
            balls, precision = self._balls(pick, bits, rung := 2 * rung)
        return balls, precision

    def _balls(self, pick: Callable[[T, Field], Sequence[Any]], bits: int, rung: int) -> tuple[list[arb], int]:
        while True:
            state, precision = self._run(rung)
            try:
                with working_precision(precision):
                    if self._exact and self._exact_field.atoms:
                        return [
                            ball_of_given(read_given(value, "the result")) for value in self.exactly(pick)
                        ], precision
                    return [arb(number) for number in pick(state, Field(bits, bool(self._exact)))], precision
            except NeedsPrecision as need:
                if rung > 8 * bits + 4 * _MOST_INCONCLUSIVE_BITS + 16 * self._lost:
                    raise NotConverged(f"{need}, even at a working precision of {precision:,} bits") from None
                rung *= 2

    def _rung(self, bits: int) -> int:
        """Runs are made at a few fixed precisions, so that a result does not depend on what was asked before."""
        rung = bits_for(self.mode.digits or 15) + GUARD_BITS + 16
        while rung < bits:
            rung *= 2
        return rung

    def _run(self, rung: int) -> tuple[T, int]:
        start = rung + self._lost + _SPARE_BITS
        if not self._exact and rung not in self._runs:
            lowest = self._rung(0)
            first = rung + self._runs[lowest][1] - lowest if self._runs else start
            run = with_enough_precision(lambda: self._attempt(rung, first), first)
            if run is not None:
                self._runs[rung] = run
        return self._runs[rung] if rung in self._runs else (self._exact[0], start)

    def _attempt(self, rung: int, first: int) -> tuple[T, int] | None:
        """One run on balls. Where they stay inconclusive, exact arithmetic decides, and None is returned."""
        try:
            return self._algorithm(Field(rung)), ctx.prec
        except Inconclusive as doubt:
            if 4 * first <= ctx.prec < 8 * first:
                try:
                    self._exact = [self._algorithm(self._exact_field)]
                    return None
                except (NoClosedForm, NotConverged):
                    pass
            if ctx.prec > 8 * first + _MOST_INCONCLUSIVE_BITS:
                raise NotConverged(f"{doubt}, even at a working precision of {ctx.prec:,} bits") from None
            raise
