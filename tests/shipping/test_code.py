import re
import shutil
import subprocess

import mpmath as mp
import numpy as np
import pytest
from shipping.cases import EXHAUSTIVE, compiled_c, worst_error
from support import ROOT

import exactapprox as ea
from exactapprox.tables.kinds.shipping.code import solved


def needs(compiler):
    return pytest.mark.skipif(shutil.which(compiler) is None, reason=f"{compiler} is not installed")


@needs("gcc")
@pytest.mark.parametrize("name", EXHAUSTIVE)
def test_the_bound_holds_and_is_tight_on_every_binary32_input(name, tmp_path):
    make, f, interval, options = EXHAUSTIVE[name]
    code = ea.generate_code(make(), "c", format="binary32", **options)
    function = compiled_c(code, tmp_path / name)
    count, worst = worst_error(function, f, interval, code.measure)
    assert worst <= code.error_bound <= 4 * worst
    assert float(re.search(r"<= (\S+)", code.text)[1]) == pytest.approx(float(code.error_bound))
    report = ea.check(function, f, interval, format="binary32", exhaustive=True)
    assert report.count == count and not report.mismatch_count
    true = ea.reference(f, report.worst.input, format="binary128")
    assert abs(report.worst.output - true) <= code.error_bound * (abs(true) if code.measure == "relative" else 1)


@needs("gcc")
def test_the_oracle_finds_the_ulps_that_the_bound_allows(tmp_path):
    """exp lies between 2 and 4 here, where a unit in the last place is 2^-22."""
    make, f, interval, _ = EXHAUSTIVE["machine"]
    code = ea.generate_code(make(), "c", name="near_exp")
    compiled_c(code, tmp_path / "near")
    report = ea.check((str(tmp_path / "near.so"), "near_exp"), f, interval, format="binary32", exhaustive=True)
    assert report.max_ulp <= code.error_bound * 2**22 <= 4 * report.max_ulp


def in_python(code):
    names = {}
    exec(code.text, names)
    return names[code.name]


@pytest.fixture(scope="module")
def zoo():
    """A result of each shape, its function, and inputs."""
    line = np.linspace(0, 1, 41)
    return [
        (ea.minimax("sin(x)", (-1, 1), 9, relative=True), mp.sin, [*(2 * line - 1), 1e-30, -1e-42]),
        (ea.chebyshev_series("cos(3x)", (-2, 2), 24), lambda x: mp.cos(3 * x), 4 * line - 2),
        (ea.rational_minimax("exp(x)", ("-oo", 0), (4, 4)), mp.exp, [*(0 - 30 * line), -1e30, -3e38, -np.inf]),
        (ea.piecewise_minimax("sqrt(x)", (0, 1), 3, tolerance="1e-3"), mp.sqrt, line**4),
        (ea.minimax("-exp(x)", (0, 1), 0), lambda x: -mp.exp(x), line),
        (ea.minimax("1e-39*exp(x)", (0, 1), 2), lambda x: mp.exp(x) / mp.mpf(10) ** 39, line),
    ]


def run_rust(codes, inputs, folder):
    kind = "f32" if codes[0].format == "binary32" else "f64"
    calls = [
        f'println!("{{}}", {code.name}({kind}::from_bits({bits})).to_bits());'
        for code, xs in zip(codes, inputs, strict=True)
        for bits in xs.view(f"u{xs.itemsize}")
    ]
    (folder / "a.rs").write_text("\n".join([*(code.text for code in codes), "fn main() {", *calls, "}"]))
    subprocess.run(["rustc", "-D", "warnings", "a.rs", "-o", "a"], cwd=folder, check=True)
    return np.array(subprocess.check_output([folder / "a"]).split(), f"u{inputs[0].itemsize}").view(inputs[0].dtype)


