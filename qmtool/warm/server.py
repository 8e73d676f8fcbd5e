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

assert sys.platform == "linux"  # ahead of the imports that exist only there
# ruff: noqa: E402

from qmtool.warm import folder as folders
from qmtool.warm.call import Calls, Runner, is_ready

_CONTROL = 0
"""The pipe from `session`. It brings the command's process id, then how the command ended, and closes."""
_SECONDS_FOR_CALLS_TO_STOP = 3
_QUIET_MILLISECONDS = 300
_SPARES = 2
"""Forks that are made ahead of their calls. That gains time only where another core can do it."""


def serve(folder: Path, listener: int | None, loading: Iterator[None], runner: Runner) -> None:
    """Take calls until `session` is done or dead."""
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
    def __init__(self, folder: Path, listener: socket.socket, runner: Runner) -> None:
        self.listener = listener
        self._calls = Calls(folder, runner)
        self._connections: dict[int, socket.socket] = {}
        """Those of the calls, by the process id of the fork."""
        self._spares: dict[int, socket.socket] = {}
        """For each fork that has no call yet, the socket on which it waits for one. The oldest is first."""
        self._spares_wanted = _SPARES if len(os.sched_getaffinity(0)) > 1 else 0
        self._wakeups, wake = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        signal.set_wakeup_fd(wake, warn_on_full_buffer=False)
        signal.signal(signal.SIGCHLD, lambda *_: None)
        signal.pthread_sigmask(signal.SIG_SETMASK, ())

    def run(self, loading: Iterator[None]) -> None:
        """Take calls until the control pipe closes.

        The first step of `loading` is all that most calls need. The rest takes time from them, and makes
        each fork dearer. So it waits for a quiet moment, or until calls are seen to miss it.
        """
        events = select.poll()
        events.register(_CONTROL, select.POLLHUP)
        events.register(self._wakeups, select.POLLIN)
        events.register(self.listener, select.POLLIN)
        gc.disable()
        next(loading, None)
        is_loaded = is_quiet = False
        while True:
            lacks_spare = len(self._spares) < self._spares_wanted
            is_due = not is_loaded and (is_quiet or self._calls.miss_modules())
            patience = None if is_loaded or self._connections else _QUIET_MILLISECONDS
            ready = dict(events.poll(0 if lacks_spare or is_due else patience))
            if _CONTROL in ready:
                return
            if self.listener.fileno() in ready:
                is_quiet = False
                self._assign(self.listener.accept()[0])
            elif self._wakeups in ready:
                self._reap()
            elif lacks_spare:
                self._fork(ahead=True)
            else:
                is_quiet = not self._connections
                is_loaded = next(loading, True) is True

    def finish(self, stop_calls: bool) -> None:
        """Wait for the forks that are ending. A call that is still at work goes on, unless `stop_calls`."""
        for pid in self._spares:
            os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)
        if stop_calls:
            self._signal_all(signal.SIGTERM)
            self._signal_all(signal.SIGCONT)
            deadline = time.monotonic() + _SECONDS_FOR_CALLS_TO_STOP
            while self._connections and (left := deadline - time.monotonic()) > 0:
                select.select([self._wakeups], [], [], left)
                self._reap()
        for pid, connection in list(self._connections.items()):
            if stop_calls or is_ready(connection, select.POLLHUP):
                os.kill(pid, signal.SIGKILL)
                self._report(*os.waitpid(pid, 0))

    def _assign(self, connection: socket.socket) -> None:
        """Give a call to a fork. If that fails, the connection closes and the call goes cold."""
        if not self._spares:
            self._fork(ahead=False)
        if (pid := next(iter(self._spares), None)) is None:
            connection.close()
            return
        self._connections[pid] = connection
        with self._spares.pop(pid) as spare, suppress(OSError):  # if the fork is dead, `_report` says so
            socket.send_fds(spare, [b"\0"], [connection.fileno()])

    def _fork(self, ahead: bool) -> None:
        gc.freeze()  # a collection in the fork would copy every page that has an object
        try:
            ours, theirs = socket.socketpair()
            with theirs:
                if not (pid := os.fork()):
                    self._calls.become(theirs, ahead)
        except OSError:
            self._spares_wanted = 0
        else:
            self._spares[pid] = ours

    def _reap(self) -> None:
        with suppress(BlockingIOError):
            os.read(self._wakeups, 1 << 16)
        with suppress(ChildProcessError):
            while (ended := os.waitpid(-1, os.WNOHANG))[0]:
                self._report(*ended)

    def _report(self, pid: int, status: int) -> None:
        if spare := self._spares.pop(pid, None):
            spare.close()
            self._spares_wanted = 0  # whatever killed it, such as a lack of memory, might kill each new one
        if connection := self._connections.pop(pid, None):
            with connection:
                self._calls.report_end(connection, status)

    def _signal_all(self, number: int) -> None:
        for pid in self._connections:
            os.kill(pid, number)
