"""A small model for the reader's tests to vary."""

import pytest

from spoqpn_ref.errors import InputError
from spoqpn_ref.language.reader import build

BASE = {
    "places": ["start", "end"],
    "marked": ["start"],
    "qubits": ["p", "q", "r"],
    "bits": ["a", "b", "c"],
    "attacker": ["q"],
    "secret": "fired(hidden)",
    "transitions": {
        "hidden": {"from": ["start"], "to": ["end"], "do": "H q"},
        "send": {"from": ["end"], "label": "sent"},
        "tell": {"from": ["end"], "label": "bit_{a}"},
    },
}


def model(**changes):
    return build(BASE | changes)


def transition(**keys):
    """A model's changes that leave it with one transition."""
    return {"transitions": {"hidden": {"from": ["start"], **keys}}}


def refusal(function, *args, **keywords):
    with pytest.raises(InputError) as caught:
        function(*args, **keywords)
    return str(caught.value)
