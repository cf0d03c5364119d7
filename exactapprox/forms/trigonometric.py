"""Trigonometric polynomials of any period."""

from collections.abc import Callable
from typing import Any, NamedTuple

import mpmath
from flint import acb, arb, fmpq

from ..arithmetic.clock import check_time
from ..arithmetic.exact import Number, as_sympy
from ..arithmetic.linear import dot
from ..arithmetic.precision import LOCK, working_precision
from ..functions.givens import Given, combined, constant, exact_of, has_symbols, shown_given
from ..functions.modes import Computed, Field
from ..functions.tree import PI
from .computed import Stated, public, symbol_of
from .figure import Figure, Trace
from .typeset import latex_sum

_QUARTER_TURNS = [(1, 0), (0, 1), (-1, 0), (0, -1)]
_TWO_PI = constant(2 * PI, 2 * PI)
_POINTS_DRAWN = 800


class Waves(NamedTuple):
    """The coefficients of cos(k w x) and sin(k w x), for k from 0."""

    cosines: list[Any]
    sines: list[Any]


def turned(field: Field, turns: Given, multiple: int) -> tuple[Any, Any]:
    """The cosine and the sine of 2 pi turns multiple."""
    check_time()
    if isinstance(turns, fmpq):
        share = turns * multiple - (turns * multiple).floor()
        if 4 % share.q == 0:
            cosine, sine = _QUARTER_TURNS[int((4 * share).p)]
            return fmpq(cosine), fmpq(sine)
        turns, multiple = share, 1
    if field.bits is not None:
        sine_ball, cosine_ball = arb(2 * multiple * field.kept(turns)).sin_cos_pi()
        return cosine_ball, sine_ball
    import sympy

    angle = 2 * multiple * sympy.pi * as_sympy(exact_of(turns))
    return field.from_exact(sympy.cos(angle)), field.from_exact(sympy.sin(angle))


def share_of(x: Given, period: Given) -> Given:
    """x / period, as a rational where it is a simple one: then whole and quarter turns are exact."""
    if x == 0:
        return fmpq(0)
    ratio = combined(lambda a, b: a / b, x, period)
    if isinstance(ratio, fmpq) or has_symbols(ratio):
        return ratio
    value = exact_of(ratio)
    return value if isinstance(value, fmpq) else ratio


class TrigonometricPolynomial(Stated):
    """The sum of a_k cos(k w x) + b_k sin(k w x) for k from 0 to `degree`, with w = 2 pi / period.

    a_0 is the constant term as it is summed, and b_0 is 0.

    >>> import exactapprox as ea
    >>> t = ea.trigonometric_interpolate([3, 1, -1, 1], exact=True)
    >>> t.to_sympy(), t("pi/3"), t.derivative().sine_coefficients()
    (2*cos(x) + 1, 2, [0, -2, 0])
    """

    def __init__(
        self,
        degree: int,
        ends: tuple[Given, Given],
        computed: Computed[Any],
        waves: Callable[[Any, Field], Waves] = lambda state, _: state,
        variable: Any = None,
    ) -> None:
        self.degree, self._ends, self._computed, self._waves, self._variable = degree, ends, computed, waves, variable
        self._period = combined(lambda a, b: b - a, *ends)

    @property
    def period(self) -> Any:
        return self._given_numbers([self._period])[0].public()

    def cosine_coefficients(self) -> list[Any]:
        return public(self._numbers(0))

    def sine_coefficients(self) -> list[Any]:
        return public(self._numbers(1))

    def complex_coefficients(self) -> list[Any]:
        """The coefficients of exp(i k w x) for k from -degree to degree. Both parts of each are right to `digits`."""
        parts = zip(*(public(self._complex_numbers(part)) for part in (0, 1)), strict=True)
        if self.digits:
            return [mpmath.mp.make_mpc((real._mpf_, imaginary._mpf_)) for real, imaginary in parts]
        import sympy

        return [real + sympy.I * imaginary for real, imaginary in parts]

    def __call__(self, x: Any) -> Any:
        with LOCK:
            turns = share_of(self._point(x), self._period)
            return self._computed.number(
                lambda state, field: self._sum(self._waves(state, field), field, turns)
            ).public()

    def derivative(self) -> "TrigonometricPolynomial":
        def waves(state: Any, field: Field) -> Waves:
            cosines, sines = self._waves(state, field)
            rate = field.kept(_TWO_PI) / field.kept(self._period)
            return Waves([b * k * rate for k, b in enumerate(sines)], [-a * k * rate for k, a in enumerate(cosines)])

        return TrigonometricPolynomial(self.degree, self._ends, self._computed, waves, self._variable)

    def to_sympy(self) -> Any:
        import sympy

        terms = zip(self._sympy_numbers(self._interleaved()), self._terms(self.degree + 1), strict=True)
        return sympy.Add(*(c * term for c, term in terms))

    def _terms(self, count: int) -> list[Any]:
        import sympy

        angle = 2 * sympy.pi * symbol_of(self._variable) / as_sympy(exact_of(self._period))
        return [wave(k * angle) for k in range(count) for wave in (sympy.cos, sympy.sin)]

    def _numbers(self, part: int) -> list[Number]:
        return self._computed.numbers(lambda state, field: self._waves(state, field)[part])

    def _interleaved(self) -> list[Number]:
        return [c for pair in zip(self._numbers(0), self._numbers(1), strict=True) for c in pair]

    def _complex_numbers(self, part: int) -> list[Number]:
        def pick(state: Any, field: Field) -> list[Any]:
            first, *rest = self._waves(state, field)[part]
            return [*(c / 2 for c in reversed(rest)), first, *(c / (-2 if part else 2) for c in rest)]

        return self._computed.numbers(pick)

    def _sum(self, waves: Waves, field: Field, turns: Given) -> Any:
        pairs = enumerate(zip(*waves, strict=True))
        return sum((dot(pair, turned(field, turns, k)) for k, pair in pairs), fmpq(0))

    def _summary(self) -> str:
        return f"of degree {self.degree} and period {shown_given(self._period)}"

    def _latex_rows(self) -> list[str]:
        import sympy

        count = min(self.degree + 1, 12)
        terms = ["", *map(sympy.latex, self._terms(count)[1:])]
        return [latex_sum(self._interleaved()[: 2 * count], terms) + r" + \cdots" * (count <= self.degree)]

    def _graph(self) -> tuple[list[arb], list[arb]]:
        """One period, by an inverse transform."""

        def pick(state: Any, field: Field) -> list[Any]:
            cosines, sines = self._waves(state, field)
            return [field.kept(self._ends[0]), field.kept(self._period), *cosines, *sines]

        (start, period, *waves), precision = self._computed.balls(pick, 64)
        count = max(_POINTS_DRAWN, 8 * self.degree)
        with working_precision(precision):
            pairs = enumerate(zip(waves, waves[self.degree + 1 :], strict=False))
            spectrum = [acb(a, -b) * acb(2 * k * start / period).exp_pi_i() for k, (a, b) in pairs]
            values = acb.dft(spectrum + [acb(0)] * (count - len(spectrum)), True)
            return [start + period * j / count for j in range(count + 1)], [v.real * count for v in values + values[:1]]

    def _figure(self) -> Figure:
        name = str(self._variable or "x")
        return Figure(f"trigonometric polynomial {self._summary()}", name, "y", [Trace(*self._graph())])
