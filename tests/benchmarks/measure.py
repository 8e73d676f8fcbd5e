"""Running qmtool or espresso as a process, for its time, its peak memory and its answer."""

import json
import os
import resource
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

QMTOOL = shlex.split(os.environ.get("QMTOOL", "")) or [sys.executable, "-m", "qmtool"]
ESPRESSO = shlex.split(os.environ.get("ESPRESSO", ""))
ESPRESSO_MEMORY = 3 << 30
_PEAK_UNITS_IN_MB = 1 << (20 if sys.platform == "darwin" else 10)


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    """The peak resident size. A process starts with that of this script, so none shows less."""
    status: int
    output: str
    cpu_seconds: float
    """With those of the processes that it waited for."""

    @property
    def ending(self):
        return "timeout" if self.status == -signal.SIGALRM else "failed"


def run(command, *, one_core=True, timeout=None, memory=None):
    def confine():
        if one_core and hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
        if memory and sys.platform != "darwin":
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
        if timeout:
            signal.setitimer(signal.ITIMER_REAL, timeout)  # it outlasts exec, and SIGALRM kills

    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL, preexec_fn=confine
        )
        start = time.perf_counter()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode("latin-1")
    return Run(
        seconds,
        usage.ru_maxrss / _PEAK_UNITS_IN_MB,
        process.returncode,
        text,
        usage.ru_utime + usage.ru_stime,
    )


def qmtool(files, flags, *, one_core=True):
    """One process for all the files, and its report's entry for each: empty if it left no report."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        places = ["--to", "pla", "--out-dir", folder, "--report", report]
        done = run([*QMTOOL, "minimize", *files, *places, "--quiet", *flags], one_core=one_core)
        entries = json.loads(report.read_text())["files"] if report.exists() else [{}] * len(files)
    return done, dict(zip(files, entries, strict=True))


def espresso(file, flags, timeout):
    """The run, and its number of products: None if it did not finish."""
    done = run([*ESPRESSO, *flags, file], timeout=timeout, memory=ESPRESSO_MEMORY)
    return done, None if done.status else count_products(done.output, shared="-Dso" not in flags)


def loop(command, files, *, warm=False, one_core=True):
    """A shell runs the command on each file in turn. With `warm`, the server's start is timed too."""
    script = f'for file; do {shlex.join(command)} "$file" || exit; done'
    return run([*QMTOOL, "warm", "--"] * warm + ["sh", "-c", script, "sh", *files], one_core=one_core)


def count_products(pla, *, shared):
    """The products in espresso's output. Unless they are shared, one counts for each output it feeds."""
    feeds = [line.split()[-1].count("1") for line in pla.splitlines() if line[:1] in ("0", "1", "-")]
    return sum(map(bool, feeds)) if shared else sum(feeds)
