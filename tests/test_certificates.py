"""All formats stay readable: the stored bundles are accepted, and their questions get the same answers."""

import json
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest
from jsonschema import Draft202012Validator

import spoqpn_audit
import spoqpn_ref
from tests.support import ROOT

FOLDER = ROOT / "certificates"
SCHEMA = Draft202012Validator(json.loads((FOLDER / "bundle.schema.json").read_bytes()))
BUNDLES = sorted(set(FOLDER.glob("*.json")) - {FOLDER / "bundle.schema.json"})
each_bundle = pytest.mark.parametrize("path", BUNDLES, ids=lambda path: path.stem)


@each_bundle
def test_is_accepted_and_fits_the_schema(path):
    bundle = json.loads(path.read_bytes())
    assert spoqpn_audit.audit(path.read_bytes()).question == bundle["question"]
    SCHEMA.validate(bundle)


@each_bundle
def test_its_model_and_policy_give_the_same_answer(path):
    bundle = json.loads(path.read_bytes())
    question = {key: value for key, value in bundle["question"].items() if key != "command"}
    model = spoqpn_ref.loads(**bundle["model"], constants=question.pop("constants", None))
    result = spoqpn_ref.verify(model, **question)
    claims = bundle["claims"].get("closed_loop", bundle["claims"])
    assert result.to_json().get("opaque") == claims.get("opaque")
    assert question["depth"] == "all" or len(result.observations) == len(claims["observations"])
    found = figures(result.to_json())
    assert found.keys() == figures(claims).keys()
    for name, (lower, upper) in figures(claims).items():
        assert max(lower, found[name][0]) <= min(upper, found[name][1])
    again = spoqpn_ref.bundle(result, zx_terms=2, formal="kernel" in bundle["evidence"])
    SCHEMA.validate(again)
    assert again["format"] == bundle["format"]


def figures(claims):
    bounds = {"top": claims.get("leakage"), **claims.get("overall", {}), **claims.get("probabilities", {})}
    bounds |= {f"identify.{name}": each for name, each in claims.get("identify", {}).items()}
    return {name: (Fraction(each["lower"]), Fraction(each["upper"])) for name, each in bounds.items() if each}


def test_the_schema_keeps_the_formats_apart():
    old, new = (json.loads((FOLDER / f"{name}.json").read_bytes()) for name in ("repeater", "overall"))
    assert not SCHEMA.is_valid(old | {"format": 2})
    assert not SCHEMA.is_valid(new | {"format": 1})
    assert not SCHEMA.is_valid(new | {"format": 3})
    assert not SCHEMA.is_valid(json.loads((FOLDER / "counters.json").read_bytes()) | {"format": 2})


def test_the_schema_refuses_a_float():
    bundle = json.loads((FOLDER / "repeater.json").read_bytes())
    bundle["claims"]["leakage"]["lower"] = 0.5
    assert not SCHEMA.is_valid(bundle)


def test_a_copy_of_the_auditors_folder_is_enough(tmp_path):
    shutil.copytree(ROOT / "auditor", tmp_path / "auditor")
    command = [sys.executable, "-I", "-S", "auditor", FOLDER / "repeater-repair.json"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout.startswith(b"accepted")
