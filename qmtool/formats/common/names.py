"""The one rule by which a name is changed when a format cannot hold it.

1. A name that the format can hold, and that no earlier column has, stays. Inputs come first.
2. In any other, each character that the format cannot hold becomes `_`, or `u` and its code if it
   is not ASCII. If the result is taken, it gets the first free suffix of `_1`, `_2`, ...

So two names never become one, and the outcome depends on nothing but the names and the format.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from qmtool.formats.source import REPLACED
from qmtool.logic.errors import QmtoolWarning, Warn

FORBIDDEN = {
    "pla": r"[\s#|]|^\.|\\$",
    "blif": r"[\s#]|^[.\\]|\\$",
    # Preprocessors act on macros, strings and comments even inside an escaped identifier.
    # Icarus takes a lone # or @ for `super` or `this`.
    "verilog": r'[^!-~]|[`"]|(?<=/)[/*]|\\$|^[#@]$',
    # Brackets stay only around an index. The empty match at the start puts a `_` before a name.
    "eqn": r"^(?=[\d\[<.@]|(?i:inorder|outorder)|NAME$|(?i:n?and|n?or|xn?or|not)$)"
    r"|[^\w$@.\[\]<>]|\.(?![\w$])|\[(?!\d{1,5}\])|<(?!\d{1,5}>)"
    r"|(?<!\[\d)(?<!\[\d{2})(?<!\[\d{3})(?<!\[\d{4})(?<!\[\d{5})\]"
    r"|(?<!<\d)(?<!<\d{2})(?<!<\d{3})(?<!<\d{4})(?<!<\d{5})>",
    # A spreadsheet that parts cells at semicolons would find a formula after one.
    "csv": r"^ | $|(?<=;)[-=+@]",
    # Logisim takes letters, digits and `_`. Its names are tidied further, in `spelling`.
    "table": r"[^A-Za-z0-9_]",
    "dimacs": r"\s",
    "cupl": r"[^A-Za-z0-9_]|^(?=\d+$|(?i:append|assembly|assy|company|condition|date|default|designer|device"
    r"|else|field|fld|format|function|fuse|group|if|jump|loc|location|macro|min|name|node|out|partno|pin"
    r"|pinnode|present|rev|revision|sequence[dt]?|sequencejk|sequencers|table)$)",
}
"""For each format, a pattern for the characters that a name cannot have."""

_MOST_SHOWN = 5


class Ports(NamedTuple):
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]


class Namespace:
    """Hands out names that differ from each other and from those already taken."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._suffixes: dict[str, int] = {}

    def fresh(self, wish: str) -> str:
        name = wish
        while name in self._taken:
            self._suffixes[wish] = self._suffixes.get(wish, 0) + 1
            name = f"{wish}_{self._suffixes[wish]}"
        self._taken.add(name)
        return name


def natural_key(name: str) -> tuple[list[str | tuple[int, str]], str]:
    """Sorts `a2` before `a10`, and `a` before `B`."""
    parts = re.split(r"0*(\d+)", name.casefold())
    return [(len(part), part) if index % 2 else part for index, part in enumerate(parts)], name


def spelling(name: str, target: str) -> str:
    """The name with only characters that the target format can hold."""

    def stand_in(character: str) -> str:
        return "_" if character.isascii() else f"u{ord(character):04x}"

    if not name.isprintable() or not REPLACED.isdisjoint(name):
        name = "".join(
            each if each.isprintable() and each not in REPLACED else stand_in(each) for each in name
        )
    new = re.sub(FORBIDDEN[target], lambda match: stand_in(match[0]), name) or "_"
    if target != "table":
        return new
    if new != name:  # Logisim reads a doubled or a last `_`, but builds no circuit with one
        new = re.sub("__+", "_", new).rstrip("_")
    return new if re.match(r"(?i)(?!(?:xx+|true|false)$)[a-z]", new) else f"n{new}"


def bus_runs(names: Sequence[str]) -> list[tuple[str, int]]:
    """The names with their widths. A run such as `d[2] d[1] d[0]` is one name, `d`."""
    found, start = [], 0
    while start < len(names):
        stem, width = names[start], 1
        if top := re.fullmatch(r"(.+)\[([1-9][0-9]{0,4})\]", stem):
            bits = range(int(top[2]), -1, -1)
            if len(bits) <= len(names) - start and all(
                names[start + place] == f"{top[1]}[{bit}]" for place, bit in enumerate(bits)
            ):
                stem, width = top[1], len(bits)
        found.append((stem, width))
        start += width
    return found


