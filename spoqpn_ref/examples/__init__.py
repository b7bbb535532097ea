"""Commented models that ship with the package."""

from pathlib import Path

from ..errors import InputError
from ..language.wording import quote, suggest

_FOLDER = Path(__file__).parent


def names() -> dict[str, str]:
    """Each example's name, with its description: the first line of its file."""
    paths = sorted(_FOLDER.glob("*.toml"), key=lambda path: path.stem)
    return {path.stem: path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ") for path in paths}


def text(name: str) -> str:
    """The example's TOML."""
    known = names()
    if name not in known:
        raise InputError(f"there is no example {quote(name)}{suggest(name, known, 'examples')}")
    return (_FOLDER / f"{name}.toml").read_text(encoding="utf-8")
