"""In a fork of the server: take on the client's place in the system, run its call, and end."""

import atexit
import fcntl
import gc
import io
import mmap
import os
import select
import signal
import socket
import struct
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, NoReturn, TextIO

assert sys.platform == "linux"  # ahead of the imports that exist only there
# ruff: noqa: E402

from qmtool.warm import preload
from qmtool.warm.folder import CALLS, WARM
from qmtool.warm.handover import PROGRAMS
from qmtool.warm.likeness import Baseline, Unlike, check_streams

Runner = Callable[[str, Callable[[], None]], int]
"""Runs a program on `sys.argv` and returns its status. It calls the function once it can take a signal."""

_MOST_DESCRIPTORS = 2 + 64
"""The client's folder and lifeline, and then those that it has inherited. As in client.c."""
_REPLY = struct.Struct("ii")
_STARTED, _ENDED = 1, 2
_CHUNK_BYTES = 1 << 14
_FIRST_PRIVATE = 256
"""Our own descriptors are moved here or higher, so that a path such as /dev/fd/3 cannot name one."""
_MISSES_TO_HEED = 3
_FORWARDED = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class _Request(NamedTuple):
    pid: int
    program: str
    arguments: list[str]
    environment: dict[bytes, bytes]
    umask: int
    folder: int
    lifeline: int
    descriptors: dict[int, int]
    """For each number that the client has open, our descriptor for the same file."""


class Calls:
    """What the server knows before it forks."""

    def __init__(self, folder: Path, runner: Runner) -> None:
        self._runner = runner
        self._baseline = Baseline()
        self._log = str(folder / CALLS) if (folder / CALLS).exists() else None
        self._streams = sys.stdin, sys.stdout, sys.stderr
        self._last_program, self._misses = mmap.mmap(-1, 1), mmap.mmap(-1, 1)
        """In memory that the forks share: a place in `PROGRAMS`, and the calls that imported a module."""

    def miss_modules(self) -> bool:
        """Whether calls keep importing what the server has not loaded."""
        return self._misses[0] >= _MISSES_TO_HEED

    def become(self, server: socket.socket, ahead: bool) -> NoReturn:
        """Wait for a call from the server, and run it. If this ends before that starts, it goes cold."""
        status = 1
        try:
            _leave(server)
            if ahead and not is_ready(server, select.POLLIN) and not _cores_are_busy():
                self._touch_pages()
            if not (sent := socket.recv_fds(server, 1, 1)[1]):
                os._exit(0)
            request, channel = self._take_over(socket.socket(fileno=sent[0]))
            status = self._run(request.program, channel)
            # The client need not wait while our memory is freed. But its caller may wait for a pipe to close.
            os.closerange(0, channel)
            _reply(channel, _ENDED, status << 8)
        except Exception as reason:
            self._note(str(reason) if isinstance(reason, Unlike) else f"the server failed: {reason!r}")
        finally:
            os._exit(status)

    @staticmethod
    def report_end(connection: socket.socket, wait_status: int) -> None:
        """For the server, once the fork has ended. The client heeds only the first such reply."""
        with suppress(OSError):
            _reply(connection.fileno(), _ENDED, wait_status)

    def _touch_pages(self) -> None:
        """Go through the motions of a call like the last one.

        A fork copies each page when it first writes to it, which Python does whenever it uses an object.
        That takes longer than the work of a small call, so it is done while nobody waits.
        """
        with suppress(Unlike):
            self._baseline.adopt_environment(dict(os.environb))
            self._baseline.adopt_process(os.getpid())
        preload.rehearse(list(PROGRAMS)[self._last_program[0]])

    def _take_over(self, connection: socket.socket) -> tuple[_Request, int]:
        """Make this process what the client would have become. Returns the descriptor for replies too."""
        request = _receive(connection)
        _die_with_the_client(request.lifeline)
        os.fchdir(request.folder)
        self._baseline.adopt_environment(request.environment)
        channel = _place_descriptors(request, connection.detach())
        check_streams(request.program, request.arguments, request.descriptors)
        self._baseline.adopt_process(request.pid)
        self._note(WARM)
        self._last_program[0] = list(PROGRAMS).index(request.program)
        os.umask(request.umask)
        for number, name in enumerate(("stdin", "stdout", "stderr")):
            stream = _stream(number, self._streams[number]) if number in request.descriptors else None
            setattr(sys, name, stream)
            setattr(sys, f"__{name}__", stream)
        sys.argv = [request.program, *request.arguments]
        gc.enable()
        return request, channel

    def _run(self, program: str, channel: int) -> int:
        """Run the program, and do the part of Python's own ending that can be seen from outside."""
        loaded = len(sys.modules)
        try:
            status = self._runner(program, lambda: _reply(channel, _STARTED, os.getpid()))
        except SystemExit as ending:  # from a plug-in, or from click's completion
            status = ending.code if isinstance(ending.code, int) else int(ending.code is not None)
            if status and not isinstance(ending.code, int):
                print(ending.code, file=sys.stderr)
        signal.pthread_sigmask(signal.SIG_BLOCK, _FORWARDED)
        if len(sys.modules) > loaded:
            self._misses[0] = min(self._misses[0] + 1, _MISSES_TO_HEED)
        atexit._run_exitfuncs()
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        return status & 0xFF

    def _note(self, line: str) -> None:
        if self._log:
            with suppress(OSError), open(self._log, "ab") as log:  # noqa: PTH123
                log.write(f"{line}\n".encode(errors="backslashreplace"))


