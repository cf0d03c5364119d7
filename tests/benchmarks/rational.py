"""Rational minimax at 50 digits, beside baryrat on gmpy2 numbers. Needs `pip install baryrat flamp`.

python tests/benchmarks/rational.py
"""

import time

import baryrat
import gmpy2
import mpmath
import numpy

import exactapprox as ea

DIGITS = 50
CASES = [  # the text, the function and its derivative on gmpy2 numbers, the interval, the type
    ("exp(x)", gmpy2.exp, gmpy2.exp, (-1, 1), (5, 5)),
    ("log(x)", gmpy2.log, lambda x: 1 / x, (0.5, 1), (6, 5)),
    ("atan(x)", gmpy2.atan, lambda x: 1 / (1 + x * x), (0, 1), (8, 8)),
    ("sqrt(x)", gmpy2.sqrt, lambda x: 0.5 / gmpy2.sqrt(x), (0, 1), (6, 6)),
    ("gamma(x)", gmpy2.gamma, lambda x: gmpy2.gamma(x) * gmpy2.digamma(x), (2, 3), (6, 6)),
]
LARGE = [("exp(x)", ("-oo", 0), (16, 16)), ("exp(x)", ("-oo", 0), (40, 40)), ("|x|", (-1, 1), (20, 20))]
LARGE += [("|x|", (-1, 1), (40, 40)), ("|x|", (-1, 1), (80, 80))]
GOLDEN_STEPS = 125  # a peak's height to 50 digits needs its place to 25


def timed(compute):
    start = time.process_time()
    return compute(), time.process_time() - start


def theirs(f, slope, interval, type, golden_steps):
    """Newton's method `brane`, baryrat's fastest. It fixes its search for peaks at 30 golden sections."""
    search = baryrat.local_maxima_golden
    baryrat.local_maxima_golden = lambda g, nodes, num_iter: search(g, nodes, golden_steps)
    try:
        with gmpy2.context(precision=300):
            ends = tuple(map(gmpy2.mpfr, interval))
            functions = (numpy.vectorize(g, otypes=[object]) for g in (f, slope))
            return str(baryrat.brane(*functions, ends, type, tol=10.0**-DIGITS, maxiter=200, info=True)[1].error)
    finally:
        baryrat.local_maxima_golden = search


def digits_right(text, true):
    with mpmath.workdps(2 * DIGITS):
        return min(DIGITS, int(-mpmath.log10(abs(mpmath.mpf(text) / true - 1))))


def main():
    ea.rational_minimax("cosh(x)", (0, 1), (1, 1))  # the imports
    print("| f | interval | type | ours | baryrat | its digits | ratio | baryrat as shipped | its digits | ratio |")
    print("|---" * 10 + "|")
    for text, f, slope, interval, type in CASES:
        _, ours = timed(lambda: ea.rational_minimax(text, interval, type, digits=DIGITS))  # noqa: B023
        true, cells = ea.rational_minimax(text, interval, type, digits=DIGITS + 20).error, []
        for steps in (GOLDEN_STEPS, 30):
            try:
                error, seconds = timed(lambda: theirs(f, slope, interval, type, steps))  # noqa: B023
                cells.append(f"{seconds:.2f} s | {digits_right(error, true)} | {seconds / ours:.0f}")
            except RuntimeError:
                cells.append("no convergence | | ")
        print(f"| {text} | {list(interval)} | {type} | {ours:.3f} s | {' | '.join(cells)} |", flush=True)
    print("\n| f | interval | type | error | time |\n" + "|---" * 5 + "|")
    for text, interval, type in LARGE:
        result, seconds = timed(lambda: ea.rational_minimax(text, interval, type, digits=DIGITS))  # noqa: B023
        name, error = text.replace("|x|", "abs(x)"), mpmath.nstr(result.error, 8)
        print(f"| {name} | [{interval[0]}, {interval[1]}] | {type} | {error} | {seconds:.2f} s |", flush=True)


if __name__ == "__main__":
    main()
