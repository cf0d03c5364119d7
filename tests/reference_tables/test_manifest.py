import json

import pytest
from support import run

import exactapprox as ea

MANIFEST = """
[line]
kind = "minimax"
about = "a decimal stays exact"
function = "x^2"
interval = [0, 0.1]
degree = 1
digits = 20
basis = "chebyshev"

[logs]
kind = "values"
function = "log(x)"
format = "bfloat16"
interval = [1, 2]
samples = 10
inputs = ["-0"]
"""


def test_users_build_their_own(tmp_path):
    (tmp_path / "mine.toml").write_text(MANIFEST)
    line, logs = map(ea.tables.load, ea.tables.build(tmp_path / "mine.toml", tmp_path / "new" / "folder"))
    assert line["error"] == "0.0012500000000000000000" and "chebyshev_coefficients" in line
    assert len(logs["problem"]["inputs"]) == 11 and logs["values"][-1] == "-inf"
    assert ea.tables.verify(line) == ea.tables.verify(logs) == []


def test_a_manifest_in_json_is_not_overwritten(tmp_path):
    entry = {"kind": "values", "function": "x", "inputs": [0.1], "digits": 30}
    (tmp_path / "tenth.json").write_text(json.dumps({"tenth": entry}))
    with pytest.raises(ea.InvalidInput, match="overwrite the manifest"):
        ea.tables.build(tmp_path / "tenth.json")
    [path] = ea.tables.build(tmp_path / "tenth.json", tmp_path / "out")
    assert ea.tables.load(path)["values"] == ["0.1" + "0" * 29]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "names no table"),
        ("[a", "not a manifest"),
        ("a = 1", "needs a kind"),
        ('"../a" = {kind = "values", function = "x"}', "a name is made of"),
        ('a = {kind = "values"}', "has no 'function'"),
        ('a = {kind = "values", function = "x", colour = 1}', "colour"),
        ('a = {kind = "values", function = "x", inputs = [1979-05-27]}', "real number"),
        (MANIFEST + '[bad]\nkind = "values"\nfunction = "sine(x)"', "table bad: "),
    ],
)
def test_a_bad_manifest_writes_nothing(tmp_path, text, words):
    (tmp_path / "mine.toml").write_text(text)
    done = run("tables", "build", tmp_path / "mine.toml")
    assert done.status == 2 and words in done.err
    assert [path.name for path in tmp_path.iterdir()] == ["mine.toml"]
