"""The standard streams: results on one, messages on the other."""

import errno
import os
import re
import sys
from contextlib import suppress


def emit(text: str | bytes) -> None:
    """Write a result to standard output, as the bytes that a file would get. A terminal gets no controls."""
    from qmtool.files.store import encode

    if sys.stdout is not None and sys.stdout.isatty():
        if isinstance(text, bytes):
            from qmtool.logic.errors import InputError

            raise InputError(
                "a binary result is not written to a terminal; pass -o FILE, or --to another format"
            )
        text = harmless(text)
    emit_bytes(encode(text))


def emit_bytes(data: bytes) -> None:
    from qmtool.files.store import writing_to

    with writing_to("standard output"):
        if sys.stdout is None:
            raise OSError(errno.EBADF, "it is closed")
        rest = memoryview(data)
        try:
            while rest:  # under PYTHONUNBUFFERED the stream is raw, and may take only a part
                rest = rest[sys.stdout.buffer.write(rest) or 0 :]
            sys.stdout.buffer.flush()
        except OSError as error:
            if sys.platform == "win32" and error.errno == errno.EINVAL:  # its word for a closed pipe
                raise BrokenPipeError from error
            raise


def harmless(text: str) -> str:
    """Lines of text, with the control characters that could steer a terminal spelled as escapes."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: f"\\x{ord(found[0]):02x}", text)


def say(message: str, end: str = "\n") -> None:
    """Write a message to standard error. Work goes on if nobody can hear it."""
    if sys.stderr is not None:
        encoding = sys.stderr.encoding or "ascii"
        with suppress(OSError):
            sys.stderr.write((message + end).encode(encoding, "backslashreplace").decode(encoding))
            sys.stderr.flush()


def is_terminal() -> bool:
    """Whether messages go to a terminal that can redraw a line."""
    return sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def settle() -> None:
    """Drop what a failed stream still holds. Python would complain of it at exit, and change the status."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
