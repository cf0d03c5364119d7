import ctypes
import ctypes.util
import math
import platform
import shutil
import subprocess

import numpy as np
import pytest
import scipy.special
from mpfr_peer import MODES, bits, brute_force, context

import exactapprox as ea

LIBM = ctypes.util.find_library("m")
SINGLE = {"format": "binary32", "exhaustive": True, "workers": 1}


def perturbed(function, steps=3):
    """A function of arrays whose results are off by a few units, as the bits of the input dictate."""

    def implementation(xs):
        ys = function(xs.astype(np.float64)).astype(xs.dtype)
        whole = np.dtype(f"i{xs.itemsize}")
        moved = (ys.view(whole) + (xs.view(whole) % 7 % steps - 1).astype(whole)).view(xs.dtype)
        return np.where(np.isfinite(moved), moved, ys)

    return implementation


def assert_as_brute_force(report, name, xs, ys, format, rounding="nearest"):
    errors, correct = brute_force(name, xs.tolist(), ys.tolist(), format, rounding)
    edges = [-1, *report.histogram]
    counts = [sum(lo < error <= hi for error in errors) for lo, hi in zip(edges, edges[1:], strict=False)]
    assert (report.count, report.correctly_rounded) == (len(xs), correct / len(xs))
    assert report.max_ulp == pytest.approx(max(errors), rel=1e-12)
    assert report.worst_input == xs[np.argmax(errors)]
    assert list(report.histogram.values()) == counts


@pytest.mark.parametrize("rounding", MODES)
@pytest.mark.parametrize(("name", "function"), [("log", np.log), ("sin", np.sin)])
def test_a_sweep_finds_what_brute_force_finds(name, function, rounding):
    xs = np.arange(0x3F7FF800, 0x3F800801, dtype=np.uint32).view(np.float32)
    xs, implementation = (xs if name == "sin" else xs[xs > 1]), perturbed(function)
    report = ea.check(implementation, f"{name}(x)", (xs[0], xs[-1]), rounding=rounding, **SINGLE)
    assert_as_brute_force(report, name, xs, implementation(xs), "binary32", rounding)


@pytest.mark.parametrize("format", ["binary16", "binary32", "binary64"])
def test_samples_find_what_brute_force_finds(format):
    xs, implementation = ea.sample_inputs("exp(x)", (0.01, 9), format=format, samples=1500), perturbed(np.exp)
    report = ea.check(implementation, "exp(x)", (0.01, 9), format=format, samples=1500)
    assert_as_brute_force(report, "exp", xs, implementation(xs), format)
    assert report.condition == pytest.approx(report.worst_input, rel=0.01)


STRETCHES = [
    ("exp(x)", np.exp, 88.72),
    ("exp(x)", np.exp, -87.34),
    ("exp(x)", np.exp, -103.97),
    ("exp(x)", np.exp, -140),
    ("exp(x)", np.exp, 2.0**-25),
    ("exp(x)", np.exp, 1e30),
    ("log(x)", np.log, 1),
    ("log(x)", np.log, 1e-43),
    ("tanh(x)", np.tanh, -9.01),
    ("tanh(x)", np.tanh, 2.0**-40),
    ("erf(x)", scipy.special.erf, 8),
    ("asin(x)", np.arcsin, 1),
    ("tan(x)", np.tan, math.pi / 2),
    ("1/(1 + exp(-x))", scipy.special.expit, 200),
    ("abs(x - 3) + x*x", lambda x: abs(x - 3) + x * x, 3),
]


@pytest.mark.parametrize(("f", "function", "centre"), STRETCHES, ids=[f"{f} {x:g}" for f, _, x in STRETCHES])
@pytest.mark.parametrize("rounding", ["nearest", "down"])
def test_the_fast_path_gives_the_report_of_the_slow_one(f, function, centre, rounding):
    middle = np.array([centre], dtype=np.float32).view(np.int32)
    interval = sorted((middle + np.array([-60 if abs(centre) < 1e-40 else -600, 600], dtype=np.int32)).view(np.float32))
    fast, slow = (
        ea.check(perturbed(function), f, interval, rounding=rounding, fast_path=fast_path, **SINGLE)
        for fast_path in (True, False)
    )
    assert fast == slow and str(fast) == str(slow)


@pytest.mark.parametrize(("name", "rounding"), [("exp", "nearest"), ("tanh", "zero"), ("log", "up")])
def test_mpfr_passes_a_sweep_of_every_bit_pattern(name, rounding):
    function = getattr(context("binary16", rounding), name)
    options = {"format": "binary16", "rounding": rounding, "exhaustive": True, "workers": 1}
    report = ea.check(lambda x: float(function(float(x))), f"{name}(x)", **options)
    assert (report.count, report.correctly_rounded, report.mismatch_count) == (65536, 1, 0)


