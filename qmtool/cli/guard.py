"""The outermost layer of a program: whatever stops it becomes one message and an exit status."""

import atexit
import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from qmtool.cli import console
from qmtool.cli.deferred import defer_imports

CLOSED_PIPE = 141
_SIGNALLED = 128
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_STOPPING = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


def begin_process() -> None:
    """For a program that is the whole of its process. Under `qmtool warm`, this may not return.

    It also keeps the garbage collector from going over the modules, as they load and again at exit.
    That frees nothing, and is a good part of a small run.
    """
    if "QMTOOL_WARM" in os.environ:
        from qmtool.warm.handover import hand_over

        hand_over()
    defer_imports()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(_freeze)


def _freeze() -> None:
    gc.freeze()
    if "pyslang" in sys.modules:  # as the very last thing, it would list what was not collected as leaks
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)


def guarded(body: Callable[[], int]) -> int:
    """The status that `body` returns, or else that of the way in which it ended."""
    with _interruptible() as received:
        try:
            return body()
        except KeyboardInterrupt:
            number = received[0] if received else signal.SIGINT
            console.say(f"qmtool: {'interrupted' if number == signal.SIGINT else 'terminated'}")
            return _SIGNALLED + number
        except BrokenPipeError:
            return CLOSED_PIPE
        except Exception as raised:
            from qmtool.files.failure import as_error, status_of

            error = as_error(raised)
            console.say(str(error))
            return int(status_of(error))
        finally:
            console.settle()


@contextmanager
def _interruptible() -> Iterator[list[int]]:
    """Make the signals that ask us to stop raise KeyboardInterrupt, and list those that came.

    Only the first raises, so that an impatient second Ctrl-C cannot cut the cleaning up short.
    A third ends the process as it stands.
    """
    received: list[int] = []

    def stop(number: int, _frame: object) -> None:
        received.append(number)
        if len(received) == 1:
            raise KeyboardInterrupt
        signal.signal(number, signal.SIG_DFL)

    before = {}
    with suppress(ValueError):  # only the main thread can set handlers
        for number in _STOPPING:
            if signal.getsignal(number) not in (signal.SIG_IGN, None):  # as under nohup
                before[number] = signal.signal(number, stop)
    try:
        yield received
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
