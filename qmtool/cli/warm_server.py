"""The program that `qmtool warm` starts as its server. Its arguments are the folder and the socket."""

import os
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import NoReturn

assert sys.platform == "linux"  # ahead of the imports that exist only there
# ruff: noqa: E402

from qmtool.cli.guard import guarded
from qmtool.warm import preload
from qmtool.warm.handover import PROGRAMS
from qmtool.warm.server import serve


def main() -> NoReturn:
    folder, *listener = sys.argv[1:]
    serve(Path(folder), int(listener[0]) if listener else None, preload.steps(), _run)
    os._exit(0)  # `qmtool warm` waits for us, and freeing every module takes a while


def _run(program: str, announce: Callable[[], None]) -> int:
    """The client passes signals on as soon as the call is announced, so that is done inside a guard."""

    def run() -> int:
        announce()
        return int(import_module(PROGRAMS[program]).main())

    return guarded(run)
