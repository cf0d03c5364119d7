"""SymPy on a leash: it can run for ever, so every call that may do so gets a budget of steps."""

import sys
from collections.abc import Callable
from inspect import CO_GENERATOR
from typing import Any, TypeVar

from ...arithmetic.errors import ExactApproxError

T = TypeVar("T")

STEPS = 2_000_000  # Python calls: a second or two, and unlike a timer the same on every machine
_LARGEST_FOR_SIMPLIFY = 60  # operations


class _OutOfSteps(BaseException):  # SymPy catches Exception in places
    pass


def bounded(compute: Callable[[], T], otherwise: T, steps: int = STEPS) -> T:
    """The result of `compute`, or `otherwise` if it takes too many steps or fails inside SymPy."""
    left = steps

    def count(frame: Any, *_: Any) -> None:
        nonlocal left
        left -= 1
        # An exception in a generator that is being closed would be printed and lost.
        if left < 0 and not frame.f_code.co_flags & CO_GENERATOR:
            raise _OutOfSteps

    tracer = sys.gettrace()
    sys.settrace(count)
    try:
        return compute()
    except ExactApproxError:
        raise
    except (_OutOfSteps, Exception):  # SymPy has errors of many kinds for what it cannot do
        return otherwise
    finally:
        sys.settrace(tracer)


def vanishes(expression: Any, may_simplify: bool = True) -> bool:
    """Whether SymPy reduces the expression to 0 by identities alone. Call it inside `bounded`."""
    import sympy

    if expression == 0 or sympy.expand(expression, func=True) == 0:
        return True
    if sympy.count_ops(expression) > _LARGEST_FOR_SIMPLIFY:
        return False
    numerator = sympy.together(expression.rewrite(sympy.exp)).as_numer_denom()[0]
    return bool(sympy.expand(numerator) == 0 or (may_simplify and sympy.simplify(expression) == 0))
