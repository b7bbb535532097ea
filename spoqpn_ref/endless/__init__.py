"""A verdict for every depth. docs/every-depth.md has the invariants, and why they suffice.

`nodes` is the search of `explore` on the net without its history, which is a finite graph. `members` adds what
a run must remember of the causal order, `sets` gathers the members that look alike to the attacker, and `words` turns
the way to a set back into an observation. `survey` runs all that. It decides whether some observation has the secret
side alone, which is all that classical and structural opacity ask.

`bounds` then bounds the leakage: by `pairs` of single runs, or by weighted sets (`vectors`) until `covers` finds
nothing new in them. `views` measures distances, and `budget` limits the work. `conclusion` says what it all amounts to,
and `answer` makes the result.
"""
