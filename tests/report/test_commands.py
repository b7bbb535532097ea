import json
import sys
from hashlib import sha256
from pathlib import Path

import pytest

from spoqpn_ref import api, build, examples, verify, write_bundle
from spoqpn_ref.cli import main
from tests.report.pages import choice, example, having, parse, rows, section, words


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.toml").write_text(examples.text("repeater"), encoding="utf-8")


def read(name="report.html"):
    return parse(Path(name).read_text(encoding="utf-8"))


def edit_bundle(change):
    bundle = json.loads(Path("bundle.json").read_bytes())
    change(bundle)
    Path("bundle.json").write_text(json.dumps(bundle))


@pytest.mark.parametrize(
    "command",
    [
        "verify --depth=3 --robust",
        "verify --depth=3 --classical",
        "enforce --depth=3",
        "verify --no-zx",
        "enforce --no-zx --overall --probability=rate=m2",
        "verify --no-zx --depth=2 --observer=log",
        "enforce --engine=paulis",
    ],
)
def test_a_bundles_page_shows_what_the_verifiers_does(command):
    main([*command.split(), "m.toml", "--emit-cert", "my bundle.json", "--report", "direct.html"])
    assert main(["report", "my bundle.json"]) == 0
    direct, audited = read("direct.html"), read()
    for name in "repair", "odds", "observations", "net", "details", "zx":
        ours, theirs = section(direct, name), section(audited, name)
        assert ours is theirs or words(ours) == words(theirs)
    assert words(having(direct, "headline")[0]) == words(having(audited, "headline")[0])
    assert "spoqpn-audit 'my bundle.json'" in words(section(direct, "audit"))
    assert "Accepted" not in words(direct)
    assert sha256(Path("my bundle.json").read_bytes()).hexdigest() in words(section(audited, "audit"))


def test_the_page_says_when_the_question_is_not_the_models():
    write_bundle(verify(example("repeater"), epsilon=1), "bundle.json", zx=False)
    assert main(["report", "bundle.json"]) == 0
    assert "not the model's own; it differs in epsilon" in words(read().find(".//header"))


def test_a_bundles_page_warns_of_the_odds_and_has_the_constants_as_set():
    model = choice("", "COIN(p) -> m", "COIN -> m", bits="m", constants={"p": "1/2"})
    data = json.loads(model.source.text)
    for transition in data["transitions"].values():
        transition["label"] = "sent_{m}"
    write_bundle(verify(build(data, constants={"p": "9/10"}), finished=True), "bundle.json", zx=False)
    assert main(["report", "bundle.json"]) == 0
    assert "leak 2/5 overall" in words(having(read(), "verdict", "doubtful")[0])
    assert "p = 9/10" in words(read().find(".//header"))
    assert "sent_1odds 9:5" in words(section(read(), "odds"))


def test_a_bundle_in_another_order_is_shown_worst_first():
    write_bundle(verify(example("repeater"), depth=2), "bundle.json", zx=False)
    edit_bundle(lambda bundle: [bundle[part]["observations"].reverse() for part in ("claims", "evidence")])
    assert main(["report", "bundle.json"]) == 0
    assert rows(section(read(), "observations"))[0][0] == "req; fail"


@pytest.mark.parametrize(
    ("program", "shown"),
    [("H q", "√2/2"), ("R_Y(2*asin(sqrt(1/3))) q", "√3/3"), ("COIN(1e-30) -> m; H q if m", "≈ 7.07107e-31")],
)
def test_an_irrational_claim_is_shown_as_the_verifier_shows_it(program, shown):
    write_bundle(verify(choice("q", program, bits="m"), epsilon=1), "bundle.json", zx=False)
    assert main(["report", "bundle.json"]) == 0
    assert shown in words(having(read(), "headline")[0])


@pytest.mark.parametrize("command", ["report", "zx"])
def test_a_rejected_bundle_gives_no_output(command, capsys):
    write_bundle(verify(example("repeater")), "bundle.json", zx=False)
    edit_bundle(lambda bundle: bundle["claims"].update(opaque=True))
    assert main([command, "bundle.json", "--out", "out"]) == 1
    assert "rejected: bundle.json: verdict fails at" in capsys.readouterr().err
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("report m.toml", "m.toml: not a readable bundle: not valid JSON"),
        ("report absent.json", "absent.json: not a readable bundle: No such file"),
        ("report bundle.json --out bundle.json", "is an input of this command"),
        ("report bundle.json --out m.toml", "holds a model"),
        ("zx bundle.json --out pictures", "bundle.json: has no ZX proofs; write it again without --no-zx"),
    ],
)
def test_bad_input(arguments, message, capsys):
    write_bundle(verify(example("repeater")), "bundle.json", zx=False)
    assert main(arguments.split()) == 2
    assert message in capsys.readouterr().err
    assert sorted(path.name for path in Path().iterdir()) == ["bundle.json", "m.toml"]


def test_zx_says_why_a_bundle_can_have_no_proofs(capsys):
    write_bundle(verify(example("repeater"), engine="paulis"), "bundle.json")
    assert main(["zx", "bundle.json", "--out", "pictures"]) == 2
    assert "has no ZX proofs; the paulis engine makes none" in capsys.readouterr().err


def test_zx_writes_both_ends_of_each_proof(capsys):
    write_bundle(verify(example("repeater")), "bundle.json")
    assert main(["zx", "bundle.json", "--out", "pictures"]) == 0
    assert capsys.readouterr().out == "The auditor accepted bundle.json. Wrote 10 files to pictures\n"
    assert Path("pictures/observation0-public-term0-end.tikz").exists()


def test_a_failed_repair_gets_a_page_but_no_bundle():
    assert main(["enforce", "m.toml", "--depth=3", "--max-rounds=1", "--emit-cert", "--report", "report.html"]) == 1
    assert "No policy found" in words(read())
    assert not Path("bundle.json").exists()


def test_no_zx_leaves_the_diagrams_out():
    main(["verify", "m.toml", "--no-zx", "--report", "report.html"])
    assert "no ZX proofs were made" in words(section(read(), "zx"))


def test_a_missing_extra_is_named_before_the_work(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    monkeypatch.delattr(api, "verify")
    assert main(["verify", "m.toml", "--report", "report.html"]) == 2
    assert "spoqpn-ref[report]; in a clone: pip install '.[report]'" in capsys.readouterr().err
