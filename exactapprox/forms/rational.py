"""The rational function that methods return."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import mpmath
from flint import acb, acb_poly, acb_series, arb, fmpq

from ..arithmetic.balls import sign_of
from ..arithmetic.engine import engine
from ..arithmetic.errors import InvalidInput, NotConverged
from ..arithmetic.exact import Number
from ..arithmetic.linear import vanishes
from ..arithmetic.precision import LOCK, NeedsPrecision, working_precision
from ..arithmetic.rounding import Rounded, resolve_digits, settle
from ..functions.givens import are_rational, has_symbols, read_given, shown_given
from ..functions.modes import Computed, Field
from .bases import horner, shifted
from .result import Result
from .roots import Root, roots_of
from .typeset import latex_powers, latex_sum

Complex = tuple[Rounded, Rounded]


class Quotient(NamedTuple):
    """Ascending coefficients of the powers of x - centre, with no common factor and in any common scale."""

    numerator: Sequence[Any]
    denominator: Sequence[Any]
    centre: Any = fmpq(0)


class PartialFractions(NamedTuple):
    """The function is `polynomial` (ascending in x) plus coefficient / (x - pole)^order for each of the `terms`."""

    polynomial: list[Any]
    terms: list[tuple[Any, int, Any]]  # (pole, order, coefficient)


class RationalFunction(Result):
    """A quotient of polynomials. `numerator` and `denominator` ascend in x and end with their last term.

    They are scaled so that the first coefficient of the denominator that is not 0 is 1.

    >>> import exactapprox as ea
    >>> r = ea.pade("exp(x)", 1, 1)
    >>> r.numerator, r.denominator, r("1/2")
    ([1, 1/2], [1, -1/2], 5/3)
    >>> print(*r.poles(), *r.zeros())
    2.0 -2.0
    """

    def __init__(self, computed: Computed[Quotient], variable: Any = None) -> None:
        self._computed, self._variable = computed, variable

    @property
    def digits(self) -> int | None:
        return self._computed.mode.digits

    @property
    def reason(self) -> str | None:
        return self._computed.mode.reason

    @property
    def numerator(self) -> list[Any]:
        return [number.public() for number in self._numbers[0]]

    @property
    def denominator(self) -> list[Any]:
        return [number.public() for number in self._numbers[1]]

    @property
    def type(self) -> tuple[int, int]:
        """The degrees of the numerator and the denominator, which may be lower than those asked for."""
        return len(self._numbers[0]) - 1, len(self._numbers[1]) - 1

    def zero_bounds(self) -> dict[str, Any]:
        """For each coefficient that is given as 0 only because it cannot be told from 0, a bound on its size."""
        groups = zip(("numerator", "denominator"), self._numbers, strict=True)
        return {f"{name}[{k}]": c.bound.mpf(1) for name, group in groups for k, c in enumerate(group) if c.bound}

    def __call__(self, x: Any) -> Any:
        """The value at a number. It is the true function's, not that of the coefficients as rounded."""
        point = read_given(x, "the point")
        if self.digits and has_symbols(point):
            raise InvalidInput("a result with digits takes numbers, not symbols; use to_sympy()")

        def value(state: Quotient, field: Field) -> Any:
            offset = field.kept(point) - state.centre
            bottom = horner(state.denominator, offset)
            if vanishes(bottom):
                raise InvalidInput(f"x = {shown_given(point)} is a pole of the rational function")
            return horner(state.numerator, offset) / bottom

        return self._computed.number(value).public()

    def poles(self, *, digits: int | None = None, timeout: float | None = None) -> list[Any]:
        """The roots of the denominator, as mpf where real and mpc elsewhere, each as often as it is one."""
        with engine("poles", timeout):
            return [_public(root) for root in self._roots(1, digits)]

    def zeros(self, *, digits: int | None = None, timeout: float | None = None) -> list[Any]:
        """The roots of the numerator, in the same way."""
        with engine("zeros", timeout):
            return [_public(root) for root in self._roots(0, digits)]

    def partial_fractions(self, *, digits: int | None = None, timeout: float | None = None) -> PartialFractions:
        """A polynomial, and the terms coefficient / (x - pole)^order in the order of `poles()`."""
        with engine("partial_fractions", timeout):
            polynomial, terms = self._partial_fractions(digits)
        return PartialFractions([c.public() for c in polynomial], [(_public(z), k, _public(c)) for z, k, c in terms])

    def to_sympy(self) -> Any:
        """The quotient in the function's own variable: exact, or with Floats of `digits` digits."""
        import sympy

        def polynomial(coefficients: list[Any]) -> Any:
            terms = [(k, sympy.Float(c, self.digits) if self.digits else c) for k, c in enumerate(coefficients) if c]
            return sympy.Add(*(c * self._symbol() ** k for k, c in terms))

        return polynomial(self.numerator) / polynomial(self.denominator)

    @cached_property
    def _numbers(self) -> tuple[list[Number], list[Number]]:
        with LOCK:
            bottom = self._computed.numbers(lambda state, _: _in_x(state.denominator, state.centre), self.digits and 2)
            first = next(k for k, c in enumerate(bottom) if str(c) != "0")

            def scaled(side: int) -> Callable[[Quotient, Field], list[Any]]:
                def pick(state: Quotient, _: Field) -> list[Any]:
                    unit = _in_x(state.denominator, state.centre)[first]
                    powers = enumerate(_in_x(state[side], state.centre))
                    return [fmpq(1) if side and k == first else c / unit for k, c in powers]

                return pick

            return self._computed.numbers(scaled(0)), self._computed.numbers(scaled(1))

    def _enclosed(self, bits: int) -> tuple[Quotient, int]:
        """The state as balls, or as rationals where it is so, and a precision at which to work with it."""
        state = self._computed.read(lambda state: state)
        if are_rational(state.numerator, state.denominator, [state.centre]):
            return state, 2 * bits + 8 * (len(state.numerator) + len(state.denominator)) + 64
        lengths: list[int] = []

        def flat(state: Quotient, _: Field) -> list[Any]:
            lengths[:] = [len(state.numerator)]
            return [*state.numerator, *state.denominator, state.centre]

        balls, precision = self._computed.balls(flat, bits)
        return Quotient(balls[: lengths[0]], balls[lengths[0] : -1], balls[-1]), precision

    def _settled(self, compute: Callable[[Quotient], list[acb]], digits: int | None) -> list[Complex]:
        def enclose(bits: int) -> list[arb]:
            state, precision = self._enclosed(bits)
            with working_precision(precision):
                try:
                    return [part for z in compute(state) for part in (z.real, z.imag)]
                except NeedsPrecision as need:
                    if bits > 8 * count + 1024:
                        raise NotConverged(f"{need}, even at {precision:,} bits") from None
                    return [arb.nan()]

        count = resolve_digits(self.digits if digits is None else digits)
        parts = settle(enclose, count, self._computed.effort)
        return list(zip(parts[::2], parts[1::2], strict=True))

    def _roots(self, side: int, digits: int | None) -> list[Complex]:
        def compute(state: Quotient) -> list[acb]:
            return [root + state.centre for root, count in roots_of(state[side]) for _ in range(count)]

        return self._settled(compute, digits)

    def _partial_fractions(self, digits: int | None) -> tuple[list[Rounded], list[tuple[Complex, int, Complex]]]:
        orders: list[int] = []

        def compute(state: Quotient) -> list[acb]:
            terms = [(root, *term) for root in roots_of(state.denominator) for term in _principal_part(state, root)]
            orders[:] = [order for _, order, _ in terms]
            whole = _in_x(_polynomial_part(state), state.centre)
            return [*(z for (pole, _), _, c in terms for z in (pole + state.centre, c)), *map(acb, whole)]

        numbers = iter(self._settled(compute, digits))
        terms = [(pole, order, c) for order in orders for pole, c in [islice(numbers, 2)]]
        return [real for real, _ in numbers], terms

    def _symbol(self) -> Any:
        import sympy

        return self._variable if isinstance(self._variable, sympy.Symbol) else sympy.Symbol(self._variable or "x")

    def _summary(self) -> str:
        return f"of type {self.type}"

    def _latex_rows(self) -> list[str]:
        import sympy

        x = sympy.latex(self._symbol())
        top, bottom = (latex_sum(group, latex_powers(x, len(group))) for group in self._numbers)
        return [rf"r({x}) = \dfrac{{{top}}}{{{bottom}}}"]


