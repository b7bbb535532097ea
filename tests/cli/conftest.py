from typing import NamedTuple

import pytest

from spoqpn_ref import examples
from spoqpn_ref.cli import main


class Done(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with the repeater in it."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "repeater.toml").write_text(examples.text("repeater"), encoding="utf-8")
    return tmp_path


@pytest.fixture
def run(folder, capsys):
    def run(*words):
        try:
            status = main(list(map(str, words)))
        except SystemExit as stop:
            status = stop.code
        return Done(status, *capsys.readouterr())

    return run
