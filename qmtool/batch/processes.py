"""An executor of local processes that outlives any one of them.

`ProcessPoolExecutor` fails every task when one process dies, and cannot stop a task that runs.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import ParamSpec, TypeVar, cast

from qmtool.files.failure import reason
from qmtool.logic.errors import LimitError

P = ParamSpec("P")
T = TypeVar("T")

_START = "import sys; sys.path[:] = sys.argv[1:]; from qmtool.batch.worker import serve; serve()"


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class ProcessPool(Executor):
    """Up to `size` processes, each started when a task first needs it and served by one thread.

    A process that dies fails its own task alone. Leaving a `with` block kills whatever still runs.
    """

    def __init__(self, size: int) -> None:
        self._max_workers = size
        """Named as in the standard library's executors, since the minimizer asks for it."""
        self._threads = ThreadPoolExecutor(size)
        self._lock = threading.Lock()
        self._workers: dict[int, _Worker] = {}
        self._killed = False

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        return self._threads.submit(self._call, partial(fn, *args, **kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End the processes: after their tasks with `wait`, and otherwise at once."""
        self._threads.shutdown(wait, cancel_futures=cancel_futures or not wait)
        with self._lock:
            self._killed = True
            for worker in self._workers.values():
                worker.kill()
        self._threads.shutdown()
        while self._workers:
            self._workers.popitem()[1].close()

    def __exit__(self, *_: object) -> None:
        self.shutdown(wait=False)

    def _call(self, task: Callable[[], T]) -> T:
        thread = threading.get_ident()
        with self._lock:
            if self._killed:
                raise RuntimeError("the pool is shut down")
            if thread in self._workers and not self._workers[thread].alive():
                self._workers.pop(thread).close()
            if thread not in self._workers:
                self._workers[thread] = _Worker()
            worker = self._workers[thread]
        return worker.call(task)


class _Worker:
    """One process that runs `qmtool.batch.worker`, and the pipes to it."""

    def __init__(self) -> None:
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-c", _START, *sys.path],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
        except OSError as error:
            raise LimitError(f"cannot start a worker process: {reason(error)}") from error
        assert self._process.stdin and self._process.stdout
        self._tasks, self._answers = self._process.stdin, self._process.stdout

    def alive(self) -> bool:
        return self._process.poll() is None

    def call(self, task: Callable[[], T]) -> T:
        request = pickle.dumps(task)
        try:
            pickle.dump(request, self._tasks)
            self._tasks.flush()
            answer = pickle.load(self._answers)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.kill()
            raise LimitError(f"the worker process {_ending(self._process.wait())}") from None
        value, error = pickle.loads(answer)
        if error is not None:
            raise error
        return cast(T, value)

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self._process.wait()
        self._answers.close()
        with suppress(OSError):
            self._tasks.close()


def _ending(status: int) -> str:
    if status >= 0:
        return f"ended with status {status}"
    hint = "; it may have run out of memory" if -status == getattr(signal, "SIGKILL", None) else ""
    return f"was killed by signal {-status}{hint}"