def test_a_planted_error_of_two_ulp_is_found():
    victim = np.float32(1.2345678)

    def planted(xs):
        ys = np.exp(xs.astype(np.float64)).astype(np.float32)
        return (ys.view(np.int32) + 2 * (xs == victim).astype(np.int32)).view(np.float32)

    report = ea.check(planted, "exp(x)", (1, 2), **SINGLE)
    assert (report.count, report.worst_input) == (2**23 + 1, victim)
    assert 1.5 <= report.max_ulp <= 2.5 and report.histogram[0.5] == 2**23
    assert not report.passes(1) and report.passes(2.5)


def test_a_wrong_rounding_of_a_hard_case_fails_at_half_an_ulp():
    x, wrong = float.fromhex("-0x1.8e4aaad97ed04p-8"), float.fromhex("0x1.fce5d515acb07p-1")
    report = ea.check(lambda _: wrong, "exp(x)", samples=0, inputs=[x])
    assert 0.5 < report.max_ulp < 0.5 + 1e-12 and not report.passes(0.5)


def test_wrong_special_values_are_reported():
    def sloppy(xs):
        return np.where(xs == 0, 0.0, np.where(xs == math.inf, math.nan, np.arctan(xs)))

    report = ea.check(sloppy, "atan(x)", samples=300)
    assert [(bits(case.input), bits(case.output)) for case in report.mismatches] == [("-0.0", "0.0"), ("inf", "nan")]
    assert (report.max_ulp, report.worst_input) == (math.inf, math.inf)
    assert report.worst.ulp < 2 and not report.passes(1e9)


@pytest.mark.parametrize("takes_arrays", [False, True])
def test_an_exception_is_a_failure_at_its_input(takes_arrays):
    def brittle(x):
        if np.any(x == 1.5):
            raise RuntimeError("boom")
        return np.sqrt(x.astype(np.float64)) if takes_arrays else math.sqrt(x)

    report = ea.check(brittle, "sqrt(x)", (1, 2), format="binary16", exhaustive=True)
    assert (report.count, report.failure_count, report.worst_input) == (1025, 1, 1.5)
    assert "at 0x1.8p+0: expected 0x1.398p+0, raised RuntimeError: boom" in str(report)
    assert report.worst.ulp <= 0.5


@pytest.mark.parametrize("result", [None, "1", 1j, [1, 2, 3]])
def test_a_result_that_is_no_number_is_a_failure(result):
    assert ea.check(lambda x: result, "x", (1, 2), samples=20).failure_count == 20


def test_an_implementation_may_work_in_place():
    assert ea.check(lambda x: np.sqrt(x, out=x), "sqrt(x)", (0, 9), samples=300).correctly_rounded == 1


def test_samples_cover_the_binades_and_the_zeros():
    xs = ea.sample_inputs("sin(x)")
    finite = xs[np.isfinite(xs)]
    assert len(xs) == 10_000 and np.isnan(xs[-1]) and np.all(np.diff(finite) >= 0)
    for side in (finite[finite > 0], -finite[finite < 0]):
        assert set(np.frexp(side)[1].tolist()) == set(range(-1073, 1025))
    assert {math.pi, math.nextafter(math.pi, 4), -2 * math.pi, 5e-324, 1.7976931348623157e308} <= set(xs.tolist())
    assert 1 / 3 in ea.sample_inputs("(3x - 1)^2", (0, 1), samples=200)
    assert not np.array_equal(xs, ea.sample_inputs("sin(x)", seed=1), equal_nan=True)
    assert np.array_equal(xs, ea.sample_inputs("sin(x)"), equal_nan=True)


def test_own_inputs(tmp_path):
    (tmp_path / "mine.txt").write_text("# hard cases\n0x1.8p+5\n\n-0x1p-3  # another\n")
    report = ea.check(lambda x: x + (x == 48), "x", (0, 1), samples=50, inputs=tmp_path / "mine.txt")
    assert (report.count, report.worst_input) == (52, 48)


@pytest.mark.skipif(LIBM is None, reason="there is no C math library to load")
@pytest.mark.parametrize(("symbol", "format"), [("sqrtf", "binary32"), ("sqrt", "binary64"), ("sqrtl", "x87")])
def test_a_symbol_in_a_shared_library(symbol, format):
    if format == "x87" and np.finfo(np.longdouble).nmant != 63:
        pytest.skip("long double is not x87 here")
    report = ea.check((LIBM, symbol), "sqrt(x)", format=format, samples=300)
    assert report.correctly_rounded == 1 and 0.49 < report.max_ulp <= 0.5
    assert report == ea.check(ctypes.CDLL(LIBM)[symbol], "sqrt(x)", format=format, samples=300)


