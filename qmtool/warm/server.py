"""The loaded process. It forks for each call, and reports the end of a fork that could not do so itself."""

import gc
import os
import select
import signal
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from qmtool.warm import folder as folders

if TYPE_CHECKING:
    from qmtool.warm.call import Runner

_CONTROL = 0
"""The pipe from `session`. It brings the command's process id, then how the command ended, and closes."""
_SECONDS_FOR_CALLS_TO_STOP = 3


def serve(folder: Path, listener: int | None, loading: Iterator[None], runner: "Runner") -> None:
    """Take calls until `session` is done or dead. Each step of `loading` is done when no call waits."""
    server = None
    try:
        if listener is not None:
            server = _Server(folder, socket.socket(fileno=listener), runner)
            server.run(loading)
    finally:
        if server:
            server.listener.close()  # calls that still wait go cold
        told = sys.stdin.read().split()
        if len(told) == 1:  # `session` was killed, and its command goes with it
            with suppress(OSError):
                os.kill(int(told[0]), signal.SIGTERM)
        folders.remove(folder)
        if server:
            server.finish(stop_calls="ended" not in told)


class _Server:
    def __init__(self, folder: Path, listener: socket.socket, runner: "Runner") -> None:
        from qmtool.warm.call import Calls

        self.listener = listener
        self._calls = Calls(folder, runner)
        self._connections: dict[int, socket.socket] = {}
        """By the process id of the fork."""
        self._wakeups, wake = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        signal.set_wakeup_fd(wake, warn_on_full_buffer=False)
        signal.signal(signal.SIGCHLD, lambda *_: None)
        signal.pthread_sigmask(signal.SIG_SETMASK, ())
        # Linux may share the processor by session first, and then heeds only the session's nice value.
        if niceness := os.getpriority(os.PRIO_PROCESS, 0):
            with suppress(OSError):
                Path("/proc/self/autogroup").write_text(str(niceness))

    def run(self, loading: Iterator[None]) -> None:
        events = select.poll()
        events.register(_CONTROL, select.POLLHUP)
        events.register(self._wakeups, select.POLLIN)
        events.register(self.listener, select.POLLIN)
        gc.disable()
        next(loading, None)  # the first step is what nearly every call needs
        is_loaded = False
        while _CONTROL not in (ready := dict(events.poll(None if is_loaded else 0))):
            if self.listener.fileno() in ready:
                self._fork()
            if self._wakeups in ready:
                self._reap()
            if not ready:
                is_loaded = next(loading, True) is True

    def finish(self, stop_calls: bool) -> None:
        """Wait for the forks that are ending. A call that is still at work goes on, unless `stop_calls`."""
        if stop_calls:
            self._signal_all(signal.SIGTERM)
            self._signal_all(signal.SIGCONT)
            deadline = time.monotonic() + _SECONDS_FOR_CALLS_TO_STOP
            while self._connections and (left := deadline - time.monotonic()) > 0:
                select.select([self._wakeups], [], [], left)
                self._reap()
        for pid, connection in list(self._connections.items()):
            client = select.poll()
            client.register(connection, select.POLLHUP)
            if stop_calls or client.poll(0):
                os.kill(pid, signal.SIGKILL)
                self._report(*os.waitpid(pid, 0))

    def _fork(self) -> None:
        connection = self.listener.accept()[0]
        gc.freeze()  # a collection in the fork would copy every page that has an object
        try:
            pid = os.fork()
        except OSError:
            connection.close()  # the call goes cold
            return
        if pid == 0:
            self._calls.become(connection)
        self._connections[pid] = connection

    def _reap(self) -> None:
        with suppress(BlockingIOError):
            os.read(self._wakeups, 1 << 16)
        while self._connections and (ended := os.waitpid(-1, os.WNOHANG))[0]:
            self._report(*ended)

    def _report(self, pid: int, status: int) -> None:
        if connection := self._connections.pop(pid, None):
            with connection:
                self._calls.report_end(connection, status)

    def _signal_all(self, number: int) -> None:
        for pid in self._connections:
            os.kill(pid, number)
