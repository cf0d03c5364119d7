"""The oracle's speed beside gmpy2 and mpmath, in CPU time on one core.

python tests/benchmarks/oracle.py
"""

import itertools
import resource
import time

import gmpy2
import mpmath
import numpy as np
import scipy.special

import exactapprox as ea

FUNCTIONS = {"exp": np.exp, "log": np.log, "erf": scipy.special.erf, "tanh": np.tanh}
INTERVALS = [(0.5, 2), (2**-10, 8), (2**-126, 2**-110)]
PEER_STRIDE = 512  # gmpy2 gets every 512th input of the same range
REFERENCE_RANGES = {"exp": (-700, 700), "log": (0, 1e6), "sin": (-100, 100), "erf": (-5, 5), "tanh": (-10, 10)}


def seconds(*works, repeats):
    """The least time of each. They take turns, so that a change in the machine's load meets both."""
    times = [[] for _ in works]
    for _, (work, taken) in itertools.product(range(repeats), zip(works, times, strict=True)):
        start = time.process_time()
        work()
        taken.append(time.process_time() - start)
    return map(min, times)


def sweep_row(name, interval):
    """The peer only computes the rounded values: it neither calls the implementation nor measures an error."""
    first, last = np.array(interval, dtype=np.float32).view(np.uint32).tolist()
    xs = np.arange(first, last, PEER_STRIDE, dtype=np.uint32).view(np.float32).tolist()
    rounded = getattr(gmpy2.ieee(32), name)
    options = {"format": "binary32", "exhaustive": True, "workers": 1}
    theirs, ours = seconds(
        lambda: [rounded(x) for x in xs],
        lambda: ea.check(FUNCTIONS[name], f"{name}(x)", interval, **options),
        repeats=3,
    )
    count = last - first + 1
    theirs, ours = theirs / len(xs), ours / count
    where = f"[{interval[0]:.3g}, {interval[1]:.3g}]"
    return f"| {name} | {where} | {count:,} | {ours * 1e9:.1f} | {theirs * 1e9:,.0f} | {theirs / ours:.0f} |"


def reference_row(name, inputs, xs):
    function, doubles = getattr(mpmath, name), xs.tolist()
    with mpmath.workdps(40):
        times = seconds(
            lambda: [float(function(x)) for x in doubles], lambda: ea.reference(f"{name}(x)", xs), repeats=7
        )
    theirs, ours = (taken / len(xs) for taken in times)
    return f"| {name} | {inputs} | {ours * 1e6:.2f} | {theirs * 1e6:.2f} | {theirs / ours:.1f} |"


def main():
    print("| f | interval | inputs | check, ns an input | gmpy2, ns an input | ratio |\n|---|---|---|---|---|---|")
    for name, interval in itertools.product(FUNCTIONS, INTERVALS):
        print(sweep_row(name, interval), flush=True)
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB\n")
    print("| f | inputs | reference, µs a value | mpmath, µs a value | ratio |\n|---|---|---|---|---|")
    for name, (lo, hi) in REFERENCE_RANGES.items():
        print(reference_row(name, f"uniform on [{lo:g}, {hi:g}]", np.random.default_rng(1).uniform(lo, hi, 20_000)))
        print(reference_row(name, "`sample_inputs` there", ea.sample_inputs(f"{name}(x)", (lo, hi), samples=20_000)))


if __name__ == "__main__":
    main()
