import random
from pathlib import Path

import pytest

from spoqpn_ref import enforce, verify
from spoqpn_ref.errors import InputError
from spoqpn_ref.importers.fsm.convert import import_fsm
from tests.importers.support import labels_of, model_of, save

WINGS = Path(__file__).parent / "files" / "wings.fsm"


@pytest.fixture
def convert(tmp_path):
    return lambda text, *options: import_fsm(save(tmp_path, "g.fsm", text.replace(";", "\n")), *options)


def test_a_zero_for_the_letter_o_is_observable_as_in_desops(convert):
    draft = convert("1;a 1 1;x a c 0")
    assert draft.transitions[0].label == "x"
    assert draft.warnings == ["The digit 0 is read as the letter o, observable, as in DESops (line 3)."]


def test_desops_layout():
    model = model_of(import_fsm(WINGS, ["left wing", "s2"]))
    assert (model.places, model.marked) == (("idle", "left_wing", "s2"), ("idle",))
    assert list(labels_of(model).values()) == ["go", "go", "ping", ""]
    assert model.secret_text == "left_wing or s2"


@pytest.mark.parametrize(
    ("text", "secret"),
    [
        ("2;a 1 1;e b c o;b 0 0", "false"),
        ("2;a 1 1;e b c o 0.5;b 0 0;EVENTS;f c o", "false"),
        ("2 1;a 1 1;e b o;b 0 0", "b"),
        ("2;a 1 1;e b o;b 0 0", "b"),
        ("2 1;a 1 1;e b c o;b 0 0", "b"),
    ],
)
def test_flags_are_secrets_only_in_veip(convert, text, secret):
    assert convert(text).secret == secret
    assert convert(text, ["a"]).secret == "a"


def test_events_stay_distinct_and_visible(convert):
    draft = convert("1;s 0 4;a-b s c o;a+b s c o;tau s c o;a-b s c o")
    assert list(labels_of(model_of(draft)).values()) == ["a_b", "a_b_2", "tau_"]


@pytest.mark.parametrize("classical", [True, False])
@pytest.mark.parametrize(("secret", "sides"), [(["start", "b"], "secret"), (["b"], "secret public"), ([], "public")])
def test_the_helper_place_takes_no_side_of_its_own(convert, classical, secret, sides):
    (verdict,) = verify(model_of(convert("2 2;start 1 0;b 1 0", secret)), classical=classical).observations
    assert [side for side in ("secret", "public") if getattr(verdict, side)] == sides.split()


def revealing_words(edges, initial, secret, depth):
    """The subset construction."""
    estimates = [((), set(initial))]
    for word, states in estimates:
        while more := {b for a, event, b in edges if a in states and event == "u"} - states:
            states |= more
        if states <= secret:
            yield word
        for seen in "ab" if len(word) < depth else "":
            if after := {b for a, event, b in edges if a in states and event == seen}:
                estimates.append(((*word, seen), after))


def random_automaton(rng):
    """Its text, its edges, its initial states and its secret ones."""
    edges = [(rng.randrange(4), rng.choice("abu"), rng.randrange(4)) for _ in range(7)]
    initial, secret = rng.randint(1, 3), set(rng.sample(range(4), rng.randint(1, 3)))
    lines = [f"4 {initial}"]
    for state in range(4):
        block = [f"{event} {b} {'uo' if event == 'u' else 'o'}" for a, event, b in edges if a == state]
        lines += [f"{state} {int(state not in secret)} {len(block)}", *block]
    return ";".join(lines), edges, range(initial), secret


@pytest.mark.parametrize("seed", range(40))
def test_classical_verdicts_are_those_of_the_observer(convert, seed):
    text, *automaton = random_automaton(random.Random(seed))
    result = verify(model_of(convert(text)), depth=3, classical=True)
    revealing = {verdict.observation.events for verdict in result.observations if not verdict.opaque}
    assert revealing == set(revealing_words(*automaton, 3))


