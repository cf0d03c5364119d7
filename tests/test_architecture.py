import ast
import importlib.util

import pytest
from support import ROOT

import exactapprox as ea

LAYERS = [{"arithmetic"}, {"functions"}, {"forms"}, {"methods"}, {"oracle", "output", "tables"}, {"cli", "testing"}]
HEIGHT = {name: height for height, layer in enumerate(LAYERS) for name in layer}


def imports():
    """(importing module, imported module) for every relative import, those inside functions too."""
    for path in sorted((ROOT / "exactapprox").rglob("*.py")):
        parts = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                yield parts, importlib.util.resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))


def test_imports_run_downward_only():
    upward = [
        (".".join(source), target)
        for source, target in imports()
        if source[1] in HEIGHT and HEIGHT.get([*target.split("."), "cli"][1], 0) > HEIGHT[source[1]]
    ]
    assert upward == []


def test_what_a_family_exports_is_public():
    for home, names in ea._NAMES_BY_HOME.items():
        listed = getattr(importlib.import_module(home, "exactapprox"), "__all__", names.split())
        assert sorted(listed) == sorted(names.split())


@pytest.mark.parametrize("name", ea.__all__)
def test_every_public_name_is_there_and_documented(name):
    assert getattr(ea, name).__doc__
