"""Formulas as text and as LaTeX."""

from collections.abc import Iterator

import sympy

from ..parametric.points import setting
from ..parametric.results import Formula
from ..rationals import display
from . import caveats, phrases, tables
from .console import Style, one_line

_WIDTH = 100


def describe(formula: Formula, style: Style) -> str:
    """The text of a formula."""
    model, question, name = formula.model, formula.question, formula.symbol.name
    facts = [
        ("secret", phrases.clip(one_line(model.secret_text), _WIDTH)),
        ("asked", phrases.scope(question)),
        ("policy", phrases.policy(question.policy) if question.policy else None),
        ("fixed", setting(formula.fixed)),
        ("range", _range(formula.range, name)),
    ]
    width, lines = max(map(len, formula.functions)), []
    for title, function in formula.functions.items():
        for i, (value, where) in enumerate(_cases(function, formula.range)):
            part = "" if where == formula.range else f"   for {_range(where, name)}"
            lines.append(f"  {'' if i else title:<{width}} = {_text(value)}{part}")
    checked = f"Checked against exact results at {name} = {', '.join(map(display, formula.checked_at))}. Not audited."
    title = f"{one_line(model.name)}: {style.paint(f'as a function of {name}')}{caveats.beside(formula.caveats)}"
    qualifiers = caveats.lines(model, formula.caveats, formula.notes, style)
    return "\n".join([title, *qualifiers, *tables.facts(facts), "", *lines, "", checked]) + "\n"


def latex(formula: Formula, _style: Style) -> str:
    """The formulas in LaTeX: an equation on each line, for mathematics mode."""
    x = sympy.latex(formula.symbol)
    x = rf"\mathit{{{x}}}" if len(x) > 1 and x.isalpha() else x  # a word, not a product of letters
    valid = rf"{x} \in {sympy.latex(formula.range)}"
    lines = [
        rf"\text{{{_escaped(title)}}} = {sympy.latex(function, symbol_names={formula.symbol: x})}, \quad {valid}"
        for title, function in formula.functions.items()
    ]
    comments = [f"Checked against exact results at {len(formula.checked_at)} points. Not audited."]
    comments += [one_line(f"Caveat {caveat.name}: {caveat}") for caveat in formula.caveats]
    return "\n".join([*(f"% {comment}" for comment in comments), *lines]) + "\n"


def _escaped(title: str) -> str:
    return title.replace("_", r"\_")


def _cases(function: sympy.Expr, valid: sympy.Interval) -> Iterator[tuple[sympy.Expr, sympy.Interval]]:
    """The function's pieces, with their ranges. They meet, so each holds at both its ends."""
    *inner, (last, _) = function.args if isinstance(function, sympy.Piecewise) else [(function, sympy.true)]
    low, left_open = valid.start, valid.left_open
    for value, condition in inner:
        yield value, sympy.Interval(low, condition.rhs, left_open)
        low, left_open = condition.rhs, False
    yield last, sympy.Interval(low, valid.end, left_open, valid.right_open)


def _range(where: sympy.Interval, name: str) -> str:
    """A range as inequalities, such as "0 < p ≤ 1"."""
    low = f"{_end(where.start)} {'<' if where.left_open else '≤'} " if where.start.is_finite else ""
    high = f" {'<' if where.right_open else '≤'} {_end(where.end)}" if where.end.is_finite else ""
    return f"{low}{name}{high}" if low or high else f"every {name}"


def _end(end: sympy.Expr) -> str:
    """An end of a range: exactly, unless it is a root that has no closed form."""
    return f"{end.evalf(6)}…" if end.has(sympy.CRootOf) else _text(end)


def _text(expression: sympy.Expr) -> str:
    """The expression with the model language's sign for a power, which sympify reads too."""
    return str(expression).replace("**", "^")
