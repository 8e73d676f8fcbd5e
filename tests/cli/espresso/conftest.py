import io
import sys

import pytest
from support.command import Ran

from qmtool.cli.espresso import main


@pytest.fixture
def espresso(folder, child_environment, capsys, monkeypatch):
    for name in ("QMTOOL_EFFORT", "QMTOOL_TIME_LIMIT"):
        monkeypatch.delenv(name, raising=False)

    def run(flags, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return Ran(main(flags.split()), *capsys.readouterr())

    return run
