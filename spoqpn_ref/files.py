"""Writing files whole or not at all, and never over a model or another input."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path

from .errors import InputError

_BUNDLE_OR_PAGE = rb'\s*(<|\{\s*"format")'
# Recognizes a model even if it has a mistake in it.
_PLACES_KEY = rb"""(?m)^\W{0,40}places["']?\s*=|"places"\s*:"""


def check_output(path: Path, inputs: Iterable[Path | None] = ()) -> None:
    """Refuses a path that cannot be written or that would destroy someone's work, before any long work is done."""
    if os.path.isdir(path):
        raise _refusal(path, "is a folder; name a file to write")
    if not os.path.isdir(path.parent):
        raise _refusal(path, f"the folder {path.parent} does not exist")
    for source in inputs:
        if source and os.path.exists(path) and os.path.exists(source) and path.samefile(source):
            raise _refusal(path, "is an input of this command, and is never overwritten; name another file")
    old = _content(path)
    if not re.match(_BUNDLE_OR_PAGE, old) and re.search(_PLACES_KEY, old.replace(b"\0", b"")):
        raise _refusal(path, "holds a model, and is never overwritten; name another file, or delete it first")


def _refusal(path: Path, reason: str) -> InputError:
    """The error about a path. A message may have several lines, so a line break in a name is spelled out."""
    return InputError(f"{path}: {reason}".replace("\n", "\\n"))


def _content(path: Path) -> bytes:
    """What a file holds; nothing if it is missing, unreadable or no regular file."""
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError:
        return b""


def write_text(path: Path, text: str, inputs: Iterable[Path | None] = ()) -> None:
    """Writes UTF-8 text, unless the file has it already. It refuses what `check_output` does."""
    content = text.encode()
    if content and _content(path) == content:
        return
    check_output(path, inputs)
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(content)
        else:
            _replace(path.resolve(), content)
    except OSError as error:
        raise _refusal(path, f"cannot be written: {error.strerror}") from error


def _replace(path: Path, content: bytes) -> None:
    """Writes a new file beside the path, and moves it there."""
    draft = path.with_name(f".spoqpn-{os.urandom(6).hex()}.tmp")
    old = path.stat() if path.exists() else None
    try:
        with open(draft, "xb", opener=partial(os.open, mode=0o600 if old else 0o666)) as file:
            file.write(content)
        if old:
            _copy_access(old, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _copy_access(old: os.stat_result, path: Path) -> None:
    """Gives the file the owner, group and permissions of the one that it replaces, as far as that is allowed."""
    if hasattr(os, "chown"):
        for owner, group in (-1, old.st_gid), (old.st_uid, -1):
            with suppress(OSError):
                os.chown(path, owner, group)
    # What the old group could do is not handed to another.
    with suppress(OSError):  # some file systems have no permissions
        path.chmod(old.st_mode & (0o777 if path.stat().st_gid == old.st_gid else 0o707))
