import json

import pytest
from support import run

import exactapprox as ea

COMMANDS = {
    "rational": (["rational-minimax", "exp(x)", "--interval", "-oo", 0, "--type", 3, 3, "--roots"], ["denominator", 2]),
    "weighted": (["rational-minimax", "-cos(t)", "--interval", 0, 1, "--type", 1, 2, "--weight", "1 + t"], ["error"]),
    "pade": (["pade", "tan(x)", "--type", 5, 5], ["numerator", 3]),
    "series": (["pade", "--series", "1,pi,1/2", "--type", 1, 1, "--at", 2, "--digits", 9], ["numerator", 1]),
    "machine": (
        ["machine-minimax", "exp(x)", "--interval", 0, 1, "--degree", 3, "--format", "fixed12"],
        ["coefficients", 1],
    ),
    "formats": (
        ["machine-minimax", "exp(x)", "--interval", 0, 1, "--powers", "0,2", "--format", "Q1.9", "--format", "half"],
        ["error"],
    ),
    "piecewise": (
        ["piecewise-minimax", "sin(x)", "--interval", 0, "pi", "--degree", 2, "--tolerance", "1e-3"],
        ["errors", 1],
    ),
}


@pytest.mark.parametrize("name", COMMANDS)
def test_a_table_is_printed_verified_and_caught_when_changed(name, tmp_path):
    (arguments, (*parents, last)), path = COMMANDS[name], tmp_path / "table.json"
    report = run(*arguments, "-o", path)
    assert report.status == 0 and run(*arguments, "--json").out == path.read_text()
    assert run("verify", path).status == 0
    holder = table = json.loads(path.read_text())
    for key in parents:
        holder = holder[key]
    assert holder[last] in report.out
    holder[last] = holder[last][:-1] + ("1" if holder[last][-1] != "1" else "2")
    path.write_text(json.dumps(table))
    assert run("verify", path).status == 1
    assert "does not verify" in run("code", path).err


@pytest.mark.parametrize("name", ["rational", "pade", "machine", "piecewise"])
def test_pictures(name, tmp_path):
    pytest.importorskip("matplotlib")
    assert run(*COMMANDS[name][0], "--plot", tmp_path / "a.svg").status == 0
    assert "<svg" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize("name", ["weighted", "machine"])
def test_a_bound_may_be_loosened_but_not_tightened(name):
    table = json.loads(run(*COMMANDS[name][0], "--json").out)
    assert ea.tables.verify(table | {"error_bound": "0.5"}) == []
    assert [d.field for d in ea.tables.verify(table | {"error_bound": "1e-9"})] == ["error_bound"]


def test_code_from_a_table(tmp_path):
    table, source, saved = tmp_path / "exp.json", tmp_path / "exp.rs", tmp_path / "code.json"
    run("minimax", "exp(x)", "--interval", 0, 1, "--degree", 4, "-o", table)
    printed = run("code", table, "--language", "rust", "--name", "my_exp", "--fma", "-o", source)
    assert printed.out == source.read_text() and "pub fn my_exp(x: f64)" in printed.out
    assert run("code", table, "--interval", "-1/8", 1, "-o", saved).status == run("verify", saved).status == 0
    saved.write_text(saved.read_text().replace("p * x +", "p * x -", 1))
    assert run("verify", saved).status == 1


def test_bad_input_leaves_no_file(tmp_path):
    table, source = tmp_path / "t.json", tmp_path / "a.c"
    run("pade", "exp(x)", "--type", 1, 1, "-o", table)
    for arguments in (["--name", "a;b"], [], ["--format", "x87"]):
        failed = run("code", table, *arguments, "-o", source)
        assert failed.status == 2 and failed.err.startswith("error: ") and not source.exists()
    assert run("code", table, "-o", table).status == run("pade", "--type", 1, 1).status == 2


def test_code_has_the_coefficients_of_a_table_from_another_search(tmp_path, monkeypatch):
    from exactapprox.methods.machine import api

    path = tmp_path / "old.json"
    with monkeypatch.context() as patch:
        patch.setattr(api, "best_candidate", lambda _, formats, ideal: api.rounded(ideal, formats))
        old = ea.machine_minimax("exp(x)", (0, 1), 3, format="fixed12")
    ea.tables.save(ea.tables.from_result(old), path)
    assert run("code", path).out == ea.generate_code(old).text
