"""Checks that the drawing packages are installed. They are large, so they are an extra."""

from importlib.util import find_spec

from ..errors import InputError


def require_extra() -> None:
    """Refuses to go on, with the command that installs them, if the drawing packages are missing."""
    if missing := [name for name in ("numpy", "pygraphviz") if not find_spec(name)]:
        raise InputError(
            f"a report needs {' and '.join(missing)}, from the `report` extra. "
            "Install spoqpn-ref[report]; in a clone: pip install '.[report]'"
        )
