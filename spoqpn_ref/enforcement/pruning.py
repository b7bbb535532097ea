"""Taking out of a policy what it turns out not to need."""

from ..model.question import Policy
from .admissibility import Requirements
from .plant import Plant


def prune(plant: Plant, requirements: Requirements, policy: Policy) -> Policy:
    """Returns the policy without what it does not need.

    Afterwards no single action can be dropped, and no mask weakened, without a leak or a breach.
    """
    while (smaller := _weaken(plant, _drop(plant, requirements, policy))) != policy:
        policy = smaller
    return policy


def _drop(plant: Plant, requirements: Requirements, policy: Policy) -> Policy:
    """Drops each action that the policy can do without, the dearest first."""
    actions = [Policy((name,)) for name in policy.disable] + [Policy(masks=(mask,)) for mask in policy.masks]
    for action in sorted(actions, key=plant.cost, reverse=True):
        disable = (name for name in policy.disable if name not in action.disable)
        without = plant.policy(disable, dict(mask for mask in policy.masks if mask not in action.masks))
        if plant.is_opaque(without) and not requirements.breach(without.disable):
            policy = without
    return policy


def _weaken(plant: Plant, policy: Policy) -> Policy:
    """Lowers each tunable mask to the least strength that suffices, the dearest first."""
    tunable = [plant.masks[name] for name, _ in policy.masks if plant.masks[name].tunable]
    for mask in sorted(tunable, key=lambda mask: mask.cost, reverse=True):
        policy = plant.with_strength(policy, mask.name, plant.weakest(policy, mask))
    return policy
