"""The user's own files that a circuit includes."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ....errors import InputError
from ....language.wording import quote
from .syntax import ParsedFile, parse_file


class Includes:
    """Reads only from the circuit's folder or below, so that a circuit from elsewhere cannot quote other files."""

    def __init__(self, circuit: ParsedFile) -> None:
        self._version = circuit.version
        self._folder = Path(os.path.realpath(circuit.path.parent))
        self._open = [Path(os.path.realpath(circuit.path))]
        self.read: dict[Path, ParsedFile] = {}

    @contextmanager
    def reading(self, name: str, including: Path) -> Iterator[ParsedFile]:
        """The file of this name, beside the one that includes it or else beside the circuit. It must not recur."""
        places = [Path(os.path.realpath(folder / name)) for folder in (including.parent, self._folder)]
        inside = [place for place in places if place.is_relative_to(self._folder)]
        if not inside:
            raise InputError(f"include {quote(name)} is outside the circuit's folder; copy it there")
        path = next(filter(os.path.isfile, inside), None)
        if not path:
            raise InputError(f"include {quote(name)}: the circuit's folder has no such file")
        if path in self._open:
            raise InputError(f"include {quote(name)} makes a cycle: that file is being read already")
        if path not in self.read:
            self.read[path] = parse_file(path, self._version)
        self._open.append(path)
        try:
            yield self.read[path]
        finally:
            self._open.pop()
