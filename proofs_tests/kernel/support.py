"""Bundles with the kernel's evidence, and the answer of the kernel alone."""

import json
from unittest.mock import patch

import spoqpn_ref
from spoqpn_audit import Rejected, audit
from spoqpn_audit.kernel.generated import FIELDS
from spoqpn_audit.parts import Parts


class PastTheKernel(Exception):
    pass


def formal(answer):
    return json.loads(json.dumps(spoqpn_ref.bundle(answer, zx=False, formal=True)))


def refusal(bundle):
    """Where the kernel refuses a bundle, or None if it accepts. The audit ends before any other check of the claims."""

    def stop(*_):
        raise PastTheKernel

    with patch.multiple(Parts, check_result=stop, check_repair=stop):
        try:
            audit(json.dumps(bundle), formal=True)
        except PastTheKernel:
            return None
        except Rejected as error:
            if error.obligation != "kernel":
                raise
            return error.where.removeprefix("evidence.kernel, ")
    raise AssertionError("the audit ran to its end")


def honest(model, **question):
    """The model's bundle, which the kernel accepts."""
    bundle = formal(spoqpn_ref.verify(model, **question))
    assert refusal(bundle) is None
    return bundle


def at(record, field):
    """The position of a field in a record of the evidence."""
    return FIELDS[record].index(field)


def graph(bundle, field):
    return bundle["evidence"]["kernel"][at("evidence", "graph")][at("graph_evidence", field)]


def figures(bundle):
    return bundle["evidence"]["kernel"][at("evidence", "figures")]


def exactly(value):
    return {"lower": value, "upper": value}
