"""Fraser's modified interpolation (his section 5), and plain interpolation at the zeros of T_(n+1)."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from flint import arb, fmpq

from ...arithmetic.balls import magnitude
from ...arithmetic.engine import engine
from ...arithmetic.errors import NoClosedForm
from ...arithmetic.exact import as_sympy
from ...arithmetic.limits import MAX_DEGREE, whole_number
from ...arithmetic.precision import with_enough_precision
from ...arithmetic.rounding import Rounded
from ...forms.figure import Figure
from ...forms.typeset import latex_number, short
from ...functions.givens import exact_of, read_given
from ...functions.modes import Mode, choose_mode
from .deepening import Deepening
from .series.api import Approximation
from .series.coefficients import interpolant, require
from .series.subject import Subject
from .series.transform import check_size, through_extrema
from .sums import Problem
from .terms import Terms

_HIGHEST_EXACT_DEGREE = 30


def modified_interpolation(
    f: Any, interval: Any, degree: int, *, digits: int | None = None, exact: bool = False, timeout: float | None = None
) -> "ModifiedInterpolant":
    """The polynomial p for which f - p is alternately E/2 and -E/2 at the n + 2 extrema of T_(n+1).

    It is close to the minimax polynomial, and takes only a cosine transform.

    >>> import exactapprox as ea
    >>> p = ea.modified_interpolation("4 ln((x+3)/4) / (x-1)", (-1, 1), 4, digits=8)
    >>> print(p.coefficients("chebyshev", primed=True)[0], p.level, p.error_estimate, p.error)
    2.3431458 -5.1754447e-5 5.1754447e-5 5.4005618e-5
    """
    with engine("modified_interpolation", timeout):
        choose_mode(digits, exact)
        subject, n = Subject(f, interval), whole_number(degree, "degree", 0, MAX_DEGREE)
        whole = at_extrema(subject, n + 1, Mode(None) if exact else subject.mode(digits))
        return ModifiedInterpolant(whole, {"function": subject.function.text(), "degree": n}, subject)


class ModifiedInterpolant(Approximation):
    """`level` is Fraser's E/2, the value of f - p at the right end, and `error_estimate` is its size.

    For a continuous f the estimate is never above the minimax error. `error` is the true maximum of |p - f|.
    """

    def __init__(self, whole: Terms, problem: Problem, subject: Subject) -> None:
        super().__init__(whole.derived(lambda terms, _: terms[:-1], whole.degree - 1), problem, subject)
        self._whole, self._level = whole, whole.computed.number(lambda terms, _: terms[-1])

    @property
    def level(self) -> Any:
        return self._level.public()

    @property
    def error_estimate(self) -> Any:
        level = self._level
        return (
            replace(level, significand=abs(level.significand)).mpf() if isinstance(level, Rounded) else abs(self.level)
        )

    def _summary(self) -> str:
        return f"{super()._summary()}: error about {short(self._level).lstrip('-')}"

    def _latex_rows(self) -> list[str]:
        return [*super()._latex_rows(), f"E/2 = {latex_number(self._level)}"]

    def _figure(self) -> Figure:
        curve = self._distance.trace("error")
        ends, level = [curve.xs[0], curve.xs[-1]], self._whole.balls(16)[-1]
        guides = [
            curve._replace(xs=ends, ys=[y, y], style="guide", label=name) for y, name in ((level, "±E/2"), (-level, ""))
        ]
        title = f"Modified interpolation of {self._subject.function.text():.50}, degree {self.degree}"
        return Figure(title, self._subject.function.name, "p − f", [*guides, curve])


def at_extrema(subject: Subject, degree: int, mode: Mode) -> Terms:
    """The interpolant at the extrema of T_degree. Without its last term it is the modified interpolant."""

    def fold(k: int) -> tuple[int, int]:
        return min(k % (2 * degree), -k % (2 * degree)), 1

    def transform() -> list[arb]:
        middle, radius = subject.place.ball_frame()
        turns = [fmpq(j, degree) for j in range(degree + 1)]
        return through_extrema([subject.value(middle + radius * arb.cos_pi_fmpq(turn), turn) for turn in turns])

    if subject.powers is None and mode.digits is None:
        return Terms.given(_exactly_at_extrema(subject, degree), subject.place, mode)
    return _interpolant(subject, degree, mode, fold, transform)


def at_zeros(subject: Subject, degree: int, mode: Mode) -> Terms:
    """The interpolant at the zeros of T_(degree + 1)."""
    count = degree + 1

    def fold(k: int) -> tuple[int, int]:
        turns, rest = divmod(k + count, 2 * count)
        return (abs(rest - count), (-1) ** turns) if rest else (0, 0)

    return _interpolant(subject, degree, mode, fold, lambda: interpolant(subject, count, degree))


def _interpolant(
    subject: Subject,
    degree: int,
    mode: Mode,
    fold: Callable[[int], tuple[int, int]],
    transform: Callable[[], list[arb]],
) -> Terms:
    """On the nodes T_k is plus or minus a lower T_j, as `fold` says. That is exact for a polynomial."""

    def aliased(terms: list[Any], _: Any) -> list[Any]:
        result: list[Any] = [fmpq(0)] * (degree + 1)
        for k, c in enumerate(terms):
            index, sign = fold(k)
            result[index] = result[index] + c * sign
        return result

    def absolute(bits: int) -> list[arb]:
        def attempt() -> list[arb]:
            balls = transform()
            return require(balls, max(subject.size_bits, magnitude(max(ball.abs_lower() for ball in balls))) - bits)

        check_size(2 * degree, bits)
        return subject.with_symmetry(with_enough_precision(attempt, bits + subject.lost_bits + 32))

    if subject.powers is not None:
        return Terms.of_powers(subject.powers, subject.place, mode).derived(aliased, degree)
    return Terms.enclosed(Deepening(absolute), degree, subject.place, mode, subject.effort())


def _exactly_at_extrema(subject: Subject, degree: int) -> list[Any]:
    import sympy

    from .closed.simplification import neat

    if subject.function.is_black_box or degree > _HIGHEST_EXACT_DEGREE + 1:
        raise NoClosedForm(f"exact values need a formula, and a degree up to {_HIGHEST_EXACT_DEGREE}; ask for digits")
    values = [as_sympy(exact_of(subject.exact_value(fmpq(j, degree)))) for j in range(degree + 1)]

    def coefficient(k: int) -> Any:
        terms = [
            v * sympy.cos(sympy.pi * j * k / degree) / (2 if j in (0, degree) else 1) for j, v in enumerate(values)
        ]
        total = sympy.Add(*terms) * (1 if k in (0, degree) else 2) / degree
        return neat(total)

    return [read_given(coefficient(k), "a coefficient") for k in range(degree + 1)]
