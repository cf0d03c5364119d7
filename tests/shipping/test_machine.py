import itertools

import mpmath as mp
import numpy as np
import pytest
from shipping.cases import MACHINE
from support import assert_digits, needs_sollya, sollya

import exactapprox as ea

NUMPY = {"binary16": np.float16, "binary32": np.float32, "binary64": np.float64}


@pytest.fixture(scope="module")
def results():
    return [ea.machine_minimax(f, interval, digits=20, **options) for f, interval, options, _ in MACHINE]


def test_as_good_as_sollya_everywhere_and_better_somewhere(results):
    ratios = [result.error / row[-1] for result, row in zip(results, MACHINE, strict=True)]
    assert max(ratios) <= 1.01 and sum(ratio < 0.999 for ratio in ratios) >= 2


def test_the_coefficients_are_machine_numbers_and_beat_rounding(results):
    for result in results:
        for c, literal in zip(result.coefficients(), result.hex_coefficients(), strict=True):
            assert c == float.fromhex(literal)
            assert mp.isint(c * 4096) if result.format == "fixed12" else c == float(NUMPY[result.format](float(c)))
        assert result.ideal_error < result.error < result.rounded_error and result.status == "proved"


@needs_sollya
def test_the_error_is_that_of_these_very_coefficients(results):
    for result, (f, (a, b), options, _) in zip(results, MACHINE, strict=True):
        p = " + ".join(f"{c} * x^{k}" for k, c in enumerate(result.hex_coefficients()))
        error = f"({p})/({f}) - 1" if options.get("relative") else f"{p} - ({f})"
        assert_digits(result.error, sollya(f"prec = 300!; dirtyinfnorm({error}, [{a};{b}]);")[-1], 20)


def test_a_small_lattice_is_searched_as_well_as_by_brute_force():
    result, xs = ea.machine_minimax("log(1 + x)", (0, 1), 2, format="fixed5"), np.linspace(0, 1, 201)
    choices = np.array(list(itertools.product(range(-3, 4), range(20, 40), range(-16, 0)))) / 32
    least = abs(choices @ np.array([xs**0, xs, xs**2]) - np.log1p(xs)).max(axis=1).min()
    assert result.error == pytest.approx(least, rel=1e-3)


def test_a_format_for_each_coefficient():
    result = ea.machine_minimax("exp(x)", (0, 1), 3, format=["binary64", (24, -126, 127), "fixed8", "Q0.4"])
    _, c1, c2, c3 = result.coefficients()
    assert c1 == float(np.float32(float(c1))) and mp.isint(c2 * 256) and mp.isint(c3 * 16)
    assert result.format == ["binary64", "binary32", "fixed8", "Q0.4"] and result.error < result.rounded_error / 10


def test_the_exponent_range_is_honoured():
    cancelling = ea.machine_minimax("sqrt(x)", (0, 1), 12, format="binary16")
    assert max(map(abs, cancelling.ideal.coefficients())) > 65504 >= max(map(abs, cancelling.coefficients()))
    assert cancelling.error < 2 * cancelling.ideal_error
    subnormal = ea.machine_minimax("1e-6*exp(x)", (0, 1), 3, format="binary16")
    assert all(mp.isint(c * 2**24) for c in subnormal.coefficients())
    assert ea.machine_minimax("exp(x)", (0, 1), 5, format="Q0.15").coefficients()[0] == 1 - 2**-15


def test_a_zero_of_f_is_kept_exactly_under_relative_error():
    result = ea.machine_minimax("log(x)", (1, 2), 6, format="binary32", relative=True)
    assert result.to_sympy().subs("x", 1) == 0 and result.error < 1.1 * result.ideal_error


def test_a_fixed_part_and_symmetry():
    result = ea.machine_minimax("sin(x)", ("-pi/4", "pi/4"), 7, fixed="x", relative=True, format="binary32")
    assert result.coefficients()[:3] == [0, 1, 0] and not any(result.coefficients()[::2])


