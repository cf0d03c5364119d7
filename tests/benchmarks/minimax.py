"""Proved minimax and sup norms beside Sollya, and growth with degree and digits.

python tests/benchmarks/minimax.py [smooth] [options] [supnorm] [large] [command]
"""

import json
import math
import subprocess
import sys
import time
from pathlib import Path

import mpmath

import exactapprox as ea
from exactapprox.functions.analysis.constants import exact_sign
from exactapprox.functions.program import compiled

# function, interval, degree, digits
STANDARD = [
    ("exp(x)", (0, 1), 10, 50),
    ("exp(x)", (-1, 1), 30, 100),
    ("exp(x)", (0, 1), 10, 1000),
    ("log(1+x)", (0, 1), 20, 50),
    ("log(1+x)", (0, 1), 60, 100),
    ("log(1+x)", (0, 1), 150, 50),
    ("atan(x)", (0, 1), 24, 50),
    ("erf(x)", (0, 2), 21, 50),
    ("sin(exp(x))", (-1, 1), 16, 50),
    ("1/(1+25*x^2)", (0, 1), 40, 50),
    ("tanh(x)", (0, 3), 18, 50),
]
FURTHER = [
    ("cos(x)", (0, 2), 14, 50),
    ("2^x", (0, 1), 12, 100),
    ("sqrt(x)", (1, 4), 25, 50),
    ("asinh(x)", (0, 2), 20, 50),
    ("tan(x)", (0, 1), 30, 50),
    ("exp(-x^2)", (0, 3), 35, 60),
    ("asin(x)", (0, "1/2"), 20, 200),
    ("log(x)/x", (1, 3), 45, 50),
    ("erfc(x)*exp(x^2)", (1, 4), 22, 50),
    ("sin(x)*exp(-x)", (0, 5), 50, 100),
    ("log(2+cos(x))", (0, 3), 80, 50),
]
# function, interval, our options, and what follows Sollya's `remez(`
WITH_OPTIONS = [
    ("exp(x)", (0, 1), {"degree": 20, "relative": True}, "1, 20, [0;1], 1/exp(x)"),
    ("log(x)", (2, 4), {"degree": 25, "relative": True}, "1, 25, [2;4], 1/log(x)"),
    ("cos(x)", (0, 1), {"powers": range(0, 21, 2)}, "cos(x), [|0,2,4,6,8,10,12,14,16,18,20|], [0;1], 1"),
    (
        "sin(x)",
        ("2^-20", 1),
        {"powers": range(3, 18, 2), "fixed": "x", "relative": True},
        "1-x/sin(x), [|3,5,7,9,11,13,15,17|], [2^-20;1], 1/sin(x)",
    ),
]
# The error of the minimax polynomial of this degree, rounded to doubles.
SUP_NORMS = [
    ("exp(x)", (0, 1), 10),
    ("log(1+x)", (0, 1), 18),
    ("atan(x)", (0, 1), 17),
    ("erf(x)", (0, 2), 15),
    ("sin(exp(x))", (-1, 1), 16),
    ("tanh(x)", (0, 3), 18),
]
SUP_NORM_DIGITS = 20
LARGE = [
    ("|x|", (-1, 1), 200, 50),
    ("exp(x)", (0, 1), 10, 10_000),
    ("exp(x)", (0, 1), 10, 100_000),
    *(("log(1+x)", (0, 1), degree, 50) for degree in (25, 50, 100, 200, 500)),
    *(("log(1+x)", (0, 1), 20, digits) for digits in (100, 1000, 10_000)),
]
ROUNDS = 3


def our_seconds(call):
    """With nothing left over from an earlier call, not even a compiled formula."""
    compiled.cache_clear()
    exact_sign.cache_clear()
    start = time.perf_counter()
    assert call().status == "proved"
    return time.perf_counter() - start


def sollya_seconds(setup, expression):
    script = f"{setup} t = time(p = {expression}); display = decimal!; print(t); quit;\n"
    done = subprocess.run(["sollya", "--warnonstderr"], input=script, capture_output=True, text=True, check=True)
    return float(done.stdout.split()[-1])


