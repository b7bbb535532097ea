"""Finds why a true result may mislead, and puts it into words: its caveats, its notes and its warnings.

A *caveat* is one of the six that the auditor finds too, and that `--strict` refuses. A *note* is shown beside them, but
refuses nothing. A *warning* points to a likely mistake in the model or the question.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar, get_args

from ..errors import a_few
from ..explore.components import components
from ..language.observations import show
from ..leakage.measures import exactly
from ..model.caveats import Caveat, Name, Sign
from ..model.net import Model
from ..rationals import display
from .results import Findings

_Findings = TypeVar("_Findings", bound=Findings)


def with_caveats(findings: _Findings, signs: Iterable[Sign]) -> _Findings:
    """Adds the caveats that the verdicts and a graph's signs show, with the notes and the warnings."""
    found = [*_of_a_pass(findings), *(_WORDINGS[sign.name](sign, findings) for sign in signs)]
    caveats = tuple(sorted(found, key=lambda caveat: get_args(Name).index(caveat.name)))
    warnings = [*_impossible(findings), *_also_warned(caveats, findings), *findings.warnings]
    return with_notes(replace(findings, caveats=caveats, warnings=tuple(warnings)))


def with_notes(findings: _Findings) -> _Findings:
    """Adds the notes that follow from the model and the question alone."""
    imported = [Caveat("imported", text) for text in findings.model.warnings]
    notes = (*findings.notes, *imported, *_deeper(findings))
    return replace(findings, notes=notes, warnings=(*map(str, imported), *findings.warnings))


def _of_a_pass(findings: Findings) -> Iterator[Caveat]:
    """Yields `vacuous` or `odds`, if the verdict is a pass and one applies."""
    question, of_logs = findings.question, findings.log_leakage
    if not findings.opaque:
        return
    if not any(verdict.secret for verdict in findings.observations):
        kind = "" if question.classical else "finished " if question.only_finished else "settled "
        finding = f"the secret holds in no {kind}configuration with an observation asked about, so nothing can leak"
        yield Caveat("vacuous", finding, "Check the secret, or ask about more with --observe or --depth")
    elif of_logs and of_logs.exceeds(question.epsilon):
        finding = (
            f"the odds of the logs alone give an overall leakage of {of_logs}, above epsilon "
            f"{display(question.epsilon)}: this verdict ignores how likely each log is on each side"
        )
        yield Caveat("odds", finding, "Ask --overall")
    elif question.depth == "all" and not question.classical and question.epsilon < 1:
        finding = "how likely each log is on each side was not judged, so their odds alone may leak more than epsilon"
        yield Caveat("odds", finding, "Ask --overall, with a number for --depth")


def _unsettled(sign: Sign, findings: Findings) -> Caveat:
    """Words the sign of runs that never settle or end."""
    end = "end" if findings.question.scheduler else "settle"
    runs = "some runs" if sign.share is None else f"with probability {exactly(sign.share)}, runs"
    loop = f", but go on silently through {a_few(sign.transitions)}" if sign.transitions else ""
    finding = f"{runs} {_may(sign)}never {end}{loop}. They do not count, and their logs were not judged"
    return Caveat(sign.name, finding, "End the silent loop with --stop-before, or ask --classical", sign.example)


def _choices(sign: Sign, _: Findings) -> Caveat:
    """Words the sign of a choice that distorts the odds."""
    steps = sign.example.steps if sign.example else None
    firing = "a firing" if steps is None else steps[-1].name if steps else "prepare"
    rivals = f", by the choice among {a_few(sign.transitions)}" if sign.transitions else ""
    finding = (
        f"more weight {'follows' if sign.certain else 'may follow'} one outcome of {firing} than another{rivals}, "
        f"so the figures {_may(sign)}distort the odds of the model's own coins and measurements"
    )
    return Caveat(sign.name, finding, "For probabilities, ask --scheduler random", sign.example)


def _cut(sign: Sign, findings: Findings) -> Caveat:
    """Words the sign of runs that only the depth has ended."""
    runs = "all the runs that count" if sign.share == 1 else "some runs that count"
    share = f", with {exactly(sign.share)} of the weight," if sign.share and sign.share != 1 else ""
    ended = f"{'were' if sign.certain else 'may have been'} ended only by the depth of {findings.question.depth}"
    finding = f"{runs}{share} {ended}, so the figures leave out what they do next"
    return Caveat(sign.name, finding, "Raise --depth, or end the runs with --stop-before", sign.example)


def _listed(sign: Sign, _: Findings) -> Caveat:
    """Words the sign of runs that end outside the list."""
    among = "the listed ones" + ("" if sign.share is None else f", which have probability {exactly(sign.share)}")
    finding = (
        f"some runs {_may(sign)}end with an observation that is not listed, and the figures are only among {among}"
    )
    return Caveat(sign.name, finding, "List the others too, or ask about all with --depth", sign.example)


_WORDINGS = {"unsettled": _unsettled, "choices": _choices, "cut": _cut, "listed": _listed}


def _may(sign: Sign) -> str:
    return "" if sign.certain else "may "


def _deeper(findings: Findings) -> Iterator[Caveat]:
    """Yields a note if a depth may have left observations out. With figures, the caveat `cut` says so exactly."""
    question = findings.question
    if not isinstance(question.depth, int) or question.asks_figures:
        return
    if any(len(each.observation.events) == question.depth for each in findings.observations) or _cyclic(findings.model):
        remedy = "--depth all judges every one" * question.suits_every_depth
        yield Caveat("deeper", "longer observations were not judged", remedy)


def _cyclic(model: Model) -> bool:
    """Whether the net has a cycle; without one, every run ends."""
    numbers = {place: number for number, place in enumerate(model.places, len(model.transitions))}
    successors = [[numbers[place] for place in each.produces] for each in model.transitions] + [[] for _ in numbers]
    for number, transition in enumerate(model.transitions):
        for place in transition.consumes:
            successors[numbers[place]].append(number)
    return len(components(successors)) < len(successors)


def _impossible(findings: Findings) -> Iterator[str]:
    """Yields a warning for each listed observation that no run shows."""
    for verdict in findings.observations:
        if not (verdict.secret or verdict.public):
            yield f'the listed observation "{show(verdict.observation)}" {findings.question.impossible}'


def _also_warned(caveats: Iterable[Caveat], findings: Findings) -> Iterator[str]:
    """Yields the two caveats that programs also look for among the warnings."""
    for caveat in caveats:
        if caveat.name == "vacuous":
            yield caveat.finding
        elif caveat.name == "odds" and findings.log_leakage:
            yield str(caveat)
