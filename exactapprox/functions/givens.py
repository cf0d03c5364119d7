"""The numbers of a problem: rationals, other real constants, and SymPy expressions with symbols."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cmp_to_key, reduce
from itertools import chain, count
from typing import Any, NamedTuple

from flint import arb, fmpq, fmpz

from ..arithmetic.balls import within
from ..arithmetic.clock import check_time
from ..arithmetic.errors import InvalidInput, NoClosedForm
from ..arithmetic.exact import as_sympy
from .analysis.constants import Undecided, exact_sign
from .callables import BLACK_BOX_REASON
from .exact_values import exact_value
from .inputs import Interval, is_sympy, read_number, read_sequence, written_number
from .language.algebra import bounded, vanishes
from .language.printer import to_text
from .program import ball_of, compiled
from .tree import Expr, literal_bits, number


class Constant(NamedTuple):
    """A real number that is not evidently rational."""

    written: Expr
    tree: Expr  # lowered
    sample: tuple[Expr, Any] | None = None  # a lowered function and a point: one program then serves all its values

    @property
    def is_black_box(self) -> bool:
        return self.tree.op == "call"


Given = Any  # an fmpq, a Constant, or a SymPy expression with symbols


def read_given(value: Any, what: str) -> Given:
    kind = type(value)
    if kind is fmpq or kind is Constant:
        return value
    if kind is int:
        return fmpq(value)
    if kind is Fraction or (isinstance(value, float) and value - value == 0):
        return fmpq(*value.as_integer_ratio())
    if is_sympy(value) and value.free_symbols:
        if not getattr(value, "is_scalar", False) or value.is_finite is False:
            raise InvalidInput(f"{what} must be a number, not {value!s:.40}")
        return value
    written = written_number(value, what)
    return written.data if written.is_number else constant(written, read_number(value, what))


def read_givens(values: Any, what: str) -> list[Given]:
    if isinstance(values, dict | set | frozenset):
        raise InvalidInput(f"{what} must be a list, not a {type(values).__name__}")
    givens = []
    for index, value in enumerate(read_sequence(values, what)):
        check_time()
        givens.append(read_given(value, f"{what}[{index}]"))
    return givens


def constant(written: Expr, tree: Expr) -> Given:
    return tree.data if tree.is_number else Constant(written, tree)


def ends_of(interval: Interval) -> tuple[Given, Given]:
    return constant(interval.written[0], interval.lo), constant(interval.written[1], interval.hi)


def has_symbols(given: Given) -> bool:
    return not isinstance(given, fmpq | Constant)


def are_rational(*groups: Iterable[Given]) -> bool:
    return all(type(given) is fmpq for group in groups for given in group)


def black_box_reason(*groups: Iterable[Given]) -> str | None:
    is_sampled = any(type(given) is Constant and given.is_black_box for group in groups for given in group)
    return BLACK_BOX_REASON if is_sampled else None


def tree_of(given: Given) -> Expr:
    return written_of(given) if not isinstance(given, Constant) else given.tree


def written_of(given: Given) -> Expr:
    if has_symbols(given):
        raise InvalidInput(f"this needs numbers, but {given!s:.40} has a symbol in it")
    return given.written if isinstance(given, Constant) else number(given)


def text_of(given: Given) -> str:
    """Text that reads back as the same number."""
    return to_text(written_of(given))


def shown_given(given: Given) -> str:
    """A short text for messages."""
    text = str(given) if has_symbols(given) else text_of(given)
    return text if len(text) <= 40 else text[:37] + "..."


def exact_of(given: Given) -> Any:
    """The number as an fmpq or a SymPy expression."""
    if not isinstance(given, Constant):
        return given
    if given.is_black_box:
        raise NoClosedForm("a callable has no exact values; write the function as text or SymPy")
    return exact_value(given.written)


def ball_of_given(given: Given) -> arb:
    if not isinstance(given, Constant):
        return arb(given) if isinstance(given, fmpq) else ball_of(tree_of(given))
    if given.sample:
        return compiled(given.sample[0]).value(ball_of_given(given.sample[1]))
    if not given.is_black_box:
        return ball_of(given.tree)
    box, x = given.tree.data, ball_of(given.tree.args[0])
    if x.is_exact():
        return arb(box(x))
    # A callable takes one point, and its value there alone would pass the rounding of x off as digits.
    # At the end of the function's domain only one side has values.
    nearby = [box((x.mid() + step * x.rad()).mid()) for step in (-4, -1, 1, 4)]
    value: arb = reduce(arb.union, [value for value in nearby if value.is_finite()] or [arb.nan()])
    return value + within(4 * value.rad())


def combined(operation: Any, *givens: Given) -> Given:
    """An arithmetic expression in the numbers, such as `lambda a, b: (a + b) / 2`."""
    if are_rational(givens):
        return operation(*givens)
    if any(map(has_symbols, givens)):
        return read_given(operation(*(as_sympy(exact_of(given)) for given in givens)).expand(), "a number")
    return constant(operation(*map(written_of, givens)), operation(*map(tree_of, givens)))


def compare(a: Given, b: Given) -> int:
    """The sign of a - b."""
    if type(a) is fmpq and type(b) is fmpq:
        return (a > b) - (a < b)
    check_time()
    if has_symbols(a) or has_symbols(b):
        from .symbolic import symbolic_sign

        return symbolic_sign(as_sympy(exact_of(a)) - as_sympy(exact_of(b)))
    return 0 if tree_of(a) is tree_of(b) else exact_sign(tree_of(a) - tree_of(b))


def ascending_order(givens: Sequence[Given]) -> list[int]:
    """The indices, sorted by value. Equal numbers keep their order."""
    keys = list(givens if are_rational(givens) else map(cmp_to_key(compare), givens))
    return sorted(range(len(keys)), key=keys.__getitem__)


def are_equal(a: Given, b: Given) -> bool:
    """Whether the numbers are proved to be equal. Symbols stand for generic numbers."""
    if has_symbols(a) or has_symbols(b):
        return not black_box_reason([a, b]) and _is_identically_zero(as_sympy(exact_of(a)) - as_sympy(exact_of(b)))
    try:
        return not black_box_reason([a, b]) and compare(a, b) == 0
    except Undecided:
        return False


def _is_identically_zero(value: Any) -> bool:
    """Whether algebra shows an expression with symbols to be 0 for all their values."""
    value = value.expand()
    if all(map(_is_monomial, value.as_coefficients_dict())):
        return bool(value == 0)
    return bounded(lambda: vanishes(value), False)


def _is_monomial(term: Any) -> bool:
    """A rational times whole powers of symbols. A sum of different ones is never 0."""
    powers = (factor.as_base_exp() for factor in term.as_ordered_factors() if not factor.is_Number)
    return all(base.is_Symbol and exponent.is_Integer for base, exponent in powers)


def common_bits(column: Sequence[fmpq], most: int) -> int:
    """About the length of a sum of the rationals, which is short only if they share a denominator; or `most`."""
    common = fmpz(1)
    for value in column:
        if common % value.q:
            check_time()
            common = common.lcm(value.q)
            if common.bit_length() > most:
                break
    return common.bit_length() + height_bits(column)


def height_bits(givens: Iterable[Given]) -> int:
    """The size of the longest rational among the numbers, or written in one of them."""
    sizes = (g.height_bits() if type(g) is fmpq else literal_bits(g.tree) if type(g) is Constant else 0 for g in givens)
    return max(sizes, default=0)


def unused_name(name: Any, *groups: Iterable[Given]) -> Any:
    """`name`, which may be a SymPy symbol, unless a symbol among the numbers is called so; then another name."""
    taken = {str(s) for group in groups for given in group if has_symbols(given) for s in given.free_symbols}
    return next(choice for choice in chain([name, "t"], (f"t{k}" for k in count())) if str(choice) not in taken)


def variable_for(variable: Any, *groups: Iterable[Given]) -> Any:
    """The variable of a result, with None for x. It must not be mistaken for a symbol in the data."""
    free = unused_name(variable or "x", *groups)
    return variable if free == "x" else free


def interval_between(lo: Given, hi: Given) -> Interval | None:
    """None where an end has symbols."""
    if has_symbols(lo) or has_symbols(hi):
        return None
    return Interval(tree_of(lo), tree_of(hi), (written_of(lo), written_of(hi)))
