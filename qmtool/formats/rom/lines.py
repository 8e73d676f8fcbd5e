"""The names of an image's address and data lines, which are always listed from the most significant."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from qmtool.formats.common.names import listed
from qmtool.formats.format import ReadOptions, WriteOptions
from qmtool.logic import limits
from qmtool.logic.errors import InputError

ADDRESS, DATA = "A", "D"
DROPPED = "-"
HELD = ("0", "1")
"""An address line with one of these in place of a name is read at that level alone."""

_RANGE = re.compile(r"(?P<stem>\D.*?)(?P<first>\d{1,4})\.\.(?P=stem)?(?P<last>\d{1,4})(?P<end>\]?)")


def numbered(letter: str, count: int) -> list[str]:
    """The names that lines have unless others are given, such as `A2, A1, A0`."""
    return [f"{letter}{number}" for number in reversed(range(count))]


def word_bytes(data_lines: int) -> int:
    """The size of the smallest word with this many lines: 1, 2, 4, 8, ... bytes."""
    return 1 << (max(data_lines - 1, 0) // 8).bit_length()


def is_name(entry: str) -> bool:
    return entry != DROPPED and entry not in HELD


def given_lines(options: ReadOptions | WriteOptions) -> tuple[list[str] | None, list[str] | None]:
    """An entry for each address line and each data line that the options list."""
    address, data = _entries(options.address_lines, "address"), _entries(options.data_lines, "data")
    if data is not None and not set(HELD).isdisjoint(data):
        raise InputError(f"a data line cannot be held at 0 or 1; name it, or drop it with {DROPPED}")
    if data is not None and not any(map(is_name, data)):
        raise InputError("--data-lines drops every line; name at least one")
    return address, data


def _entries(given: Sequence[str] | str | None, kind: str) -> list[str] | None:
    if given is None:
        return None
    entries: list[str] = []
    for word in given.split(",") if isinstance(given, str) else given:
        if not word.strip():
            raise InputError(f"--{kind}-lines has an empty name; write {DROPPED} for an unused line")
        entries += _expanded(word.strip())
        if len(entries) > limits.MAX_IMAGE_LINES:
            raise InputError(f"--{kind}-lines lists more than {limits.MAX_IMAGE_LINES} lines")
    if repeated := [name for name, count in Counter(entries).items() if count > 1 and is_name(name)]:
        raise InputError(f"--{kind}-lines has {listed(repeated)} twice")
    return entries


def _expanded(word: str) -> Iterator[str]:
    """The names in a range, such as `A15..A12` or `op[3..0]`, or else the word itself."""
    if found := _RANGE.fullmatch(word):
        first, last = int(found["first"]), int(found["last"])
        step = 1 if first < last else -1
        yield from (f"{found['stem']}{number}{found['end']}" for number in range(first, last + step, step))
    else:
        yield word
