"""Format 1 stays readable: the stored bundles are accepted, and their questions get the same answers."""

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
    result = spoqpn_ref.verify(spoqpn_ref.loads(**bundle["model"]), **question)
    claims = bundle["claims"].get("closed_loop", bundle["claims"])
    assert (result.opaque, len(result.observations)) == (claims["opaque"], len(claims["observations"]))
    if result.leakage:
        lower, upper = (Fraction(claims["leakage"][end]) for end in ("lower", "upper"))
        assert result.leakage.compare(lower) >= 0 >= result.leakage.compare(upper)
    SCHEMA.validate(spoqpn_ref.bundle(result, zx_terms=2))


def test_the_schema_refuses_a_float():
    bundle = json.loads((FOLDER / "repeater.json").read_bytes())
    bundle["claims"]["leakage"]["lower"] = 0.5
    assert not SCHEMA.is_valid(bundle)


def test_a_copy_of_the_auditors_folder_is_enough(tmp_path):
    shutil.copytree(ROOT / "auditor", tmp_path / "auditor")
    command = [sys.executable, "-I", "-S", "auditor", FOLDER / "repeater-repair.json"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout.startswith(b"accepted")
