import json

import jsonschema
import pytest
from support import ROOT, run

import exactapprox as ea

FOLDER = ROOT / "reference_tables"
REBUILD = "run: exactapprox tables build reference_tables/manifest.toml"


@pytest.mark.parametrize("name", ea.tables.names())
def test_verify_passes(name):
    assert ea.tables.verify(name) == []


def test_a_rebuild_gives_the_same_bytes(tmp_path):
    assert run("tables", "build", FOLDER / "manifest.toml", "-o", tmp_path, "--workers", 2).status == 0
    assert sorted(path.stem for path in tmp_path.iterdir()) == ea.tables.names(), REBUILD
    assert [path.name for path in tmp_path.iterdir() if path.read_bytes() != (FOLDER / path.name).read_bytes()] == []


def test_what_is_shipped():
    tables = [ea.tables.load(name) for name in ea.tables.names()]
    for format in ("binary32", "binary64"):
        problems = [t["problem"] for t in tables if t["kind"] == "values" and t["problem"].get("format") == format]
        assert len({problem["function"] for problem in problems}) >= 30
    assert {table["kind"] for table in tables} >= {"minimax", "chebyshev_series", "interpolant", "spline", "fit"}
    assert sum(path.stat().st_size for path in FOLDER.iterdir()) < 10_000_000
    assert [row["name"] for row in json.loads(run("tables", "list", "--json").out)] == ea.tables.names()


def test_the_published_schema_is_current():
    published = (ROOT / "docs" / "tables" / "schema.json").read_text()
    assert published == run("tables", "schema").out, "run: exactapprox tables schema -o docs/tables/schema.json"


def test_the_schema_takes_our_tables_and_refuses_others():
    jsonschema.Draft202012Validator.check_schema(ea.tables.schema())
    validator = jsonschema.Draft202012Validator(ea.tables.schema())
    by_kind = {table["kind"]: table for table in map(ea.tables.load, ea.tables.names())}
    by_kind["check"] = ea.tables.from_result(ea.check(abs, "x", samples=50))
    for table in by_kind.values():
        validator.validate(table)
    good = by_kind["minimax"]
    for change in ({"error": 0.1}, {"format_version": 2}, {"kind": "other"}, {"problem": {}}, {"more": [[0.5]]}):
        assert not validator.is_valid(good | change), change
