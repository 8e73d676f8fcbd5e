"""Reading in a process of its own.

slang recurses as deep as the text nests, and a few lines of macros or generate loops can ask it for
any amount of time and memory. It cannot be interrupted. So it runs in a forked child, on a large
stack, and the child's death becomes an error. Where there is no fork, only the large stack is left.

A fork costs ten times as much as reading a few plain assignments, which can do no such harm. Those are
read in this process.
"""

import copyreg
import faulthandler
import gc
import os
import pickle
import re
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import InternalError, LimitError, Location, QmtoolError, QmtoolWarning, Warn
from qmtool.logic.network import Node

if sys.platform != "win32":
    import resource

_LEAST_STACK = 255 << 20
"""Windows gives a thread no more."""
_MOST_STACK = _LEAST_STACK if sys.platform == "win32" else 1 << 30
_STACK_A_CHARACTER = 400
_PYTHON_FRAMES = 1_000_000
_CHARACTERS_A_SECOND = 100_000
_BYTES_A_CHARACTER = 500
_PLAIN_STATEMENT = r"(?:module|input|output|wire|logic|assign)\b(?>[^;`*/%#$\\]|//.*+){0,1500}+;"
_PLAIN_TEXT = rf"(?>\s++|//.*+|{_PLAIN_STATEMENT})*+(?:endmodule\s*+)?"
"""Short declarations and assignments, without the operators that make constants slow to work out."""
_HUGE_SIZE = r"\d[\d_]{4}\s*['{]"
_LONGEST_PLAIN_TEXT = 30_000
_CAUSES = "a macro, a generate loop or a constant may grow without bound"
_TOO_DEEP = "this Verilog nests too deeply to be read"
_TOO_LARGE = f"this Verilog takes more memory to elaborate than its limit; {_CAUSES}"
_TOO_SLOW = f"this Verilog takes more time to elaborate than its limit; {_CAUSES}"


class Watch:
    """The reader's side of the confinement. `send` takes warnings, places and at last the outcome."""

    def __init__(self, source: Source, send: Callable[[object], None], forked: bool) -> None:
        self.stack_bytes = min(_LEAST_STACK + _STACK_A_CHARACTER * len(source.text), _MOST_STACK)
        self.warn: Warn = send
        self.blame: Callable[[Location], None] = send
        """Says where to report it, should the reader die from now on."""
        self._forked = forked
        self._address_space = 0, 0
        if sys.platform != "win32" and forked:
            self._address_space = resource.getrlimit(resource.RLIMIT_AS)

    def limit(self, characters: int) -> None:
        """From now on, allow the time and the memory that a text of this length may take."""
        if sys.platform != "win32" and self._forked:
            seconds = limits.MAX_VERILOG_SECONDS + characters / _CHARACTERS_A_SECOND
            signal.setitimer(signal.ITIMER_PROF, seconds)
            with suppress(OSError, ValueError):  # only Linux tells the present size
                present = int(Path("/proc/self/statm").read_bytes().split()[0]) * resource.getpagesize()
                most = present + limits.MAX_VERILOG_BYTES + _BYTES_A_CHARACTER * characters
                soft, hard = self._address_space
                if soft == resource.RLIM_INFINITY or most < soft:
                    resource.setrlimit(resource.RLIMIT_AS, (most, hard))

    def release(self) -> None:
        """Lift those limits, once slang has done its part."""
        if sys.platform != "win32" and self._forked:
            signal.setitimer(signal.ITIMER_PROF, 0)
            resource.setrlimit(resource.RLIMIT_AS, self._address_space)


class _UnconfinedError(Exception):
    """A text that looked harmless needs other files."""


class _NoWatch(Watch):
    def __init__(self, source: Source, send: Callable[[object], None]) -> None:
        super().__init__(source, send, forked=False)
        self._characters = len(source.text)

    def limit(self, characters: int) -> None:
        if characters > self._characters:
            raise _UnconfinedError


Task = Callable[[Watch], Design]


