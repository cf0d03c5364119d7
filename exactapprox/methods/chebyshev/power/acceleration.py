"""Limits of slowly converging sums. Each method takes the terms, and works on midpoints: the caller compares runs."""

from collections.abc import Callable, Sequence
from itertools import accumulate

from flint import arb, ctx, fmpz

from ....arithmetic.balls import NAN, ZERO, power_of_two
from ....arithmetic.clock import check_time

Method = Callable[[Sequence[arb]], arb]


def plain(terms: Sequence[arb]) -> arb:
    return sum(terms, ZERO)


def euler(terms: Sequence[arb]) -> arb:
    """Euler's transformation of the last two thirds, as a binomial mean of the partial sums."""
    sums = list(accumulate(terms))[len(terms) // 3 :]
    order = len(sums) - 1
    return sum((s * fmpz.bin_uiui(order, j) for j, s in enumerate(sums)), ZERO) * power_of_two(-order)


def wynn(terms: Sequence[arb]) -> arb:
    """Shanks's e_k transformation, by Wynn's epsilon algorithm."""
    column = [s.mid() for s in accumulate(terms)][1 - len(terms) % 2 :]
    before, best = [ZERO] * len(column), column[-1]
    noise = power_of_two(24 - ctx.prec)
    for order in range(1, len(column)):
        check_time()
        steps = [b - a for a, b in zip(column, column[1:], strict=False)]
        if not all(abs(step) > abs(value) * noise for step, value in zip(steps, column, strict=False)):
            break
        before, column = column, [(old + 1 / step).mid() for old, step in zip(before[1:], steps, strict=False)]
        best = best if order % 2 else column[-1]
    return best


def levin(terms: Sequence[arb]) -> arb:
    """Levin's u transformation of the second half, which also sums terms of one sign that fall as a power of k."""
    start = len(terms) // 2
    order, top, bottom = len(terms) - 1 - start, ZERO, ZERO
    for j, (total, term) in enumerate(zip(list(accumulate(terms))[start:], terms[start:], strict=True)):
        weight = (-1) ** j * fmpz.bin_uiui(order, j) * arb(start + j + 1) ** (order - 2) / term
        top, bottom = top + weight * total, bottom + weight
    return top / bottom if order > 1 else NAN


METHODS: dict[str, Method] = {"none": plain, "euler": euler, "wynn": wynn, "levin": levin}
