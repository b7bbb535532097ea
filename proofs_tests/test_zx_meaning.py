"""The meaning of a configuration's diagram."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from proofs_tests.dense.net import DenseNet
from proofs_tests.dense.programs import reduced
from proofs_tests.support import random_linearization, random_walk
from spoqpn_ref.model.programs import Gate
from spoqpn_ref.testing import models
from spoqpn_ref.zx.circuit import circuit_of
from spoqpn_ref.zx.diagram import build_configuration
from spoqpn_ref.zx.rewriting import Rewriter
from spoqpn_ref.zx.words import word_of
from tests.zx.operators import summed


def normal_form(model, run):
    elements, chance = circuit_of(model, run)
    words = {element.name: word_of(element.name) for element in elements if isinstance(element, Gate)}
    return Rewriter(build_configuration(model, elements, words).diagram).normalize(), chance


@given(models(), st.randoms())
def test_the_zx_meaning_is_the_configurations_whatever_the_linearization(model, random):
    net = DenseNet(model)
    end = random_walk(net, random)[-1]
    diagram, chance = normal_form(model, end.run)
    assert normal_form(model, random_linearization(net, end.run, random)) == (diagram, chance)
    if len(model.attacker) <= 2:
        priors = {transition.name: transition.weight for transition in model.transitions}
        weight = float(chance * np.prod([priors[step.name] for step in end.run.steps]))
        assert np.allclose(summed(diagram) * weight / end.weight, reduced(end.state, model.attacker, model.qubits))
