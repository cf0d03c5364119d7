"""The public function `machine_minimax`."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from flint import arb, fmpq, fmpq_poly

from ...arithmetic.balls import shown
from ...arithmetic.engine import engine
from ...arithmetic.errors import InvalidInput, NotConverged
from ...arithmetic.limits import whole_number
from ...arithmetic.precision import working_precision
from ...arithmetic.rounding import Rounded, resolve_digits
from ...functions.inputs import written_number
from ...functions.program import ball_of
from ...functions.tree import Expr
from ..minimax.findings import enclosed_coefficients, rounded_findings
from ..minimax.least_degree import least_powers
from ..minimax.problem import Problem, Subject
from ..minimax.result import Minimax
from ..minimax.solution import Solution
from ..minimax.statement import read_statement, read_tolerance
from .candidates import Candidates
from .formats import CoefficientFormat, read_formats
from .result import Choice, MachineMinimax
from .search import best_candidate, best_of, rounded

MAX_MACHINE_COEFFICIENTS = 101
_MOST_EXTRA_POWERS = 8
_MANY_COEFFICIENTS = 24  # with more, the search tries so few lattices that half the degree may do better
Formats = CoefficientFormat | list[CoefficientFormat]


def machine_minimax(
    f: Any,
    interval: Any,
    degree: int | None = None,
    *,
    format: Any = "binary64",
    digits: int | None = None,
    relative: bool = False,
    weight: Any = None,
    powers: Iterable[int] | None = None,
    fixed: Any = None,
    tolerance: Any = None,
    timeout: float | None = None,
) -> MachineMinimax:
    """A polynomial whose coefficients are machine numbers, never worse than the minimax rounded to them.

    `format` is a floating-point format such as "binary32", fixed point such as "fixed12" (multiples of 2^-12) or
    "Q3.12", or a list with one format for each free coefficient. The other options are those of `minimax`.
    The error of these very coefficients is proved to `digits`; that no others are better is not.

    >>> import exactapprox as ea
    >>> r = ea.machine_minimax("exp(x)", (0, 1), 3, format="fixed12", digits=5)
    >>> [int(c * 4096) for c in r.coefficients()]
    [4094, 4163, 1728, 1147]
    >>> print(r.ideal_error, r.error, r.rounded_error)
    0.00054479 0.00056838 0.00059969
    """
    if degree is None and powers is None and tolerance is None:
        raise InvalidInput("give a degree, a list of powers, or a tolerance")
    with engine("machine_minimax", timeout):
        count = resolve_digits(digits)
        subject, formats = _read(f, interval, degree, format, powers, fixed, relative, weight)
        if tolerance is None:
            return _result(_choose(subject, subject.statement.powers, formats), formats, count, None)
        return _result(_within_tolerance(subject, formats, tolerance), formats, count, tolerance)


def with_coefficients(
    coefficients: list[fmpq], f: Any, interval: Any, *, digits: int | None = None, tolerance: Any = None, **options: Any
) -> MachineMinimax | None:
    """The result that has these coefficients, with no search; None if they break a promise of `machine_minimax`."""
    with engine("machine_minimax", None):
        subject, formats = _read(f, interval, **options)
        powers = subject.statement.powers
        if tolerance is not None:
            powers = tuple(k for k in powers if k < len(coefficients))
        if not powers:
            return None
        known = fmpq_poly(coefficients)
        choice = _choose(subject, powers, formats, known)
        if choice.candidates.whole(choice.best) != known:
            return None
        if tolerance is not None and not _error_within(choice, read_tolerance(tolerance))[1]:
            return None
        return _result(choice, formats, resolve_digits(digits), tolerance)


def _read(
    f: Any,
    interval: Any,
    degree: Any = None,
    format: Any = "binary64",
    powers: Any = None,
    fixed: Any = None,
    relative: Any = False,
    weight: Any = None,
) -> tuple[Subject, Formats]:
    formats = read_formats(format)
    subject = Subject(read_statement(f, interval, degree, powers, fixed, relative, weight))
    count = len(subject.statement.powers)
    if isinstance(formats, list) and len(formats) != count:
        raise InvalidInput(f"give one format, or one for each of the {count} free coefficients")
    return subject, formats


def _result(choice: Choice, formats: Formats, digits: int, tolerance: Any) -> MachineMinimax:
    written = None if tolerance is None else written_number(tolerance, "tolerance")
    ideal = Minimax(choice.solution, rounded_findings(choice.solution, digits), None, written)
    return MachineMinimax(choice, ideal, formats)


def _within_tolerance(subject: Subject, formats: Formats, tolerance: Any) -> Choice:
    target, allowed = read_tolerance(tolerance), subject.statement.powers
    least = len(least_powers(subject, target))
    errors: list[arb] = []
    for count in range(least, min(least + _MOST_EXTRA_POWERS, len(allowed)) + 1):
        choice = _choose(subject, allowed[:count], formats)
        error, is_within = _error_within(choice, target)
        if is_within:
            return choice
        errors.append(error)
        with working_precision(choice.candidates.precision):
            if len(errors) > 2 and errors[-1] > ball_of(target) * 1000 and errors[-1] * 8 > errors[-3]:
                break
    raise NotConverged(
        f"no coefficients in this format were found that reach the tolerance: at degree {allowed[count - 1]} the "
        f"error is {shown(errors[-1])}; use a wider format, at least for the first coefficients"
    )


def _error_within(choice: Choice, target: Expr) -> tuple[arb, bool]:
    with working_precision(choice.candidates.precision):
        error = choice.candidates.error(choice.best, 128)
        return error, bool(error <= ball_of(target))


def _choose(subject: Subject, powers: tuple[int, ...], formats: Formats, known: fmpq_poly | None = None) -> Choice:
    """A `known` polynomial takes the place of the search."""
    whole_number(len(powers), "the number of machine coefficients", 1, MAX_MACHINE_COEFFICIENTS)
    listed = formats if isinstance(formats, list) else [formats] * len(powers)
    solution, bits = Solution(Problem(subject, powers)), max(format.bits for format in listed)
    candidates, of_power = Candidates(solution, bits), dict(zip(powers, listed, strict=False))
    for k, c in enumerate(candidates.fixed.coeffs()):
        if not any(format.nearest(c) == c for format in ([of_power[k]] if k in of_power else listed)):
            raise InvalidInput(f"the format cannot hold the coefficient {str(c):.40} of the fixed part")
    own = [of_power[k] for k in candidates.powers]
    ideal = _ideal_coefficients(solution, candidates.powers, bits)
    nearest = rounded(ideal, own)
    best = best_candidate(candidates, own, ideal) if known is None else nearest
    if known is None and len(own) > _MANY_COEFFICIENTS and candidates.is_far_from_ideal(best):
        with suppress(InvalidInput):  # so few powers may be unable to give the zeros that the weight demands
            fewer = _choose(subject, powers[: len(powers) // 2], formats)
            known = fewer.candidates.whole(fewer.best)
    if known is not None:
        best = best_of(candidates, best, [rounded([known[k] for k in candidates.powers], own)])
    return Choice(solution, candidates, best, nearest)


def _ideal_coefficients(solution: Solution, powers: list[int], bits: int) -> list[fmpq]:
    """To so many digits that rounding them again does no harm. Fixed point counts its bits from the point."""
    digits = bits // 3 + 20
    for _ in range(2):
        numbers = [
            c for c in enclosed_coefficients(solution, digits).numbers("monomial", False) if isinstance(c, Rounded)
        ]
        top = max((c.exponent + digits for c in numbers if c.significand), default=0)
        if top <= 8:
            break
        digits += min(top, 1000)
    return [numbers[k].significand * fmpq(10) ** numbers[k].exponent for k in powers]
