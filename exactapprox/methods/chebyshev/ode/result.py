"""What the two methods for differential equations return."""

from typing import Any

import mpmath

from ....arithmetic.exact import Number
from ....forms.figure import Figure, Trace
from ....forms.result import Result
from ....forms.typeset import latex_number, short
from ..sums import ChebyshevSum, Problem, decay_figure, latex_chebyshev


class OdeSolution(Result):
    """A polynomial that may be complex. `real` and `imag` are its parts, each a ChebyshevSum.

    For a real problem the numbers are real, and `imag` is 0.
    """

    def __init__(self, real: ChebyshevSum, imag: ChebyshevSum | None, problem: Problem) -> None:
        self.real, self._imag, self._problem = real, imag, problem

    @property
    def imag(self) -> ChebyshevSum:
        return self._imag or self.real * 0

    @property
    def digits(self) -> int | None:
        return self.real.digits

    @property
    def reason(self) -> str | None:
        return self.real.reason

    @property
    def degree(self) -> int:
        return self.real.degree

    @property
    def interval(self) -> tuple[Any, Any]:
        return self.real.interval

    def coefficients(self, basis: str = "monomial", *, primed: bool = False) -> list[Any]:
        """As for any polynomial. The real and the imaginary part of each have `digits` digits."""
        parts = [part.coefficients(basis, primed=primed) for part in self._parts.values()]
        return [self._joined(*numbers) for numbers in zip(*parts, strict=True)]

    def __call__(self, x: Any) -> Any:
        return self._joined(*(part(x) for part in self._parts.values()))

    def to_sympy(self) -> Any:
        import sympy

        return self.real.to_sympy() + (sympy.I * self._imag.to_sympy() if self._imag else 0)

    @property
    def _parts(self) -> dict[str, ChebyshevSum]:
        return {"real part": self.real, "imaginary part": self._imag} if self._imag else {"": self.real}

    def _joined(self, real: Any, imag: Any = None) -> Any:
        if imag is None:
            return real
        if self.digits:
            return mpmath.mp.make_mpc((real._mpf_, imag._mpf_))
        import sympy

        return real + sympy.I * imag

    def _summary(self) -> str:
        return f"{self.real._summary()} for {self._problem['equation']:.70}"

    def _latex_rows(self) -> list[str]:
        labels = [r"\operatorname{Re} p", r"\operatorname{Im} p"] if self._imag else ["p"]
        sums = [latex_chebyshev(part._numbers("chebyshev")) for part in self._parts.values()]
        return [f"{label} = {text}" for label, text in zip(labels, sums, strict=True)]


class OdeSeries(OdeSolution):
    """The first terms of the solution's Chebyshev series.

    `recurrence` is the SymPy equation that the primed coefficients a[k] satisfy from k = order on, where a[-j] is a[j]
    and f[k] are those of the right side. `start_index` is the N from which it was run backwards.
    """

    def __init__(self, real: ChebyshevSum, imag: ChebyshevSum | None, problem: Problem, solver: Any) -> None:
        super().__init__(real, imag, problem)
        self._solver, self.start_index = solver, solver.start

    @property
    def recurrence(self) -> Any:
        return self._solver.recurrence.relation

    def _figure(self) -> Figure:
        groups = {name: part._terms.balls(16) for name, part in self._parts.items()}
        return decay_figure(f"Chebyshev coefficients for {self._problem['equation']:.60}", groups)


class TauSolution(OdeSolution):
    """The polynomial that solves the equation exactly once the sum of taus[k] T_k is added to its right side."""

    def __init__(
        self, real: ChebyshevSum, imag: ChebyshevSum | None, problem: Problem, taus: dict[int, list[Number]]
    ) -> None:
        super().__init__(real, imag, problem)
        self._taus = taus

    @property
    def taus(self) -> dict[int, Any]:
        return {k: self._joined(*(part.public() for part in parts)) for k, parts in self._taus.items()}

    def _summary(self) -> str:
        first = next(iter(self._taus.items()), None)
        return super()._summary() + (f": tau_{first[0]} = {short(first[1][0])}" if first and not self._imag else "")

    def _latex_rows(self) -> list[str]:
        taus = [rf"\tau_{{{k}}} = " + r" + i \cdot ".join(map(latex_number, parts)) for k, parts in self._taus.items()]
        return [*super()._latex_rows(), *taus[:4]]

    def _figure(self) -> Figure:
        traces = [Trace(*part._terms.graph(), label=name) for name, part in self._parts.items()]
        name = str(self.real._setting.variable)
        return Figure(f"Tau solution of degree {self.degree} for {self._problem['equation']:.50}", name, "p", traces)
