import csv
import json
import signal
import stat
import subprocess
import sys

import pytest

from spoqpn_ref import examples
from spoqpn_ref.parametric.points import Job
from tests.support import ROOT, net, step

GRID = "--set", "p=0..0.1:0.05", "--set", "n=1,2"


@pytest.fixture(autouse=True)
def chain(folder):
    (folder / "chain.toml").write_text(examples.text("swap-chain"), encoding="utf-8")


def test_a_sweep_is_a_table(run):
    done = run("sweep", "chain.toml", *GRID, "--epsilon", 0.4)
    assert (done.status, done.err) == (1, "")
    assert done.out.startswith("swap-chain: leaks at 4 of 6 points\n")
    rows = [line.split() for line in done.out.splitlines()[-7:]]
    assert rows[:2] == [["p", "n", "leakage"], ["LEAK", "0", "1", "0.5"]]
    assert rows[-1] == ["ok", "0.1", "2", "≈", "0.325481"]
    assert run("sweep", "chain.toml", *GRID, "--epsilon", 0.5).status == 0


def test_json_is_exact_and_csv_is_rounded_with_any_number_of_jobs(run):
    points = json.loads(run("sweep", "chain.toml", *GRID, "--json", "--jobs", 2).out)["points"]
    assert points[2]["constants"] == {"p": "1/20", "n": "1"}
    assert points[2]["leakage"] == {"lower": "98/225", "upper": "98/225"}
    rows = list(csv.DictReader(run("sweep", "chain.toml", *GRID, "--csv").out.splitlines()))
    assert rows[2] == {"p": "0.05", "n": "1", "verdict": "leaks", "leakage": "0.435555555555556"}
    assert len(rows) == len(points) == 6


@pytest.mark.parametrize(("values", "status", "reason"), [("1,90", 3, "at n = 90: "), ("1,1/2", 2, "at n = 0.5: ")])
def test_a_point_without_an_answer_is_never_a_pass(run, values, status, reason):
    done = run("sweep", "chain.toml", "--set", f"n={values}", "--epsilon", 1, "--max-nodes", 150)
    assert done.status == status
    assert "opaque at 1 of 2 points, no answer at 1" in done.out
    assert done.err.startswith(f"no answer: {reason}")


@pytest.mark.parametrize("form", [(), ("--json",), ("--csv",)])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_sweep_prints_its_finished_rows(run, monkeypatch, number, form):
    def interrupting(job, constants, call=Job.__call__):
        if constants["n"] == 3:
            signal.raise_signal(number)
        return call(job, constants)

    monkeypatch.setattr(Job, "__call__", interrupting)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    done = run("sweep", "chain.toml", "--set", "n=1..5", "--epsilon", 1, *form)
    signal.signal(signal.SIGINT, before)
    assert (done.status, done.err) == (128 + number, "interrupted\n")
    if form == ("--json",):
        assert (len(json.loads(done.out)["points"]), json.loads(done.out)["complete"]) == (2, False)
    else:
        assert done.out.count(",opaque," if form else "  ok  ") == 2
        assert form or "interrupted; so far opaque at 2 of 2 points" in done.out


def test_caveats_stand_in_the_rows_and_the_report_and_are_refused_by_strict(run, folder):
    model = net("a", "b", {"t": step("a", do="COIN(p) -> b")}, bits=["b"], constants={"p": 0})
    (folder / "coin.json").write_text(model.source.text)
    words = "sweep", "coin.json", "--set", "p=0,0.5", "--epsilon", 1
    done = run(*words, "--report", "coin.html")
    assert (done.status, run(*words, "--strict").status) == (0, 5)
    assert "opaque at 2 of 2 points (caveat: vacuous)\n  ! vacuous  at p = 0: the secret holds in no" in done.out
    assert [line.split() for line in done.out.splitlines() if "  ok  " in line] == [
        ["ok", "0", "0", "vacuous"],
        ["ok", "0.5", "0"],
    ]
    assert "(caveat: vacuous)" in (folder / "coin.html").read_text(encoding="utf-8")
    assert run("sweep", "coin.json", "--set", "p=0.1,0.5", "--strict").status == 0


