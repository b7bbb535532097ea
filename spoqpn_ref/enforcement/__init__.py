"""Looks for a policy that makes a model opaque.

`synthesis` is the loop: verify, take the worst violation, apply the cheapest update. It asks a `plant` (or an
`endless_plant`) for the closed loop under a policy, and `candidates` for the updates. Those come from the transitions
that `causes` finds behind a violation, the hitting sets of `solver`, and the mask `strengths`; `admissibility` rules
out what breaks a requirement. `pruning` finally drops what is not needed, and `results` holds the answer.
"""
