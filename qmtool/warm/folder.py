"""The private folder of one `qmtool warm`.

bin/            goes on PATH. Each program is a link to the client, or else a script that runs cold
PROGRAM.cold    the command that runs a program cold, with a zero byte after each word
socket          where the server listens
calls           a line for each call that reached the server, if those are to be counted
"""

import os
import shlex
import shutil
import socket
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from qmtool.warm.handover import PROGRAMS, cold_command

CALLS = "calls"
WARM = "warm"
"""A line of `CALLS` is this word, or else the reason why the call ran cold."""


def find_client() -> Path | None:
    """The compiled client. It is installed beside the compiled kernel, and only on Linux."""
    kernel = find_spec("qmtool.kernel._native")
    client = Path(kernel.origin).with_name("warm-client") if kernel and kernel.origin else None
    return client.resolve() if client and os.access(client, os.X_OK) else None


def make_folder() -> Path:
    """An empty folder that only this user can enter, with a path that PATH can hold."""
    parent = "/tmp" if os.pathsep in tempfile.gettempdir() else None
    return Path(tempfile.mkdtemp(prefix="qmtool-", dir=parent)).absolute()


def add_programs(folder: Path, client: Path | None, as_espresso: bool) -> None:
    (folder / "bin").mkdir()
    names = {name: name for name in PROGRAMS} | ({"espresso": "qmtool-espresso"} if as_espresso else {})
    for name, program in names.items():
        path, command = folder / "bin" / name, cold_command(program)
        if client:
            (folder / f"{program}.cold").write_bytes(os.fsencode("\0".join([*command, ""])))
            path.symlink_to(client)
        elif sys.platform != "win32":
            path.write_bytes(os.fsencode(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n'))
            path.chmod(0o700)
        elif launcher := shutil.which(program):  # the launcher that pip makes works from any folder
            shutil.copy(launcher, path.with_suffix(".exe"))


def listen(folder: Path) -> socket.socket | None:
    """The socket that calls come to, or None if this system or folder cannot have one."""
    if sys.platform != "linux":
        return None
    listener = socket.socket(socket.AF_UNIX)
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        listener.bind(f"/proc/self/fd/{descriptor}/socket")  # the folder's own path may be too long
        listener.listen(socket.SOMAXCONN)
    except OSError:
        listener.close()
        return None
    finally:
        os.close(descriptor)
    return listener


def remove(folder: Path) -> None:
    """The programs go first, so that none is started when the rest is missing."""
    for each in (folder / "bin", folder):
        shutil.rmtree(each, ignore_errors=True)
