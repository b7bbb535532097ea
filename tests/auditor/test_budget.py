"""A small bundle cannot ask for long work or much memory, and audits do not share a budget or a state."""

import json
import pickle
import random
import re
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from threading import Event

import pytest

import spoqpn_audit
from benchmarks import families
from spoqpn_audit import Limit, Rejected, audit, progress
from spoqpn_audit.cli import main
from spoqpn_audit.core import budget, errors
from spoqpn_audit.core.bitsets import mask_of
from spoqpn_audit.core.input.bundle import read_bundle
from spoqpn_audit.core.input.model import Model
from spoqpn_audit.core.input.question import IN_FORMAT_1, read_question
from spoqpn_audit.core.meaning.history import updated
from spoqpn_audit.core.meaning.structure import Structure
from spoqpn_audit.core.numbers import combination
from spoqpn_audit.core.proof import omissions
from spoqpn_audit.templates import expand
from spoqpn_audit.zx.diagrams import Diagram
from tests.auditor.support import REPAIRABLE, ROTATE, assert_rejected, changed, honest, net


def allow(monkeypatch, *, steps=budget.STEPS, memory=budget.MEMORY):
    for name, value in {"STEPS": steps, "MEMORY": memory, "STEPS_PER_BYTE": 0, "MEMORY_PER_BYTE": 0}.items():
        monkeypatch.setattr(budget, name, value)


def charged(bundle):
    """The steps and the bytes that an audit takes of its budget."""
    with budget.budget_for(0, 1):
        spoqpn_audit._check(read_bundle(json.dumps(bundle)), None, False, None)
        return budget.STEPS - budget.CURRENT.get().steps, budget.MEMORY - budget.CURRENT.get().memory


def retrying(program):
    steps = {"again": ("a", "a", {"do": program, "weight": "1/2"}), "stop": ("a", "", {})}
    return net(steps, qubits=["q"], attacker=["q"])


@pytest.mark.parametrize(("kind", "little"), [("work", {"steps": 100}), ("memory", {"memory": 1000})])
def test_the_budget_can_be_raised(kind, little, monkeypatch, tmp_path):
    written = json.dumps(honest(ROTATE))
    (path := tmp_path / "bundle.json").write_text(written)
    allow(monkeypatch, **little)
    with pytest.raises(Limit, match=f"budget of {kind} ran out on .*; --budget raises it"):
        audit(written)
    assert audit(written, budget=1000).verdict["opaque"] is False
    assert [main([str(path), *options]) for options in ([], ["--budget", "1000"])] == [3, 0]


@pytest.mark.parametrize("factor", ["0", "-1", "much"])
def test_a_budget_that_is_none(factor, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["bundle.json", f"--budget={factor}"])
    assert "from 1 up" in capsys.readouterr().err


def test_long_probabilities_use_up_the_budget(monkeypatch):
    bundle = honest(net({}, qubits=["q"]))
    allow(monkeypatch, steps=1_000_000)
    text = net({}, qubits=["q"], prepare="X_ERROR(1e-999)" + " q" * 1000)
    with pytest.raises(Limit, match="work ran out on outcomes"):
        audit(json.dumps(changed(bundle, "model.text", text)))


def test_probabilities_that_cancel_cost_nothing(monkeypatch):
    written = json.dumps(honest(net({}, qubits=["q"], prepare="H q; X_ERROR(1e-999)" + " q" * 300)))
    allow(monkeypatch, steps=100_000)
    assert audit(written).verdict["opaque"]


def test_a_computed_weight_has_a_limit(monkeypatch):
    written = json.dumps(honest(net({"x": ("a", "b", {"weight": "1e-99"}), "y": ("b", "", {"weight": "1e99"})})))
    monkeypatch.setitem(errors.LIMITS, "bits in a computed number", 300)
    with pytest.raises(Limit, match="300 bits in a computed number"):
        audit(written)


