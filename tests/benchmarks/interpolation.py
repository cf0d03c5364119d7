"""Exact interpolation beside SymPy, and growth with the number of rows. Times are CPU times.

python tests/benchmarks/interpolation.py [sympy] [rows]
"""

import math
import multiprocessing
import random
import resource
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import exactapprox as ea

PEER_SECONDS = 20  # SymPy is stopped after this long, and the ratio is then a lower bound


def cpu(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def apart(function, *arguments):
    """In a fresh process, so that caches and peak memory start anew."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def rational_points(count, seed):
    rng = random.Random(seed)
    xs = [Fraction(k, 7) for k in sorted(rng.sample(range(5 * count), count))]
    return xs, [Fraction(rng.randint(-99, 99), rng.randint(1, 20)) for _ in xs]


def ours(name, count):
    def solve(seed):
        xs, ys = rational_points(count, seed)
        return (
            ea.interpolate(xs, ys) if name == "interpolate" else ea.spline(xs, ys, ends="not-a-knot")
        ).coefficients()

    solve(0)
    return cpu(lambda: solve(1))


def sympys(name, count):
    import signal

    import sympy

    def stop(*_):
        raise TimeoutError

    x, (xs, ys) = sympy.Symbol("x"), ([*map(sympy.Rational, column)] for column in rational_points(count, 1))
    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, PEER_SECONDS)
    try:
        if name == "interpolate":
            return cpu(lambda: sympy.interpolate(list(zip(xs, ys, strict=True)), x))
        return cpu(lambda: sympy.interpolating_spline(3, x, xs, ys))
    except TimeoutError:
        return None


def beside_sympy():
    print("| exact problem | ours | SymPy | ratio |\n|---|---|---|---|")
    for name, count in (("interpolate", 60), ("cubic spline", 30)):
        mine, theirs = apart(ours, name, count), apart(sympys, name, count)
        over, theirs = ("", theirs) if theirs else ("> ", PEER_SECONDS)
        print(
            f"| {name}, {count} points | {mine * 1000:.1f} ms | {over}{theirs:.1f} s | {over}{theirs / mine:.0f} |",
            flush=True,
        )


def from_file(name, path):
    """Seconds and peak megabytes to read the file and to get every coefficient to 50 digits."""

    def solve():
        data = ea.read_data(path)
        if name == "cubic spline":
            return ea.spline(data.x, data.y, digits=50).coefficients()
        found = ea.fit(data.x, data.y, 5, norm=name.split()[-1], digits=50)
        return found.coefficients(), found.error

    assert ea.fit and ea.spline and ea.read_data  # imported before the clock starts
    return cpu(solve), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def write_rows(path, count):
    rng = random.Random(1)
    xs = [(k + rng.uniform(0, 0.9)) * 10 / count for k in range(count)]
    path.write_text("x,y\n" + "".join(f"{x:.9f},{math.sin(x) + rng.gauss(0, 0.01):.6f}\n" for x in xs))
    return path


def growth():
    print("| 50 digits | 10,000 rows | 100,000 rows | time ratio | memory ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        paths = [write_rows(Path(folder, f"{count}.csv"), count) for count in (10_000, 100_000)]
        for name in ("cubic spline", "fit of degree 5, l2", "fit of degree 5, max"):
            small, large = (apart(from_file, name, path) for path in paths)
            cells = " | ".join(f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in (small, large))
            print(f"| {name} | {cells} | {large[0] / small[0]:.1f} | {large[1] / small[1]:.1f} |", flush=True)


if __name__ == "__main__":
    for part in sys.argv[1:] or ("sympy", "rows"):
        {"sympy": beside_sympy, "rows": growth}[part]()
        print()
