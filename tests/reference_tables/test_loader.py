"""Damaged tables get the package's own errors, and nothing else."""

import contextlib
import copy
import json
import math
import random

import pytest

import exactapprox as ea
from exactapprox.arithmetic.clock import time_limit

JUNK = [None, True, -1, 0, 10**30, 1.5, "", "x", "nan", "1/0", "0x1p9999999999", "9^9^9", "\ud800", "-", [], [[]], {}]
JUNK += [["a", "b"], [["1", "2"], ["3"]], {"a": {}}, "__import__('os').abort()"]


@pytest.fixture(scope="module")
def originals():
    return [
        ea.tables.from_values("log(x)", [0.0, 0.5, 3.0], format="binary16", bounds=True),
        ea.tables.from_values("sin(x)", ["pi/3"], digits=8),
        ea.tables.from_result(ea.check(math.atanh, "atanh(x)", format="binary16", samples=12)),
        ea.tables.from_result(ea.minimax("exp(x)", (0, 1), 1, digits=6)),
    ]


def places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def with_changed_field(table, rng):
    table = copy.deepcopy(dict(table))
    node, key = rng.choice(list(places(table)))
    if rng.random() < 0.2:
        del node[key]
    else:
        node[key] = rng.choice(JUNK)
    return json.dumps(table).encode()


def with_changed_bytes(table, rng):
    contents = table.to_json().encode()
    at = rng.randrange(len(contents))
    return (
        contents[:at] + rng.choice([b"", rng.randbytes(1), b"9", b"[" * 5000]) + contents[at + rng.choice([0, 1, 40]) :]
    )


@pytest.mark.parametrize("damage", [with_changed_field, with_changed_bytes])
def test_fuzz(originals, damage, tmp_path):
    rng, path, loaded = random.Random(1), tmp_path / "table.json", 0
    uses = [
        ea.tables.verify,
        ea.tables.to_csv,
        ea.tables.to_c_header,
        lambda t: ea.testing.assert_matches_table([1] * 3, t),
    ]
    for _ in range(250):
        path.write_bytes(damage(rng.choice(originals), rng))
        with contextlib.suppress(ea.InvalidInput):
            table = ea.tables.load(path)
            loaded += 1
            for use in uses:
                with time_limit(20), contextlib.suppress(ea.ExactApproxError):
                    try:
                        str(use(table)).encode()
                    except AssertionError as error:
                        assert use is uses[-1] and ("came" in str(error) or "correctly rounded" in str(error))
    assert 20 < loaded < 250


def test_every_truncation_is_refused(originals, tmp_path):
    text = originals[0].to_json().rstrip()
    for length in range(len(text)):
        (tmp_path / "cut.json").write_text(text[:length])
        with pytest.raises(ea.InvalidInput, match="damaged or cut short"):
            ea.tables.load(tmp_path / "cut.json")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format_version": 2}, "upgrade exactapprox"),
        ({"problem": 3}, "is damaged"),
        ({"values": math.nan}, "NaN is not JSON"),
        ({"values": json.loads("[" * 40 + "]" * 40)}, "nested"),
    ],
)
def test_clear_errors(originals, tmp_path, change, words):
    (tmp_path / "table.json").write_text(json.dumps(originals[0] | change))
    with pytest.raises(ea.InvalidInput, match=words):
        ea.tables.load(tmp_path / "table.json")


def test_a_table_never_runs_code(originals, tmp_path):
    marker = tmp_path / "marker"
    table = originals[0] | {"problem": originals[0]["problem"] | {"function": f"open({str(marker)!r}, 'w')"}}
    ea.tables.save(table, tmp_path / "table.json")
    with pytest.raises(ea.InvalidInput):
        ea.tables.verify(ea.tables.load(tmp_path / "table.json"))
    assert not marker.exists()


def test_a_file_comes_before_a_shipped_table(originals, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ea.tables.save(originals[1], "exp-binary32")
    assert ea.tables.load("exp-binary32") == originals[1]