def test_many_outcomes_need_room(monkeypatch):
    qubits = [f"q{i}" for i in range(8)]
    written = json.dumps(honest(net({}, qubits=qubits, prepare="X_ERROR(1/3) {0}; R {0}".format(" ".join(qubits)))))
    allow(monkeypatch, memory=100_000)
    with pytest.raises(Limit, match="memory ran out on outcomes"):
        audit(written)


def test_a_witness_that_repeats_a_long_program_runs_it_once(monkeypatch):
    bundle = honest(retrying("R" + " q" * 1000))
    allow(monkeypatch, steps=200_000)
    assert audit(json.dumps(changed(bundle, "claims.observations.0.public.witness", "again; " * 1000 + "stop")))


def test_a_diagram_cannot_outgrow_its_proof(monkeypatch):
    bundle = honest(retrying("I" + " q" * 300), zx=True)
    bundle["evidence"]["zx"]["words"]["I"] = " ".join(["H0"] * 64)
    allow(monkeypatch, steps=200_000)
    assert_rejected(changed(bundle, "evidence.zx.terms.0.run", "again; " * 300 + "stop"), "zx-end", "too few steps")


def test_the_edges_of_a_diagram_have_a_limit():
    diagram = Diagram(0)
    hub = diagram.spider([diagram.spider() for _ in range(3000)])
    diagram.phase[hub] = 1
    with pytest.raises(Limit, match="edges in a diagram"):
        diagram.rewrite([("lcomp", [hub])], "test")


def structure(places, transitions):
    table = {f"t{i}": {"from": before, "to": after} for i, (before, after) in enumerate(transitions)}
    model = Model({"places": places, "marked": [], "secret": False, "transitions": table}, 1, {})
    asked = {"command": "verify", "classical": False, "robust": False, "epsilon": 0, "stop_before": []}
    asked |= dict.fromkeys(["observations", "depth", "policy"])
    return Structure(model, read_question(IN_FORMAT_1 | asked, model))


def test_what_may_fire_in_one_case_and_in_many_at_once():
    generator, places = random.Random(1), list("abcdefgh")
    for _ in range(100):
        arcs = [[generator.sample(places, generator.randint(least, 2)) for least in (1, 0)] for _ in range(7)]
        markings = [generator.getrandbits(8) & generator.getrandbits(8) for _ in range(20)]
        helds = [1 << generator.randrange(9) for _ in markings]
        net = structure(places, arcs)
        cases = net.may_fire_in(markings, helds)
        for case, (marking, held) in enumerate(zip(markings, helds, strict=True)):
            marked = {place for i, place in enumerate(places) if marking >> i & 1}
            for _ in arcs:
                fired = [i for i, (before, _) in enumerate(arcs) if marked >= set(before) and not held >> i & 1]
                marked.update(*(arcs[i][1] for i in fired))
            assert net.may_fire(marking, held) == mask_of(fired)
            assert [i for i in range(7) if cases[i] >> case & 1] == fired


@pytest.mark.parametrize("family", [families.chain, families.parallel, families.retries])
def test_the_work_along_a_line_is_linear(family):
    def work(length):
        return charged(honest(json.dumps(family(length).model), engine="paulis"))[0]

    assert work(100) <= 11 * work(10)


@pytest.mark.parametrize("batch", [1, 2, 3])
def test_no_batch_is_left_unproved(batch, monkeypatch):
    monkeypatch.setattr(omissions, "BATCH", batch)
    line = net({"x": ("a", "b", {}), "y": ("b", "c", {}), "z": ("c", "d", {}), "w": ("d", "", {})})
    for node, place in enumerate("bcd"):
        bundle = changed(honest(line), f"evidence.graph.nodes.{node}.0.1", [place])
        assert_rejected(bundle, "dead", "may still be touched")


