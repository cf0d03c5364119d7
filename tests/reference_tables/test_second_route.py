"""Every shipped table, checked with MPFR and mpmath alone. Nothing here imports exactapprox, so nothing uses Arb."""

import json
import re
from pathlib import Path

import gmpy2
import mpmath as mp
import pytest
from mpfr_peer import FUNCTIONS, bits, context, evaluate, exactly

PATHS = sorted((Path(__file__).parents[2] / "reference_tables").glob("*.json"))
NAMES = vars(mp) | {"exp2": lambda x: 2**x, "oo": mp.inf}
BY_MPMATH = {
    "erfinv(x)": mp.erfinv,
    "besseli(0, x)": lambda x: mp.besseli(0, x),
    "besselk(0, x)": lambda x: mp.besselk(0, x),
    "airyai(x)": mp.airyai,
    "lambertw(x)": mp.lambertw,
    "ellipk(x)": mp.ellipk,
}
MPFR_NAMES = {f"{name}(x)": name for name in FUNCTIONS} | {f"bessel{k}({n}, x)": f"{k}{n}" for k in "jy" for n in "01"}
NOISE = mp.mpf(10) ** -85


def function_of(text, variable="x"):
    """The repository's own formulas are Python, once every number in them is an mpf."""
    source = re.sub(r"(?<![\w.])[0-9.]+(e-?[0-9]+)?", r"mpf('\g<0>')", text).replace("^", "**")
    return eval(f"lambda {variable}: {source}", dict(NAMES))


def numbers(texts):
    return [function_of(text)(0) for text in texts]


def assert_rounded(texts, expected, table):
    """Each string is the value rounded to the table's digits, or is exact."""
    digits = table["problem"].get("digits")
    for text, stored, value in zip(texts, numbers(texts), expected, strict=True):
        half_unit = mp.mpf(10) ** (mp.floor(mp.log10(abs(stored))) - digits + 1) / 2 if stored and digits else 0
        assert abs(stored - value) <= half_unit * 1.001 + NOISE * max(abs(value), 1), (text, value)


def power_sum(coefficients, x):
    return mp.polyval(coefficients[::-1], x)


def solved(rows, right):
    return list(mp.lu_solve(mp.matrix(rows), mp.matrix(right)))


def data_of(problem):
    xs = numbers(problem["x"])
    return xs, numbers(problem["y"]) if "y" in problem else list(map(function_of(problem["function"]), xs))


def values(table, problem):
    columns = {"nearest": table["values"], "down": table["down"], "up": table["up"]}
    for k, x in enumerate(map(exactly, problem["inputs"])):
        if problem["function"] in MPFR_NAMES:
            expected = [
                evaluate(MPFR_NAMES[problem["function"]], x, context(problem["format"], way)) for way in columns
            ]
        elif (value := by_mpmath(problem["function"], x)) is not None:
            expected = [context(problem["format"], way).plus(value) for way in columns]
        else:
            continue
        assert [bits(column[k]) for column in columns.values()] == list(map(bits, expected)), x


def by_mpmath(function, x):
    """None at the special inputs, for which mpmath has no conventions."""
    if not gmpy2.is_regular(x):
        return None
    hugs_the_format = function in ("besseli(0, x)", "lambertw(x)")
    with mp.workprec(110 + 2 * max(-gmpy2.get_exp(x), 0) * hugs_the_format):
        try:
            value = BY_MPMATH[function](mp.mpf(float(x)))
        except ValueError:
            return gmpy2.nan()
    if not mp.isfinite(value) or value.imag:
        return gmpy2.nan() if value.imag else gmpy2.mpfr(float(value.real))
    sign, mantissa, exponent, _ = value._mpf_
    return gmpy2.mpfr(f"{'-' * sign}{mantissa:x}p{exponent}", 2400, 16)