@pytest.mark.skipif(LIBM is None or platform.machine() != "x86_64", reason="the modes' numbers are those of x86-64")
@pytest.mark.parametrize("mode", [0x400, 0x800, 0xC00])
def test_code_that_leaves_another_rounding_mode_is_refused(mode):
    set_rounding = ctypes.CDLL(LIBM).fesetround
    try:
        with pytest.raises(ea.InvalidInput, match="does not round to nearest"):
            ea.check(lambda xs: xs + set_rounding(mode), "x", (1, 2), samples=20)
    finally:
        set_rounding(0)


def test_a_format_wider_than_a_double():
    report = ea.check(context("binary128", "up").exp, "exp(x)", (-50, 50), format="binary128", samples=200)
    assert 0.9 < report.max_ulp <= 1 and 0.2 < report.correctly_rounded < 0.8


@pytest.mark.skipif(shutil.which("gcc") is None, reason="gcc is not installed")
def test_a_c_program_through_a_file(tmp_path):
    source = (
        '#include <stdio.h>\nint main(void) { float x; while (scanf("%a", &x) == 1) printf("%a %a\\n", x, 1 / x); }'
    )
    subprocess.run(["gcc", "-xc", "-o", tmp_path / "inverse", "-"], input=source, text=True, check=True)
    inputs = "\n".join(x.hex() for x in ea.sample_inputs("1/x", format="binary32", samples=700).tolist())
    (tmp_path / "out.txt").write_bytes(subprocess.check_output([tmp_path / "inverse"], input=inputs.encode()))
    report = ea.check(tmp_path / "out.txt", "1/x", format="binary32")
    assert (report.count, report.correctly_rounded) == (700, 1)


@pytest.mark.skipif(shutil.which("gcc") is None, reason="gcc is not installed")
def test_a_library_of_ones_own_even_with_fast_math(tmp_path):
    command = ["gcc", "-xc", "-shared", "-fPIC", "-ffast-math", "-o", tmp_path / "half.so", "-"]
    subprocess.run(command, input="double half(double x) { return x * 0.5; }", text=True, check=True)
    assert ea.check((tmp_path / "half.so", "half"), "x/2", samples=300).correctly_rounded == 1


def test_decimals_in_a_file_are_read_back_into_the_format(tmp_path):
    (tmp_path / "out.csv").write_text("2, 1.41421354\r\n-0.0,-0\n0.1 0.316227764\n")
    assert ea.check(tmp_path / "out.csv", "sqrt(x)", format="binary32").correctly_rounded == 1


@pytest.mark.parametrize(
    ("contents", "words"),
    [
        ("", "holds no numbers"),
        ("0x1p0 0x1p0\n0x1p0\n", "line 2: expected an input and an output"),
        ("0x3f800000 0x3f800000\n", "line 1: .* is not a hex float"),
        ("1 1\n0x1.0000001p0 0x1p0\n", "line 2: .* not a number of the format binary32"),
        ("0x1p9999 1\n", "not a number of the format"),
        ("x y\n", "line 1"),
    ],
)
def test_a_bad_file(tmp_path, contents, words):
    (tmp_path / "out.txt").write_text(contents)
    with pytest.raises(ea.InvalidInput, match=words):
        ea.check(tmp_path / "out.txt", "x", format="binary32")


@pytest.mark.parametrize(
    ("implementation", "interval", "options", "words"),
    [
        (3, None, {}, "must be a callable"),
        (np.exp, (2, 1), {}, "empty"),
        (np.exp, (0, "nan"), {}, "NaN"),
        (np.exp, (0, 1), {"exhaustive": True}, "at most 2\\^36"),
        (np.exp, (0, 1), {"samples": 0}, "at least 1"),
        (np.exp, (0, 1), {"samples": 5, "exhaustive": True, "format": "binary16"}, "not both"),
        (np.exp, (0, 1), {"executor": 4}, "executor must be"),
        (np.exp, (0, 1), {"samples": 5, "workers": 0}, "workers"),
        (("no-such-library.so", "exp"), None, {}, "cannot load"),
        ((LIBM or "m", "exp"), None, {"format": "binary16"}, "must take a float"),
        (np.exp, None, {"format": "binary32", "exhaustive": True, "workers": 1, "timeout": 0.1}, "timeout"),
    ],
)
def test_bad_arguments(implementation, interval, options, words):
    with pytest.raises(ea.ExactApproxError, match=words):
        ea.check(implementation, "exp(x)", interval, **options)


def test_the_picture(tmp_path):
    report = ea.check(perturbed(np.exp), "exp(x)", (0, 1), samples=200)
    specks, worst, _ = report.plot(tmp_path / "errors.png").axes[0].lines
    assert len(specks.get_xdata()) == 200 and list(worst.get_ydata()) == [report.max_ulp]
    assert "ULP" in report._repr_latex_() and len(repr(report)) < 100
