"""A closed form is held against the proved numerical series before it is returned."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, product
from typing import Any

import mpmath
import sympy
from flint import arb, ctx

from ....arithmetic.balls import NAN, ONE, largest, power_of_two, within
from ....arithmetic.errors import InvalidInput, NoClosedForm
from ....arithmetic.precision import working_precision
from ....functions.catalog.definitions import lower
from ....functions.language.algebra import bounded
from ....functions.language.sympy_bridge import from_sympy
from ....functions.modes import Mode
from ....functions.program import ball_of
from ..series.coefficients import TrueCoefficients
from ..series.subject import Subject
from .derivation import Coefficient
from .geometry import Geometry

_DIGITS = 15
_ROUGH = power_of_two(-50)
_GENERAL_TERMS = 5
_MOST_TERMS = 48
_TRIAL_VALUES = ("7/3", "-11/4", "2/7", "-3/8", "3", "-4", "107/3", "-1013/7", "1/97")
_INSTANCES, _MOST_TRIALS = 2, 200


def check(coefficient: Coefficient, subject: Subject, values: dict[Any, Any], roots: dict[Any, Any]) -> None:
    degree = min(max(coefficient.exceptions, default=0) + _GENERAL_TERMS, _MOST_TERMS)
    true = TrueCoefficients(subject).terms(degree, Mode(_DIGITS)).balls(0)
    precision = 512 + 2 * (degree + 8) * (subject.lost_bits + subject.written_bits)
    values = values | {name: root.xreplace(values).evalf(precision // 3) for name, root in roots.items()}
    with working_precision(precision):
        scale = largest(true) if largest(true) > 0 else ONE
        for k, expected in enumerate(true):
            found = _enclosure(coefficient.at(k).xreplace(values), scale)
            if not (found.overlaps(expected) and found.rad() < scale * _ROUGH * 2):
                raise NoClosedForm(f"the formula that the rules give could not be confirmed at k = {k}")


def _enclosure(value: Any, scale: arb) -> arb:
    """A ball where the formula language has one. Complex parts and integrals get mpmath's value instead."""
    try:
        ball = ball_of(lower(from_sympy(value)[0]))
    except InvalidInput:
        ball = NAN
    if ball.is_finite():
        return ball
    numeric = value.xreplace({integral: _quadrature(integral) for integral in value.atoms(sympy.Integral)})
    real, imag = bounded(lambda: numeric.evalf(2 * _DIGITS, maxn=ctx.prec // 3), sympy.nan).as_real_imag()
    is_real = real.is_Number and real.is_finite and imag.is_Number and abs(arb(str(imag))) < scale * _ROUGH
    return arb(str(real)) + within(scale * _ROUGH) if is_real else NAN


@lru_cache(maxsize=16)
def _quadrature(integral: Any) -> Any:
    (s, lo, hi), digits = integral.limits[0], 2 * _DIGITS
    with mpmath.workdps(digits):
        integrand = sympy.lambdify(s, integral.function, "mpmath")
        return sympy.sympify(mpmath.quad(integrand, mpmath.linspace(lo, hi, 9), method="gauss-legendre", maxdegree=4))


def check_instances(coefficient: Coefficient, f: Any, geometry: Geometry) -> None:
    """A formula with parameters is tried for a few values of them."""
    done, failure, x, ends = 0, None, geometry.x, (geometry.lo, geometry.hi)
    for values in islice(_trials(sorted(f.free_symbols - {x}, key=str), ends), _MOST_TRIALS):
        if not all(condition.xreplace(values) == sympy.true for condition in geometry.conditions):
            continue
        try:
            subject = Subject(f.xreplace(values), ends)
        except InvalidInput as error:
            failure = error
            continue
        check(coefficient, subject, values, geometry.hidden)
        if (done := done + 1) == _INSTANCES:
            return
    if not done:
        raise NoClosedForm(f"no values of the parameters were found at which the formula could be checked: {failure}")


def _trials(parameters: list[Any], ends: tuple[Any, Any]) -> Iterator[dict[Any, Any]]:
    lo, hi = ends
    pool = [*map(sympy.Rational, _TRIAL_VALUES), (3 * lo + 4 * hi) / 7, 3 * hi - 2 * lo, 4 * lo - 3 * hi]
    choices = []
    for shift, parameter in enumerate(parameters):
        wanted = {fact: truth for fact, truth in parameter.assumptions0.items() if fact != "commutative"}
        fitting = [v for v in pool[shift:] + pool[:shift] if all(getattr(v, f"is_{a}") == t for a, t in wanted.items())]
        choices.append(fitting)
    return (dict(zip(parameters, values, strict=True)) for values in product(*choices))
