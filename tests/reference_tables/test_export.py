import csv
import io
import shutil
import subprocess
from fractions import Fraction

import pytest
from support import run

import exactapprox as ea

PROGRAM = r"""
#include <stdio.h>
#include "values.h"
#include "kernel.h"
int main(void) {
    for (int k = 0; k < SQRT_BINARY32_VALUES_COUNT; k++) printf("%a\n", sqrt_binary32_values[k]);
    for (int k = 0; k < KERNEL_COEFFICIENTS_COUNT; k++) printf("%a\n", kernel_coefficients[k]);
}
"""
needs_gcc = pytest.mark.skipif(shutil.which("gcc") is None, reason="gcc is not installed")


def rows(table):
    return list(csv.reader(io.StringIO(ea.tables.to_csv(table))))


def test_csv_of_values():
    table = ea.tables.load("log-binary64")
    columns = [table["problem"]["inputs"], table["values"], table["down"], table["up"]]
    assert rows("log-binary64") == [["input", "value", "down", "up"], *map(list, zip(*columns, strict=True))]


def test_csv_of_anything_else_keeps_text_as_text():
    table = ea.tables.from_result(ea.minimax("-exp(x)", (0, 1), 1, digits=8)) | {"note": '=1+1,"\n'}
    cells = dict(rows(table))
    assert (cells["coefficients[1]"], cells["problem.function"]) == ("-1.7182818", "'-exp(x)")
    assert cells["note"] == "'=1+1,\" "


@needs_gcc
def test_c_headers_compile_to_the_same_numbers(tmp_path):
    assert run("tables", "export", "sqrt-binary32", "-o", tmp_path / "values.h").status == 0
    kernel = ea.tables.load("minimax-exp-double")
    kernel["problem"]["function"] = "*/ #error \\\n??/"
    (tmp_path / "kernel.h").write_text(ea.tables.to_c_header(kernel, name="kernel"))
    (tmp_path / "main.c").write_text(PROGRAM)
    subprocess.run(["gcc", "-std=c99", "-pedantic", "-Wall", "-Werror", "main.c"], cwd=tmp_path, check=True)
    printed = subprocess.check_output([tmp_path / "a.out"], text=True).split()
    expected = [float.fromhex(text) for text in ea.tables.load("sqrt-binary32")["values"]]
    expected += [float(Fraction(text)) for text in kernel["coefficients"]]
    assert [float.fromhex(text).hex() for text in printed] == [value.hex() for value in expected]


@needs_gcc
def test_the_header_of_every_kind_compiles():
    by_kind = {table["kind"]: table for table in map(ea.tables.load, ea.tables.names())}
    source = "".join(ea.tables.to_c_header(table, name=kind) for kind, table in by_kind.items())
    subprocess.run(
        ["gcc", "-std=c99", "-pedantic", "-Werror", "-fsyntax-only", "-xc", "-"], input=source, text=True, check=True
    )


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (lambda: "exp-binary64", {"name": "a b"}, "C identifier"),
        (lambda: "exp-binary64", {"format": "binary32"}, "rounded to binary64 already"),
        (lambda: ea.tables.from_values("x", ["0.1"]), {}, "0.1 is not a number of the format"),
        (lambda: "minimax-exp-double", {"format": (200, -9, 9)}, "no C type"),
    ],
)
def test_what_a_header_cannot_hold(table, options, words):
    with pytest.raises(ea.InvalidInput, match=words):
        ea.tables.to_c_header(table(), **options)


def test_a_bound_in_a_header_is_still_a_bound():
    table = {"format_version": 1, "kind": "supnorm", "problem": {}, "status": "proved"}
    header = ea.tables.to_c_header(table | {"lower": "0.99999", "error_bound": "1e-30"}, format="binary16")
    assert "table_lower = 0x1.ffcp-1f;" in header
    assert "table_error_bound = 0x1p-24f;" in header
