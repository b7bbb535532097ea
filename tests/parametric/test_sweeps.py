import json
import multiprocessing
import os
import pickle
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction as F

import pytest

import spoqpn_audit
from spoqpn_ref import InputError, LimitError, examples, loads, sweep, threshold, verify
from spoqpn_ref.parametric.points import Job
from spoqpn_ref.parametric.workers import answers
from tests.support import choice, net, step

CHAIN = loads(examples.text("swap-chain"))


def chain_leakage(n, p):
    return abs(1 - 4 * p / 3) ** (n + 1) / 2


def values(swept, name):
    return [point.constants[name] for point in swept.points]


def test_a_sweep_verifies_each_point_and_the_last_constant_varies_fastest():
    statuses = []
    swept = sweep(CHAIN, {"p": "0..0.1:0.05", "n": [1, 2]}, epsilon="0.4", progress=statuses.append)
    grid = [(F(i, 20), n) for i in range(3) for n in (1, 2)]
    assert [tuple(point.constants.values()) for point in swept.points] == grid
    assert [point.leakage.lower for point in swept.points] == [chain_leakage(n, p) for p, n in grid]
    assert [point.opaque for point in swept.points] == [False] * 4 + [True] * 2
    assert not swept.opaque
    assert statuses[-1] == "6 of 6 points"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("0..1", [0, 1]),
        ("0..0.25:0.1", [0, F(1, 10), F(1, 5)]),
        ("1, 0..1/2:1/4, 0.5", [1, 0, F(1, 4), F(1, 2)]),
        (0.1, [F(1, 10)]),
        ("2^-3,1-1/8", [F(1, 8), F(7, 8)]),
        (iter(["1/3", 0.5]), [F(1, 3), F(1, 2)]),
    ],
)
def test_values_are_exact_and_each_comes_once(given, expected):
    assert values(sweep(choice("X_ERROR(p) q", constants={"p": 0}), {"p": given}), "p") == expected


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ({}, "needs values for some constant"),
        ({"P": 1}, "no constant `P`; did you mean `p`"),
        ({"p": []}, "`p` has no values"),
        ({"p": "0..0.5"}, "needs a step"),
        ({"p": "1..0"}, "must go upwards"),
        ({"p": "0..1:0"}, "must go upwards"),
        ({"p": "0...1"}, "expected two ends"),
        ({"p": "0,,1"}, "the values of `p`: .* is not a number"),
        ({"p": "2,3"}, "(?s)at p = 2: .*between 0 and 1"),
    ],
)
def test_a_bad_grid_is_refused(grid, message):
    with pytest.raises(InputError, match=message):
        sweep(CHAIN, grid)


@pytest.mark.parametrize("grid", [{"p": "0..1:1e-900"}, {"p": "0..1:0.001", "n": "1..1000"}])
def test_a_huge_grid_is_refused_at_once(grid):
    with pytest.raises(LimitError, match="more than 100,000 points"):
        sweep(CHAIN, grid)


def test_a_point_without_an_answer_loses_no_other(tmp_path):
    swept = sweep(CHAIN, {"n": "1,1/2,90,2"}, epsilon=1, max_nodes=150, bundles=tmp_path / "out", zx=False)
    assert [point.verdict for point in swept.points] == ["opaque", "error", "limit", "opaque"]
    assert not swept.opaque
    limited = swept.to_json()["points"][2]
    assert (limited.keys(), limited["opaque"]) == ({"constants", "opaque", "limit"}, None)
    assert swept.to_csv().splitlines()[2:4] == ["0.5,error,", "90,limit,"]
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["n=1.json", "n=2.json"]


def test_each_bundle_is_accepted_and_claims_its_point(tmp_path):
    model = loads(examples.text("noisy-broadcast"), constants={"n": 2, "broken": 1})
    swept = sweep(model, {"p": ["1/3", 0.1]}, bundles=tmp_path, zx=False)
    for name, point in zip(["p=1over3.json", "p=0.1.json"], swept.to_json()["points"], strict=True):
        spoqpn_audit.audit(text := (tmp_path / name).read_text())
        bundle = json.loads(text)
        assert bundle["question"]["constants"] == {"n": "2", "broken": "1"} | point.pop("constants")
        assert point.keys() >= {"overall", "probabilities"}
        assert point.items() <= bundle["claims"].items()


