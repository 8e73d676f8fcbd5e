"""The way from a warm call to a cold one, and back. A call that is on its way back imports only this."""

import os
import sys

VARIABLE = "QMTOOL_WARM"
"""Under `qmtool warm`, this names the server's folder."""
PROGRAMS = {"qmtool": "qmtool.cli", "qmtool-espresso": "qmtool.cli.espresso"}
"""The module that has each program's `main`."""


def python_command(module: str) -> list[str]:
    """The command that runs a module's `main` in a new process, from this very installation."""
    root = __file__.rsplit(os.sep, 3)[0]
    # `python -m qmtool` in a checkout finds the package only because that is the current folder.
    search = f"sys.path.insert(0, {root!a}); " * (sys.path[0] == root and root not in sys.path[1:])
    return [sys.executable, "-P", "-c", f"import sys; {search}from {module} import main; sys.exit(main())"]


def cold_command(program: str) -> list[str]:
    return python_command(PROGRAMS[program])


def hand_over() -> None:
    """Replace this process by the client, if the server would run the same program that it does.

    A caller that names `.venv/bin/qmtool` gets past PATH. It has paid for starting Python, but can still
    be spared the imports. Only an installed script is replaced, and not Python with flags or a wrapper.
    """
    folder, program = os.environ[VARIABLE], sys.argv[0].rpartition(os.sep)[2]
    if sys.platform != "linux" or program not in PROGRAMS or sys.orig_argv[1:] != sys.argv:
        return
    try:
        with open(f"{folder}/{program}.cold", "rb") as file:  # noqa: PTH123  (pathlib is slow to import)
            is_own = os.fstat(file.fileno()).st_uid == os.geteuid()
            words = os.fsdecode(file.read()).split("\0")[:-1]
        if is_own and words == cold_command(program):
            os.execv(f"{folder}/bin/{program}", sys.argv)
    except OSError:
        return
