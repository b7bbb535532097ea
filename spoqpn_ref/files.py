"""Writing files whole or not at all, and never over an input."""

import os
from collections.abc import Iterable
from pathlib import Path

from .errors import InputError


def check_output(path: Path, inputs: Iterable[Path | None] = ()) -> None:
    """Refuses a path that cannot be written or that would destroy an input, before any long work is done."""
    if os.path.isdir(path):
        raise InputError(f"{path}: is a folder; name a file to write")
    if not os.path.isdir(path.parent):
        raise InputError(f"{path}: the folder {path.parent} does not exist")
    for source in inputs:
        if source and os.path.exists(path) and os.path.exists(source) and path.samefile(source):
            raise InputError(f"{path}: is an input of this command, and is never overwritten; name another file")


def write_text(path: Path, text: str, inputs: Iterable[Path | None] = ()) -> None:
    check_output(path, inputs)
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(text.encode())
        else:
            _replace(path.resolve(), text.encode())
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def _replace(path: Path, content: bytes) -> None:
    draft = path.with_name(f".spoqpn-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
