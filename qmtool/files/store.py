"""Writing a file whole or not at all."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from qmtool.files.failure import reason
from qmtool.logic.errors import WriteError

_MOST_LINKS = 40


def encode(text: str | bytes) -> bytes:
    """Text is UTF-8 whatever the locale. A stray byte of a file's name is spelled as an escape."""
    return text if isinstance(text, bytes) else text.encode("utf-8", "backslashreplace")


def store(path: Path, text: str | bytes) -> None:
    """Put `text` at `path`, or raise `WriteError` and leave what was there.

    A symbolic link is followed, and a file that exists keeps its mode. A device, a pipe or an open
    descriptor cannot be replaced, so it is written to; a closed pipe raises `BrokenPipeError`.
    """
    with writing_to(path):
        descriptor, old = descriptor_of(path), _status(path)
        if descriptor is not None:
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(encode(text))
        elif old and not stat.S_ISREG(old.st_mode):
            path.write_bytes(encode(text))
        else:
            _replace(path.resolve(), encode(text), old)


def check_writable(path: Path) -> None:
    """Raise the `WriteError` that `store` is bound to, before any work is spent on the text."""
    with writing_to(path):
        old = _status(path)
        if descriptor_of(path) is None and (old is None or stat.S_ISREG(old.st_mode)):
            folder = path.resolve().parent
            folder.stat()
            require_access(folder)
            if old:
                require_access(path)


@contextmanager
def writing_to(place: Path | str) -> Iterator[None]:
    """Turn the system's errors, but for a closed pipe, into a `WriteError` that names the place."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WriteError(f"cannot write {place}: {reason(error)}") from error


def descriptor_of(path: Path) -> int | None:
    """The open descriptor that a path such as `/dev/stdout` or `/dev/fd/3` stands for."""
    for _ in range(_MOST_LINKS):
        if path.name.isdecimal() and os.path.realpath(path.parent) == os.path.realpath("/dev/fd"):
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def require_access(path: Path) -> None:
    """Raise as a write to this file or folder would, if it is protected."""
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


def _replace(path: Path, data: bytes, old: os.stat_result | None) -> None:
    if old:
        require_access(path)  # renaming would get past a file's own protection
    draft = path.with_name(f".qmtool-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            if old:
                _inherit(draft, old)
            stream.write(data)
        draft.replace(path)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise


def _inherit(draft: Path, old: os.stat_result) -> None:
    """Give the draft the old file's owner and mode, as far as the user and the file system allow."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(draft, old.st_uid, old.st_gid)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))
