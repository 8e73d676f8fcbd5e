"""A `qmtool warm` that waits, so that a test can make calls under it and look at its processes."""

import json
import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from qmtool.warm.folder import find_client
from support.command import ROOT

needs_client = pytest.mark.skipif(find_client() is None, reason="the client of qmtool warm is not built")

_WAIT = "import json, os, sys; print(json.dumps(dict(os.environ)), flush=True); sys.stdin.read()"


class Session:
    def __init__(self, *flags, **variables):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "qmtool", "warm", "--verbose", *flags, "--", sys.executable, "-c", _WAIT],
            env=os.environ | {"PYTHONPATH": str(ROOT)} | variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            process_group=0,
        )
        self.environment = json.loads(self.process.stdout.readline())
        self.folder = Path(self.environment["QMTOOL_WARM"])

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if not self.process.stdin.closed:
            self.process.communicate(timeout=60)

    def start(self, *words, variables=None, **options):
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(words, env=self.environment | (variables or {}), **streams | options)

    def calls(self):
        """For each call so far, `warm` or the reason why it ran cold."""
        return (self.folder / "calls").read_text().splitlines()

    def waiting_call(self, *words, **options):
        """A call that has started, and now waits for its standard input."""
        count = len(self.calls())
        call = self.start(*words, stdin=subprocess.PIPE, **options)
        until(lambda: self.calls()[count:] == ["warm"])
        pipe = os.readlink(f"/proc/self/fd/{call.stdin.fileno()}")  # noqa: PTH115
        [call.fork] = [pid for pid in self.servers() if _link(f"/proc/{pid}/fd/0") == pipe]
        return call

    def servers(self):
        """The server and its forks, by their process ids. The server's is its session's too."""
        return _processes("cmdline", self.folder)

    def processes(self):
        """Those too, and whatever else runs under this session."""
        return _processes("environ", self.folder)

    def server(self):
        return os.getsid(self.servers()[0])


def _processes(part, folder):
    found = []
    for path in Path("/proc").glob(f"[0-9]*/{part}"):
        with suppress(OSError):
            found += [int(path.parent.name)] * (bytes(folder) in path.read_bytes())
    return found


def _link(path):
    with suppress(OSError):
        return str(Path(path).readlink())


def state(pid):
    """A process's state, such as T for stopped. One that is gone, or only waits to be reaped, has None."""
    with suppress(OSError):
        letter = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
        return None if letter in "ZX" else letter


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)
