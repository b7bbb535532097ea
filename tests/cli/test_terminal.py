import io
import os
import sys
from itertools import count

import pytest

from spoqpn_ref import enforce, load, verify
from spoqpn_ref.cli import main
from spoqpn_ref.terminal import console, repairs, verdicts
from tests.support import CASES, choice


class Terminal(io.TextIOWrapper):
    def __init__(self, encoding="utf-8"):
        super().__init__(io.BytesIO(), encoding, newline="")

    def isatty(self):
        return True

    def text(self):
        return self.buffer.getvalue().decode(self.encoding)


@pytest.fixture(autouse=True)
def colour_terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)


def shown(monkeypatch, case, encoding="utf-8"):
    monkeypatch.setattr(sys, "stdout", Terminal(encoding))
    main(["verify", str(CASES / case)])
    return sys.stdout.text()


def test_colour_only_on_a_terminal_that_wants_it(run, monkeypatch):
    assert "\x1b" not in run("verify", "repeater.toml").out
    assert "\x1b[1;31mNOT OPAQUE" in shown(monkeypatch, "repeater.toml")
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in shown(monkeypatch, "repeater.toml")


def test_a_console_that_is_not_utf8(monkeypatch):
    assert "leakage √2/2 >" in shown(monkeypatch, "plus-or-zero.toml")
    text = shown(monkeypatch, "plus-or-zero.toml", "ascii")
    assert "leakage sqrt(2)/2 >" in text and "~ 0.853553" in text


def test_a_closed_pipe_keeps_the_verdict(monkeypatch):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        assert main(["verify", str(CASES / "repeater.toml")]) == 1


def test_a_models_name_cannot_drive_the_terminal():
    text = verdicts.describe(verify(choice("X q", name="a\x1b[2J\nb: OPAQUE")), console.Style())
    assert text.startswith("a\\x1b[2J\\nb: OPAQUE: NOT OPAQUE")


def test_many_observations_are_summarized():
    result = verify(load(CASES / "repeater-without-cut.toml"), depth=8)
    text = verdicts.describe(result, console.Style())
    assert f"and {len(result.observations) - 10} more" in text
    assert len(text.splitlines()) < 30


def test_a_repair_says_what_it_spared():
    table = {"masks": {"idle": {"do": "MIX r", "cost": 0}, "blur": {"do": "MIX q"}}}
    text = repairs.describe(enforce(choice("X q", held="q r", enforce=table)), console.Style())
    assert "REPAIRED, leakage 1 before and 0 after" in text
    assert "At the end: mask idle is not needed" in text


def test_progress_shows_on_a_terminal_and_is_wiped(run, monkeypatch):
    monkeypatch.setattr(console.time, "monotonic", count().__next__)
    assert run("verify", "repeater.toml").err == ""
    monkeypatch.setattr(sys, "stderr", Terminal())
    run("verify", "repeater.toml")
    assert sys.stderr.text().startswith("\rexploring: 1 nodes")
    assert sys.stderr.text().endswith(" \r")
