"""A progress bar for a terminal. Click's draws only when told, and cannot make way for messages."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Self

from qmtool.cli import console

DELAY = 0.5
"""Seconds before the bar appears, so that a quick run never shows it."""
_REDRAW_SECONDS = 0.1
_BAR_COLUMNS = 20
_SPINNER = "|/-\\"


class ProgressBar:
    """One line that a thread redraws from `done` and `detail`, and that is wiped at the end."""

    def __init__(self, total: int, *, shown: bool = True) -> None:
        self.done = 0
        self.detail = ""
        self._total = total
        self._drawn = False
        self._lock = threading.Lock()
        self._finished = threading.Event()
        self._shown = shown and console.is_terminal()

    def __enter__(self) -> Self:
        if self._shown:
            threading.Thread(target=self._animate, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        with self.hidden():
            self._finished.set()

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Keep the line clear while something else is printed."""
        with self._lock:
            if self._drawn:
                console.say("\r" + " " * _columns() + "\r", end="")
                self._drawn = False
            yield

    def line(self, seconds: float) -> str:
        if self._total > 1:
            filled = "#" * (_BAR_COLUMNS * self.done // self._total)
            gauge = f"[{filled:.<{_BAR_COLUMNS}}] {self.done}/{self._total} files"
        else:
            gauge = f"[{_SPINNER[int(seconds / _REDRAW_SECONDS) % len(_SPINNER)]}]"
        return f"{gauge}  {int(seconds) // 60}:{int(seconds) % 60:02}  {self.detail}"

    def _animate(self) -> None:
        start = time.monotonic()
        self._finished.wait(DELAY)
        while not self._finished.is_set():
            # In ASCII a character is a column, so the line cannot wrap.
            text = self.line(time.monotonic() - start).encode("ascii", "replace").decode()
            with self._lock:
                if not self._finished.is_set():
                    width = _columns()
                    console.say(f"\r{text:{width}.{width}}\r", end="")
                    self._drawn = True
            self._finished.wait(_REDRAW_SECONDS)


def _columns() -> int:
    """The width to draw in: all but the last column, at which some terminals wrap."""
    with suppress(OSError):
        return max(1, (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1)
    return 79
