"""Reads models, questions and policies, and says exactly what is wrong with bad ones.

`files` decodes a text, and `documents` parses it as TOML or JSON. If it is a template, `templates` expands it. `reader`
then walks the plain document, with a module for each kind of value: `names`, `numbers`, `counters`, `conditions`,
`programs`, `labels`, `observations`, `questions` and `policies`. Each value is a `Field` (in `fields`), which collects
problems and knows its place, so that `locations` can show the line.

A function `read_x` takes a Field, records what is wrong and goes on; `as_x` takes a bare value and raises. Three
grammars are parsed by `descent`: conditions, observations, and the arithmetic of `expressions`, whose one parser serves
constants, `angles` and counters. `instructions` splits an instruction's text, `gates` defines the gates, and
`constants` reads a model's constants. `formats` says which bundles may hold a model. `series_parallel` writes an
observation as text, and `wording` has the pieces of messages.
"""
