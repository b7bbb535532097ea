"""Commands that a person can paste into this platform's shell."""

import os
import re
import shlex
import sys
from pathlib import Path


def command(program: str, *files: str | Path) -> str:
    """The command line that runs a program on these files."""
    names = [os.path.join(os.curdir, name) if name.startswith("-") else name for name in map(str, files)]
    return " ".join([program, *map(_windows if sys.platform == "win32" else _posix, names)])


def _windows(name: str) -> str:
    """Quotes a name for Windows.

    Double quotes suit both cmd and PowerShell, and no file name holds one. Only PowerShell expands `$` in them.
    """
    if re.fullmatch(r"[\w.:/\\-]+", name):
        return name
    return "'" + name.replace("'", "''") + "'" if re.search("[$`]", name) else f'"{name}"'


def _posix(name: str) -> str:
    """Quotes a name for a POSIX shell.

    Inside $'...' the shell reads escapes, so no control character need be printed.
    """
    if name.isprintable():
        return shlex.quote(name)
    spelled = (chr(byte) if 32 <= byte < 127 and byte not in b"'\\" else f"\\{byte:03o}" for byte in os.fsencode(name))
    return f"$'{''.join(spelled)}'"
