"""What `enforce` claims beyond its closed loop: admissibility, the cost, and the story of its rounds."""

from collections.abc import Callable

from ..core.errors import require, within
from ..core.input.bundle import BOUND, NULL, POMSET, Json, Unread, nullable, number, one_of, text
from ..core.input.model import Model
from ..core.input.pomsets import Catalogue, read_pomset
from ..core.input.question import POLICY, Policy, Question, read_policy
from ..core.meaning.net import Net
from ..core.proof.claims import Result
from ..core.proof.witness import Replayer
from .hitting import hitting_sets, sets_to_hit

Check = Callable[[Question, Unread, Unread], Result]  # proves claims about a question from their evidence
SETS = nullable([[text]])
SHOWN = {"claims": Unread, "evidence": Unread, "sets": SETS, "smtlib": nullable(text)}
EVIDENCE = {"must_reach": [text], "rounds": [SHOWN]}


def claims_shape(question: Question) -> Json:
    """The shape of the claims of `enforce`."""
    told = {
        "observation": NULL if question.overall else POMSET,
        "leakage": BOUND,
        "hitting_sets": SETS,
        "update": POLICY,
    }
    return {"found": one_of(True), "policy": POLICY, "cost": number, "closed_loop": Unread, "rounds": [told]}


def check_admissible(question: Question, closed_loop: Result, witnesses: tuple[str, ...]) -> None:
    """Checks that `must_observe` and `must_reach` still hold in the closed loop."""
    net = closed_loop.engine.graph.net
    rows = (row for row in closed_loop.claims["observations"] if row["secret"] or row["public"])
    possible = Catalogue(read_pomset(row, "observations", "closed_loop") for row in rows)
    for i, pomset in enumerate(net.model.must_observe):
        require(possible.find(pomset) is not None, "admissible", f"must_observe[{i}]", "it is no longer possible")
    require(len(witnesses) == len(net.model.must_reach), "admissible", "must_reach", "each needs one witness")
    # At every depth, the closed loop's own graph is about just the few observations that it shows.
    replayer = Replayer(Net(net.model, question)) if question.endless else closed_loop.engine.replayer
    for i, (goal, witness) in enumerate(zip(net.model.must_reach, witnesses, strict=True)):
        where = f"must_reach[{i}]"
        last = replayer.replay(witness, where)
        asked = question.endless or net.history.asked(last.observation)
        require(asked, "admissible", where, "its observation is not asked about")
        reached = goal.holds(last.values, last.unknown)
        require(reached, "admissible", where, "it does not hold at the end of its witness")


def round_question(question: Question, before: Policy, observation: Json | None) -> Question:
    """The question of a round's certificate: about its one observation, unless the whole view is judged."""
    question = question._replace(robust=False, probabilities={}, identify=(), policy=before)
    if observation is None:
        return question
    pomset = read_pomset(observation, "rounds", "observation")
    require(question.asks_about(pomset), "rounds", "observation", "it is not asked about")
    finished = question.finished and len(pomset.labels) != question.depth
    return question._replace(listed=Catalogue([pomset]), depth=None, endless=False, finished=finished)


def check_round(check: Check, model: Model, whole: Question, before: Policy, told: Json, shown: Json) -> Policy:
    """Checks that a round shows a violation and answers it by the rules. Returns the policy after it."""
    question = round_question(whole, before, told["observation"])
    zx, evidence = shown["evidence"].split("zx")
    zx.read(NULL)
    claims, engine, _ = check(question, shown["claims"], evidence)
    require(not claims["opaque"], "rounds", "observation", "it is no violation")
    leakage = (claims["overall"] if question.overall else claims)["leakage"]
    require(told["leakage"] == leakage, "rounds", "leakage", "it is not that of the round's certificate")
    update = read_policy(told["update"], model, "update")
    stronger = all(strength > before.masks.get(name, 0) for name, strength in update.masks.items())
    require(stronger, "rounds", "update", "a mask gets no stronger")

    structural = question.engine == "states" and not question.overall and not claims["structurally_opaque"]
    given = [part is not None for part in (told["hitting_sets"], shown["sets"], shown["smtlib"])]
    require(given == [structural] * 3, "hitting-sets", "hitting_sets", "exactly the structural rounds have them")
    if structural:
        sets = sorted(model.transition_set(names, "hitting-sets", "sets") for names in shown["sets"])
        hitting = sorted(model.transition_set(names, "hitting-sets", "hitting_sets") for names in told["hitting_sets"])
        true_sets = sorted(sets_to_hit(engine.graph, model.controllable))
        require(sets == true_sets, "hitting-sets", "sets", "they are not the model's")
        complete = hitting == sorted(hitting_sets(sets))
        require(complete, "hitting-sets", "hitting_sets", "they are not all the minimal ones")
        require(update.disable in hitting, "hitting-sets", "update", "it does not disable one of the hitting sets")
    return Policy(before.disable | update.disable, before.masks | update.masks)


def check_repair(check: Check, question: Question, unread: Unread, evidence: Unread) -> Result:
    """Checks the closed loop, the policy's cost and all the rounds. Returns the closed loop."""
    repair, evidence = evidence.split("repair")
    claims, proofs = unread.read(claims_shape(question)), repair.read(EVIDENCE)
    closed_loop = check(question, claims["closed_loop"], evidence)
    model, policy = closed_loop.engine.graph.net.model, question.policy
    claimed = read_policy(claims["policy"], model, "claims.policy")
    require(claimed == policy, "policy", "claims.policy", "it is not the question's")
    require(closed_loop.claims["opaque"], "verdict", "closed_loop", "the policy does not make the model opaque")
    check_admissible(question, closed_loop, proofs["must_reach"])
    costs = [cost for name, cost in model.costs.items() if model.transitions[name].bit & policy.disable]
    costs += [model.masks[name].cost * strength for name, strength in policy.masks.items()]
    require(claims["cost"] == sum(costs), "cost", "cost", "it is not the sum over the policy")

    require(len(claims["rounds"]) == len(proofs["rounds"]), "rounds", "rounds", "each needs one certificate")
    reached = Policy(0, {})
    for i, (told, shown) in enumerate(zip(claims["rounds"], proofs["rounds"], strict=True)):
        with within(f"rounds[{i}]"):
            reached = check_round(check, model, question, reached, told, shown)
    weaker = all(strength <= reached.masks.get(name, 0) for name, strength in policy.masks.items())
    within_updates = weaker and not policy.disable & ~reached.disable
    require(within_updates, "rounds", "policy", "it is not within the rounds' updates")
    return closed_loop
