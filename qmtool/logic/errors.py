"""What can go wrong, and where in a file it did."""

from collections.abc import Callable
from typing import NamedTuple

_SHOWN_COLUMNS = 100


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def printable(text: str) -> str:
    """The text with every character that could steer a terminal spelled as an escape."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


class Location(NamedTuple):
    """A place in a file. Lines and columns count from 1; `text` is that line, if it is known."""

    path: str
    line: int = 1
    column: int = 1
    text: str = ""

    def __str__(self) -> str:
        return f"{printable(self.path)}:{self.line}:{self.column}"

    def excerpt(self) -> str:
        """The line, cut down to the part around the column, over a caret."""
        start = max(0, self.column - 1 - _SHOWN_COLUMNS // 2) if len(self.text) > _SHOWN_COLUMNS else 0
        shown = self.text[start : start + _SHOWN_COLUMNS].replace("\t", " ")
        indent = len(printable(shown[: self.column - 1 - start]))
        number = f"{self.line:5}"
        return f"{number} | {printable(shown)}\n{' ' * len(number)} | {' ' * indent}^"


def _headline(location: Location | None, severity: str, message: str) -> str:
    return f"{location or 'qmtool'}: {severity}: {printable(message)}"


class QmtoolError(Exception):
    """Base of every error that qmtool raises on purpose."""

    def __init__(self, message: str, location: Location | None = None) -> None:
        super().__init__(message, location)
        self.message = message
        self.location = location

    def __str__(self) -> str:
        headline = _headline(self.location, "error", self.message)
        return f"{headline}\n{self.location.excerpt()}" if self.location and self.location.text else headline


class InputError(QmtoolError):
    """A file or an option is wrong."""


class LimitError(QmtoolError):
    """The work is past a stated limit."""


class FitError(QmtoolError):
    """The logic does not fit its device."""


class WriteError(QmtoolError):
    """A result could not be stored."""


class InternalError(QmtoolError):
    """qmtool caught itself in a fault."""


class QmtoolWarning(UserWarning):
    """Something that the user should know, though the work went on."""

    def __init__(self, message: str, location: Location | None = None) -> None:
        super().__init__(message, location)
        self.message = message
        self.location = location

    def __str__(self) -> str:
        return _headline(self.location, "warning", self.message)


Warn = Callable[[QmtoolWarning], None]
"""Where library code sends its warnings; it never prints them."""