def compare(title, rows):
    """Each side's best time of rounds that alternate, so that both meet the same machine."""
    print(f"\n| {title} | exactapprox, ms | Sollya, ms | ratio |\n|---|---|---|---|")
    ratios = []
    for name, call, setup, expression in rows:
        ours, theirs = [], []
        while len(ours) < ROUNDS and sum(theirs) < 10:
            theirs.append(sollya_seconds(setup, expression))
            ours.append(min(our_seconds(call) for _ in range(3)))
        ratios.append(min(theirs) / min(ours))
        print(f"| {name} | {min(ours) * 1e3:.1f} | {min(theirs) * 1e3:.0f} | {ratios[-1]:.1f} |", flush=True)
    print(f"| geometric mean (least) | | | {math.prod(ratios) ** (1 / len(ratios)):.1f} ({min(ratios):.1f}) |")


def describe(f, interval, degree, digits):
    return f"`{f}` on [{interval[0]}, {interval[1]}], degree {degree}, {digits:,} digits".replace("|", r"\|")


def precision(degree, digits):
    return f"prec = {int(3.33 * digits + 64 + 8 * degree)}!;"


def smooth_row(f, interval, degree, digits):
    remez = f"remez({f}, {degree}, [{interval[0]};{interval[1]}], 1, 1e-{digits})"
    name = describe(f, interval, degree, digits)
    return name, lambda: ea.minimax(f, interval, degree, digits=digits), precision(degree, digits), remez


def options_row(f, interval, options, arguments):
    degree = options.get("degree") or max(options["powers"])
    name = f"{describe(f, interval, degree, 50)}, {' and '.join(key for key in options if key != 'degree')}"
    return (
        name,
        lambda: ea.minimax(f, interval, digits=50, **options),
        precision(degree, 50),
        f"remez({arguments}, 1e-50)",
    )


def supnorm_row(f, interval, degree):
    doubles = ea.minimax(f, interval, degree).to_numpy().coef
    p = " + ".join(f"({float(c).hex()})*x^{k}" for k, c in enumerate(doubles))
    call = f"supnorm(q, {f}, [{interval[0]};{interval[1]}], absolute, 1e-{SUP_NORM_DIGITS})"
    name = describe(f, interval, degree, SUP_NORM_DIGITS)
    return name, lambda: ea.supnorm(f"{p} - ({f})", interval, digits=SUP_NORM_DIGITS), f"q = {p};", call


def smooth():
    compare("standard cases", [smooth_row(*case) for case in STANDARD])
    compare("further cases", [smooth_row(*case) for case in FURTHER])
    print(f"\nPeak memory of this process: {peak_megabytes()} MB")


def options():
    compare("relative error and chosen powers", [options_row(*case) for case in WITH_OPTIONS])


def supnorm():
    compare("sup norm of p - f", [supnorm_row(*case) for case in SUP_NORMS])


def peak_megabytes():
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) // 1024


def large():
    print("\n| problem | seconds | peak memory, MB |\n|---|---|---|")
    for case in LARGE:
        done = subprocess.run([sys.executable, __file__, "--one", json.dumps(case)], capture_output=True, text=True)
        print(f"| {describe(*case)} | {done.stdout.strip() or done.stderr.splitlines()[-1]} |", flush=True)


def one(case):
    f, interval, degree, digits = json.loads(case)
    print(f"{our_seconds(lambda: ea.minimax(f, interval, degree, digits=digits)):.2f} | {peak_megabytes()}")


def command():
    program = str(Path(sys.executable).with_name("exactapprox"))
    problem = ["minimax", "exp(x)", "--interval", "0", "1", "--degree", "10", "--digits", "50"]
    script = f"{precision(10, 50)} remez(exp(x), 10, [0;1], 1, 1e-50); quit;\n"
    print("\n| whole command | ms |\n|---|---|")
    for name, arguments, text in [
        ("`exactapprox --help`", [program, "--help"], ""),
        ("`exactapprox minimax`, exp(x), degree 10, 50 digits", [program, *problem], ""),
        ("`sollya`, the same problem", ["sollya"], script),
    ]:
        times = []
        for _ in range(7):
            start = time.perf_counter()
            subprocess.run(arguments, input=text, capture_output=True, text=True, check=True)
            times.append(time.perf_counter() - start)
        print(f"| {name} | {min(times) * 1e3:.0f} |")


if __name__ == "__main__":
    ea.minimax("cos(x)", (0, 1), 3, digits=mpmath.mp.dps)  # imports
    if sys.argv[1:2] == ["--one"]:
        one(sys.argv[2])
    else:
        parts = {part.__name__: part for part in (smooth, options, supnorm, large, command)}
        for name in sys.argv[1:] or parts:
            parts[name]()
