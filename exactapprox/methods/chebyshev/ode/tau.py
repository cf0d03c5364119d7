"""Lanczos's tau method: a polynomial that meets the conditions, and the equation but for high Chebyshev terms."""

from contextlib import suppress
from typing import Any, NamedTuple

import sympy
from flint import fmpq

from ....arithmetic.clock import check_time
from ....arithmetic.errors import InvalidInput, NotConverged
from ....arithmetic.linear import ManySolutions, NoSolution, dot, solve
from ....forms.bases import clenshaw
from ....functions.givens import Given, are_rational, ends_of, read_given
from ....functions.modes import Computed, Field, choose_mode
from .. import algebra
from ..sums import ChebyshevSum
from ..terms import Terms
from .backward import BackwardSolver
from .equation import Complex, Equation
from .result import TauSolution

NOUGHT = fmpq(0)


class _Solved(NamedTuple):
    """Each has the real part, and for a complex problem the imaginary part too."""

    terms: list[list[Any]]
    residuals: list[list[Any]]


class _TauProblem:
    def __init__(self, equation: Equation, degree: int) -> None:
        self._place, self._degree, self.parts = equation.place, degree, 2 if equation.is_complex else 1
        self._polys = [_powers(p, equation.x) for p in equation.coefficients]
        self._right = _powers(equation.right, equation.x)
        self._conditions = [
            ([(Complex.of(w), order, read_given(point, "a point")) for w, order, point in terms], Complex.of(value))
            for terms, value in equation.conditions
        ]
        self.kept = degree + 1 - len(self._conditions)  # the terms of the residual that must vanish
        raised = [degree + len(p) - j for j, p in enumerate(self._polys) if equation.coefficients[j] != 0]
        self.length = max(*raised, len(self._right), self.kept)

    def givens(self) -> list[Given]:
        numbers = [*(c for p in self._polys for c in p), *self._right]
        numbers += [c for terms, value in self._conditions for c in (value, *(term[0] for term in terms))]
        points = [term[2] for terms, _ in self._conditions for term in terms]
        return [*(part for c in numbers for part in c), *points, *ends_of(self._place.interval)]

    def __call__(self, field: Field) -> _Solved:
        count, frame = self._degree + 1, self._place.frame(field)
        images = [self._images(field, frame, part) for part in range(self.parts)]
        right = [self._in_chebyshev(self._right, field, frame, part) for part in range(self.parts)]
        rows = [[list(row) for row in zip(*columns, strict=True)] for columns in images]
        matrices = [rows[0]] if self.parts == 1 else _as_real(*rows)
        fixed = [*range(self.kept), *range(self.length, self.length + len(self._conditions))]
        sides = [
            [*self._padded(r), *(field.of(value[part]) for _, value in self._conditions)]
            for part, r in enumerate(right)
        ]
        unknowns = solve([m[i] for m in matrices for i in fixed], [side[i] for side in sides for i in fixed])
        residuals = [
            [dot(m[i], unknowns) - side[i] for i in range(self.kept, self.length)]
            for m, side in zip(matrices, sides, strict=True)
        ]
        return _Solved([unknowns[part * count : (part + 1) * count] for part in range(self.parts)], residuals)

    def _padded(self, terms: list[Any]) -> list[Any]:
        return [*terms, *[NOUGHT] * self.length][: self.length]

    def _in_chebyshev(self, powers: list[Complex], field: Field, frame: algebra.Frame, part: int) -> list[Any]:
        return algebra.from_monomials([field.of(c[part]) for c in powers], frame)

    def _images(self, field: Field, frame: algebra.Frame, part: int) -> list[list[Any]]:
        """For each T_j, one part of what the equation makes of it, and then of what the conditions do."""
        polys, columns = [self._in_chebyshev(p, field, frame, part) for p in self._polys], []
        orders = max([len(polys), *(term[1] + 1 for terms, _ in self._conditions for term in terms)])
        for j in range(self._degree + 1):
            check_time()
            derivatives, image = [[NOUGHT] * j + [fmpq(1)]], [NOUGHT]
            while len(derivatives) < orders:
                derivatives.append(algebra.derivative(derivatives[-1], frame))
            for poly, derivative in zip(polys, derivatives, strict=False):
                image = algebra.added(image, algebra.product(poly, derivative))
            values = [
                sum(field.of(w[part]) * clenshaw(derivatives[order], frame.local(field.of(x))) for w, order, x in terms)
                for terms, _ in self._conditions
            ]
            columns.append([*self._padded(image), *values])
        return columns


def _as_real(real: list[list[Any]], imag: list[list[Any]]) -> list[list[list[Any]]]:
    """The rows that take the two parts of a vector to each part of its product with a complex matrix."""
    pairs = list(zip(real, imag, strict=True))
    return [[a + [-c for c in b] for a, b in pairs], [b + a for a, b in pairs]]


def _powers(polynomial: Any, x: Any) -> list[Complex]:
    return [Complex.of(c) for c in reversed(sympy.Poly(polynomial, x).all_coeffs())]


def _check_conditions(equation: Equation) -> None:
    """At a singular point the method also serves for solutions that are not smooth, such as sqrt(x)."""
    with suppress(NotConverged):  # the polynomial is well defined however slowly the series converges
        BackwardSolver(equation).check(needs_smooth_solution=False)


def tau_solution(equation: Equation, degree: int, digits: Any, exact: Any) -> TauSolution:
    if not equation.right.is_polynomial(equation.x):
        raise InvalidInput("the tau method needs a polynomial or rational right side; chebyshev_from_ode takes any")
    if degree < (least := max(equation.order, len(equation.conditions)) - 1):
        raise InvalidInput(f"degree must be at least {least} for this equation and its conditions")
    problem = _TauProblem(equation, degree)
    mode, is_rational = choose_mode(digits, exact, problem.givens()), are_rational(problem.givens())
    _check_conditions(equation)
    try:
        computed = Computed(mode, problem, lost=4 * degree + equation.place.resolution(), is_rational=is_rational)
    except (NoSolution, ManySolutions):
        raise InvalidInput(f"the tau equations of degree {degree} are singular; try another degree") from None

    def part(index: int) -> ChebyshevSum:
        def pick(solved: _Solved, _: Field) -> list[Any]:
            return solved.terms[index]

        return ChebyshevSum(Terms.picked(computed, pick, degree, equation.place, is_rational))

    taus = [computed.numbers(lambda solved, _, i=i: solved.residuals[i]) for i in range(problem.parts)]  # type: ignore[misc]
    by_index = {k: list(parts) for k, parts in enumerate(zip(*taus, strict=True), problem.kept)}
    return TauSolution(
        part(0), part(1) if problem.parts == 2 else None, equation.texts() | {"degree": degree}, by_index
    )
