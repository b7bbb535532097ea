"""What an acceptance says, so that a true one does not mislead."""

import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from spoqpn_audit import audit
from spoqpn_audit.cli import main
from tests.auditor.support import REPAIRABLE, ROTATE, changed, exactly, honest, net

AUDITOR = Path(__file__).parents[2] / "auditor"
TALK = {"say": ("a", "b", {"do": "COIN(1/10) -> e; SET k xor e -> e", "label": "said{e}"})}
NOISY_LOG = net(TALK, bits=["k", "e"], prepare="COIN -> k", secret="k")


@pytest.fixture
def files(tmp_path):
    def write(*bundles):
        for i, bundle in enumerate(bundles):
            (tmp_path / f"{i}.json").write_text(json.dumps(bundle))
        return [str(tmp_path / f"{i}.json") for i in range(len(bundles))]

    return write


@pytest.fixture
def report(files, capsys):
    def lines(bundle):
        assert main(files(bundle)) == 0
        return [line.strip() for line in capsys.readouterr().out.splitlines()]

    return lines


def test_it_counts_what_was_judged(report):
    bundle = honest(ROTATE, observations=["sent", "sent; sent"])
    impossible = [{"events": ["sent", "sent"], "order": [[0, 1]]}]
    assert audit(json.dumps(bundle)).observations == {"judged": 1, "secret": 1, "impossible": impossible}
    assert {"observations: 1 judged, 1 with a secret side", "cannot happen: sent; sent"} <= set(report(bundle))


@pytest.mark.parametrize(
    ("text", "options", "verdict"),
    [
        (net({"wait": ("a", "a", {"weight": "1/2"})}), {}, "opaque, but only because nothing was judged"),
        (ROTATE, {"observations": ["sent^2"], "policy": {}}, "opaque, but only because nothing was judged"),
        (ROTATE, {"stop_before": ["rotate"]}, "opaque, but only because the secret holds in none of them"),
        (ROTATE, {"depth": 3, "epsilon": 1}, "opaque up to depth 3"),
        (ROTATE, {"depth": 3}, "not opaque"),
    ],
)
def test_a_verdict_says_how_far_it_goes(report, text, options, verdict):
    assert f"verdict: {verdict}" in report(honest(text, **options))


def test_at_every_depth_it_claims_only_what_the_invariant_has(report):
    leaking = net({"tell": ("a", "a", {"label": "x"})}, secret="fired(tell)")
    lines = report(honest(leaking, depth="all"))
    assert "observations: 1 shown; that no violation is shorter is not certified" in lines
    assert lines[-1].endswith("verdict, method")
    lines = report(honest(NOISY_LOG, depth="all"))
    assert "verdict: opaque at every depth" in lines
    assert lines[-1].endswith("verdict, method, visits, members, closure, alibi, cover")


def test_a_long_fraction_is_a_decimal_and_bounds_round_outwards(report):
    assert "leakage: about 0.0907165976558" in report(honest(ROTATE.replace("H q", "X_ERROR(0.001)" + " q" * 100)))
    assert "leakage: about 1e-999" in report(honest(ROTATE.replace("H q", "X_ERROR(1e-999) q")))
    assert "leakage: between 0.707106781186 and 0.707106781187" in report(honest(ROTATE))


@pytest.mark.parametrize(("label", "escapes"), [("sent\u034f", r"sent\u034f"), ("s\u0435nt", r"s\u0435nt")])
def test_a_name_that_may_pass_for_another_is_also_in_escapes(report, label, escapes):
    lines = report(honest(ROTATE.replace("sent", label).replace("leave", f'"{label}"'), stop_before=[label]))
    assert {f"{title}: {label} (in escapes: {escapes})" for title in ("observation", "stop before")} <= set(lines)


def test_it_warns_where_the_odds_of_the_logs_give_the_secret_away(report):
    bundle = honest(NOISY_LOG)
    assert (bundle["format"], bundle["claims"]["leakage"]) == (1, exactly("0"))
    assert audit(json.dumps(bundle)).log_leakage == exactly("4/5")
    (warning,) = (line for line in report(bundle) if line.startswith("caveat odds"))
    assert "leak 4/5 overall" in warning and "--overall" in warning


