"""True results that would mislead without a word of warning."""

import json
import shutil

import pytest

from spoqpn_ref import InputError, build, load, loads, verify
from spoqpn_ref.language.reader import plain_text
from spoqpn_ref.testing import assert_opaque, assert_probability
from tests.support import CASES, choice, net, step

PLAIN = {"overall": False, "probabilities": {}}


def case(name):
    return load(CASES / f"{name}.toml")


@pytest.mark.parametrize(
    ("name", "question", "caveat", "example"),
    [
        ("idles-for-ever", {}, "unsettled", "(0,1); tell"),
        ("idles-for-ever", PLAIN | {"engine": "paulis"}, "unsettled", "(0,1); tell"),
        ("switch", {}, "choices", "(1,1)"),
        ("hidden-choice", {}, "choices", "(1,1)"),
        ("cut-short", {}, "cut", "(0); hello"),
        ("only-the-good-log", {}, "listed", "(0,1); tell"),
        ("key-in-the-log", PLAIN, "odds", "None"),
    ],
)
def test_each_caveat_has_a_shortest_example_and_an_option_that_helps(name, question, caveat, example):
    [found] = verify(case(name), **question).caveats
    assert (found.name, str(found.example)) == (caveat, example)
    assert "--" in found.remedy


def test_a_pass_at_every_depth_has_its_caveats():
    result = verify(case("idles-for-ever"), depth="all", **PLAIN)
    assert result.opaque and [caveat.name for caveat in result.caveats] == ["odds", "unsettled"]


def test_the_scheduler_gives_a_fair_coin_one_half():
    assert str(verify(case("switch")).probabilities["heads"]) == "3/5"
    assert_probability(case("switch"), "heads", "1/2", scheduler="random", strict=True)
    assert str(verify(case("hidden-choice"), scheduler="random").overall.leakage) == "1/6"


@pytest.mark.parametrize("name", ["idles-for-ever", "cut-short", "only-the-good-log"])
def test_under_a_caveat_nothing_is_called_a_chance(run, folder, name):
    status, out, _ = run("verify", CASES / f"{name}.toml", "--report", "page.html")
    assert status == 0 and "(caveat: " in out.splitlines()[0]
    page = (folder / "page.html").read_text(encoding="utf-8").partition("<body>")[2]
    assert "Caveat: " in page
    for text in out, page:
        assert not any(words in text for words in ("chance", "with probability", "o log proves"))


def test_strict_refuses_only_a_pass(run):
    assert run("verify", CASES / "cut-short.toml", "--strict").status == 5
    assert run("verify", CASES / "switch.toml", "--strict").status == 1
    assert run("verify", "repeater.toml", "--strict", "--epsilon", "1/2").status == 0
    assert run("enforce", "repeater.toml", "--strict", "--depth", "4").status == 5
    assert_opaque(case("cut-short"))
    with pytest.raises(AssertionError, match=r"(?s)passes, but not strictly.*! cut .*Raise --depth"):
        assert_opaque(case("cut-short"), strict=True)


def test_json_stays_as_it_is_and_the_caveat_goes_to_standard_error(run):
    _, out, err = run("verify", CASES / "cut-short.toml", "--json")
    assert "caveats" not in json.loads(out) and err.startswith("warning: cut: all the runs that count")


def test_a_report_of_a_bundle_has_the_auditors_caveats(run, folder):
    shutil.copy(CASES / "switch.toml", folder)
    run("verify", "switch.toml", "--emit-cert", "--no-zx")
    assert run("report", "bundle.json").status == 0
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "Caveat: choices" in page and "the chance of" not in page


def test_a_run_that_counts_twice_makes_a_figure_no_chance(run, folder):
    listed = "--observe", "", "--observe", "key_0", "--observe", "key_1"
    _, out, _ = run("verify", CASES / "key-in-the-log.toml", "--overall", *listed, "--emit-cert", "--no-zx")
    run("report", "bundle.json")
    for text in out, (folder / "report.html").read_text(encoding="utf-8"):
        assert "counts again" in text and "with probability" not in text


def test_an_observation_that_only_ends_no_run_is_not_called_impossible(run):
    _, out, err = run("verify", CASES / "key-in-the-log.toml", "--finished", "--observe", "", "--observe", "key_1")
    assert '"" ends no run' in err and "ends no run" in out and "cannot happen" not in out + err


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["enforce", "--classical"], "a policy is judged on settled configurations"),
        (["enforce", "--scheduler", "random"], "changes the odds of all its rivals"),
        (["enforce", "--policy", "p.json"], "use verify --policy"),
        (["verify", "--scheduler", "random", "--robust"], "does not combine with --robust"),
        (["verify", "--scheduler", "random", "--depth", "all"], "does not combine with --depth all"),
        (["verify", "--scheduler", "random", "--classical"], "at no weight"),
    ],
)
def test_what_does_not_combine_is_refused_with_the_reason(run, words, reason):
    status, _, err = run(*words, "repeater.toml")
    assert status == 2 and reason in err


def test_a_failed_repair_speaks_only_of_fixed_policies(run):
    status, out, _ = run("enforce", CASES / "enforce-impossible.toml")
    assert status == 1 and "A supervisor that reacts to what it sees may exist" in out


def test_a_model_may_ask_the_classical_question():
    model = choice("X q", verify={"classical": True})
    assert verify(model).opaque and not verify(model, classical=False).opaque
    with pytest.raises(InputError, match="add --no-classical"):
        verify(model, overall=True)


@pytest.mark.parametrize("syntax", ["toml", "json"])
def test_a_models_own_warning_is_a_note_and_survives_expansion(syntax):
    model = choice("H q", constants={"n": 1}, prepare="# warning: An angle was rounded.\nFOR i in 1..n { X q }")
    result = verify(loads(plain_text(model, syntax)))
    assert [(note.name, note.finding) for note in result.notes] == [("imported", "An angle was rounded.")]
    assert result.warnings == ("An angle was rounded.",) and not result.caveats


def test_a_witness_in_a_report_shows_the_label_of_its_run():
    model = net("a", "k", {"send": step("a", "", "COIN -> k", "basis_{k}")}, bits="k")
    page = verify(model, finished=True)._repr_html_()
    assert "basis_1" in page and "{k}" not in page


def test_without_a_secret_there_are_figures_and_no_verdict(run, folder):
    table = {"places": "a", "marked": "a", "bits": "b", "transitions": {"forge": step("a", "", "COIN(3/4) -> b")}}
    (folder / "forgery.json").write_text(json.dumps(table))
    asked = "verify", "forgery.json", "--probability", "forged=b"
    status, out, err = run(*asked, "--strict", "--emit-cert", "--no-zx", "--report", "page.html")
    assert (status, out.splitlines()[0], err) == (0, "forgery: P(forged) = 3/4", "")
    assert "opaque" not in (out + run(*asked, "--json").out).lower()
    assert run("report", "bundle.json").status == 0
    assert "P(forged) = 3/4" in (folder / "report.html").read_text(encoding="utf-8")
    for words in ["verify"], ["verify", "--overall"], ["enforce", "--probability", "forged=b"]:
        status, _, err = run(*words, "forgery.json")
        assert status == 2 and "the key `secret` is missing" in err
    with pytest.raises(InputError, match="has no secret"):
        assert_opaque(build(table), probabilities={"forged": "b"})
