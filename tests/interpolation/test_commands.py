"""Each command of interpolation and least squares: its report, its table, and its picture."""

import json
import re
import shlex

import pytest
from support import run

import exactapprox as ea

COMMANDS = {
    "interpolate data.csv --basis newton --differences --condition": "N2  -3/2",
    "interpolate --function exp(x) --count 3 --interval -1 1 --error --bound --basis lagrange": "0.1744",
    "interpolate --function x --nodes 1,2 --term 1 --term 1/x --condition": "1/x  -2",
    "hermite data.csv --slopes dy --digits 5": "-55.500",
    "hermite --function exp(x) --nodes 0,1 --order 2 --exact": "49/2 - 9*E",
    "hermite --function |x| --nodes -1,0,1 --fejer": "x^4  -1",
    "birkhoff --match 0 0 1 --match 1 1 0 --match 0 2 4": "x^1  -4",
    "taylor -sin(x) --degree 3 --interval 0 1 --exact": "remainder bound:  0.03507",
    "trigonometric data.csv --exact --complex": "6/5",
    "trigonometric data.csv --y dy --interval 0 1 --digits 3": "0.800",
    "trigonometric --function cos(x) --count 4": "1.00000000000000",
    "spline data.csv": "432/7",
    "spline data.csv --slopes dy": "208",
    "spline data.csv --degree 2 --right-derivative 1 0": "680",
    "spline --function exp(x) --count 3 --interval 0 1 --ends complete --error --digits 6": "0.000400773",
    "bspline --knots 0,1,2,3,4": "2/3",
    "finite-difference --derivative 2 --stencil -2,-1,0,1,2": "-1/90 h^4 f^(6)",
    "boundary-value 2 --interval 0 1 --steps 4 --left neumann,0": "15/16",
    "fit data.csv --degree 1": "x^1  -2/5",
    "fit data.csv --degree 1 --weights w --norm max --digits 9": "alternates",
    "fit data.csv --term 1 --term x": "x  -2/5",
    "least-squares exp(x) --interval 0 1 --degree 1 --exact": "18 - 6*E",
    "least-squares x --interval 0 pi --term sin(x)": "2.00000000000000",
    "least-absolute x^2 --interval 0 1 --degree 1": "0.0625",
    "gram --interval 0 1 --degree 5 --digits 8": "14951059",
    "orthogonal --interval -1 1 --degree 3 --digits 6": "0.774597",
}
DRAWN = ("interpolate data", "trigonometric --f", "spline data.csv --s", "fit data.csv --t", "orthogonal")


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data.csv").write_text("x,y,dy,w\n0,1,0,1\n1,3,1,2\n2,2,0,1\n3,-1,1,3\n4,1,2,1\n")


@pytest.mark.parametrize("command", COMMANDS)
def test_report_and_table(command, tmp_path):
    picture = ["--plot", "picture.svg"] * command.startswith(DRAWN)
    done = run(*shlex.split(command), "-o", "table.json", *picture)
    assert done.status == 0 and COMMANDS[command] in done.out, done
    assert not picture or "<svg" in (tmp_path / "picture.svg").read_text()
    text = (tmp_path / "table.json").read_text()
    assert run(*shlex.split(command), "--json").out == text and ea.tables.verify("table.json") == []
    table = json.loads(text)
    for name in table.keys() - {"format_version", "kind", "problem", "status", "zero_bounds", "remainder_bound"}:
        changed = re.sub(r"\d", lambda digit: str(int(digit[0]) % 9 + 1), json.dumps(table[name]), count=1)
        assert ea.tables.verify(table | {name: json.loads(changed)}), name


def test_a_bound_may_be_raised_but_not_lowered():
    table = json.loads(run("taylor", "exp(x)", "--degree", 2, "--interval", 0, 1, "--json").out)
    assert table["remainder_bound"] == "0.4531"
    assert not ea.tables.verify(table | {"remainder_bound": "0.5"}) and ea.tables.verify(
        table | {"remainder_bound": "0.453"}
    )


def test_every_result_prints_typesets_and_has_a_table():
    results = [
        ea.interpolate([0, "pi"], [1, 2]),
        ea.interpolate_in_basis([0, 1], [1, 2], [1, "x + exp(x)"]),
        ea.hermite_interpolate([0, 1], [1, 2], [None, 3]),
        ea.trigonometric_interpolate([1, 2, 4]),
        ea.spline(range(7), "sin(x)", ends=("complete", {2: "pi"})),
        ea.finite_difference(1, [0, 1]),
        ea.fit([2, 0, 1], [1, 2, 4], 1, norm="max"),
        ea.gram_matrix([1, "x"], (0, 1)),
        ea.orthogonal_polynomials(2),
    ]
    for result in results:
        assert len(repr(result)) < 120 and result.status in repr(result) and result.status in result._repr_latex_()
        assert ea.tables.verify(ea.tables.from_result(result)) == []


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("spline", "give a data file"),
        ("spline missing.csv", "cannot read"),
        ("spline data.csv --count 3", "goes with --function"),
        ("interpolate --function x", "--count and --interval"),
        ("interpolate data.csv --error", "needs a function"),
        ("fit data.csv", "give --degree"),
        ("fit data.csv --degree 5", "at least 6 different x"),
        ("fit data.csv --degree 1 --weights dy", "line 2: a weight must be positive"),
        ("trigonometric data.csv --x y --y x", "equispaced"),
    ],
)
def test_bad_input(command, message):
    done = run(*command.split())
    assert done.status == 2 and message in done.err
