import json
import os
import signal
import subprocess
import sys

import pytest
from support import run

from exactapprox.cli import commands

EXP = ["minimax", "exp(x)", "--interval", 0, 1, "--degree", 5]
PROGRAM = [sys.executable, "-m", "exactapprox"]


def test_json_is_the_table_that_is_saved_and_one_changed_digit_fails_verify(tmp_path):
    path = tmp_path / "t.json"
    printed = run(*EXP, "--digits", 50, "--json", "-o", path)
    assert (printed.status, printed.out) == (0, path.read_text())
    assert run("verify", path).status == 0
    digits = json.loads(printed.out)["coefficients"][2]
    path.write_text(printed.out.replace(digits, digits[:30] + str(9 - int(digits[30])) + digits[31:]))
    failed = run("verify", path)
    assert failed.status == 1 and "coefficients[2]" in failed.out and digits in failed.out
    assert json.loads(run("verify", path, "--json").out)["verified"] is False


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 0, 2), (2, 1, 0)])
def test_words_that_start_with_a_minus(order):
    parts = [["-cos(x)"], ["--interval", "-pi/4", "pi/4"], ["--fixed", "-1", "--powers", "2,4"]]
    problem = json.loads(run("minimax", *(word for k in order for word in parts[k]), "--json").out)["problem"]
    assert (problem["function"], problem["interval"], problem["fixed"]) == ("-cos(x)", ["-pi/4", "pi/4"], "-1")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["minimax", "1/x", "--interval", -1, 1, "--degree", 2], "pole"),
        (["supnorm", "9^9^9", "--interval", 0, 1], "too large"),
        (["supnorm", "x", "--interval", 1, 0], "empty"),
        ([*EXP, "--powers", "a"], "whole numbers"),
        ([*EXP, "-o", "no/such/folder/t.json"], "does not exist"),
        ([*EXP, "--plot", "picture.txt"], ".png"),
        (["verify", "no-such-table.json"], "no-such-table.json"),
    ],
)
def test_bad_input_exits_2_with_a_message(arguments, message):
    done = run(*arguments)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def leaves(group, path=()):
    for name, command in group.commands.items():
        yield from leaves(command, (*path, name)) if hasattr(command, "commands") else [(*path, name)]


@pytest.mark.parametrize("words", list(leaves(commands)), ids=" ".join)
def test_every_command_has_help_with_an_example(words):
    assert f"exactapprox {' '.join(words)}" in run(*words, "--help").out.partition("Example")[2]


def test_help_imports_no_heavy_library():
    done = subprocess.run([sys.executable, "-X", "importtime", *PROGRAM[1:], "--help"], capture_output=True, text=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"flint", "gmpy2", "matplotlib", "mpmath", "numpy", "sympy"}


def test_the_repl_keeps_fractions_exact_and_errors_short():
    script = "1/3 + 1\nminimax(x**2, (-1/3, 1/3), 1, digits=3).error\nsupnorm(1/x, (0, 1))\n"
    done = subprocess.run([*PROGRAM, "repl", "--plain"], input=script, capture_output=True, text=True)
    assert "4/3" in done.stdout and "0.0556" in done.stdout
    assert "InvalidInput: the function has a pole" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_long_call_shows_progress_on_a_terminal_and_stops_cleanly(tmp_path):
    ours, theirs = os.openpty()
    arguments = ["minimax", "|x - 1/3|", "--interval", "-1", "1", "--degree", "600", "-o", tmp_path / "t.json"]

    def allow_interrupt():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([*PROGRAM, *arguments], stderr=theirs, preexec_fn=allow_interrupt) as process:
        os.close(theirs)
        assert b"minimax: degree 600" in os.read(ours, 200)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    os.close(ours)
    assert list(tmp_path.iterdir()) == []
