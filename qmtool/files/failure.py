"""How work on a file ends: its status, and one located error for whatever was raised."""

from enum import IntEnum

from qmtool.logic.errors import (
    FitError,
    InputError,
    InternalError,
    LimitError,
    Location,
    QmtoolError,
    QmtoolWarning,
)


class Status(IntEnum):
    """The exit statuses. A batch has the highest of its files'."""

    DONE = 0
    CHECK_FAILED = 1
    BAD_INPUT = 2
    STOPPED = 3


class CheckError(QmtoolError):
    """A check that was asked for failed."""


def status_of(error: QmtoolError) -> Status:
    if isinstance(error, CheckError | FitError):
        return Status.CHECK_FAILED
    return Status.BAD_INPUT if isinstance(error, InputError) else Status.STOPPED


def as_error(raised: Exception, path: str | None = None) -> QmtoolError:
    """Any exception as one of ours, placed in the file at `path` unless it has a place already.

    It is a new object, so it does not keep the frames of the failed work, and their memory, alive.
    """
    location = None if path is None else Location(path)
    if isinstance(raised, QmtoolError):
        return type(raised)(raised.message, raised.location or location)
    if isinstance(raised, MemoryError):
        return LimitError("out of memory", location)
    cause = ": ".join(filter(None, (type(raised).__name__, str(raised))))
    return InternalError(f"internal fault, please report it: {cause}", location)


def placed(warning: QmtoolWarning, path: str) -> QmtoolWarning:
    """The warning, in the file at `path` unless it has a place already."""
    return QmtoolWarning(warning.message, warning.location or Location(path))


def reason(error: OSError) -> str:
    """The system's words for a failed call, fit to end a sentence."""
    words = error.strerror or str(error)
    return words[:1].lower() + words[1:]
