"""The two ways in which a request is refused."""

from collections.abc import Iterable

_NAMED = 8


class SpoqpnError(Exception):
    """A refusal whose message is written for the user."""


class InputError(SpoqpnError):
    """A model, question, policy or file that cannot be used. The commands exit with 2."""


class LimitError(SpoqpnError):
    """A stated limit was reached. The commands exit with 3."""


class InherentLimit(LimitError):
    """A limit on the answer itself, which the other engine would meet too."""


def a_few(names: Iterable[str]) -> str:
    """The distinct names for a message, which stays short however many there are."""
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - _NAMED
    return ", ".join(distinct[:_NAMED]) + f" and {more:,} more" if more > 1 else ", ".join(distinct)
