"""The other end of `ProcessPool`: run the tasks that come on standard input, and answer each.

A message is a pickle of the bytes of a pickle, so one that cannot be loaded leaves the stream in step.
"""

import os
import pickle
import signal
import sys
import threading
from queue import SimpleQueue
from typing import BinaryIO, NoReturn

from qmtool.files.failure import as_error


def serve() -> NoReturn:
    # The parent hears Ctrl-C, and kills its workers. On Windows it cannot while it waits, so they end first.
    signal.signal(signal.SIGINT, signal.SIG_DFL if sys.platform == "win32" else signal.SIG_IGN)
    tasks: SimpleQueue[bytes] = SimpleQueue()
    with os.fdopen(os.dup(0), "rb") as requests, os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # on Windows, loading a library can wait for this pipe
        os.dup2(2, 1)  # whatever a task prints must not mix with the answers
        threading.Thread(target=_listen, args=(requests, tasks), daemon=True).start()
        try:
            while True:
                pickle.dump(_answer(tasks.get()), answers)
                answers.flush()
        finally:
            os._exit(1)


def _listen(requests: BinaryIO, tasks: SimpleQueue[bytes]) -> None:
    """Queue the tasks. When the parent is gone, end the process even in the middle of one."""
    try:
        while True:
            tasks.put(pickle.load(requests))
    finally:
        os._exit(1)


def _answer(request: bytes) -> bytes:
    """The task's value and its exception, of which one is None."""
    try:
        return pickle.dumps((pickle.loads(request)(), None))
    except Exception as raised:
        try:
            return pickle.dumps((None, raised))
        except Exception:
            return pickle.dumps((None, as_error(raised)))
