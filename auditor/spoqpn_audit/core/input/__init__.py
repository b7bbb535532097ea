"""From bytes to a model and a question.

`bundle` reads JSON strictly, and `source` reads the model's text as plain data. `model` builds a model from that, with
`values` for the kinds of value, `names` for sets of names as ints, and a parser for each small language: `tokens`,
`expressions`, `conditions`, `instructions` with `gates`, `transitions` and `observations`. `pomsets` compares
observations up to isomorphism, and `question` reads what is asked.
"""
