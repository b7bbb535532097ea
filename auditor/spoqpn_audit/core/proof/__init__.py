"""The checks of a graph, and of the claims against it.

- The graph: `edges` has its parts. `graph` and `omissions` check that each configuration that counts has exactly one
  path, and `weights` sums over those paths.
- The claims: `claims` goes through a result, with `witness` for its runs and `overall` for its figures. It asks an
  `engine` for sums of quantum states. `states` is the core's, and gets exact trace distances from `leakage` and
  `spectrum`, which compute with `blocks` and `matrices`.
- `traps` and `choices` check nothing: they search a checked graph for the reasons of two caveats.
"""
