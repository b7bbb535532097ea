"""Whatever the verifier answers, the kernel proves from the evidence of `--formal`."""

from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

import spoqpn_audit
from proofs_tests.support import answered, policies
from spoqpn_ref import InputError, bundle, json_text
from spoqpn_ref.testing import models

few_examples = settings(max_examples=settings.default.max_examples // 6)


def assert_machine_checked(model, **question):
    assume(len(model.attacker) < 3)  # each register makes the kernel's work four times as much
    result = answered(model, **question)
    try:
        made = bundle(result, zx=False, formal=True)
    except InputError as error:
        assert "silent in some states and not in others" in str(error)
        reject()
    spoqpn_audit.audit(json_text.dumps(made), formal=True)


@few_examples
@given(st.one_of(models(), models(loops=True), models(odds=True, counters=True)))
def test_the_evidence_for_stabilizer_models_is_accepted(model):
    assert_machine_checked(model)


@few_examples
@given(models(rotations=True, odds=True, enforce=True), st.data())
def test_the_evidence_with_rotations_damping_and_masks_is_accepted(model, data):
    assert_machine_checked(model, policy=data.draw(policies(model)))


@few_examples
@given(models(loops=True, odds=True))
def test_the_evidence_under_the_scheduler_is_accepted(model):
    assert_machine_checked(model, scheduler="random")