def test_a_model_without_a_secret_has_figures_and_no_verdict(run, folder):
    toss = step("a", "b", do="COIN -> k[1..n]; SET count(k[1..n]) -> heads")
    model = {"places": ["a", "b"], "marked": ["a"], "bits": ["k[1..n]"], "counters": {"heads": "0..n"}}
    model |= {"constants": {"n": 1}, "transitions": {"toss": toss}, "verify": {"probabilities": {"all": "heads == n"}}}
    (folder / "heads.json").write_text(json.dumps(model))
    words = "sweep", "heads.json", "--set", "n=1..3"
    done = run(*words, "--report", "heads.html")
    assert (done.status, done.out.splitlines()[0]) == (0, "heads: figures at 3 of 3 points")
    assert "epsilon" not in done.out and "opaque" not in (folder / "heads.html").read_text(encoding="utf-8")
    assert run(*words, "--csv").out == "n,verdict,P(all)\n1,,0.5\n2,,0.25\n3,,0.125\n"
    assert json.loads(run(*words, "--json").out)["points"][0].keys() == {"constants", "probabilities"}
    assert "without a secret" in run("sweep", "heads.json", "--threshold", "n=1..3").err


def test_a_secret_that_follows_the_constants_is_shown_as_written(run, folder):
    model = net("a", "any(b[1..n])", {"t": step("a", do="COIN -> b[1..n]")}, bits=["b[1..n]"], constants={"n": 1})
    (folder / "any.json").write_text(model.source.text)
    assert "any(b[1..n])" in run("sweep", "any.json", "--set", "n=2,3").out


@pytest.mark.skipif(sys.platform == "win32", reason="has no such permissions")
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_file_that_is_replaced_keeps_its_permissions(run, folder, mode):
    (page := folder / "page.html").write_text("old")
    page.chmod(mode)
    run("sweep", "chain.toml", "--set", "n=1", "--report", page)
    assert (page.read_text(encoding="utf-8") != "old", stat.S_IMODE(page.stat().st_mode)) == (True, mode)


def test_the_help_of_formula_lists_only_what_it_takes(run):
    text = run("formula", "--help").out
    assert "--scheduler" in text and not any(word in text for word in ("--robust", "--classical", "N|all"))


def test_a_threshold_says_that_it_is_one_crossing(run, folder):
    words = "sweep", "chain.toml", "--threshold", "p=0..0.5", "--set", "n=1", "--epsilon", "1/8"
    done = run(*words, "--emit-cert", "ends", "--no-zx", "--report", "ends.html")
    assert done.status == 0
    assert "opaque at p = 0.375, leaks at p = 0.374999" in done.out
    assert "one crossing" in done.out and "one crossing" in (folder / "ends.html").read_text(encoding="utf-8")
    assert sorted(path.name for path in (folder / "ends").iterdir()) == ["p=0.374999.json", "p=0.375.json"]
    assert json.loads(run(*words, "--json").out) == {"opaque_at": "3/8", "leaks_at": "374999/1000000"}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((), "say what to vary"),
        (("--set", "p"), "--set takes a name, = and a value"),
        (("--threshold", "p=0.5"), "expected two ends"),
        (("--threshold", "p=0..1", "--set", "n=1,2"), "--threshold varies one constant"),
        ((*GRID, "--report", "chain.toml"), "is an input of this command"),
        ((*GRID, "--emit-cert", "chain.toml"), "is a file; name a folder"),
        ((*GRID, "--emit-cert", "no/such"), "cannot be made"),
        ((*GRID, "--emit-cert", "out", "--report", "out"), "the same name"),
        ((*GRID, "--json", "--csv"), "not allowed with"),
    ],
)
def test_bad_options_are_refused_before_the_work(run, folder, words, message):
    done = run("sweep", "chain.toml", *words)
    assert (done.status, done.out) == (2, "")
    assert message in done.err
    assert sorted(path.name for path in folder.iterdir()) == ["chain.toml", "repeater.toml"]


def test_a_formula_has_its_ranges_and_says_how_far_it_is_checked(run):
    words = "formula", "chain.toml", "--in", "p", "--set", "n=2"
    lines = [" ".join(line.split()) for line in run(*words).out.splitlines()]
    assert "leakage = (1 - 4*p/3)^3/2 for 0 ≤ p ≤ 3/4" in lines
    assert "= -(1 - 4*p/3)^3/2 for 3/4 ≤ p ≤ 1" in lines
    assert lines[-1].startswith("Checked against exact results at p = 0, ") and lines[-1].endswith("Not audited.")
    assert r"\left(1 - \frac{4 p}{3}\right)^{3}" in run(*words, "--latex").out
    assert json.loads(run(*words, "--json").out)["range"] == "Interval(0, 1)"


def test_sympy_is_loaded_only_to_show_a_closed_form():
    script = """if True:
        import sys
        from spoqpn_ref import bundle, examples, loads, verify
        result = verify(loads(examples.text("teleport-announced")))
        bundle(result, zx=False)
        print("sympy" in sys.modules, result.leakage.closed_form == "\\u221a2/2", "sympy" in sys.modules)
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True, cwd=ROOT)
    assert done.stdout == "False True True\n"
