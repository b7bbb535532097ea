"""The two ways in which a request is refused."""


class SpoqpnError(Exception):
    """A refusal whose message is written for the user."""


class InputError(SpoqpnError):
    """A model, question, policy or file that cannot be used. The commands exit with 2."""


class LimitError(SpoqpnError):
    """A stated limit was reached. The commands exit with 3."""