def test_a_bundle_never_replaces_a_model(tmp_path):
    (tmp_path / "n=2.json").write_text('{"places": []}')
    with pytest.raises(InputError, match="holds a model"):
        sweep(CHAIN, {"n": [1, 2]}, bundles=tmp_path)
    assert len(list(tmp_path.iterdir())) == 1


def test_the_question_follows_the_constants_and_outlives_its_iterators_and_files(tmp_path):
    masks = {"masks": {"blur": {"do": "MIX q", "tunable": True}}}
    model = choice("X q", constants={"s": 0, "half": "s/2", "other": 7}, enforce=masks)
    (policy := tmp_path / "policy.json").write_text('{"masks": {"blur": "s"}}')
    swept = sweep(
        model,
        {"s": "1/4,3/4"},
        policy=policy,
        epsilon="half",
        observations=iter(["sent"]),
        progress=lambda _: policy.unlink(missing_ok=True),
    )
    assert [(point.leakage.lower, point.opaque) for point in swept.points] == [(F(3, 4), False), (F(1, 4), True)]
    assert swept.fixed == {"other": 7}


def test_a_warning_is_given_once_with_its_points():
    model = net("a", "b", {"t": step("a", do="COIN(p) -> b")}, bits=["b"], constants={"p": 0, "k": 0})
    [warning] = sweep(model, {"p": [0, 1], "k": "1..3"}).warnings
    assert warning.startswith("at p = 0, k = 1 and 2 more: the secret holds in no")


def test_points_have_the_best_guess():
    model = choice(
        "COIN -> k; X q if k; X_ERROR(p) q", "COIN -> k; X q if k; X_ERROR(p) q", bits=["k"], constants={"p": 0}
    )
    swept = sweep(model, {"p": [0, 0.25]}, identify="k")
    assert [point.identify.guess.lower for point in swept.points] == [1, F(3, 4)]
    assert swept.to_json()["points"][1]["identify"]["prior"] == {"lower": "1/2", "upper": "1/2"}
    assert swept.to_csv().splitlines()[::2] == [
        "p,verdict,leakage,identify guess,identify prior",
        "0.25,opaque,0,0.75,0.5",
    ]


def test_points_keep_their_exact_values_through_pickle():
    swept = sweep(choice("COIN(p) -> k; H q r if k", "MIX q", held="q r", bits=["k"], constants={"p": 0}), {"p": 0.3})
    [point], [copy] = swept.points, pickle.loads(pickle.dumps(swept)).points
    assert copy == point
    assert copy.leakage.compare(point.leakage.narrower().lower) == 1


class Fatal:
    """A job that kills its own process at n = 2, and fails at n = 9."""

    def __init__(self, job):
        self.job = job

    def __call__(self, constants):
        if constants["n"] == 2:
            os._exit(1)
        return self.job(constants) if constants["n"] != 9 else 1 / 0


def verdicts(workers, sizes):
    grid = [{"n": F(n)} for n in sizes]
    found = dict(answers(Fatal(Job(CHAIN, verify)), grid, workers))
    return [found[place][0].verdict for place in range(len(grid))]


@pytest.fixture
def forking(monkeypatch):
    """A spawned process could not import this module."""
    if "fork" not in multiprocessing.get_all_start_methods():
        pytest.skip("needs fork")
    context = multiprocessing.get_context("fork")
    monkeypatch.setattr(multiprocessing, "get_context", lambda _=None: context)
    yield context
    assert not multiprocessing.active_children()


def test_a_dead_process_costs_only_its_own_point(forking):
    assert verdicts(2, [1, 2, 3, 4, 5]) == ["leaks", "limit", "leaks", "leaks", "leaks"]
    with pytest.raises(ZeroDivisionError):
        verdicts(2, [1, 9, 3])


def test_a_broken_pool_costs_only_the_point_that_broke_it(forking):
    with ProcessPoolExecutor(2, forking) as pool:
        assert verdicts(pool, [1, 2, 3, 4, 5]) == ["leaks", "limit", "leaks", "leaks", "leaks"]


