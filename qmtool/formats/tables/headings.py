"""The names at the head of a table's columns: buses, and names that must not be taken for more."""

import re

from qmtool.formats.common.names import bus_runs
from qmtool.logic import limits
from qmtool.logic.errors import LimitError

_BUS = r"(?s)([^'].*)\[ *(\d++) *(?:\.\.|:) *(\d++) *\]"
_LITERAL = "'"
"""As in a spreadsheet, it says that the rest is plain text."""
_MISTAKABLE = (
    rf"(?i)[-=+@'#].*|[01][-01x]*|x{{2,}}|[~_:|][-~_=+:|]*|[01][.,]0+|true|false|{_BUS.removeprefix('(?s)')}"
)


def heading(name: str) -> str:
    """A name such that it is read as no formula, value, comment, rule or bus."""
    return _LITERAL + name if re.fullmatch(_MISTAKABLE, name) else name


def bus_name(text: str) -> str | None:
    bus = re.fullmatch(_BUS, text)
    return bus[1].rstrip() if bus else None


def bus_width(text: str) -> int:
    bus = re.fullmatch(_BUS, text)
    if bus and max(len(bus[2]), len(bus[3])) > limits.MAX_DIGITS:
        raise LimitError(f"the index of a bus is past the limit of {limits.MAX_DIGITS:,} digits")
    return abs(int(bus[2]) - int(bus[3])) + 1 if bus else 1


def signal_names(text: str) -> list[str]:
    """What a heading names: one signal, or for `d[1..0]` and `d[1:0]` the bits `d[1]` and `d[0]`."""
    bus = re.fullmatch(_BUS, text)
    if bus is None:
        return [text.removeprefix(_LITERAL) or text]
    if (width := bus_width(text)) > limits.MAX_INPUTS:
        raise LimitError(f"a bus of {width:,} bits is past the limit of {limits.MAX_INPUTS:,}")
    first, step = int(bus[2]), 1 if int(bus[2]) < int(bus[3]) else -1
    return [f"{bus_name(text)}[{first + step * bit}]" for bit in range(width)]


def bused(names: tuple[str, ...]) -> list[tuple[str, int]]:
    """Headings and their widths, with each run such as `d[2] d[1] d[0]` as one bus."""
    return [(f"{stem}[{width - 1}..0]" if width > 1 else stem, width) for stem, width in bus_runs(names)]
