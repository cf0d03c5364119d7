"""Reading a function with parameters, deriving its closed form within a budget, and checking it."""

from functools import partial
from typing import Any

import sympy

from ....arithmetic.clock import check_time
from ....arithmetic.errors import ExactApproxError, InvalidInput, LimitExceeded, NoClosedForm
from ....arithmetic.exact import as_sympy
from ....functions.analysis.constants import is_fit_for_algebra
from ....functions.exact_values import exact_value, tidy
from ....functions.inputs import Interval, is_sympy, read_function, read_interval
from ....functions.language.algebra import bounded
from ....functions.language.symbols import checked_finite, parse_symbols
from ..series.subject import Subject
from ..terms import Terms
from .checking import check, check_instances
from .derivation import Coefficient, Piece, all_together, coefficient_of, pieces_of
from .geometry import Geometry
from .result import ClosedForm, formula_lines

_STEPS = 3_000_000
_HIGHEST_DEGREE = 1_000  # long arithmetic runs in C, where steps are not counted
_ADVICE = "chebyshev_series gives the coefficients to any digits"
_RESERVED = ("k", "n", "j")


def closed_form(f: Any, interval: Any, variable: Any) -> ClosedForm:
    span, expression = read_interval(interval), _read(f)
    x = _variable(expression, variable)
    parameters = expression.free_symbols - {x}
    if clash := [p for p in parameters if p.name in _RESERVED]:
        raise InvalidInput(f"k, n and j are the indices of the formula; give the parameter {clash[0]} another name")
    if any(parameter.name == "I" for parameter in parameters):
        raise InvalidInput("the function must be real, and I is no name for a parameter")
    if _degree(expression, x) > _HIGHEST_DEGREE:
        raise NoClosedForm(f"closed forms are written out for powers up to {_HIGHEST_DEGREE:,}; {_ADVICE}")
    subject = None if parameters else Subject(f, interval)
    if subject and not is_fit_for_algebra(subject.function.tree):
        raise NoClosedForm(f"a power in the formula is too large for symbolic work; {_ADVICE}")
    inner = {symbol: sympy.Symbol(symbol.name, **{**symbol.assumptions0, "real": True}) for symbol in parameters}
    inner[x] = sympy.Symbol(x.name, real=True)
    outer = {name: symbol for symbol, name in inner.items()}
    real, geometry = expression.xreplace(inner), Geometry(inner[x], *_ends(span))
    pieces, coefficient = _derived(real, geometry)
    if subject:
        check(coefficient, subject, {}, geometry.hidden)
    else:
        check_instances(coefficient, real, geometry)
    text = subject.function.text() if subject else f if isinstance(f, str) else str(f)
    conditions = [condition.xreplace(outer) for condition in geometry.conditions]
    roots = {name: root.xreplace(outer) for name, root in geometry.hidden.items()}
    steps = partial(_steps, pieces, coefficient, geometry, bool(parameters))
    return ClosedForm(expression, text, x, span, coefficient.renamed(outer), roots, steps, conditions)


def _read(f: Any) -> Any:
    if isinstance(f, str):
        try:
            return parse_symbols(f)
        except LimitExceeded as error:
            check_time()
            raise NoClosedForm(f"{error}; {_ADVICE}") from None
    if is_sympy(f):
        expression = f.as_expr() if isinstance(f, sympy.Poly) else f.expr if isinstance(f, sympy.Lambda) else f
        if not isinstance(expression, sympy.Expr):
            raise InvalidInput(f"the function must be an expression, not {f!s:.40}")
        return checked_finite(expression)
    function = read_function(f)
    if function.is_black_box:
        raise NoClosedForm("a callable has no closed form; write the function as text or SymPy")
    return as_sympy(exact_value(function.written))


def _variable(expression: Any, variable: Any) -> Any:
    symbols = {symbol.name: symbol for symbol in expression.free_symbols}
    if variable is not None:
        if not isinstance(variable, str | sympy.Symbol):
            raise InvalidInput(f"variable must be a name or a symbol, not {variable!r:.40}")
        return symbols.get(str(variable), sympy.Symbol(str(variable)))
    if len(symbols) > 1 and "x" not in symbols:
        raise InvalidInput(f"say which of {', '.join(sorted(symbols))} is the variable, with the option variable")
    return next(iter(symbols.values())) if len(symbols) == 1 else symbols.get("x", sympy.Symbol("x"))


def _degree(expression: Any, x: Any) -> Any:
    """About the highest power of x that multiplying out could give."""
    if expression.is_Pow and expression.exp.is_Rational:
        return abs(expression.exp) * _degree(expression.base, x)
    degrees = [_degree(part, x) for part in expression.args]
    return sum(degrees) if expression.is_Mul else max(degrees, default=int(expression == x))


def _ends(interval: Interval) -> list[Any]:
    return [as_sympy(exact_value(end)) for end in interval.written]


def _derived(f: Any, geometry: Geometry) -> tuple[list[Piece], Coefficient]:
    def derive() -> tuple[list[Piece], Coefficient]:
        pieces = pieces_of(f, geometry)
        return pieces, all_together(pieces, geometry)

    try:
        found = bounded(derive, None, _STEPS)
    except LimitExceeded:
        raise
    except (ExactApproxError, sympy.polys.polyerrors.BasePolynomialError) as error:
        raise NoClosedForm(f"{error}; {_ADVICE}") from None
    if found is None:
        raise NoClosedForm(f"no closed form was found in reasonable time; {_ADVICE}")
    return found


def _steps(pieces: list[Piece], coefficient: Coefficient, geometry: Geometry, has_parameters: bool) -> list[str]:
    t = sympy.expand((geometry.x - geometry.middle) / geometry.radius)
    steps = [f"Write f = c[0] + c[1] T_1(t) + ..., where t = {t} = cos(theta)."]
    steps += [f"Let {name} = {root}." for name, root in geometry.hidden.items()]
    if len(pieces) > 1:
        steps.append("Split f into " + ", ".join(str(piece.expression) for piece in pieces) + ".")
    for piece in pieces:
        own = coefficient if len(pieces) == 1 else bounded(lambda p=piece: coefficient_of(p.formula, geometry), None)  # type: ignore[misc]
        steps.append(
            "\n    ".join([f"For {piece.expression}, use {piece.rule}:", *(formula_lines(own) if own else [])])
        )
    if len(pieces) != 1:
        steps.append("\n    ".join(["Add these:", *formula_lines(coefficient)]))
    where = " at trial values of the parameters" if has_parameters else ""
    return [*steps, f"The first coefficients agree with the proved numerical series{where}."]


def closed_terms(subject: Subject, degree: int) -> Terms:
    if subject.function.is_black_box:
        raise NoClosedForm("a callable has no closed form; write the function as text or SymPy")
    form = closed_form(subject.function.text(), subject.interval.texts(), None)
    values = [form.term(k) for k in range(degree + 1)]
    values = [tidy(value) if value.is_Rational else value for value in values]
    return Terms.of_exact(values, subject.place)
