"""Running a command so that a signal for us reaches it, and reaches it once."""

import errno
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Self

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGALRM", "SIGUSR1", "SIGUSR2")
_SECONDS_FOR_THE_WITNESS = 0.1


class Relay:
    """While it is entered, signals do not end this process, and are passed on to the command.

    Ctrl-C goes to the whole process group, and so has reached the command already. A signal does not say
    whether it was sent to a group. So an idle process of our group is the witness: if it dies too, it was.
    """

    def __init__(self) -> None:
        self.received: list[int] = []
        self._waiting: list[tuple[int, bool]] = []
        """The signals that are yet to be passed on, and whether the command was there when each came."""
        self._busy = True
        self._before: dict[int, Any] = {}
        self._command: subprocess.Popen[bytes] | None = None
        self._witness: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        with suppress(ValueError):  # only the main thread can set handlers
            for number in (getattr(signal, name) for name in _NAMES if hasattr(signal, name)):
                if signal.getsignal(number) not in (signal.SIG_IGN, None):  # the command ignores it too
                    self._before[number] = signal.signal(number, self._receive)
            if sys.platform != "win32":  # if our caller ignored this, the command's status would be lost
                self._before[signal.SIGCHLD] = signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        return self

    def __exit__(self, *_: object) -> None:
        self._dismiss_witness()
        for number, handler in self._before.items():
            signal.signal(number, handler)

    def start(self, command: Sequence[str], environment: dict[str, str]) -> subprocess.Popen[bytes]:
        """Start the command with all our descriptors, such as those of make's jobserver."""
        self._call_witness()
        try:
            process = subprocess.Popen(command, env=environment, close_fds=False)
        except OSError as error:
            script = error.errno == errno.ENOEXEC and shutil.which(command[0], path=environment["PATH"])
            if not script or sys.platform == "win32":
                raise
            # A script with no #! line is for the shell.
            process = subprocess.Popen(["/bin/sh", script, *command[1:]], env=environment, close_fds=False)
        self._command, self._busy = process, False
        self._pass_on()
        return process

    def _receive(self, number: int, _frame: object) -> None:
        self.received.append(number)
        self._waiting.append((number, self._command is not None))
        self._pass_on()

    def _pass_on(self) -> None:
        """One at a time, though a signal's handler can interrupt another's."""
        while self._waiting and not self._busy:
            self._busy = True
            number, had_started = self._waiting.pop(0)
            if sys.platform != "win32" and self._command and self._command.returncode is None:
                with suppress(OSError):
                    in_our_group = had_started and os.getpgid(self._command.pid) == os.getpgrp()
                    if not (self._witness_died_of(number) and in_our_group):
                        os.kill(self._command.pid, number)
            self._busy = False

    def _witness_died_of(self, number: int) -> bool:
        with suppress(subprocess.TimeoutExpired):
            if self._witness:
                status = self._witness.wait(_SECONDS_FOR_THE_WITNESS)
                self._call_witness()
                return status == -number
        return False

    def _call_witness(self) -> None:
        self._dismiss_witness()
        with suppress(OSError):  # without a witness, every signal is passed on
            self._witness = subprocess.Popen(
                ["/bin/sh", "-c", "ulimit -c 0; exec cat"],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )

    def _dismiss_witness(self) -> None:
        witness, self._witness = self._witness, None
        if witness:
            witness.kill()
            witness.communicate()