def is_ready(connection: socket.socket, event: int) -> bool:
    events = select.poll()
    events.register(connection, event)
    return bool(events.poll(0))


def _reply(channel: int, kind: int, value: int) -> None:
    os.write(channel, _REPLY.pack(kind, value))


def _leave(server: socket.socket) -> None:
    """Give up the server's process group, its signal handlers, and its descriptors but for this one."""
    os.setpgid(0, 0)
    signal.set_wakeup_fd(-1)
    # None is ignored, since the client passes on no signal that its own caller ignores.
    for number in (*_FORWARDED, signal.SIGCHLD):
        signal.signal(number, signal.SIG_DFL)
    os.closerange(3, server.fileno())
    os.closerange(server.fileno() + 1, _highest_descriptor() + 1)
    atexit._clear()


def _cores_are_busy() -> bool:
    """Whether some process waits for a core, as under `make -j`. Work in advance would then delay it."""
    with suppress(OSError), open("/proc/loadavg", "rb", buffering=0) as load:  # noqa: PTH123
        runnable = int(load.read().split()[3].partition(b"/")[0])
        return runnable > (os.cpu_count() or 1)
    return False


def _highest_descriptor() -> int:
    return max(map(int, os.listdir("/proc/self/fd")))  # noqa: PTH208  (a Path costs time)


def _receive(connection: socket.socket) -> _Request:
    """Read what `send_request` in client.c sends."""
    data, received, flags, _ = socket.recv_fds(connection, _CHUNK_BYTES, _MOST_DESCRIPTORS)
    while chunk := connection.recv(_CHUNK_BYTES):
        data += chunk
    if flags & socket.MSG_CTRUNC:
        raise Unlike("it has too many open files")
    program, umask, numbers, count, *words = data.split(b"\0")
    # Of two entries with one name, the first counts.
    entries = (entry.partition(b"=") for entry in reversed(words[int(count) :]))
    credentials = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, struct.calcsize("3i"))
    return _Request(
        pid=struct.unpack("3i", credentials)[0],
        program=program.decode(),
        arguments=[os.fsdecode(word) for word in words[: int(count)]],
        environment={name: value for name, equals, value in entries if name and equals},
        umask=int(umask),
        folder=received[0],
        lifeline=received[1],
        descriptors=dict(zip(map(int, numbers.split()), received[2:], strict=True)),
    )


def _die_with_the_client(lifeline: int) -> None:
    """Have the system kill this process and its children as soon as the client's end of the pipe closes."""
    fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
    with suppress(BlockingIOError):
        os.read(lifeline, 1)
        raise Unlike("it was killed before it started")


def _place_descriptors(request: _Request, channel: int) -> int:
    """Give the client's descriptors their own numbers, and close the server's. Returns the new `channel`."""
    highest = max(_FIRST_PRIVATE, _highest_descriptor(), *request.descriptors)
    channel, _, *copies = (
        fcntl.fcntl(each, fcntl.F_DUPFD_CLOEXEC, highest + 1)
        for each in (channel, request.lifeline, *request.descriptors.values())
    )
    os.closerange(0, highest + 1)
    for number, copy in zip(request.descriptors, copies, strict=True):
        os.dup2(copy, number)
        os.close(copy)
    return channel


def _stream(number: int, model: TextIO) -> TextIO:
    """A standard stream as Python makes it. The server's own shows the encoding and any -u."""
    assert isinstance(model, io.TextIOWrapper)
    unbuffered, mode = model.write_through, "wb" if number else "rb"
    binary = open(number, mode, 0 if unbuffered and number else -1, closefd=False)  # noqa: SIM115
    by_line = not unbuffered and (number == 2 or binary.isatty())
    return io.TextIOWrapper(binary, model.encoding, model.errors, "\n", by_line, unbuffered)
