"""Malformed bundles, the report, and the folder on its own."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from spoqpn_audit import OBLIGATIONS, Limit, Rejected, Unreadable, audit
from spoqpn_audit.cli import main
from spoqpn_audit.core import budget
from spoqpn_audit.core.errors import LIMITS
from tests.auditor.support import REPAIRABLE, ROTATE, changed, honest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", True, "format: expected 1"),
        ("format", 1.0, "format: expected 1"),
        ("format", 4, "format: expected 1 or 2 or 3"),
        ("claims.trust", True, "claims: the key 'trust' is unknown"),
        ("claims.opaque", 0, "true or false"),
        ("claims.leakage", {"lower": "1"}, "'upper' is missing"),
        ("claims.epsilon", "2/4", "lowest terms"),
        *(("claims.epsilon", text, "a number such as") for text in ["1e999999999", "-0", "0/3", "3/1", "1/0", "1\n"]),
        ("claims.epsilon", float("nan"), "a string"),
        ("evidence.graph.start.to", [-1], r"start.to\[0\]: expected an integer"),
        ("evidence.graph.start.to", [False], "an integer"),
        ("evidence.graph.nodes.0.0", ["rotate", []], r"nodes\[0\]\[0\]"),
        ("model.text", "\ud800", "Unicode text"),
    ],
)
def test_a_value_of_the_wrong_kind(path, value, message):
    with pytest.raises(Unreadable, match=message):
        audit(json.dumps(changed(honest(ROTATE), path, value)))


@pytest.mark.parametrize(
    "content",
    [b"", b"[]", b"\xff\xfe", b'{"format": 1', b'{"format": 1, "format": 1}', b"[" * 10**6, b"1" * 10**6],
    ids=range(7),
)
def test_a_file_that_is_no_bundle(content):
    with pytest.raises(Unreadable, match=r"not valid JSON|expected an object"):
        audit(content)


def paths(value, prefix=()):
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        yield ".".join(map(str, (*prefix, key))), child
        yield from paths(child, (*prefix, key))


def test_no_change_to_a_bundle_is_an_internal_error_or_another_verdict():
    generator, original = random.Random(1), honest(REPAIRABLE, "enforce")
    places, verdict = list(paths(original)), audit(json.dumps(original)).verdict
    refused = 0
    for path, old in places * 3:
        value = generator.choice([new for _, new in places if type(new) is type(old)] + [None, [], "", "-1", 99])
        try:
            assert audit(json.dumps(changed(json.loads(json.dumps(original)), path, value))).verdict == verdict
        except (Rejected, Unreadable, Limit):
            refused += 1
    assert refused > len(places)


@pytest.fixture
def command(tmp_path, capsys):
    def call(bundle, *options):
        (tmp_path / "bundle.json").write_text(json.dumps(bundle))
        return main([str(tmp_path / "bundle.json"), *options]), *capsys.readouterr()

    return call


def test_the_report_of_an_acceptance(command):
    status, out, _ = command(honest(REPAIRABLE, "enforce"))
    assert (status, out.splitlines()[0]) == (0, "accepted: every claim is proved")
    for line in ["observation: fail", "policy: disable reject, mask blur at 9/10", "verdict: opaque", "cost: 14/5"]:
        assert f"  {line}\n" in out


def test_exit_statuses_and_json(command):
    for bundle, status, expected in [
        (honest(ROTATE), 0, {"accepted": True, "departures": []}),
        (
            changed(honest(ROTATE), "claims.opaque", True),
            1,
            {"accepted": False, "obligation": "verdict", "where": "opaque"},
        ),
        ([], 2, {"accepted": False, "error": "unreadable"}),
        (changed(honest(ROTATE), "claims.epsilon", "1" * 2_000_000), 3, {"accepted": False, "error": "limit"}),
    ]:
        actual, out, _ = command(bundle, "--json")
        assert actual == status
        assert json.loads(out).items() >= expected.items()


def test_a_missing_file(capsys, tmp_path):
    assert main([str(tmp_path / "none.json")]) == 2
    assert "none.json" in capsys.readouterr().err


def test_a_bundle_cannot_write_the_report(command):
    name = "\x1b[2J\r\n\u2028\u202e" + " " * 80 + "accepted: every claim is proved" + "x" * 10_000
    status, out, _ = command(changed(honest(ROTATE), "evidence.graph.nodes.0.0", [name]))
    assert status == 1
    assert out.startswith("rejected: enabled")
    assert out[:-1].isprintable()
    assert "  " not in out
    assert len(out) < 500


@pytest.mark.parametrize("start", [["-I", "-S"], []])
def test_a_copy_of_the_folder_runs_alone_on_an_ascii_console(tmp_path, start):
    shutil.copytree(ROOT / "auditor", tmp_path / "auditor")
    (tmp_path / "bundle.json").write_text(json.dumps(honest(ROTATE.replace("sent", "送信"))))
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    words = [sys.executable, *start, "auditor", "bundle.json"]
    done = subprocess.run(words, cwd=tmp_path, env=environment, capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.startswith(b"accepted")


def test_the_manual_has_every_obligation_and_limit():
    manual = (ROOT / "docs" / "audit.md").read_text("utf-8")
    assert re.findall(r"^\| `([a-z-]+)` \|", manual.partition("## Obligations")[2], re.M) == list(OBLIGATIONS)
    assert f"| {budget.STEPS:,} | {budget.STEPS_PER_BYTE} |" in manual
    assert f"| {budget.MEMORY:,} | {budget.MEMORY_PER_BYTE} |" in manual
    assert [what for what, most in LIMITS.items() if f"| {what} | {most:,} |" not in manual] == []