def histories(edges, initial, depth):
    """For each word, its runs: the states that each passed in every moment, and the one that it ends in."""
    runs = [((), (frozenset([state]),), state) for state in initial]
    seen, by_word = set(runs), {}
    for word, moments, state in runs:
        by_word.setdefault(word, []).append(moments)
        for event, b in ((event, b) for a, event, b in edges if a == state):
            silent = word, (*moments[:-1], moments[-1] | {b}), b
            run = silent if event == "u" else ((*word, event), (*moments, frozenset([b])), b)
            if len(run[0]) <= depth and run not in seen:
                seen.add(run)
                runs.append(run)
    return by_word


def reveals(notion, edges, initial, secret, depth):
    """The words that make the attacker sure, by the definitions."""
    name, _, steps = notion.partition("=")
    last = slice(0 if steps in ("", "any") else -int(steps) - 1, None)
    alibis = histories(edges, set(initial) - secret, depth)
    sure = {
        "current": lambda word, _: word in set(revealing_words(edges, initial, secret, depth)),
        "initial": lambda word, _: word not in alibis,
        "weak": lambda _, runs: any(set().union(*moment) <= secret for moment in list(zip(*runs, strict=True))[last]),
        "strong": lambda _, runs: all(set().union(*moments[last]) & secret for moments in runs),
    }[name]
    return {word for word, runs in histories(edges, initial, depth).items() if sure(word, runs)}


@pytest.mark.parametrize("notion", ["current", "initial", "weak=0", "weak=1", "weak=any", "strong=1", "strong=any"])
def test_a_notion_reveals_the_words_that_its_definition_does(convert, notion):
    verdicts = set()
    for seed in range(15):
        text, *automaton = random_automaton(random.Random(seed))
        model = model_of(convert(text, (), (), notion))
        shown = verify(model, depth=3 + notion.startswith("weak")).observations
        words = {tuple(e for e in each.observation.events if e != "ask") for each in shown if not each.opaque}
        assert words == reveals(notion, *automaton, 3), text
        verdicts.add(opaque := verify(model).opaque)
        assert not (opaque and words)
    assert verdicts == {True, False}


def test_a_notion_takes_no_name_of_the_automaton(convert):
    draft = convert("2;asked 0 1;ask recent c o;recent 0 0", ["recent"], (), "weak = 2")
    assert (draft.secret, draft.transitions[-1].label) == ("asked_2 and recent_2 > 0", "ask_2")
    assert not verify(model_of(draft)).opaque


def test_a_notion_needs_its_steps_and_asks_for_secret_states(convert):
    with pytest.raises(InputError, match="expected current, initial"):
        convert("1;a 0 0", (), (), "weak")
    assert "--secret-state" in convert("1;a 0 0", (), (), "weak=1").advice[0]


def test_controllable_events_can_be_disabled(convert):
    model = model_of(convert("3;a 0 2;x b c o;y c uc o;b 0 0;c 0 0", ["b"]))
    assert model.architecture.controllable == (("a_x_b", 1),)
    assert enforce(model).policy.disable == ("a_x_b",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ":1: the file ends; expected the number of states"),
        ("1 2;a 0 0", ":1: the header gives 1 states, 2 of them initial"),
        ("2;a 0 0", ": the header announces 2 states, but the file has 1"),
        ("1;a 0 0;1;b 0 0", ":3: a second automaton begins"),
        ("1;a 0 0;EVENTS;x c o;1;b 0 0", ":5: a second automaton begins"),
        ("2;a 0 0;a 0 0", ":3: state `a` has a second block"),
        ("2;a 0 2;e b c o;;b 0 0", ":5: expected transition 2 of 2 of state `a`"),
        ("1;a 0 0;e a c o", ":3: expected a state"),
        ("1;idle 0 1;e idel c o", ":3: state `idel` has no block; did you mean `idle`"),
        ("1;a 0 2;e a c o;e a c uo", r":4: event `e` is both observable and unobservable \(see line 3\)"),
    ],
)
def test_refusals(convert, text, message):
    with pytest.raises(InputError, match=f"g.fsm{message}"):
        convert(text)


def test_unknown_secret_state():
    with pytest.raises(InputError, match="--secret-state: the automaton has no state `9`; the states are 2, idle"):
        import_fsm(WINGS, ["9"])
