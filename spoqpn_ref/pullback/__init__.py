"""The paulis engine: nodes carry no state, and the attacker's Pauli strings are pulled back through the graph.

The *value* of a string at a node is the sum, over the paths to the node, of weight times the string's expectation.
`engine` searches the graph, finds backwards which strings each node must supply, computes their values forwards, and
drops the edges that got no weight. The other files serve it in three groups.

- The search. `steering` gives it an edge for each value of the control bits, and `variants` takes counters out.
- One program. `strings` has Pauli strings and their sums, and `operations` the adjoint of each operation, which `batch`
  applies to many strings at once. `compiler` joins them into `adjoints`, and `programs` splits these by edge.
  `amplitudes` stands in for a deep circuit. With `layout` and `forms`, equal programs are compiled once.
- The graph. `moves` puts the adjoints on it, and `flow` passes values along them. `loops` sums the loops, with
  `recurrences` or `equations`, and `view` reads the result. `paths` and `witnesses` find runs, and `cycles` one that
  never ends. `graph` is what the rest of the program sees.
"""