def run_fortran(codes, inputs, folder):
    size = inputs[0].itemsize
    calls = [
        f"print *, transfer({code.name}(transfer({bits}_{size}, 1.0_{size})), 1_{size})"
        for code, xs in zip(codes, inputs, strict=True)
        for bits in xs.view(f"i{size}")
    ]
    uses = [f"use {code.name}_module" for code in codes]
    (folder / "a.f90").write_text("\n".join([*(code.text for code in codes), "program main", *uses, *calls, "end"]))
    subprocess.run(["gfortran", "-std=f2008", "-ffp-contract=off", "a.f90", "-o", "a"], cwd=folder, check=True)
    return np.array(subprocess.check_output([folder / "a"]).split(), f"i{size}").view(inputs[0].dtype)


def run_c(codes, inputs, folder):
    return np.concatenate([compiled_c(code, folder / code.name)(xs) for code, xs in zip(codes, inputs, strict=True)])


@pytest.fixture(
    scope="module", params=[("binary32", False), ("binary32", True), ("binary64", False), ("binary64", True)]
)
def programs(request, zoo):
    format, fma = request.param

    def generate(language):
        return [ea.generate_code(row[0], language, name=f"f{k}", format=format, fma=fma) for k, row in enumerate(zoo)]

    inputs = [np.array(row[2], np.float32 if format == "binary32" else np.float64) for row in zoo]
    codes = generate("python")
    return generate, inputs, codes, [in_python(code)(xs) for code, xs in zip(codes, inputs, strict=True)]


def test_python_keeps_the_bound(programs, zoo):
    _, inputs, codes, outputs = programs
    with mp.workdps(40):
        for (_, f, _), code, xs, ys in zip(zoo, codes, inputs, outputs, strict=True):
            assert ys.dtype == xs.dtype and in_python(code)(xs[1]) == ys[1]
            for x, y in zip(xs, ys, strict=True):
                true = f(mp.mpf(float(x)))
                scale = abs(true) if code.measure == "relative" else 1
                assert abs(float(y) - true) <= code.error_bound * scale + code.underflow_bound


@pytest.mark.parametrize(
    "language, run",
    [
        pytest.param("c", run_c, marks=needs("gcc")),
        pytest.param("rust", run_rust, marks=needs("rustc")),
        pytest.param("fortran", run_fortran, marks=needs("gfortran")),
    ],
)
def test_every_language_gives_the_same_bits(language, run, programs, tmp_path):
    generate, inputs, _, outputs = programs
    assert np.array_equal(run(generate(language), inputs, tmp_path), np.concatenate(outputs))


def test_parity_and_scheme(zoo):
    odd, even = (ea.generate_code(row[0]).text for row in zoo[:2])
    assert "z = x * x" in odd and odd.count("p * z") == 4 and "Horner" in odd
    assert "z = x * x" in even and "Clenshaw" in even
    assert "Clenshaw" in ea.generate_code(zoo[0][0], scheme="clenshaw").text


def test_a_layout_that_cancels_is_not_chosen():
    far = ea.minimax("log(x)", (1000, 1001), 4)
    assert ea.generate_code(far).error_bound < 1e-14
    assert ea.generate_code(ea.minimax("exp(x/1e40)", (0, 1e40), 12)).error_bound < 1e-14


def test_machine_coefficients_are_written_as_they_are():
    result = ea.machine_minimax("exp(x)", (0, 1), 5, format="binary32")
    code = ea.generate_code(result)
    assert code.format == "binary32" and all(literal + "f" in code.text for literal in result.hex_coefficients())
    with pytest.raises(ea.InvalidInput, match="cannot hold"):
        ea.generate_code(ea.machine_minimax("exp(x)", (0, 1), 5), format="binary32")


