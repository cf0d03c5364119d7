"""The near-minimax approximations of Fraser's section 6, side by side with the minimax polynomial."""

from functools import cached_property
from typing import Any, NamedTuple

from flint import arb, arb_poly

from ...arithmetic.balls import magnitude
from ...arithmetic.engine import engine, report_stage
from ...arithmetic.limits import MAX_DEGREE, whole_number
from ...arithmetic.precision import working_precision
from ...arithmetic.rounding import EXACT_ZERO, Rounded, settle
from ...forms.figure import Figure
from ...forms.polynomial import Polynomial
from ...forms.result import Result
from ...forms.typeset import latex_number, latex_text, short
from ...functions.search.pieces import pieces_of
from ...functions.tree import NOUGHT
from ..minimax.api import minimax
from .distances import Distance
from .interpolants import ModifiedInterpolant, at_extrema, at_zeros
from .series.api import Approximation, ChebyshevSeries
from .series.coefficients import TrueCoefficients
from .series.subject import Subject

MINIMAX = "minimax"


def compare_approximations(
    f: Any, interval: Any, degree: int, *, digits: int | None = None, timeout: float | None = None
) -> "Comparison":
    """The truncated series, the modified interpolant, the Chebyshev interpolant and the minimax polynomial of f.

    >>> import exactapprox as ea
    >>> print(ea.compare_approximations("exp(x)", (-1, 1), 3, digits=4))
    method                  error     ratio
    truncated series        0.006066  0.1004
    modified interpolant    0.005581  0.009803
    Chebyshev interpolant   0.006657  0.2041
    minimax                 0.005528  0
    """
    with engine("compare_approximations", timeout):
        subject, n = Subject(f, interval), whole_number(degree, "degree", 0, MAX_DEGREE)
        return Comparison(subject, minimax(f, interval, n, digits=digits))


class Row(NamedTuple):
    """`error` is the maximum of |p - f|. `ratio` is the maximum of |p - minimax| over the minimax error.

    Fraser (1.2) calls p near-minimax where that is 1/10 or less. It is None where the minimax error is 0.
    """

    polynomial: Polynomial
    error: Any
    ratio: Any


class Comparison(Result):
    """`rows` maps the name of each method to its Row. Printing it gives a table."""

    def __init__(self, subject: Subject, best: Any) -> None:
        self._subject, self._best, self._mode = subject, best, subject.mode(best.digits)
        n, mode, true = best.degree, self._mode, TrueCoefficients(subject)
        self._problem = {"function": subject.function.text(), "degree": n}
        self._near: dict[str, Approximation] = {
            "truncated series": ChebyshevSeries(true.terms(n, mode), self._problem, true),
            "modified interpolant": ModifiedInterpolant(at_extrema(subject, n + 1, mode), self._problem, subject),
            "Chebyshev interpolant": Approximation(at_zeros(subject, n, mode), self._problem, subject),
        }
        self._numbers = {name: self._measured(name, p) for name, p in self._near.items()}
        self._numbers[MINIMAX] = best._findings.error, EXACT_ZERO if best.error else None

    @property
    def digits(self) -> int | None:
        return self._mode.digits

    @property
    def reason(self) -> str | None:
        return self._mode.reason

    @cached_property
    def rows(self) -> dict[str, Row]:
        polynomials = {**self._near, MINIMAX: self._best}
        return {name: Row(polynomials[name], e.mpf(), r and r.mpf()) for name, (e, r) in self._numbers.items()}

    def _measured(self, name: str, p: Approximation) -> tuple[Rounded, Rounded | None]:
        report_stage(name)
        if not self._best.error:
            return p._error, None
        subject, solution = self._subject, self._best._solution
        least = solution.error(8)

        def difference(bits: int) -> tuple[arb_poly, arb]:
            poly, centre = p._terms.local_poly(bits)
            best = self._minimax_poly(bits - depth)
            return poly - best[0](arb_poly([centre - best[1], 1])), centre

        def ratio(bits: int) -> list[arb]:
            top, bottom = gap(bits), solution.error(bits)
            with working_precision(bits + 16):
                return [top / bottom]

        depth = max(subject.size_bits - magnitude(least), 0)
        zero = pieces_of(NOUGHT, subject.interval.lo, subject.interval.hi)
        gap = Distance(zero, difference, p.degree, subject.lost_bits, 0, depth)
        return p._error, settle(ratio, self._best.digits, 0)[0]

    def _minimax_poly(self, bits: int) -> tuple[arb_poly, arb]:
        """Within about 2^-bits of the minimax error."""
        enclosed = self._best._solution.polynomial(max(bits, 16))
        return enclosed.poly, enclosed.centre

    def __str__(self) -> str:
        cells = [(name, str(e), "none" if r is None else str(r)) for name, (e, r) in self._numbers.items()]
        return comparison_lines(cells)

    def _summary(self) -> str:
        errors = ", ".join(f"{name} {short(error)}" for name, (error, _) in self._numbers.items())
        return f"of degree {self._best.degree} for {self._subject.function.text():.60}: {errors}"

    def _latex_rows(self) -> list[str]:
        return [
            latex_text(f"{name}: error ") + latex_number(e) + (latex_text(", ratio ") + latex_number(r) if r else "")
            for name, (e, r) in self._numbers.items()
        ]

    def _figure(self) -> Figure:
        subject, n = self._subject, self._best.degree
        best = Distance(
            subject.pieces, self._minimax_poly, n, subject.lost_bits, 0 if self._best.error == 0 else 1 << 20
        )
        traces = [*(p._distance.trace(name) for name, p in self._near.items()), best.trace(MINIMAX)]
        return Figure(f"Errors of degree {n} for {subject.function.text():.50}", subject.function.name, "p − f", traces)


def comparison_lines(cells: list[tuple[str, str, str]]) -> str:
    rows = [("method", "error", "ratio"), *cells]
    width = max(len(error) for _, error, _ in rows)
    return "\n".join(f"{name:<22}  {error:<{width}}  {ratio}" for name, error, ratio in rows)