def _in_x(local: Sequence[Any], centre: Any) -> list[Any]:
    return list(local) if vanishes(centre) or not local else shifted(local, -centre, 1)


def _polynomial_part(state: Quotient) -> list[Any]:
    rest, bottom, whole = list(state.numerator), state.denominator, []
    while len(rest) >= len(bottom):
        whole.append(rest.pop() / bottom[-1])
        start = len(rest) - len(bottom) + 1
        rest[start:] = [c - whole[-1] * q for c, q in zip(rest[start:], bottom, strict=False)]
    return whole[::-1]


def _principal_part(state: Quotient, root: Root) -> list[tuple[int, acb]]:
    """The coefficients of the negative powers of x - pole, by a division of series."""
    pole, count = root
    top, bottom = (acb_poly(list(side))(acb_poly([pole, 1])).coeffs() for side in state[:2])
    if not sign_of(abs(bottom[count])):
        raise NeedsPrecision("the poles cannot be told apart")
    series = acb_series(top[:count], prec=count) / acb_series(bottom[count : 2 * count], prec=count)
    terms = [(order, series[count - order]) for order in range(1, count + 1)]
    is_even = [all(map(vanishes, side[1::2])) for side in state[:2]]
    if count == 1 and pole.real.is_zero() and is_even[1] and not pole.imag.is_zero():
        residue = terms[0][1]  # by symmetry it is imaginary for an even function, and real for an odd one
        is_odd = all(map(vanishes, state.numerator[::2]))
        return [(1, acb(0, residue.imag) if is_even[0] else acb(residue.real) if is_odd else residue)]
    return terms


def _public(number: Complex) -> Any:
    real, imaginary = (part.mpf() for part in number)
    is_real = not (imaginary or number[1].bound)
    return real if is_real else mpmath.mp.make_mpc((real._mpf_, imaginary._mpf_))
