"""The true values of `identify` against those that the attacker's best measurement names."""

from ..leakage.identification import JointValue
from ..rationals import approximate
from ..surds import Real, approximation, total
from ..terminal import headlines
from ..verification.results import Findings
from .markup import Content, Markup, code, join, left_out, note, registers, tag

_VALUES = 16


def guesses(findings: Findings) -> Markup | None:
    """The table for the heaviest values; None if nothing is identified."""
    if not findings.identify:
        return None
    table = findings.identify.table
    if not table:
        return note("A bundle has no table of true against guessed values. ", code("verify --report"), " draws one.")
    weights = {value: total(row.values()) for value, row in table.items()}
    shown = sorted(sorted(table, key=lambda value: -approximation(weights[value]))[:_VALUES])
    head = tag("tr", tag("th", "true ↓ guessed →"), (tag("th", _name(value)) for value in shown), tag("th", "weight"))
    rows = (
        tag(
            "tr",
            tag("th", _name(value)),
            (_cell(table[value].get(guess), weights[value], right=guess == value) for guess in shown),
            tag("td", approximate(approximation(weights[value]), 3)),
        )
        for value in shown
    )
    names = findings.question.identify
    key: Content = (
        ("A value has a number for each of ", registers(names), ". ") if len(names) > 1 else None,
        f"A cell is the {headlines.share_word(findings)} of that guess, given the true value of its row, rounded. "
        "Another measurement may be as good, with another table.",
    )
    grid = tag("div.picture", tag("table.guesses", tag("thead", head), tag("tbody", rows)))
    return join(grid, note(key), left_out(len(table) - _VALUES, "value", ", with the least weight"))


def _name(value: JointValue) -> Markup:
    """A joint value as its digits, or with commas if a number is not one digit."""
    return code(("" if all(0 <= number <= 9 for number in value) else ",").join(map(str, value)))


def _cell(weight: Real | None, whole: Real, *, right: bool) -> Markup:
    """The share of one guess in the `whole` weight of a true value."""
    share = float(approximation(weight) / approximation(whole)) if weight else 0.0
    text = f"{share:.3f}".rstrip("0").rstrip(".") if weight else "·"
    return tag(f"td.{'good' if right else 'bad'}", text, style=f"--share:{share:.0%}")
