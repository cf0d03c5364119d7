"""What stands behind a ChebyshevSum: coefficients that are kept in the Chebyshev basis, exact or enclosed."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from flint import arb, arb_poly, fmpq

from ...arithmetic.balls import ZERO, midpoints
from ...arithmetic.errors import InvalidInput
from ...arithmetic.exact import Exact, Number, as_sympy
from ...arithmetic.precision import working_precision
from ...arithmetic.rounding import ZERO_EFFORT, settle
from ...forms.bases import from_powers
from ...forms.coefficients import Setting
from ...forms.enclosed import DOUBLE_DIGITS
from ...forms.figure import plotting_points
from ...functions.analysis.constants import resolution_bits
from ...functions.givens import Given, are_rational, ends_of, has_symbols, read_given
from ...functions.inputs import Interval
from ...functions.modes import Computed, Field, Mode
from ...functions.program import ball_of
from . import algebra
from .algebra import Frame

_CANCELLING_BITS = 128  # and 4 for each term: what a change of basis, or a value, may lose
UNIT_FRAME = Frame(fmpq(0), fmpq(1))


class Place(NamedTuple):
    """The interval of a sum, and the name of its variable."""

    interval: Interval
    variable: Any = None

    def resolution(self) -> int:
        return resolution_bits(self.interval.lo, self.interval.hi)

    def frame(self, field: Field) -> Frame:
        lo, hi = map(field.kept, ends_of(self.interval))
        return Frame(fmpq(0) if self.interval.is_symmetric else (lo + hi) / 2, (hi - lo) / 2)

    def ball_frame(self) -> Frame:
        lo, hi = ball_of(self.interval.lo), ball_of(self.interval.hi)
        return Frame(ZERO if self.interval.is_symmetric else (lo + hi) / 2, (hi - lo) / 2)


class Terms:
    """`compute(field)` gives the degree + 1 coefficients. `effort` is the precision at which a ball around 0 is 0."""

    def __init__(
        self,
        compute: Callable[[Field], list[Any]],
        degree: int,
        place: Place,
        mode: Mode,
        effort: int = ZERO_EFFORT,
        is_rational: bool = False,
    ) -> None:
        self.degree, self.place, self.mode, self.effort = degree, place, mode, effort
        self.is_rational = is_rational and are_rational(ends_of(place.interval))
        self.setting = Setting(place.interval, mode.digits, place.variable, mode.reason, effort)
        self._compute = compute

    @cached_property
    def computed(self) -> Computed[list[Any]]:
        extra, lost = self.effort - ZERO_EFFORT + _CANCELLING_BITS + 4 * self.degree, self.place.resolution()
        return Computed(self.mode, self._compute, lost=lost, is_rational=self.is_rational, effort=extra)

    @classmethod
    def given(cls, givens: Sequence[Given], place: Place, mode: Mode) -> "Terms":
        return cls(lambda field: field.all(givens), len(givens) - 1, place, mode, is_rational=are_rational(givens))

    @classmethod
    def picked(
        cls,
        computed: Computed[Any],
        pick: Callable[[Any, Field], list[Any]],
        degree: int,
        place: Place,
        is_rational: bool,
    ) -> "Terms":
        """Coefficients that are a part of another algorithm's state."""

        def compute(field: Field) -> list[Any]:
            if field.bits is None:
                return [field.from_exact(value) for value in computed.exactly(pick)]
            return computed.balls(pick, field.bits)[0]

        return cls(compute, degree, place, computed.mode, is_rational=is_rational)

    @classmethod
    def of_exact(cls, values: list[Any], place: Place) -> "Terms":
        """SymPy numbers, which are shown as they are given and not multiplied out."""
        return _KeptTerms(values, place)

    @classmethod
    def of_powers(cls, powers: Sequence[Given], place: Place, mode: Mode) -> "Terms":
        def compute(field: Field) -> list[Any]:
            return algebra.from_monomials(field.all(powers), place.frame(field))

        return cls(compute, len(powers) - 1, place, mode, is_rational=are_rational(powers))

    @classmethod
    def enclosed(
        cls, enclose: Callable[[int], list[arb]], degree: int, place: Place, mode: Mode, effort: int
    ) -> "Terms":
        return cls(lambda field: enclose(field.bits or 0), degree, place, mode, effort)

    @cached_property
    def exact_values(self) -> list[Any]:
        return self.computed.exactly(lambda terms, _: terms)

    def within(self, field: Field) -> list[Any]:
        """The coefficients as numbers of another run."""
        if field.bits is None:
            return [field.from_exact(value) for value in self.exact_values]
        return self.balls(field.bits)

    def balls(self, bits: int) -> list[arb]:
        return self.computed.balls(lambda terms, _: terms, bits)[0]

    def local_poly(self, bits: int) -> tuple[arb_poly, arb]:
        """The sum as a polynomial in x - centre, and an exact centre, at the working precision."""
        middle, radius = self.place.ball_frame()
        centre = middle.mid()
        return arb_poly(algebra.to_monomials(self.balls(bits), Frame(middle - centre, radius))), centre

    def derived(self, change: Callable[[list[Any], Frame], list[Any]], degree: int, lost: int = 0) -> "Terms":
        """`lost` is how many bits the radii may swell by in the change."""

        def compute(field: Field) -> list[Any]:
            return change(self.within(field), self.place.frame(field))

        return Terms(compute, max(degree, 0), self.place, self.mode, self.effort + lost, self.is_rational)

    def numbers(self, basis: str, primed: bool, digits: int | None = None) -> list[Number]:
        def pick(terms: list[Any], field: Field) -> list[Any]:
            if basis == "chebyshev":
                return [2 * terms[0], *terms[1:]] if primed else terms
            if basis == "monomial":
                return algebra.to_monomials(terms, self.place.frame(field))
            return from_powers(algebra.to_monomials(terms, UNIT_FRAME), basis)

        if basis == "chebyshev" and self.mode.digits:
            return [*settle(lambda bits: self.computed.balls(pick, bits)[0], digits or self.mode.digits, self.effort)]
        return self.computed.numbers(pick, digits)

    def doubles(self, basis: str) -> list[float]:
        return [float(str(c)) for c in self.numbers(basis, False, DOUBLE_DIGITS)]

    def ends(self) -> list[Number]:
        return self.computed.numbers(lambda _, field: field.all(ends_of(self.place.interval)))

    def value(self, x: Any) -> Number:
        point = self._point(x, "the point")
        return self._with(point).number(
            lambda terms, field: algebra.evaluated(terms, self.place.frame(field).local(field.kept(point)))
        )

    def graph(self) -> tuple[list[arb], list[arb]]:
        with working_precision(128 + 3 * self.degree + self.place.resolution()):
            frame = self.place.ball_frame()
            poly = midpoints(arb_poly(algebra.to_monomials([c.mid() for c in self.balls(64)], UNIT_FRAME)))
            points = plotting_points(ball_of(self.place.interval.lo), ball_of(self.place.interval.hi), self.degree)
            return points, [poly(frame.local(x)) for x in points]

    def derivative(self) -> "Terms":
        return self.derived(algebra.derivative, self.degree - 1)

    def integral(self, start: Any) -> "Terms":
        point = ends_of(self.place.interval)[0] if start is None else self._point(start, "start")

        def compute(field: Field) -> list[Any]:
            frame = self.place.frame(field)
            return algebra.integral(self.within(field), frame, frame.local(field.kept(point)))

        is_rational = self.is_rational and are_rational([point])
        return Terms(compute, self.degree + 1, self.place, self.mode, self.effort, is_rational)

    def _point(self, x: Any, what: str) -> Given:
        point = read_given(x, what)
        if has_symbols(point) and self.mode.digits:
            raise InvalidInput(f"{what} must be a number, not {as_sympy(point)!s:.40}; to_sympy() gives an expression")
        return point

    def _with(self, point: Given) -> Computed[list[Any]]:
        """A run on rationals cannot take in a ball."""
        if self.is_rational and self.mode.digits and not are_rational([point]):
            return Computed(self.mode, self.within, lost=self.place.resolution() + 2 * self.degree)
        return self.computed


class _KeptTerms(Terms):
    """Exact arithmetic starts only when something other than the coefficients themselves is asked for."""

    def __init__(self, values: list[Any], place: Place) -> None:
        self._values = values
        super().__init__(
            lambda field: [field.from_exact(value) for value in values], len(values) - 1, place, Mode(None)
        )

    def numbers(self, basis: str, primed: bool, digits: int | None = None) -> list[Number]:
        if basis != "chebyshev" or digits:
            return super().numbers(basis, primed, digits)
        return [Exact(2 * value if primed and not k else value) for k, value in enumerate(self._values)]