def test_results_of_other_families():
    xs, ys = [0, 1, 2, 5], [1, 3, "1/3", 2]
    for result in (ea.interpolate(xs, ys), ea.spline(xs, ys), ea.fit(xs, ys, 2), ea.chebyshev_polynomial(5)):
        code = ea.generate_code(result, "python")
        assert "the result itself" in code.text and code.error_bound < 1e-13
        assert abs(float(in_python(code)(0.75)) - result("3/4")) <= code.error_bound
    for result in (ea.interpolate(xs, "sin(x)"), ea.spline(xs, "sin(x)"), ea.least_squares("sin(x)", (0, 5), 3)):
        assert "f(x) = sin(x)" in ea.generate_code(result).text
    code = ea.generate_code(ea.pade("exp(x)", 2, 2), interval=(0, 1))
    assert code.error_bound == pytest.approx(mp.e - 19 / 7, rel=3e-3)


def test_another_function_does_not_change_the_code():
    result = ea.minimax("exp(x)", (0, 1), 3, relative=True)
    code = ea.generate_code(result, "python", function="x")
    assert code.measure == "absolute" and in_python(code)(0) == pytest.approx(float(result(0)))


def test_the_right_side_of_an_equation_is_not_taken_for_its_solution():
    table = ea.tables.load(
        next(path for path in (ROOT / "reference_tables").glob("*.json") if '"boundary_value"' in path.read_text())
    )
    assert "the result itself" in ea.generate_code(solved(table["kind"], table["problem"])).text


def test_a_relative_bound_that_cannot_hold_is_not_stated():
    code = ea.generate_code(ea.minimax("sin(x)", (3, 4), 6, relative=True))
    assert code.measure == "absolute" and "has no bound here" in code.text.replace("\n// ", " ")


@pytest.mark.parametrize("name", ["f(){}", "a b", "x\ny", "f\n", "", "1f", "é", "f*/", "_f", "p", "a" * 99, 7, None])
@pytest.mark.parametrize("language", ["c", "fortran"])
def test_a_name_must_be_an_identifier(name, language, zoo):
    with pytest.raises(ea.InvalidInput, match="name"):
        ea.generate_code(zoo[4][0], language, name=name)


@pytest.mark.parametrize(
    "language, name", [("c", "int"), ("c", "expf"), ("rust", "fn"), ("python", "np"), ("fortran", "WP")]
)
def test_a_name_must_be_free(language, name, zoo):
    with pytest.raises(ea.InvalidInput, match="is taken"):
        ea.generate_code(zoo[4][0], language, name=name)


def test_the_users_text_stays_in_the_comment():
    import sympy

    t = sympy.Symbol("*/ int oops; \\\n??/")
    f = sum(sympy.exp(t / k) for k in range(1, 30))
    for language, mark in (("c", "//"), ("python", "#"), ("fortran", "!")):
        text = ea.generate_code(ea.minimax(f, (0, 1), 1), language).text
        comment = text[: text.index("\n\n")].splitlines()
        assert all(line.startswith(mark) and len(line) < 110 for line in comment)
        assert "oops" not in text and "\\" not in text and "exp(" not in text[text.index("\n\n") :]


@pytest.mark.parametrize(
    "make, options, message",
    [
        (lambda: ea.pade("exp(x)", 1, 1), {}, "no interval"),
        (lambda: ea.pade("exp(x)", 1, 1), {"interval": (0, 3)}, "denominator"),
        (lambda: ea.minimax("1e100*exp(x)", (0, 1), 2), {"format": "binary32"}, "overflow"),
        (lambda: ea.minimax("exp(x)", (0, 1), 2), {"format": "binary16"}, "binary32 or binary64"),
        (lambda: ea.minimax("exp(x)", (0, 1), 2), {"language": "cobol"}, "language"),
        (lambda: ea.supnorm("x", (0, 1)), {}, "not for SupNorm"),
    ],
)
def test_refusals_name_the_cause(make, options, message):
    with pytest.raises(ea.ExactApproxError, match=message):
        ea.generate_code(make(), **options)


def test_a_weight_of_one_is_not_said_to_be_infinite():
    code = ea.generate_code(ea.minimax("exp(x)", (0, 1), 2, weight="1", digits=5))
    assert code.measure == "absolute" and "infinite" not in code.text
