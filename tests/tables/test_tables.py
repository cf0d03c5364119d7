import copy
import json
import os
from pathlib import Path

import mpmath as mp
import pytest

import exactapprox as ea

SAMPLES = sorted(Path(__file__).with_name("samples").glob("*.json"))


@pytest.fixture
def table():
    return ea.tables.from_result(ea.minimax("cos(x)", (-1, 1), 4, digits=20), basis="chebyshev")


def fields(table):
    return [difference.field for difference in ea.tables.verify(table)]


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_a_saved_sample_of_each_format_version_opens_whole_and_verifies(path):
    assert ea.tables.load(path) == json.loads(path.read_text())
    assert ea.tables.verify(path) == []


@pytest.mark.parametrize(
    ("f", "options"),
    [
        ("sin(θ)", {"powers": [3, 5], "fixed": "θ", "relative": True}),
        ("exp(x)", {"tolerance": 1e-5, "weight": "1 + x"}),
        ("exp(x)", {"degree": 4, "fixed": "1 + x", "start": ["0.1", "0.3", "0.5", "0.7"]}),
        ("log(x + 1/2)", {"degree": 3, "relative": True}),
        ("chebyshevt(12, x)", {"degree": 1}),
        ("x^2", {"degree": 3}),
    ],
)
def test_the_problem_in_a_table_is_enough_to_compute_it_again(f, options, tmp_path):
    table = ea.tables.from_result(ea.minimax(f, (0, "pi/4"), digits=12, **options))
    ea.tables.save(table, tmp_path / "t.json")
    assert ea.tables.load(tmp_path / "t.json") == table
    assert ea.tables.verify(tmp_path / "t.json") == []


def test_the_same_problem_gives_the_same_bytes():
    texts = {
        ea.tables.from_result(ea.minimax(f, ends, 3)).to_json()
        for f, ends in [("ln(2+x)", (0, 0.5)), ("log(2 + x)", ("0", "1/2"))]
    }
    assert len(texts) == 1


@pytest.mark.parametrize("name", ["coefficients", "chebyshev_coefficients", "points"])
def test_one_changed_digit_is_named(table, name):
    table[name][4] = table[name][4][:-1] + str((int(table[name][4][-1]) + 1) % 10)
    assert fields(table) == [f"{name}[4]"]


def test_missing_extra_and_retyped_fields_are_named(table):
    table["coefficients"].pop()
    table |= {"error": float(table["error"]), "comment": "x", "status": "exact"}
    assert sorted(fields(table)) == ["coefficients[4]", "comment", "error", "status"]


def test_another_true_bound_is_accepted_and_a_false_one_is_not(table):
    assert fields(table | {"error_bound": "0.001"}) == []
    assert fields(table | {"error_bound": "4e-5"}) == ["error_bound"]
    norm = ea.tables.from_result(ea.supnorm("exp(x)", (0, 1), digits=5))
    assert fields(norm | {"lower": "2.718281", "upper": "2.718282"}) == []
    assert fields(norm | {"lower": "2.718282", "upper": "2.718281"}) == ["lower", "upper"]


def test_another_choice_of_alternation_points_is_accepted(table):
    other, broken = copy.deepcopy(table), copy.deepcopy(table)
    other["points"] = ["-" + table["points"][-1], *table["points"][:-1]]
    broken["points"] = ["-" + table["points"][-1], *table["points"][1:]]
    assert fields(other) == []
    assert fields(broken) == ["points[0]"]


def test_a_table_from_a_callable_says_why_it_cannot_be_verified():
    with pytest.raises(ea.InvalidInput, match="callable"):
        ea.tables.verify(ea.tables.from_result(ea.supnorm(mp.sin, (0, 1))))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:200], "cut short"),
        (lambda text: "[]", "not an exactapprox table"),
        (lambda text: text.replace('"format_version": 1', '"format_version": 99'), "upgrade"),
        (lambda text: text.replace('"degree": 4', '"degree": "4"'), "wrong type"),
        (lambda text: text.replace('"status"', '"error": "1", "status"'), "twice"),
        (lambda text: text.replace("cos(x)", "__import__('os')"), "not Python code"),
    ],
)
def test_a_damaged_table_gets_a_clear_error(table, damage, message, tmp_path):
    (tmp_path / "t.json").write_text(damage(table.to_json()))
    with pytest.raises(ea.InvalidInput, match=message):
        ea.tables.verify(tmp_path / "t.json")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(table, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "t.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(ea.InvalidInput, match="No space"):
        ea.tables.save(table, tmp_path / "t.json")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("t.json", "old")]
