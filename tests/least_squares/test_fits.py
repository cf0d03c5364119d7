"""Fits to data: NIST's certified values, Fraser's table, and the conditions that define a best fit."""

import json
import random
from fractions import Fraction as F
from itertools import combinations, pairwise
from math import isqrt, prod

import mpmath as mp
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from support import assert_digits, published, published_path, run

import exactapprox as ea

FRASER = ["74503/1000000", "229953/140000", "-220151/280000", "8049/56000"]
small = st.fractions(-5, 5, max_denominator=3)
tables = st.lists(st.tuples(small, small, st.integers(1, 3)), min_size=5, max_size=8, unique_by=lambda row: row[0])


@pytest.mark.parametrize("name", ["Filip", "Pontius", *(f"Wampler{k}" for k in range(1, 6))])
def test_nist_certified_values(name):
    data = next(found for found in published("nist_strd.json")["sets"] if found["name"] == name)
    r = ea.fit(data["x"], data["y"], data["degree"], digits=15)
    ours = [*r.coefficients(), *r.standard_errors, r.residual_sd, r.r_squared]
    theirs = [
        *data["certified_coefficients"],
        *data["certified_coefficient_sd"],
        data["certified_residual_sd"],
        data["r_squared"],
    ]
    assert [F(mp.nstr(value, 15)) for value in ours] == [F(text) for text in theirs]


def test_the_command_reads_filips_original_file():
    done = run("fit", published_path("Filip.dat"), "--degree", 10)
    assert done.status == 0 and "-1467.48961422980" in done.out and "0.00334801051324544" in done.out


def test_frasers_example_2_from_a_csv_file(tmp_path):
    """The table is sqrt(x) to five places, but for one entry that is rounded down."""
    ys = [(isqrt(8 * 10**9 * k) + 1) // 2 - (k == 2) for k in range(16)]
    (path := tmp_path / "table.csv").write_text("x,f\n" + "".join(f"{k / 5},{y}e-5\n" for k, y in enumerate(ys)))
    table = json.loads(run("fit", path, "--degree", 3, "--norm", "max", "--json").out)
    assert (table["coefficients"], table["error"], table["rows"]) == (FRASER, FRASER[0], [0, 1, 5, 12, 15])
    data = ea.read_data(path)
    cycles = ea.fit(data.x, data.y, 3, norm="max", start=[0, 2, 8, 13, 15]).cycles
    assert [cycle.rows for cycle in cycles] == [[0, 2, 8, 13, 15], [0, 1, 6, 12, 15], [0, 1, 5, 12, 15]]
    assert cycles[0].level < cycles[1].level < cycles[2].level == F(FRASER[0])
    assert "cycle 3" in run("fit", path, "--degree", 3, "--norm", "max", "--cycles", "--start", "0,.4,1.6,2.6,3").out


@given(tables, st.integers(0, 3))
def test_residuals_are_orthogonal_to_the_basis(rows, degree):
    xs, ys, weights = zip(*(rows + rows[:1]), strict=True)  # least squares allow a repeated x
    r = ea.fit(xs, ys, degree, weights=weights)
    terms = list(zip(xs, r.residuals(), weights, strict=True))
    assert not any(sum(w * e * x**k for x, e, w in terms) for k in range(degree + 1))
    assert r.error**2 == sum(w * e * e for _, e, w in terms) == r.residual_sd**2 * (len(xs) - degree - 1)
    other = ea.fit_in_basis(xs, ys, [f"x^{k}" if k else 1 for k in range(degree + 1)], weights=weights)
    assert (other.coefficients(), other.standard_errors) == (r.coefficients(), r.standard_errors)


@given(tables, st.integers(0, 3))
def test_the_exchange_matches_a_search_of_all_subsets(rows, degree):
    def level(subset):
        factors = [1 / prod(x - other for other, _, _ in subset if other != x) for x, _, _ in subset]
        pairs = list(zip(factors, subset, strict=True))
        return abs(sum(c * y for c, (_, y, _) in pairs)) / sum(abs(c) / w for c, (_, _, w) in pairs)

    xs, ys, weights = zip(*rows, strict=True)
    r = ea.fit(xs, ys, degree, norm="max", weights=weights)
    assert r.error == max(map(level, combinations(rows, degree + 2))) == level([rows[i] for i in r.rows])
    assert r.error == max(abs(w * e) for w, e in zip(weights, r.residuals(), strict=True))


@given(tables, st.integers(0, 3), st.sampled_from(["l2", "max"]))
def test_the_exact_answer_lies_in_the_ball_answer(rows, degree, norm):
    xs, ys, weights = zip(*rows, strict=True)
    exact = ea.fit(xs, ys, degree, norm=norm, weights=weights)
    rounded = ea.fit([f"{x} * sqrt(2)^2/2" for x in xs], ys, degree, norm=norm, weights=weights, digits=30)
    for value, expected in zip(
        [*rounded.coefficients(), rounded.error], [*exact.coefficients(), exact.error], strict=True
    ):
        assert_digits(value, str(expected.evalf(50)), 30)


def test_a_large_noisy_table_is_levelled_exactly():
    rng = random.Random(3)
    xs = sorted(rng.random() for _ in range(400))
    r = ea.fit(xs, [x + rng.gauss(0, 1e-9) for x in xs], 8, norm="max")
    residuals = r.residuals()
    peaks = [residuals[row] for row in r.rows]
    assert len(peaks) == 10 and all(a == -b for a, b in pairwise(peaks))
    assert abs(peaks[0]) == r.error == max(map(abs, residuals))


def test_symmetric_data_have_more_extremes_than_are_needed():
    r = ea.fit(ea.interpolation_nodes("equispaced", 41), "cos(x)", 2, norm="max", digits=20)
    assert r.coefficients()[1] == 0 and not r.zero_bounds()
    table = ea.tables.from_result(r)
    assert not ea.tables.verify(table | {"rows": [40 - row for row in reversed(r.rows)]})
    assert ea.tables.verify(table | {"rows": [0, 1, 2, 3]})


def test_symbols_surds_and_no_spare_points():
    a, b, c = sp.symbols("a b c")
    assert ea.fit([-1, 0, 1], [a, b, c], 1).coefficients() == [(a + b + c) / 3, (c - a) / 2]
    assert ea.fit([0, 1, 2, 4], "sqrt(x)", 1, norm="max", exact=True).error == F(1, 4)
    for norm in ("l2", "max"):
        r = ea.fit([0, 1], [1, "pi"], 1, norm=norm)
        assert r.error == 0 and r.residual_sd is None and r.rows == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ea.fit([0, 0, 1], [1, 2, 3], 2), "3 different x"),
        (lambda: ea.fit([0, 0, 1], [1, 2, 3], 1, norm="max"), "repeated"),
        (lambda: ea.fit([0, 1], [1, 2], 0, norm="l3"), "norm must be"),
        (lambda: ea.fit([0, 1], [1, 2], 0, weights=[1, 0]), "positive"),
        (lambda: ea.fit([0, 1, 2], [1, 2, 0], 0, norm="max", start=[0, 0]), "2 different rows"),
        (lambda: ea.fit_in_basis([0, 1, 2], [1, 2, 0], ["x", "2x"]), "dependent"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ea.InvalidInput, match=message):
        call()
