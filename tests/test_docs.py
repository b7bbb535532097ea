"""The documentation's examples run, and what it points to exists."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from typing import get_type_hints

import pytest

import spoqpn_ref
from spoqpn_ref import limits
from spoqpn_ref.cli import main
from tests.support import ROOT

PAGES = sorted([*ROOT.glob("docs/*.md"), *ROOT.glob("README.md"), *ROOT.glob("*/README.md")])
PAGES = [page for page in PAGES if not page.parent.name.startswith(".")]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def read(page):
    return page.read_text(encoding="utf-8")


def blocks(page):
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```$", read(page))


def run_command(command, capsys):
    """The verifier's plain commands run in this process, which spares loading its libraries each time."""
    words, _, file = command.partition(" > ")
    if not words.startswith("spoqpn-ref ") or re.search(r"[|*&;<]", re.sub(r'"[^"]*"', "", command)):
        environment = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}", "PYTHONUTF8": "1"}
        done = subprocess.run(command, shell=True, env=os.environ | environment, capture_output=True, encoding="utf-8")
        return done.returncode, done.stdout, done.stderr
    capsys.readouterr()
    status, (out, err) = main(shlex.split(words)[1:]), capsys.readouterr()
    if file:
        Path(file).write_text(out, encoding="utf-8")
    return status, "" if file else out, err


def run_session(session, capsys):
    """Each `$ command` must print what follows it, where `...` stands for anything."""
    for command, expected in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", session):
        status, out, err = run_command(command, capsys)
        pattern = ".*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n|\.\.\.", expected)))
        assert status in (0, 1) and "error:" not in err, err
        assert re.fullmatch(pattern, out, re.DOTALL), f"$ {command}\n{out}"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if {"python", "console"} & dict(blocks(page)).keys()], ids=lambda page: page.name
)
def test_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, text in blocks(page):
        if language == "console":
            run_session(text, capsys)
        elif language == "python":
            exec(text, names)
        elif language == "toml" and (title := re.match(r"# (\w+\.toml)", text)):
            with open(title[1], "a", encoding="utf-8") as file:
                file.write(text)
    for name, test in names.items():
        if name.startswith("test_"):
            test()


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|`[^`]*`", "", read(page))
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", read(linked))
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


def test_the_readme_lists_every_page():
    assert set(re.findall(r"docs/([\w-]+\.md)", read(ROOT / "README.md"))) == {p.name for p in ROOT.glob("docs/*.md")}


def test_the_map_of_the_paper_names_real_code_and_tests():
    tests = "".join(map(read, [*ROOT.glob("tests/**/*.py"), *ROOT.glob("proofs_tests/**/*.py")]))
    for name in re.findall(r"`([\w/.]+)`", read(ROOT / "docs/paper.md")):
        assert f"def {name}(" in tests or (ROOT / "spoqpn_ref" / name).exists() or (ROOT / name).exists(), name


def test_the_api_page_names_all_that_is_public():
    assert set(spoqpn_ref.__all__) <= set(re.findall(r"`(\w+)", read(ROOT / "docs/api.md")))


def test_each_public_name_is_found_on_first_use():
    found = {}
    exec("from spoqpn_ref import *", found)
    assert all(found[name].__name__.endswith(name) for name in spoqpn_ref.__all__)
    assert set(spoqpn_ref.__all__) <= set(dir(spoqpn_ref))
    assert not hasattr(spoqpn_ref, "verfiy")


def test_the_fields_of_a_result_have_types_that_resolve():
    """Programs that serialize dataclasses ask for them."""
    assert get_type_hints(spoqpn_ref.Result)["identify"] == spoqpn_ref.Identification | None


def test_each_limit_is_stated():
    pages = "limits", "enforcement", "model-language", "zx", "paulis", "every-depth"
    text = "".join(read(ROOT / "docs" / f"{name}.md") for name in pages)
    stated = set(re.findall(r"\d+(?:,\d+)*", text))
    assert {f"{value:,}" for name, value in vars(limits).items() if name.isupper()} <= stated


def test_the_sizes_of_the_auditors_parts_are_stated():
    def lines(*patterns):
        return sum(len(read(path).splitlines()) for each in patterns for path in ROOT.glob(f"auditor/{each}"))

    stated = dict(re.findall(r"(?m)^\| `(\w+)`[\w, ]* \| ([\d,]+) \|$", read(ROOT / "docs/assurance.md")))
    assert stated.keys() == {path.parent.name for path in ROOT.glob("auditor/spoqpn_audit/*/__init__.py")}
    for part, size in stated.items():
        beside = ["*.py", "spoqpn_audit/*.py"] if part == "core" else []
        assert abs(lines(f"spoqpn_audit/{part}/**/*.py", *beside) - int(size.replace(",", ""))) < 100


def test_the_sizes_of_what_the_kernel_trusts_are_stated():
    rows = re.findall(r"(?m)^\| [^|]+ \| (`.*?) \| ([\d,]+) \| .*\|$", read(ROOT / "docs/assurance.md"))
    assert len(rows) == 6
    for files, size in rows:
        patterns = [
            name if name.startswith("coq/") else f"auditor/spoqpn_audit/{name}" for name in files.split("`")[1::2]
        ]
        found = [list(ROOT.glob(pattern)) for pattern in patterns]
        assert all(found), files
        assert (
            abs(sum(len(read(path).splitlines()) for paths in found for path in paths) - int(size.replace(",", "")))
            < 100
        )