def peaks_of(error, points, lo, hi, level):
    """The stored points are the peaks of the error, and a grid shows nothing higher."""
    assert max(abs(error(lo + (hi - lo) * mp.sinpi((k + 0.3) / 121) ** 2)) for k in range(60)) <= abs(level) * (
        1 + NOISE
    )
    step = (hi - lo) * mp.mpf(10) ** -22
    for x in points:
        assert all(abs(error(t)) <= abs(error(x)) for t in (x - step, x + step) if lo <= t <= hi)


def minimax(table, problem):
    """The polynomial whose error is level at the stored points. As those are its peaks, it is the best one."""
    f, fixed = function_of(problem["function"]), function_of(problem.get("fixed", "0"))
    powers = problem.get("powers") or range(2 if "fixed" in problem else 0, problem["degree"] + 1)
    lo, hi = numbers(problem["interval"])
    # An end is no stationary point, so its rounding would show.
    points = [next((end for end in (lo, hi) if abs(x - end) < 1e-45), x) for x in numbers(table["points"])]
    points = [x or mp.mpf(10) ** -50 for x in points] if problem.get("relative") else points  # for 0/0
    scale = f if problem.get("relative") else lambda x: 1
    # The alternation is that of the error divided by the sign of the lowest term.
    flips = [(-1) ** k * mp.sign(x ** powers[0] / scale(x)) for k, x in enumerate(points)]
    rows = [[x**k for k in powers] + [flip * scale(x)] for x, flip in zip(points, flips, strict=True)]
    count = len(powers) + 1
    *free, level = solved(rows[:count], [f(x) - fixed(x) for x in points[:count]])
    by_power = dict(zip(powers, free, strict=True)) | {k: c for k, c in enumerate(mp.taylor(fixed, 0, 1)) if c}
    coefficients = [by_power.get(k, 0) for k in range(len(table["coefficients"]))]
    assert_rounded([*table["coefficients"], table["error"]], [*coefficients, abs(level)], table)
    peaks_of(lambda x: (f(x) - power_sum(coefficients, x)) / scale(x), points, lo, hi, level * (1 + mp.mpf(10) ** -60))


def chebyshev_coefficients(f, problem, count, nodes=256):
    lo, hi = numbers(problem["interval"])
    cosines = [mp.cospi(mp.mpf(k) / (2 * nodes)) for k in range(4 * nodes)]
    ys = [f((lo + hi) / 2 + (hi - lo) / 2 * cosines[2 * j + 1]) for j in range(nodes)]
    sums = [mp.fdot(ys, (cosines[k * (2 * j + 1) % (4 * nodes)] for j in range(nodes))) for k in range(count)]
    return [total * (2 if k else 1) / nodes for k, total in enumerate(sums)]


def assert_series(table, expected, prefix=""):
    """The Chebyshev coefficients, and those of the powers of x that follow from them."""
    lo, hi = numbers(table["problem"]["interval"])
    ts = [mp.mpf(k) / len(expected) for k in range(len(expected))]
    assert_rounded(table[prefix + "chebyshev_coefficients"], expected, table)
    stored, digits = numbers(table[prefix + "coefficients"]), table["problem"]["digits"]
    for t in ts[::4]:
        x, value = (
            (lo + hi) / 2 + (hi - lo) / 2 * t,
            mp.fsum(c * mp.cos(k * mp.acos(t)) for k, c in enumerate(expected)),
        )
        slack = power_sum(list(map(abs, stored)), abs(x)) * mp.mpf(10) ** (1 - digits)
        assert abs(power_sum(stored, x) - value) <= slack + NOISE


def chebyshev_series(table, problem):
    assert_series(table, chebyshev_coefficients(function_of(problem["function"]), problem, table["degree"] + 1, 160))


def chebyshev_from_power_series(table, problem):
    term = function_of(problem["series"], "x, k")
    f = lambda x: mp.fsum(term(x, k) for k in range(40))  # noqa: E731
    assert_series(table, chebyshev_coefficients(f, problem, table["degree"] + 1, 48))


