"""Models from the files of other tools.

`kinds` tells which tool's file it is. `pnml`, `fsm` or `circuits` reads it into a `Draft`, with `names` for names that
the language allows. For a net or an automaton, `reachability` checks safety and picks a first depth. `writer` turns the
draft into TOML or JSON.
"""