def run(task: Task, source: Source, warn: Warn) -> Design:
    """What the task returns or raises."""
    messages: list[object] = []
    ending = "" if _in_this_process(task, source, messages) else _in_child(task, source, messages)
    if ending is None:
        _on_large_stack(task, Watch(source, messages.append, forked=False), messages.append)
    place = source.at(0)
    for message in messages:
        if isinstance(message, QmtoolWarning):
            warn(message)
        elif isinstance(message, Location):
            place = message
        elif isinstance(message, Design):
            return message
        elif isinstance(message, MemoryError | RecursionError):
            raise LimitError(_TOO_LARGE if isinstance(message, MemoryError) else _TOO_DEEP, place)
        elif isinstance(message, QmtoolError):
            raise message
        else:
            raise InternalError(f"the Verilog reader failed: {message}", place)
    raise LimitError(ending or _TOO_LARGE, place)


def _in_this_process(task: Task, source: Source, messages: list[object]) -> bool:
    """Do the task here if the text is harmless, and say whether it was done."""
    text = source.text
    if len(text) > _LONGEST_PLAIN_TEXT or not re.fullmatch(_PLAIN_TEXT, text) or re.search(_HUGE_SIZE, text):
        return False
    try:
        messages.append(task(_NoWatch(source, messages.append)))
    except QmtoolError as error:
        messages.append(type(error)(error.message, error.location))  # its frames would keep slang's tree
    except (_UnconfinedError, RecursionError):
        messages.clear()
        return False
    return True


def _in_child(task: Task, source: Source, messages: list[object]) -> str | None:
    """Collect what a child sends, and return what its end means if it sent no outcome.

    None says that no child could be made.
    """
    if sys.platform == "win32":
        return None
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb") as pipe:
        try:
            child = os.fork()
            if not child:
                pipe.close()
                _serve(task, source, writing)
        except OSError:
            return None
        finally:
            os.close(writing)
        status = 0
        try:
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    messages.append(pickle.load(pipe))
        except BaseException:
            os.kill(child, signal.SIGKILL)
            raise
        finally:
            with suppress(ChildProcessError):  # the caller may have SIGCHLD ignored
                status = os.waitpid(child, 0)[1]
    causes: dict[int, str] = {signal.SIGPROF: _TOO_SLOW, signal.SIGSEGV: _TOO_DEEP, signal.SIGBUS: _TOO_DEEP}
    return causes.get(-os.waitstatus_to_exitcode(status), _TOO_LARGE)


def _serve(task: Task, source: Source, descriptor: int) -> NoReturn:
    """The child. It leaves its parent's buffers and exit handlers alone, and dies without a word."""
    try:
        gc.disable()
        for kind in (Node, Cover):  # a frozen dataclass pickles itself slowly
            copyreg.pickle(kind, _as_call)
        faulthandler.disable()
        if sys.platform != "win32":
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            for number in (signal.SIGPROF, signal.SIGSEGV):  # the parent tells the cause from the signal
                signal.signal(number, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        pipe = os.fdopen(descriptor, "wb")

        def send(message: object) -> None:
            pipe.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
            pipe.flush()

        def finish(outcome: object) -> None:
            send(outcome)
            os._exit(0)

        _on_large_stack(task, Watch(source, send, forked=True), finish)
    finally:
        os._exit(0)


def _as_call(value: Any) -> tuple[type, tuple[object, ...]]:
    return type(value), tuple([getattr(value, name) for name in value.__slots__])


def _on_large_stack(task: Task, watch: Watch, finish: Callable[[object], None]) -> None:
    def work() -> None:
        try:
            finish(task(watch))
        except (QmtoolError, MemoryError, RecursionError) as error:
            watch.release()
            finish(error)
        except Exception as error:
            finish(f"{type(error).__name__}: {error}")

    frames, stack = sys.getrecursionlimit(), threading.stack_size(watch.stack_bytes)
    sys.setrecursionlimit(_PYTHON_FRAMES)
    try:
        thread = threading.Thread(target=work, daemon=True)
        thread.start()
        thread.join()
    except RuntimeError:  # there is no room for the stack
        work()
    finally:
        threading.stack_size(stack)
        sys.setrecursionlimit(frames)
