"""Proved Chebyshev coefficients beside mpmath.chebyfit, the memory of a long series, and the other routes.

python tests/benchmarks/chebyshev.py [speed] [memory] [routes]
"""

import resource
import subprocess
import sys
import time

import mpmath as mp

import exactapprox as ea

UNIT = (-1, 1)
SMOOTH = [
    ("exp(x)", mp.exp),
    ("log(2+x)", lambda x: mp.log(2 + x)),
    ("atan(x)", mp.atan),
    ("sin(exp(x))", lambda x: mp.sin(mp.exp(x))),
    ("1/(1+25x^2)", lambda x: 1 / (1 + 25 * x * x)),
    ("erf(x)", mp.erf),
]
LONG = ["exp(x)", "log(2+x)"]
ROUTES = [
    'chebyshev_series("abs(x - 1/3)", (-1, 1), 199, digits=100)',
    'chebyshev_series("sqrt(x) exp(x)", (0, 1), 199, digits=100)',
    'chebyshev_series("x log(x)", (0, 1), 20, digits=50)',
    'chebyshev_from_power_series("atan(x)", (-1, 1), 41, digits=100)',
    'chebyshev_closed_form("atan(x)/x", (-1, 1))',
    'chebyshev_closed_form("1/(x^2 + 1)^2", (0, 1))',
    'chebyshev_from_ode("y\'\' = x y", (-10, 5), 199, conditions="y(0) = 1, y(5) = 0", digits=100)',
    'tau_method("y\' = y", (0, 1), 100, conditions="y(0) = 1")',
    'compare_approximations("exp(x)", (-1, 1), 30, digits=30)',
]


def seconds(call, repeats=1):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


def coefficients(f, count, digits):
    result = ea.chebyshev_series(f, UNIT, count - 1, digits=digits)
    assert result.status == "proved" and not result.zero_bounds("chebyshev")
    return result.coefficients("chebyshev")


def speed():
    print("| f | chebyshev_series | mpmath.chebyfit | ratio |\n|---|---|---|---|")
    for text, f in SMOOTH:
        ours = seconds(lambda text=text: coefficients(text, 200, 100), 3)
        with mp.workdps(100):
            theirs = seconds(lambda f=f: mp.chebyfit(f, UNIT, 200))
        print(f"| `{text}` | {1000 * ours:.0f} ms | {1000 * theirs:,.0f} ms | {theirs / ours:.0f} |", flush=True)


def memory():
    print("| f | time | peak memory |\n|---|---|---|")
    for text in LONG:
        subprocess.run([sys.executable, __file__, "--long", text], check=True)


def long_series(text):
    spent = seconds(lambda: coefficients(text, 2000, 1000))
    print(f"| `{text}` | {spent:.1f} s | {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB |")


def routes():
    ea.chebyshev_closed_form("1/(2 + x)", UNIT)  # imports SymPy
    print("| call | time |\n|---|---|")
    for call in ROUTES:
        print(f"| `{call}` | {seconds(lambda call=call: eval(f'ea.{call}')):.2f} s |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--long"]:
        long_series(sys.argv[2])
    else:
        for part in (speed, memory, routes):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                part()
                print(flush=True)
