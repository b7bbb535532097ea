"""What every audit uses. It imports no extension.

`input` turns bytes into a model and a question, `meaning` says what that model does, and `proof` checks a bundle's
evidence and claims against it. A check that fails raises `errors.Rejected`, under a name from `obligations`. `budget`
can only stop an audit. `bitsets`, `numbers` and `digraphs` are small tools.
"""