def chebyshev_closed_form(table, problem):
    expected = chebyshev_coefficients(function_of(problem["function"]), problem, 12)
    for k, value in enumerate(expected):
        assert abs(function_of(table["formulas"]["2n+1" if k % 2 else "2n"], "n")(k // 2) - value) < NOISE


def chebyshev_from_ode(table, problem):
    """Fraser's equation is Kummer's."""
    u = lambda x: mp.sqrt(2 / mp.pi) * mp.hyp1f1(0.5, 1.5, 1j * x)  # noqa: E731
    expected = chebyshev_coefficients(u, problem, table["degree"] + 1, 48)
    assert_series(table, [c.real for c in expected])
    assert_series(table, [c.imag for c in expected], "imaginary_")


def modified_interpolation(table, problem):
    """The error is level at the extrema of the next Chebyshev polynomial; at 1 the function is a limit."""
    f, count = function_of(problem["function"]), problem["degree"] + 2
    xs = [mp.cospi(mp.mpf(j) / (count - 1)) for j in range(count)]
    with mp.workdps(300):
        ys = [f(x - mp.mpf(10) ** -120) for x in xs]
    *expected, level = solved([[mp.chebyt(k, x) for k in range(count)] for x in xs], ys)
    assert_series(table, expected)
    assert_rounded([table["level"]], [level], table)


def interpolant(table, problem):
    xs, ys = data_of(problem)
    assert_rounded(table["coefficients"], solved([[x**k for k in range(len(xs))] for x in xs], ys), table)


def spline(table, problem):
    """It interpolates, is smooth, and meets its end conditions; only one cubic spline does."""
    (xs, ys), breaks = data_of(problem), numbers(table["breakpoints"])
    pieces, last = [numbers(piece) for piece in table["coefficients"]], len(breaks) - 2

    def at(i, x, order):
        return mp.fsum(
            c * mp.ff(k, order) * (x - breaks[i]) ** (k - order) for k, c in list(enumerate(pieces[i]))[order:]
        )

    gaps = [at(sum(b < x for b in breaks[1:]), x, 0) - y for x, y in zip(xs, ys, strict=True)]
    gaps += [at(i, breaks[i + 1], order) - at(i + 1, breaks[i + 1], order) for i in range(last) for order in range(3)]
    gaps += {
        "natural": [at(0, xs[0], 2), at(last, xs[-1], 2)],
        "periodic": [at(0, xs[0], order) - at(last, xs[-1], order) for order in (1, 2)],
        "not-a-knot": [breaks[1] - xs[2], breaks[-2] - xs[-3]],
    }[problem["ends"]]
    assert max(map(abs, gaps)) < NOISE and set(breaks) <= set(xs)


def finite_difference(table, problem):
    stencil, order = numbers(problem["stencil"]), problem["derivative"]
    moments = [mp.factorial(k) * (k == order) for k in range(len(stencil))]
    assert_rounded(table["weights"], solved([[x**k for x in stencil] for k in range(len(stencil))], moments), table)


def boundary_value(table, problem):
    """-u'' = f with u'(0) = 0 and u(1) = 0."""
    f, n = function_of(problem["function"]), problem["steps"]
    slope = [-1, 1] if problem["order"] == 1 else [-3, 4, -1]
    rows = [slope, *([0] * j + [-1, 2, -1] for j in range(n - 1)), [0] * n + [1]]
    right = [0, *(f(mp.mpf(j) / n) / n**2 for j in range(1, n)), 0]
    assert_rounded(table["values"], solved([row + [0] * (n + 1 - len(row)) for row in rows], right), table)


def fit(table, problem):
    (xs, ys), powers = data_of(problem), range(problem["degree"] + 1)
    if problem.get("norm") == "max":
        errors = [y - power_sum(numbers(table["coefficients"]), x) for x, y in zip(xs, ys, strict=True)]
        peaks = [errors[row] * (-1) ** k * mp.sign(errors[table["rows"][0]]) for k, row in enumerate(table["rows"])]
        return assert_rounded([table["error"]] * (len(powers) + 2), [*peaks, max(map(abs, errors))], table)
    gram = [[mp.fsum(x ** (j + k) for x in xs) for j in powers] for k in powers]
    return assert_rounded(table["coefficients"], solved(gram, [mp.fdot(ys, [x**k for x in xs]) for k in powers]), table)


def hilbert(degree):
    return [[1 / mp.mpf(j + k + 1) for j in range(degree + 1)] for k in range(degree + 1)]


def least_squares(table, problem):
    f, degree = function_of(problem["function"]), problem["degree"]
    moments = [mp.quad(lambda x, k=k: f(x) * x**k, [0, 1]) for k in range(degree + 1)]
    assert_rounded(table["coefficients"], solved(hilbert(degree), moments), table)


def gram_matrix(table, problem):
    matrix = hilbert(problem["degree"])
    eigenvalues = mp.eigsy(mp.matrix(matrix), eigvals_only=True)
    assert_rounded([table["condition_number"]], [max(eigenvalues) / min(eigenvalues)], table)
    assert_rounded(sum(table["entries"], []), sum(matrix, []), table)


def orthogonal_polynomials(table, problem):
    """From the moments: the nodes are the zeros of the polynomial that is orthogonal to all lower powers."""
    moment = {
        None: lambda k: mp.mpf(2) / (k + 1) * (1 - k % 2),
        "1/sqrt(1 - x^2)": lambda k: mp.pi * mp.binomial(k, k // 2) / 2**k * (1 - k % 2),
        "-log(x)": lambda k: 1 / mp.mpf(k + 1) ** 2,
    }[problem.get("weight")]
    n = problem["degree"]
    monic = [*solved([[moment(j + k) for j in range(n)] for k in range(n)], [-moment(n + k) for k in range(n)]), 1]
    nodes = numbers(table["gauss_nodes"])
    for _ in range(2):
        nodes = [x - mp.fdiv(*mp.polyval(monic[::-1], x, derivative=True)) for x in nodes]
    weights = solved([[x**k for x in nodes] for k in range(n)], [moment(k) for k in range(n)])
    assert_rounded(
        table["gauss_nodes"] + table["gauss_weights"] + table["coefficients"][-1], nodes + weights + monic, table
    )


def pade(table, problem):
    top, bottom = mp.pade(mp.taylor(function_of(problem["function"]), 0, sum(problem["type"])), *problem["type"])
    assert_rounded(table["numerator"] + table["denominator"], [*top, *bottom], table)


def rational_minimax(table, problem):
    """The error alternates with the stated level, as far as the rounded coefficients can show."""
    f, top, bottom = function_of(problem["function"]), numbers(table["numerator"]), numbers(table["denominator"])
    errors = [f(x) - power_sum(top, x) / power_sum(bottom, x) for x in numbers(table["points"])]
    assert len(errors) + table["peak_at_infinity"] == sum(problem["type"]) + 2
    for k, error in enumerate(errors):
        assert abs(error * (-1) ** k * mp.sign(errors[0]) - mp.mpf(table["error"])) < 1e-27


def machine_minimax(table, problem):
    f, coefficients = function_of(problem["function"]), [mp.mpf(float.fromhex(c)) for c in table["hex_coefficients"]]
    lo, hi = numbers(problem["interval"])
    worst = max(abs(1 - power_sum(coefficients, x) / f(x)) for x in mp.linspace(lo, hi, 1500))
    assert 0.9999 * mp.mpf(table["error"]) < worst <= mp.mpf(table["error_bound"])
    assert numbers(table["coefficients"]) == coefficients


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_without_arb(path):
    table = json.loads(path.read_text())
    with mp.workdps(130):
        globals()[table["kind"]](table, table["problem"])


@pytest.mark.parametrize(("name", "field"), [("minimax-sin-single", "coefficients"), ("gauss-log-8", "gauss_weights")])
def test_the_second_route_sees_the_last_digit(name, field):
    table = json.loads(PATHS[0].with_stem(name).read_text())
    table[field][3] = re.sub(r"[0-9](?=e|$)", lambda digit: str(int(digit[0]) ^ 1), table[field][3], count=1)
    with mp.workdps(130), pytest.raises(AssertionError):
        globals()[table["kind"]](table, table["problem"])