def test_a_point_that_an_executor_loses_is_tried_once_more():
    losses = {2: [RuntimeError("killed"), RuntimeError("killed")], 3: [None]}

    class Flaky(ThreadPoolExecutor):
        def submit(self, function, job, constants):
            if not losses.get(constants["n"]):
                return super().submit(function, job, constants)
            future, error = Future(), losses[constants["n"]].pop()
            if error:
                future.set_exception(error)
            else:
                future.cancel()
                future.set_running_or_notify_cancel()
            return future

    with Flaky(2) as pool:
        assert [p.verdict for p in sweep(CHAIN, {"n": "1..3"}, executor=pool).points] == ["leaks", "limit", "leaks"]


def test_a_constant_keeps_a_column_of_its_own():
    swept = sweep(choice("X_ERROR(leakage) q", constants={"leakage": 0, "verdict": 0}), {"leakage": 1, "verdict": 7})
    assert swept.to_csv() == "constants.leakage,constants.verdict,verdict,leakage\n1,7,leaks,1\n"


def test_a_dask_cluster_gives_the_same_points_and_bundles(tmp_path):
    distributed = pytest.importorskip("distributed")
    grid, here, there = {"n": "1,2", "p": "0,0.1,2"}, tmp_path / "here", tmp_path / "there"
    local = {
        "host": "127.0.0.1",
        "protocol": "tcp://",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        distributed.LocalCluster(n_workers=2, processes=False, local_directory=tmp_path, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        swept = sweep(CHAIN, grid, executor=client.get_executor(), bundles=there, zx=False)
    assert swept.to_json() == sweep(CHAIN, grid, bundles=here, zx=False).to_json()
    assert {p.name: p.read_text() for p in there.iterdir()} == {p.name: p.read_text() for p in here.iterdir()}


@pytest.mark.parametrize("ends", [(0, 0.5), ("2/3", "1/7")])
def test_a_threshold_has_a_certified_end_on_each_side(tmp_path, ends):
    model = loads(examples.text("swap-chain"), constants={"n": 1})
    found = threshold(model, "p", *ends, epsilon=0.1, bundles=tmp_path, zx=False)
    assert found.opaque_at - found.leaks_at == F(1, 10**6)
    assert chain_leakage(1, found.opaque_at) <= F(1, 10) < chain_leakage(1, found.leaks_at)
    claims = {}
    for path in tmp_path.iterdir():
        spoqpn_audit.audit(text := path.read_text())
        claims[json.loads(text)["question"]["constants"]["p"]] = json.loads(text)["claims"]["opaque"]
    assert claims == {found.to_json()["opaque_at"]: True, found.to_json()["leaks_at"]: False}


def test_a_threshold_of_a_size_is_two_neighbours():
    found = threshold(CHAIN, "n", 1, 9, epsilon=chain_leakage(3, F(1, 100)))
    assert (found.opaque_at, found.leaks_at) == (3, 2)


def test_a_narrow_range_is_still_bisected():
    model = choice("X_ERROR(p) q", constants={"p": 0}, verify={"epsilon": 3e-9})
    found = threshold(model, "p", 0, 1e-8)
    assert (found.opaque_at, found.leaks_at) == (F("3e-9"), F("3.01e-9"))
    assert not verify(loads(model.source.text, constants={"p": found.leaks_at})).opaque


def test_a_threshold_steps_around_a_lone_point_without_an_answer():
    found = threshold(choice("X_ERROR(p*(p-1/4)/(p-1/4)) q", constants={"p": 0}), "p", 0, 1, epsilon="1/4")
    assert found.opaque_at < F(1, 4) < found.leaks_at <= found.opaque_at + F(1, 10**6)


def test_a_threshold_needs_an_answer_of_each_kind():
    with pytest.raises(InputError, match=r"leaks at both p = 0 and p = 1, .* may still cross"):
        threshold(CHAIN, "p", 0, 1)
    with pytest.raises(LimitError, match="at n = 90: "):
        threshold(CHAIN, "n", 1, 90, max_nodes=150)
