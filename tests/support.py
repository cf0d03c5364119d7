"""What the tests share: published data, the command line, Sollya, and the comparison of digits."""

import contextlib
import io
import json
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import mpmath
import pytest

from exactapprox.cli import main

ROOT = Path(__file__).resolve().parent.parent
PUBLISHED = ROOT.parent / "shared" / "data"

needs_sollya = pytest.mark.skipif(shutil.which("sollya") is None, reason="Sollya is not installed")


def published_path(name):
    """A file of published figures, which is no part of the repository; skips the test where it is absent."""
    if not (PUBLISHED / name).exists():
        pytest.skip(f"{name} is not beside the checkout")
    return PUBLISHED / name


def published(name):
    return json.loads(published_path(name).read_text())


class Run(NamedTuple):
    status: int
    out: str
    err: str


def run(*arguments):
    """The command line, in this process."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err), pytest.raises(SystemExit) as stop:
        main([str(argument) for argument in arguments])
    return Run(stop.value.code, out.getvalue(), err.getvalue())


def sollya(script):
    """The lines that Sollya prints."""
    done = subprocess.run(["sollya", "--warnonstderr"], input=f"{script}\nquit;\n", capture_output=True, text=True)
    return done.stdout.splitlines()


def assert_digits(value, expected, digits):
    """`value` is within one unit in the `digits`-th significant digit of `expected`, a number or its text."""
    with mpmath.workdps(digits + 30):
        value, expected = mpmath.mpmathify(value), mpmath.mpmathify(expected)
        unit = mpmath.mpf(10) ** (mpmath.floor(mpmath.log10(abs(expected))) - digits + 1) if expected else 0
        assert abs(value - expected) <= unit * (1 + mpmath.mpf(10) ** -9), (
            f"{mpmath.nstr(value, digits + 2)} is not {mpmath.nstr(expected, digits + 2)}"
        )
