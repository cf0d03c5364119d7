"""What `machine_minimax` returns."""

from typing import Any, NamedTuple

import mpmath
from flint import arb, arb_poly, fmpq, fmpz

from ...arithmetic.balls import ZERO
from ...arithmetic.exact import Exact
from ...arithmetic.formats import hex_text
from ...arithmetic.precision import bits_for, working_precision
from ...arithmetic.rounding import GUARD_BITS, Rounded, round_outward, to_mpf
from ...forms.enclosed import Enclosed, EnclosedCoefficients
from ...forms.figure import Figure, Trace
from ...forms.polynomial import Polynomial
from ...forms.typeset import latex_number, short
from ..minimax.picture import error_traces
from ..minimax.result import Minimax
from ..minimax.solution import Solution
from .candidates import Candidates
from .formats import CoefficientFormat, as_ball


class Choice(NamedTuple):
    solution: Solution
    candidates: Candidates
    best: list[fmpq]
    rounded: list[fmpq]


class MachineMinimax(Polynomial):
    """A polynomial with machine numbers for coefficients, which `coefficients()` gives exactly.

    `error` is the maximum error of this very polynomial, `ideal_error` that of the true minimax `ideal`, and
    `rounded_error` that of the minimax with each coefficient rounded to nearest.
    """

    def __init__(self, choice: Choice, ideal: Minimax, formats: CoefficientFormat | list[CoefficientFormat]) -> None:
        self.ideal, self._choice, self._formats = ideal, choice, formats
        self._statement, candidates, digits = ideal._statement, choice.candidates, ideal.digits or 0
        whole = candidates.whole(choice.best)
        self._exact = [whole[k] for k in range(ideal.degree + 1)]
        poly = arb_poly([as_ball(c) for c in self._exact])
        coefficients = EnclosedCoefficients(
            lambda bits: Enclosed(poly, ZERO, candidates.precision + bits), ideal.degree, ideal._setting
        )
        super().__init__(coefficients)
        self._known["monomial", False] = [in_decimal(c) for c in self._exact]
        enclosures: list[arb] = []

        def error_of(candidate: list[fmpq]) -> Rounded:
            def enclose(bits: int) -> list[arb]:
                enclosures.append(candidates.error(candidate, bits))
                return enclosures[-1:]

            return coefficients.settle(enclose)[0]

        self._error = error_of(choice.best)
        self._error_bound = round_outward(enclosures[-1], digits, 1)
        self._rounded_error: Rounded | None = self._error
        if choice.rounded != choice.best:
            self._rounded_error = error_of(choice.rounded) if candidates.is_finite(choice.rounded) else None

    @property
    def format(self) -> str | list[str]:
        return [format.name for format in self._formats] if isinstance(self._formats, list) else self._formats.name

    @property
    def error(self) -> Any:
        return self._error.mpf()

    @property
    def error_bound(self) -> Any:
        """The error, rounded up."""
        return self._error_bound.mpf(1)

    @property
    def ideal_error(self) -> Any:
        return self.ideal.error

    @property
    def rounded_error(self) -> Any:
        """Infinite if rounding parts the polynomial from f where the weight is infinite."""
        return mpmath.inf if self._rounded_error is None else self._rounded_error.mpf()

    def coefficients(self, basis: str = "monomial", *, primed: bool = False) -> list[Any]:
        """The machine numbers as exact mpfs, or the same polynomial in another basis to `digits`."""
        if basis == "monomial" and not primed:
            return [to_mpf(as_ball(c)) for c in self._exact]
        return super().coefficients(basis, primed=primed)

    def hex_coefficients(self) -> list[str]:
        """The coefficients as C's hexadecimal literals, which `float.fromhex` reads too."""
        return [hex_text(as_ball(c)) for c in self._exact]

    def to_sympy(self) -> Any:
        """The polynomial with exact rationals for coefficients."""
        import sympy

        return sympy.Add(*(Exact(c).public() * self._setting.symbol() ** k for k, c in enumerate(self._exact)))

    def _is_error_bound(self, bound: arb) -> bool:
        return bool(
            bound >= self._choice.candidates.error(self._choice.best, 2 * bits_for(self.digits or 0) + GUARD_BITS)
        )

    def _summary(self) -> str:
        names = self.format if isinstance(self.format, str) else "mixed formats"
        errors = f"error {short(self._error)}, ideal {short(self.ideal._findings.error)}"
        return f"{super()._summary()} for {self._statement.function.text():.60} in {names}: {errors}"

    def _latex_rows(self) -> list[str]:
        errors = {"error": self._error, "ideal error": self.ideal._findings.error}
        return [*super()._latex_rows(), *(rf"\text{{{name}}} = {latex_number(e)}" for name, e in errors.items())]

    def _figure(self) -> Figure:
        choice, ideal = self._choice, self.ideal._figure()
        lines = [trace._replace(label="ideal") for trace in error_traces(choice.solution) if trace.style == "line"]
        shown = {"machine coefficients": choice.best}
        with working_precision(choice.candidates.precision):
            if choice.candidates.sampled_error(choice.rounded) < 8 * choice.candidates.sampled_error(choice.best):
                shown["ideal, rounded"] = choice.rounded
            lines += [Trace(*choice.candidates.graph(candidate), label=name) for name, candidate in shown.items()]
        names = self.format if isinstance(self.format, str) else "mixed formats"
        title = f"Error of {self._statement.function.text():.50}, degree {self.degree}, {names}: {short(self._error)}"
        return ideal._replace(title=title, traces=lines)


def in_decimal(dyadic: fmpq) -> Rounded:
    """Every digit of it."""
    places = dyadic.q.bit_length() - 1
    return Rounded(dyadic.p * fmpz(5) ** places, -places)