def distinct(names: Sequence[str], target: str | None = None) -> tuple[str, ...]:
    """The names after the rule. With no target format, only repeated names change."""
    wishes = [spelling(name, target) for name in names] if target else names
    keepers: dict[str, int] = {}
    for index, (name, wish) in enumerate(zip(names, wishes, strict=True)):
        if name == wish:
            keepers.setdefault(name, index)
    space = Namespace(keepers)
    return tuple(
        wish if keepers.get(wish) == index else space.fresh(wish) for index, wish in enumerate(wishes)
    )


def renamed(ports: Ports, target: str, through: Collection[str] = ()) -> Ports:
    """The ports as they are written. An output in `through` is the input of its name, and stays so."""
    if target == "table":  # it holds brackets only in a whole bus
        runs = [*bus_runs(ports.inputs), *bus_runs(ports.outputs)]
        stems = zip(distinct([stem for stem, _ in runs], target), runs, strict=True)
        bits = [
            f"{stem}[{bit}]" if width > 1 else stem
            for stem, (_, width) in stems
            for bit in range(width)[::-1]
        ]
        return Ports(tuple(bits[: len(ports.inputs)]), tuple(bits[len(ports.inputs) :]))
    own = [name for name in ports.outputs if name not in through]
    names = distinct([*ports.inputs, *own], target)
    inputs, others = names[: len(ports.inputs)], iter(names[len(ports.inputs) :])
    as_input = dict(zip(ports.inputs, inputs, strict=True))
    return Ports(inputs, tuple(as_input[name] if name in through else next(others) for name in ports.outputs))


def recognise(original: Ports, written: Ports) -> Ports | None:
    """The original name of each written port, if some format's renaming gives just those ports.

    The order of the written ports does not matter.
    """
    both = set(written.inputs) & set(written.outputs)
    outputs = set(original.outputs)
    for target in FORBIDDEN:
        pairs = zip(original.inputs, renamed(original, target).inputs, strict=True)
        expected = renamed(original, target, {old for old, new in pairs if new in both and old in outputs})
        if all(sorted(ours) == sorted(theirs) for ours, theirs in zip(expected, written, strict=True)):
            return Ports(*map(_traced, original, expected, written))
    return None


def _traced(old: Sequence[str], new: Sequence[str], written: Sequence[str]) -> tuple[str, ...]:
    origin = dict(zip(new, old, strict=True))
    return tuple(origin[name] for name in written)


def changes(old: Iterable[str], new: Iterable[str]) -> str:
    """The names that differ, for a message; empty if none do."""
    pairs = zip(old, new, strict=True)
    return first_few([f"'{before}' to '{after}'" for before, after in pairs if before != after])


def listed(names: Sequence[str]) -> str:
    """The first few names, for a message."""
    return first_few([f"'{name}'" for name in names])


def first_few(phrases: Sequence[str]) -> str:
    more = f" and {len(phrases) - _MOST_SHOWN} more" if len(phrases) > _MOST_SHOWN else ""
    return ", ".join(phrases[:_MOST_SHOWN]) + more


def written_ports(ports: Ports, target: str, warn: Warn, through: Collection[str] = ()) -> Ports:
    """`renamed`, with a warning if any name changes."""
    new = renamed(ports, target, through)
    _report(ports.inputs + ports.outputs, new.inputs + new.outputs, target, warn)
    return new


def written_signals(signals: Sequence[str], taken: Iterable[str], target: str, warn: Warn) -> dict[str, str]:
    """The written names of inner signals, beside those that ports took. It warns if any changes."""
    ports = list(dict.fromkeys(taken))
    new = distinct([*ports, *signals], target)[len(ports) :]
    _report(signals, new, target, warn)
    return dict(zip(signals, new, strict=True))


def _report(old: Iterable[str], new: Iterable[str], target: str, warn: Warn) -> None:
    if changed := changes(old, new):
        warn(
            QmtoolWarning(f"renamed {changed}: {target} cannot hold such a name, or two signals of one name")
        )