def test_threads_have_their_own_budgets_and_agree(monkeypatch):
    written = json.dumps(honest(REPAIRABLE, "enforce", zx=True))
    expected, interval = audit(written), sys.getswitchinterval()
    allow(monkeypatch, steps=100)
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            audits = [pool.submit(audit, written, budget=factor) for factor in [1, 10_000] * 6]
    finally:
        sys.setswitchinterval(interval)
    assert all(isinstance(future.exception(), Limit) for future in audits[::2])
    assert all(future.result() == expected for future in audits[1::2])


def test_outcomes_can_leave_a_process_pool():
    acceptance = audit(json.dumps(honest(ROTATE)))
    copy = pickle.loads(pickle.dumps(acceptance))
    assert (copy, vars(copy)) == (acceptance, vars(acceptance))
    rejection = pickle.loads(pickle.dumps(Rejected("merge", "node 1", "why")))
    assert (rejection.obligation, str(rejection)) == ("merge", "merge fails at node 1: why")


def test_progress_says_what_is_being_worked_on(monkeypatch):
    monkeypatch.setattr(budget, "STEPS_PER_REPORT", 10)
    audit(json.dumps(honest(ROTATE)), progress=(told := []).append)
    assert "the graph" in told


def test_the_progress_line_moves_by_itself_and_is_wiped(monkeypatch, capsys):
    class Impatient(Event):
        def wait(self, _):
            ticks.append(super().is_set())
            if len(ticks) > 4:
                drawn.set()
                return super().wait()
            return False

    ticks, drawn = [], Event()
    monkeypatch.setattr(progress, "Event", Impatient)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with progress.progress_line():
        assert drawn.wait(60)
    lines = [f"auditing for {seconds} s: the bundle" for seconds in (2, 3, 4)]
    assert capsys.readouterr().err.split("\r") == ["", *lines, " " * len(lines[0]), ""]


def test_no_check_of_evidence_or_claims_sets_a_price():
    """A file that rejects may do so only if it is the primitive that reads text, or runs a program or a diagram."""
    root, both = Path(spoqpn_audit.__file__).parent, set()
    for path in root.rglob("*.py"):
        text = path.read_text(encoding="utf-8")
        if "require(" in text and re.search(r"\b(spend|borrow)\(", text):
            both.add(path.relative_to(root).as_posix())
    readers = {name for name in both if name.startswith(("core/input/", "templates/"))}
    assert both - readers == {"core/meaning/programs.py", "zx/diagrams.py"}


def test_a_cache_charges_once_for_keeping_and_each_time_for_reading():
    with budget.budget_for(0, 1):
        left, cached = budget.CURRENT.get(), budget.remembered(lambda count: [2**799] * count, "numbers")
        assert cached(100) is cached(100)
        assert (budget.STEPS - left.steps, budget.MEMORY - left.memory) == (71 + 2 * 101, 140 + 140 * 100)


def test_what_is_kept_is_charged_by_its_containers_and_their_ints():
    wide = 2**7999
    assert budget.footprint(wide) == 1000
    assert budget.footprint({wide: (wide, "shared", frozenset([wide]))}) == 3 * 1000 + 160 + 40 * (2 + 4 + 2)


@pytest.mark.parametrize(
    "program",
    ["SET count({}) -> c", "X q if count({}) == 3", "SET 1 // count({}) > 0 -> r"],
    ids=["counted", "compared", "divided"],
)
def test_the_values_of_many_bits_use_up_the_budget(program, monkeypatch):
    bits, steps = [f"b{i}" for i in range(40)], {"t": ("a", "", {"do": "X q; SET 0 -> c"})}
    text = net(steps, qubits=["q"], attacker=["q"], bits=[*bits, "r"], counters={"c": "0..40"})
    bundle = changed(honest(text, engine="paulis"), "evidence.graph.start.forget", [])
    costly = f"SET 0 -> c; COIN -> {' '.join(bits)}; " + program.format(", ".join(bits))
    allow(monkeypatch, steps=100_000)
    with pytest.raises(Limit, match="budget of"):
        audit(json.dumps(changed(bundle, "model.text", text.replace("X q; SET 0 -> c", costly))))


