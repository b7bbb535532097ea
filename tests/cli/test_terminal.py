import ctypes
import io
import os
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest

from spoqpn_ref import enforce, load, verify
from spoqpn_ref.cli import main
from spoqpn_ref.terminal import clock, console, repairs, shell, verdicts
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


def test_quick_work_shows_no_progress(capfd):
    with console.status_line() as progress:
        progress("quick")
    assert capfd.readouterr().err == ""


@pytest.mark.skipif(os.name == "nt", reason="needs the C library's `read`")
def test_progress_goes_on_while_a_library_keeps_the_interpreters_lock(monkeypatch):
    reader, writer = os.pipe()
    with open(writer, "w", encoding="utf-8") as stream, monkeypatch.context() as patch:
        patch.setattr(console, "_is_terminal", lambda _: True)
        patch.setattr(sys, "stderr", stream)
        with console.status_line() as progress:
            progress("busy")
            shown = os.read(reader, 4096)
            for _ in range(3):  # as FLINT does, PyDLL keeps the lock during a call
                buffer = ctypes.create_string_buffer(4096)
                ctypes.PyDLL(None).read(reader, buffer, 4095)
                shown += buffer.value
    with open(reader, "rb") as rest:
        assert re.fullmatch(rb"(\r\[\d+ s\] busy){4,}\r +\r", shown + rest.read())


def test_a_file_gets_progress_in_whole_lines():
    command = [sys.executable, "-I", "-S", clock.__file__, "7", "False"]
    with subprocess.Popen(command, bufsize=0, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdin.write(b"busy\n")
        assert re.fullmatch(rb"\[\d+ s\] busy\n", process.stderr.readline())
    assert process.returncode == 0


@pytest.mark.skipif(os.name == "nt", reason="Windows allows no control character in a file name")
@pytest.mark.parametrize(
    "words",
    [
        "verify {}",
        "verify repeater.toml {}",
        "verify repeater.toml --no-zx --emit-cert {}",
        "verify repeater.toml --emit-cert {}/bundle.json",
        "enforce repeater.toml --out {}",
        "report {}",
        "import {}",
    ],
)
def test_a_files_name_cannot_drive_the_terminal(run, words):
    done = run(*(word.format("a\x1b[2J\u202eb") for word in words.split()))
    assert "a\\x1b[2J\\u202eb" in done.out + done.err
    assert not {"\x1b", "\u202e"} & set(done.out + done.err)


@pytest.mark.parametrize(
    ("platform", "name", "quoted"),
    [
        ("linux", "my bundle.json", "'my bundle.json'"),
        ("linux", "it's\x1b.json", r"$'it\047s\033.json'"),
        ("linux", "-b.json", os.path.join(".", "-b.json")),
        ("win32", r"C:\out\b.json", r"C:\out\b.json"),
        ("win32", "R&D bundle.json", '"R&D bundle.json"'),
        ("win32", "$it's.json", "'$it''s.json'"),
    ],
)
def test_a_suggested_command_suits_the_platforms_shell(monkeypatch, platform, name, quoted):
    monkeypatch.setattr(sys, "platform", platform)
    assert shell.command("spoqpn-audit", name) == f"spoqpn-audit {quoted}"


def test_a_windows_console_is_asked_for_colour(monkeypatch):
    asked = []
    monkeypatch.setitem(sys.modules, "colorama", SimpleNamespace(just_fix_windows_console=lambda: asked.append(True)))
    monkeypatch.setattr(sys, "platform", "win32")
    assert not console.style(io.StringIO()).colour and not asked
    assert console.style(Terminal()).colour and asked
