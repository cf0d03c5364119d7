import json
import re
import shlex

import pytest
import sympy
from support import run

import exactapprox as ea
from exactapprox.cli.chebyshev import COMMANDS

UNIT = (-1, 1)
EXAMPLES = [line.strip() for command in COMMANDS for line in command.help.splitlines() if "exactapprox " in line]
RESULTS = {
    "series": lambda: ea.chebyshev_series("|x - 1/3|", UNIT, 6),
    "exact series": lambda: ea.chebyshev_series("asin(x)/x", UNIT, 2, exact=True),
    "closed form": lambda: ea.chebyshev_closed_form("atan(x)", UNIT),
    "rearranged": lambda: ea.chebyshev_from_power_series("exp(x)", UNIT, 6, acceleration="euler"),
    "economized": lambda: ea.economize([1, "pi", 1, 1], UNIT, 1),
    "modified": lambda: ea.modified_interpolation("1/(2+x)", UNIT, 2, exact=True),
    "comparison": lambda: ea.compare_approximations("sqrt(t)", (0, 1), 2, digits=5),
    "ode": lambda: ea.chebyshev_from_ode("z' = i z", UNIT, conditions="z(0) = 1", tolerance="1e-5"),
    "tau": lambda: ea.tau_method("y' = i y", UNIT, 3, conditions="y(0) = 1"),
    "product": lambda: ea.chebyshev_polynomial(2) * ea.chebyshev_series("exp(x)", UNIT, 3),
}


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda line: line.split()[1])
def test_each_example_gives_a_table_that_verifies_until_a_digit_changes(example, tmp_path):
    path = tmp_path / "table.json"
    done = run(*shlex.split(example)[1:], "-o", path)
    assert (done.status, done.err) == (0, "") and done.out.strip()
    assert run("verify", path).status == 0
    table = json.loads(path.read_text())
    field = next(name for name in ("chebyshev_coefficients", "formulas", "errors", "rows", "values") if name in table)
    changed = re.sub(r'\d(?=[^"\d]*"[^"]*$)', lambda digit: str(9 - int(digit[0])), json.dumps(table[field]))
    assert ea.tables.verify(table | {field: json.loads(changed)})


@pytest.mark.parametrize("name", RESULTS)
def test_results_print_typeset_draw_and_verify(name):
    result = RESULTS[name]()
    assert result.status in repr(result) and len(repr(result)) < 300
    assert result.status in result._repr_latex_()
    assert all(len(trace.xs) == len(trace.ys) > 1 for trace in result._figure().traces)
    assert ea.tables.verify(ea.tables.from_result(result)) == []


def test_a_table_keeps_the_assumptions_on_a_parameter():
    a, x = sympy.Symbol("a", positive=True), sympy.Symbol("x")
    table = ea.tables.from_result(ea.chebyshev_closed_form(1 / (a - x), UNIT))
    assert table["conditions"] == ["a > 1"] and ea.tables.verify(table) == []


def test_a_stored_truncation_bound_must_be_true():
    table = ea.tables.from_result(ea.chebyshev_series("sin(5x)", UNIT, 3))
    assert table["truncation_bound"] == "0.641"  # twice the sum of J_5(5), J_7(5), ... is 0.64081
    assert ea.tables.verify(table | {"truncation_bound": "0.7"}) == []
    assert ea.tables.verify(table | {"truncation_bound": "0.5"})


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("closed-form gamma(x) --interval 1 2", "no rule"),
        ("economize --interval 0 1 --degree 1", "either a formula"),
        ("chebyshev x --interval 0 1 --degree 1 --at 0 --json", "leave out --json"),
        ("chebyshev |x-1/3| --interval 0 1 --degree 300 --digits 200 --timeout 0.01", "timeout"),
        ("chebyshev-sum 1,x", "unknown name"),
    ],
)
def test_bad_input_exits_2(words, message):
    done = run(*words.split())
    assert (done.status, done.out) == (2, "") and message in done.err
