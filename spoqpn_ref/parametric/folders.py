"""Where the bundles of a sweep go."""

import os
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path

from ..errors import InputError
from ..files import check_output
from . import decimals
from .points import Constants

Folder = str | os.PathLike[str]

_LONGEST_NAME = 60


def bundle_path(folder: Folder, constants: Constants) -> Path:
    """The file of a point's bundle, such as `p=0.01_n=2.json`."""
    name = "_".join(f"{name}={decimals.exact(value)}" for name, value in constants.items()).replace("/", "over")
    if len(name) > _LONGEST_NAME:
        name = f"{name[: _LONGEST_NAME - 17]}_{sha256(name.encode()).hexdigest()[:16]}"
    return Path(folder, f"{name}.json")


def prepare_folder(folder: Folder, grid: Iterable[Constants]) -> None:
    """Makes the folder, and refuses a file that cannot be written, before any work can be lost to it."""
    try:
        Path(folder).mkdir(exist_ok=True)
    except FileExistsError:
        raise InputError(f"{folder}: is a file; name a folder for the bundles") from None
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be made: {error.strerror}") from error
    for constants in grid:
        check_output(bundle_path(folder, constants))
