import json

import pytest
from support import run

import exactapprox as ea

SQRT = ("check", "sqrt(x)", "--format", "binary32", "--samples", 200)


def test_reference_prints_hex_and_decimal():
    out = run("reference", "sqrt(x)", "2", "-0", "-1", "--format", "binary32").out
    rows = [["0x1p+1", "0x1.6a09e6p+0", "1.41421354"], ["-0x0p+0", "-0x0p+0", "-0"], ["-0x1p+0", "nan", "nan"]]
    assert [line.split() for line in out.splitlines()[4:]] == rows


@pytest.mark.parametrize("target", [("--format", "x87", "--rounding", "up", "--bounds"), ("--digits", 30)])
def test_a_table_of_values_verifies_until_a_digit_changes(tmp_path, target):
    path = tmp_path / "values.json"
    assert run("reference", "exp(x)", "0.1", "pi/4", "-inf", *target, "-o", path).status == 0
    assert run("verify", path).status == 0
    table = ea.tables.load(path)
    text = table["values"][0]
    table["values"][0] = text[:8] + "01"[text[8] == "0"] + text[9:]
    assert [difference.field for difference in ea.tables.verify(table)] == ["values[0]"]


def test_max_ulp_sets_the_exit_status():
    assert run(*SQRT, "--python", "numpy:sqrt", "--max-ulp", 0.5).status == 0
    assert run(*SQRT, "--python", "numpy.cbrt").status == 0
    failed = run(*SQRT, "--python", "numpy.cbrt", "--max-ulp", 0.5)
    assert failed.status == 1 and "FAILED" in failed.out


def test_the_table_of_a_check_verifies_until_a_digit_changes():
    text = run(*SQRT, "--python", "math:sqrt", "--json").out
    table = json.loads(text)
    assert text == run(*SQRT, "--python", "math:sqrt", "--json").out
    assert table["count"] == 200 and table["failure_count"] > 0 and ea.tables.verify(table) == []
    assert ea.tables.verify(table | {"count": 201})
    assert ea.tables.verify(table | {"worst": table["worst"] | {"ulp": table["worst"]["ulp"] + "1"}})


def test_inputs_feed_check_and_reference(tmp_path):
    path = tmp_path / "inputs.txt"
    assert run("inputs", "log(x)", "--interval", 0, "inf", "--samples", 30, "-o", path).status == 0
    table = json.loads(run("reference", "log(x)", "--inputs", path, "--json").out)
    assert table["problem"]["inputs"] == path.read_text().split()
    (tmp_path / "out.txt").write_text(
        "\n".join(map(" ".join, zip(path.read_text().split(), table["values"], strict=True)))
    )
    assert "30 (100%)" in run("check", "log(x)", "--file", tmp_path / "out.txt").out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (SQRT, "name the implementation"),
        ((*SQRT, "--library", "libm.so.6"), "--symbol"),
        ((*SQRT, "--python", "no_such_module:f"), "cannot import"),
        ((*SQRT, "--python", "math:pi"), "not a callable"),
        ((*SQRT, "--python", "math:sqrt", "--max-ulp", "nan"), "0 or more"),
        (("check", "x", "--file", "no-such-file"), "cannot read"),
        (("reference", "exp(x)"), "needs an input"),
        (("reference", "exp(x)", 1, "--format", "24"), "format must be"),
        (("tables", "export", "exp-binary23"), "did you mean exp-binary32"),
    ],
)
def test_bad_usage(arguments, words):
    done = run(*arguments)
    assert done.status == 2 and words in done.err
