"""The life of one `qmtool warm`: make the folder, start the server, run the command, and clear up."""

import os
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from qmtool.files.store import writing_to
from qmtool.warm import folder as folders
from qmtool.warm.handover import VARIABLE, python_command
from qmtool.warm.relay import Relay

_SECONDS_TO_STOP = 10


class Ending(NamedTuple):
    status: int
    """As a shell gives it: 128 more than the number of a signal that ended the command."""
    calls: Counter[str] | None
    """How many calls ran warm, and how many cold for each reason. None if there was no server."""


def run(command: Sequence[str], server_module: str, *, as_espresso: bool, count: bool) -> Ending:
    """Run the command to its end. An `OSError` means that it could not be started."""
    with ExitStack() as stack:
        relay = stack.enter_context(Relay())  # from here on, no signal cuts the clearing up short
        with writing_to("a temporary folder"):
            folder, client = folders.make_folder(), folders.find_client()
            stack.callback(folders.remove, folder)
            folders.add_programs(folder, client, as_espresso)
            if count:
                (folder / folders.CALLS).touch()
        environment = _first_environment()
        environment["PATH"] = f"{folder / 'bin'}{os.pathsep}{environment.get('PATH', os.defpath)}"
        environment[VARIABLE] = str(folder)
        control = stack.enter_context(_server(server_module, folder, client is not None, environment))
        process = relay.start(command, environment)
        _tell(control, f"{process.pid}\n")
        status = process.wait()
        _tell(control, "stopped\n" if relay.received or status < 0 else "ended\n")
        calls = None
        with suppress(OSError):
            calls = Counter((folder / folders.CALLS).read_text("utf-8").splitlines()) if client else None
        return Ending(status if status >= 0 else 128 - status, calls)


def _first_environment() -> dict[str, str]:
    """The environment as this process got it. In the C locale, Python has since set LC_CTYPE."""
    environment = dict(os.environ)
    if environment.get("LC_CTYPE") in ("C.UTF-8", "C.utf8", "UTF-8"):
        with suppress(OSError):
            entries = os.fsdecode(Path("/proc/self/environ").read_bytes()).split("\0")
            del environment["LC_CTYPE"]
            for name, _, value in (entry.partition("=") for entry in entries):
                if name == "LC_CTYPE":
                    environment[name] = value
    return environment


@contextmanager
def _server(module: str, folder: Path, listens: bool, environment: dict[str, str]) -> Iterator[int | None]:
    """Start the server, and give the pipe that controls it. It ends when that closes, even if we are killed.

    Calls can connect at once, and wait until it has loaded. With no client it only sees to the clearing up.
    """
    server = None
    if sys.platform == "linux":
        with suppress(OSError), ExitStack() as stack:  # without a server, every call runs cold
            listener = folders.listen(folder) if listens else None
            passed = [_above_the_streams(stack, stack.enter_context(listener).fileno())] if listener else []
            server = subprocess.Popen(
                [*python_command(module), str(folder), *map(str, passed)],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=passed,
                env=environment,
                start_new_session=True,  # the terminal's signals reach a call once, through its client
            )
    if server is None:
        yield None
        return
    assert server.stdin
    try:
        yield server.stdin.fileno()
    finally:
        server.stdin.close()
        try:
            server.wait(_SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            server.kill()
            server.wait()


def _above_the_streams(stack: ExitStack, descriptor: int) -> int:
    """A copy that is not 0, 1 or 2, as a descriptor may be when one of our own streams is closed."""
    while descriptor <= 2:
        descriptor = os.dup(descriptor)
        stack.callback(os.close, descriptor)
    return descriptor


def _tell(control: int | None, line: str) -> None:
    if control is not None:
        with suppress(OSError):  # the server may be gone
            os.write(control, line.encode())