def test_a_long_figure_for_the_logs_is_enclosed():
    bound = audit(json.dumps(honest(NOISY_LOG.replace("1/10", "1e-600")))).log_leakage
    assert Fraction(bound["lower"]) < 1 - Fraction(2, 10**600) < Fraction(bound["upper"]) <= 1


@pytest.mark.parametrize("options", [{"epsilon": "4/5"}, {"overall": True, "epsilon": 1}, {"classical": True}])
def test_it_does_not_warn_where_the_verdict_covers_the_odds(options):
    assert audit(json.dumps(honest(NOISY_LOG, **options))).log_leakage is None


def test_unfinished_logs_have_no_part_in_that_figure():
    """The secret is drawn after the first event, so counting the prefixes would tip the odds."""
    steps = {"open": ("a", "b", {"label": "x"}), "draw": ("b", "", {"do": "COIN -> k", "label": "y"})}
    assert audit(json.dumps(honest(net(steps, bits=["k"], secret="k")))).log_leakage is None


def test_a_run_that_may_count_for_two_listed_logs_gives_no_probability(report):
    asked = {"observations": ["", "said0", "said1"], "probabilities": {"heads": "k"}}
    lines = report(honest(NOISY_LOG, **asked))
    assert "share 'heads': 1/2" in lines and any(line.startswith("note: a run counts once for each") for line in lines)
    assert "probability 'heads': 1/2" in report(honest(NOISY_LOG, finished=True, **asked))


def test_it_states_the_whole_question(report):
    text = "constants = { p = 0.25 }\n" + ROTATE.replace("H q", "X_ERROR(p) q")
    asked = {"overall": True, "finished": True, "observer": "log"}
    lines = report(honest(text, probabilities={"hit": {"of": "fired(rotate)", "given": "not start"}}, **asked))
    assert {
        "constant: p = 1/4",
        "question: overall opacity within epsilon 0, for 1 listed observation",
        "runs: only finished ones count",
        "observer: sees a log, not the causal order",
        "overall leakage: 1/4",
        "best guess: 5/8; knowing only that the log is a listed one, 1/2",
        "probability 'hit': 1/2",
        "of: fired(rotate), given not start",
        "parts: core, templates",
    } <= set(lines)


def test_it_imports_only_the_parts_that_it_names(files):
    script = """if True:
        import sys, spoqpn_audit
        for path in sys.argv[1:]:
            named = spoqpn_audit.audit(open(path, "rb").read()).parts
            packages = [name for name, module in sys.modules.items() if hasattr(module, "__path__")]
            print(*named, set(named) == {name.split(".")[1] for name in packages if name.startswith("spoqpn_audit.")})
    """
    paths = files(honest(ROTATE, overall=True), honest(ROTATE, zx=True), honest(REPAIRABLE, "enforce", zx=True))
    done = subprocess.run([sys.executable, "-c", script, *paths], cwd=AUDITOR, capture_output=True, check=True)
    assert done.stdout.decode().splitlines() == ["core True", "core zx True", "core repairs zx True"]


def test_it_is_still_a_tuple_of_five():
    question, verdict, obligations, departures, zx = audit(json.dumps(honest(ROTATE)))
    assert (question["epsilon"], verdict["opaque"], obligations[0], departures) == ("0", False, "model", [])
    assert zx == {"proved": 0, "left": 2}


def test_several_bundles_give_the_worst_status(files, capsys):
    paths = files(honest(ROTATE), [], changed(honest(ROTATE), "claims.opaque", True))
    assert main([paths[0], paths[2]]) == 1
    out = capsys.readouterr().out
    assert f"is proved\n  bundle: {paths[0]}\n" in out and out.endswith("1 of 2 bundles are accepted\n")
    assert main([paths[0], "--json", *paths[1:]]) == 2
    reports = map(json.loads, capsys.readouterr().out.splitlines())
    assert [(r["bundle"], r["accepted"]) for r in reports] == list(zip(paths, [True, False, False], strict=True))


def test_a_closed_pipe_does_not_change_the_status(files):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        words = [sys.executable, "-I", "-S", AUDITOR, *files(honest(ROTATE))]
        done = subprocess.run(words, stdout=pipe, stderr=subprocess.PIPE, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