@pytest.mark.parametrize("long", [{"if": "not parity(x[1..200])"}, {"do": "Z w[1..200]"}], ids=["guard", "program"])
def test_nodes_that_differ_only_in_their_states_share_the_work_on_a_transition(long):
    def work(noisy):
        last = {"do": "R w[1..200] r[1..6]", "if": "not any(x[1..200])"}
        steps = {"t": ("a", "b", long), "u": ("c", "d", {"label": "go", "do": "R r[1..6]"}), "v": ("bd", "", last)}
        keys = {"qubits": ["r[1..6]", "w[1..200]"], "bits": ["x[1..200]"], "prepare": f"X_ERROR(1/3) r[1..{noisy}]"}
        return charged(honest(net(steps, marked="ac", verify={"depth": 1}, **keys)))[0]

    assert work(6) - work(5) < 32 * 150


def test_each_look_at_a_transition_costs_one_step():
    transition = structure(["a", "b"], [(["a"], ["b"])]).transitions[0]
    with budget.budget_for(0, 1):
        assert [transition.is_enabled(marking) for marking in range(4)] == [False, True, False, False]
        assert budget.STEPS - budget.CURRENT.get().steps == 4


def test_spelling_a_label_is_charged_by_the_ways_that_are_tried():
    bits = [f"b{i}" for i in range(50)]
    data = json.loads(net({"t": ("a", "", {"label": "s" + "".join(f"{{{bit}}}" for bit in bits)})}, bits=bits))
    spellers = Model(data, 3, {}).spellers
    with budget.budget_for(0, 1):
        assert spellers.of("s" + "01" * 25)
        assert budget.STEPS - budget.CURRENT.get().steps == 51


@pytest.mark.parametrize("first", [1, 2**7998], ids=["short", "long"])
def test_a_long_sum_takes_memory_once(first):
    with budget.budget_for(0, 1):
        combination([(Fraction(3), {0: first})] + [(Fraction(3), {0: 2**7998})] * 100)
        assert budget.MEMORY - budget.CURRENT.get().memory == pytest.approx(1000, abs=5)


def test_nodes_share_the_wide_strings_that_they_need():
    def memory(idle, length):
        wait = {"if": f"c < {length}", "do": "SET c + 1 -> c; Z_ERROR(1/2) z_1"}
        show = {"if": f"c == {length}", "do": "SWAP q_1 z_1 q_2 z_2"}
        keys = {"qubits": ["q[1..2]", f"w[1..{idle}]", "z[1..2]"], "attacker": ["q[1..2]"], "prepare": "H z[1..2]"}
        text = net({"wait": ("a", "a", wait), "show": ("a", "", show)}, counters={"c": "0..40"}, **keys)
        return charged(honest(text, engine="paulis"))[1]

    narrow, wide = (memory(idle, 40) - memory(idle, 20) for idle in (1, 2000))
    assert wide < 3 * narrow


def nested_loops():
    expand({"prepare": "FOR " + "".join(f"i{k} in 1..1, " for k in range(98)) + "j in 1..2000 {}"}, {})


def many_pasts():
    table = frozenset((frozenset([k]), 1 << k) for k in range(200))
    return [updated(table, 0, frozenset, 0) for _ in range(100)]


def many_cases():
    line = structure([f"p{i}" for i in range(301)], [(f"p{i}", f"p{i + 1}") for i in range(300)])
    line.may_fire_in([1] * 40_000, [0] * 40_000)


@pytest.mark.parametrize("work", [nested_loops, many_pasts, many_cases])
def test_half_the_memory_that_some_work_takes_is_too_little(work, monkeypatch):
    tracemalloc.start()
    try:
        work()
        allow(monkeypatch, memory=tracemalloc.get_traced_memory()[1] // 2)
    finally:
        tracemalloc.stop()
    with budget.budget_for(0, 1), pytest.raises(Limit, match="budget of memory"):
        work()
