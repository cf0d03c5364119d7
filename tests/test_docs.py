"""The examples of the README and the docs: `pycon` blocks as doctests, and `console` blocks in a shell."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import mpmath
import pytest
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_run_and_print_what_the_page_says(page, tmp_path, monkeypatch):
    """The blocks of a page run in order, in one folder. A block marked `file=NAME` is saved there."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("MPLBACKEND", "agg")
    names = {}
    with mpmath.workdps(15):
        for language, options, body in BLOCK.findall(page.read_text()):
            if options.strip().startswith("file="):
                Path(options.strip().removeprefix("file=")).write_text(body)
            elif language == "pycon":
                run_python(body, names, page)
            elif language == "console":
                run_shell(body)


def run_python(body, names, page):
    test = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), 0)
    report = []
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False)
    names.update(test.globs)
    assert outcome.attempted and not outcome.failed, "".join(report)


def run_shell(body):
    for command, expected in COMMAND.findall(body):
        done = subprocess.run(command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        if expected.strip():
            assert doctest.OutputChecker().check_output(expected, done.stdout, FLAGS), f"{command}\n{done.stdout}"
        else:
            assert done.returncode == 0, f"{command}\n{done.stdout}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", re.sub(r"`[^`]*`", "", BLOCK.sub("", page.read_text())))
    assert [link for link in links if not (page.parent / link).exists()] == []
