"""Formulas in their shortest form: a sum of terms, each a rational function of the index times what else varies."""

from functools import lru_cache, partial
from itertools import compress
from typing import Any

import sympy

from ....arithmetic.clock import check_time
from ....functions.language.algebra import bounded

_LARGEST_EXPANDED, _LARGEST_REWRITTEN = 150, 36  # operations

Values = dict[Any, Any]  # the numbers for which positive symbols stand, so that their powers stay in one piece


@lru_cache(maxsize=2048)
def neat(value: Any) -> Any:
    """The shortest of a few forms of a constant. Its size decides what is tried, so that every run agrees."""
    check_time()
    size = sympy.count_ops(value)
    if not size or size > _LARGEST_EXPANDED:
        return value
    rewritings = [sympy.expand]
    if size <= _LARGEST_REWRITTEN:
        wanted = [_has_root_below(value), bool(value.free_symbols), value.has(sympy.log), value.has(sympy.acos)]
        rewritings += compress([_with_roots_above, sympy.factor, _with_logarithms_joined, _with_angles_apart], wanted)
    forms = [value, *(bounded(partial(rewrite, value), value) for rewrite in rewritings)]
    return min((form for form in forms if not form.has(sympy.nan, sympy.zoo)), key=_length, default=value)


def _has_root_below(value: Any) -> bool:
    is_divided = any(power.exp.is_negative and power.base.is_Add for power in value.atoms(sympy.Pow))
    return is_divided and not value.has(sympy.Symbol, sympy.NumberSymbol)


def _with_roots_above(value: Any) -> Any:
    return sympy.expand(sympy.radsimp(value))


def _with_angles_apart(value: Any) -> Any:
    return sympy.expand(sympy.expand_trig(value))


def _length(value: Any) -> tuple[int, int]:
    return sympy.count_ops(value), len(sympy.sstr(value, order="none"))  # ordering the terms would evaluate them


def _with_logarithms_joined(value: Any) -> Any:
    common, rest = sympy.expand(value, log=False).as_content_primitive()
    return common * sympy.logcombine(rest).replace(sympy.log, _short_logarithm)


def _short_logarithm(argument: Any) -> Any:
    """log(3 + 2 sqrt(2)) is 2 log(1 + sqrt(2))."""
    plain = _with_roots_above(argument)
    root = sympy.sqrtdenest(sympy.sqrt(plain)) if plain.is_Add and plain.is_algebraic else plain
    return 2 * sympy.log(root) if _length(root) < _length(plain) else sympy.log(plain)


def _terms(expression: Any, index: Any, variable: Any) -> dict[Any, Any]:
    """By what varies with the variable other than rationally, the factor that goes with it."""
    if not expression.has(variable) or expression.is_rational_function(variable):
        return {sympy.S.One: expression}
    if expression.is_Add or expression.is_Mul:
        parts = [_terms(arg, index, variable) for arg in expression.args]
        return _collected([pair for part in parts for pair in part.items()]) if expression.is_Add else _product(parts)
    base, exponent = expression.as_base_exp()
    if base == -1:
        whole = exponent.subs(variable, 0)
        return {base ** sympy.expand(exponent - whole): base**whole}
    if base.is_Dummy and (offset := sympy.expand(exponent - index)).is_Integer:
        return {base**index: base**offset}
    return {expression: sympy.S.One}


def _collected(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    groups: dict[Any, list[Any]] = {}
    for key, factor in pairs:
        number, rest = key.as_coeff_Mul()
        groups.setdefault(rest, []).append(number * factor)
    return {key: sympy.Add(*factors) for key, factors in groups.items()}


def _product(parts: list[dict[Any, Any]]) -> dict[Any, Any]:
    result = parts[0]
    for part in parts[1:]:
        result = _collected([(a * b, c * d) for a, c in result.items() for b, d in part.items()])
    return result


def _neat_rational(factor: Any, variable: Any) -> Any:
    if not factor.has(variable):
        return neat(factor)
    names: dict[Any, Any] = {}
    top, bottom = sympy.fraction(sympy.cancel(_with_constants_named(factor, variable, names)))
    constant, bottom = sympy.factor(bottom).as_independent(variable, as_Add=False)
    back = {name: value for value, name in names.items()}
    powers = [neat((c / constant).xreplace(back)) for c in sympy.Poly(top, variable).all_coeffs()]
    top = sympy.Add(*(c * variable**j for j, c in enumerate(reversed(powers))))
    return sympy.factor_terms(top) / bottom.xreplace(back)


def _with_constants_named(expression: Any, variable: Any, names: dict[Any, Any]) -> Any:
    """SymPy cancels quickly over symbols, and slowly over radicals."""
    if expression.is_Rational or expression == variable:
        return expression
    if not expression.has(variable):
        number, rest = expression.as_coeff_Mul()
        return number * names.setdefault(rest, sympy.Dummy())
    return expression.func(*(_with_constants_named(arg, variable, names) for arg in expression.args))


def simplified(expression: Any, index: Any, variable: Any, values: Values) -> Any:
    """`index` is k itself, or 2n or 2n + 1 in the variable n."""
    terms = []
    for key, factor in _terms(expression, index, variable).items():
        short = _neat_rational(factor.xreplace(values), variable)
        terms.append(short * _with_sign_inside(key, index, values).xreplace(values))
    total = sympy.Add(*terms)
    return min(total, _with_common_factor(terms), key=lambda form: _length(form)[0]) if len(terms) > 1 else total


def _with_common_factor(terms: list[Any]) -> Any:
    shared = sympy.Mul(*set.intersection(*(set(sympy.Mul.make_args(term)) for term in terms)))
    return shared * sympy.Add(*(term / shared for term in terms))


def _with_sign_inside(key: Any, index: Any, values: Values) -> Any:
    """(-1)^k q^k as (-q)^k."""
    factors = set(sympy.Mul.make_args(key))
    ratio = next((name for name in values if name**index in factors), None)
    if ratio is None or not index.is_Symbol or (-1) ** index not in factors:
        return key
    return sympy.Mul(*(factors - {(-1) ** index, ratio**index})) * (-values[ratio]) ** index
