"""Lines, on which registers take turns at a column and programs share their work."""

from hypothesis import given
from hypothesis import strategies as st

from proofs_tests.support import answered, fewer_examples, paired, same_number
from spoqpn_ref.testing.dice import Dice
from spoqpn_ref.testing.random_programs import Programs
from tests.support import audited, net, step

KINDS = ("plain", "plain", "detour", "retry", "herald", "guard", "beside")


def line(dice, rotations):
    """Each stage hands a qubit on with one of two programs, on registers that no earlier stage has touched."""
    programs = Programs(dice, diagonal=False, splits=4, rotations=rotations)
    moulds = [
        "; ".join([*programs.program(1 + dice.below(4), ["{0}", "{1}", "{2}"], ["{3}"], ["{4}"]), handover])
        for handover in ("SWAP {0} {1}", "CX {0} {1}")
    ]
    stages = range(1, 4 + dice.below(3))
    transitions = {"hidden": step("start", "at0", "H held; CX held q0"), "plain": step("start", "at0", "X q0")}
    marked = ["start"]
    for i in stages:
        before, after, kind = f"at{i - 1}", f"at{i}", dice.pick(KINDS)
        spare, flag = dice.pick((f"a{i}", f"a{i}", f"a{i - 1}", "held")), dice.pick((f"m{i - 1}", "m0", f"c{i}"))
        do, other = (dice.pick(moulds).format(f"q{i - 1}", f"q{i}", spare, f"m{i}", flag) for _ in range(2))
        transitions[f"pass{i}"] = step(before, after, do, f"saw_{{m{i}}}" if kind == "herald" else "")
        if kind == "detour":
            transitions[f"leave{i}"] = step(before, f"away{i}", dice.pick(("", f"H a{i}", f"X q{i}")))
            transitions[f"return{i}"] = step(f"away{i}", after, dice.pick((other, "")))
        elif kind == "retry":
            transitions[f"pass{i}"] = step(before, f"tried{i}", f"R q{i}; COIN(1/3) -> c{i}; {do}")
            transitions[f"again{i}"] = step(f"tried{i}", before, f"H a{i}", **{"if": f"c{i}"})
            transitions[f"on{i}"] = step(f"tried{i}", after, **{"if": f"not c{i}"})
        elif kind == "guard":
            transitions[f"pass{i}"]["if"] = f"not m{i - 1}"
            transitions[f"else{i}"] = step(before, after, other, **{"if": f"m{i - 1}"})
        elif kind == "beside":
            marked.append(f"idle{i}")
            transitions[f"make{i}"] = step(f"idle{i}", f"made{i}", f"H q{i}; CX q{i} a{i}")
            transitions[f"pass{i}"]["from"].append(f"made{i}")
    transitions["end"] = step(f"at{stages[-1]}", "done", label="done")
    return net(
        " ".join(marked),
        "fired(hidden)",
        transitions,
        qubits=["held", *(f"{letter}{i}" for letter in "qa" for i in [0, *stages])],
        bits=[f"{letter}{i}" for letter in "mc" for i in [0, *stages]],
        attacker=["held", f"q{stages[-1]}", *dice.sample([f"m{i}" for i in stages], dice.below(2))],
    )


@given(st.randoms(use_true_random=True), st.booleans())
def test_the_auditor_confirms_the_values_and_the_witnesses(random, rotations):
    audited(answered(line(Dice(random.randrange), rotations), engine="paulis"))


@fewer_examples
@given(st.randoms(use_true_random=True))
def test_the_states_engine_which_shares_nothing_agrees(random):
    model = line(Dice(random.randrange), rotations=False)
    for listed, pulled in paired(answered(model, engine="states", max_nodes=3000), answered(model, engine="paulis")):
        assert same_number(listed.leakage, pulled.leakage)
        for side, partner in (listed.secret, pulled.secret), (listed.public, pulled.public):
            assert (side and side.weight) == (partner and partner.weight)