def test_a_polynomial_that_the_format_holds_has_no_error():
    assert ea.machine_minimax("x^2 - 3/4", (0, 1), 3, format="binary16").error == 0
    third = ea.machine_minimax("x/3", (0, 1), powers=[1], format="fixed4", digits=10)
    assert_digits(third.error, mp.mpf(1) / 48, 10)


def test_a_tolerance_counts_the_machine_error():
    result = ea.machine_minimax("exp(x)", (0, 1), tolerance="3e-5", format="binary16")
    assert result.error <= 3e-5 and result.degree > ea.minimax("exp(x)", (0, 1), tolerance="3e-5").degree


@pytest.mark.parametrize(
    "f, options, message",
    [
        ("exp(x)", {"degree": 2, "format": "float7"}, "fixed12"),
        ("exp(x)", {"degree": 2, "format": ["binary32"] * 2}, "each of the 3"),
        ("exp(x)", {"degree": 3, "fixed": "1 + x/3"}, "cannot hold the coefficient 1/3"),
        ("sin(x + 3)", {"degree": 3, "relative": True}, "shift that point"),
        ("exp(x)", {"tolerance": "1e-9", "format": "fixed2"}, "reach the tolerance"),
        ("exp(x)", {"degree": 500}, "limit"),
        ("exp(x)", {}, "give a degree"),
    ],
)
def test_refusals_name_the_cause(f, options, message):
    with pytest.raises(ea.ExactApproxError, match=message):
        ea.machine_minimax(f, (0, 1), **options)


def test_a_poor_search_at_a_high_degree_falls_back_on_half_of_it(monkeypatch):
    from exactapprox.methods.machine import api

    search = api.best_candidate
    monkeypatch.setattr(api, "best_candidate", lambda c, f, i: api.rounded(i, f) if len(f) > 24 else search(c, f, i))
    high, low = (ea.machine_minimax("exp(x)", (0, 1), degree, format="binary32", digits=5) for degree in (24, 11))
    assert high.error == low.error < high.rounded_error / 1000 and high.degree == 24


@pytest.mark.parametrize("size", [{"degree": 3}, {"tolerance": "1e-3"}, {"powers": [1, 2], "fixed": "1"}])
def test_tables_of_another_search_still_verify(size, monkeypatch):
    from exactapprox.methods.machine import api

    def solve():
        return ea.machine_minimax("exp(x)", (0, 1), format="fixed12", digits=8, **size)

    better = solve()
    tables = [ea.tables.from_result(result) for result in (better, ea.generate_code(better))]
    with monkeypatch.context() as patch:
        patch.setattr(api, "best_candidate", lambda _, formats, ideal: api.rounded(ideal, formats))
        worse = solve()
        assert worse.error > better.error and not any(map(ea.tables.verify, tables))
    tables = [ea.tables.from_result(result) for result in (worse, ea.generate_code(worse))]
    assert not any(map(ea.tables.verify, tables))


def test_stored_coefficients_are_not_taken_on_trust():
    def table_for(format):
        return ea.tables.from_result(ea.machine_minimax("exp(x)", (0, 1), 3, format=format, digits=8))

    table = table_for("fixed12")
    for other in ("fixed16", "fixed8"):  # not of the format; worse than rounding
        assert ea.tables.verify(
            table_for(other) | {"problem": table["problem"], "rounded_error": table["rounded_error"]}
        )
    for name in ("coefficients", "hex_coefficients"):
        changed = [table[name][0].replace("1", "0", 1), *table[name][1:]]
        assert [d.field for d in ea.tables.verify(table | {name: changed})] == [f"{name}[0]"]
        assert all(ea.tables.verify(table | {name: damaged}) for damaged in (None, [], [1], "0x1p+0"))
    assert ea.tables.verify(table | {"coefficients": [], "hex_coefficients": []})
    assert [d.field for d in ea.tables.verify(table | {"error": "0.0005683"})] == ["error"]
    loose = ea.tables.from_result(ea.machine_minimax("exp(x)", (0, 1), tolerance="1e-3", format="fixed20", digits=8))
    assert ea.tables.verify(loose | {"problem": loose["problem"] | {"tolerance": "1e-4"}})
