"""Yosys's cells of one bit, whose names say all that they do."""

import re
from functools import cache
from typing import NamedTuple

from qmtool.logic.cover import Cover

CONSTANTS = {"$false": Cover(0), "$true": Cover(0, 1), "$undef": Cover(0)}
"""Signals that Yosys uses without defining them. `$undef` is an x, for which any value is right."""
TRISTATE = "$_TBUF_"

_GATES = {
    "BUF": ("A", "1"),
    "NOT": ("A", "0"),
    "AND": ("AB", "11"),
    "NAND": ("AB", "0- -0"),
    "OR": ("AB", "1- -1"),
    "NOR": ("AB", "00"),
    "XOR": ("AB", "01 10"),
    "XNOR": ("AB", "00 11"),
    "ANDNOT": ("AB", "10"),
    "ORNOT": ("AB", "1- -0"),
    "MUX": ("ABS", "1-0 -11"),
    "NMUX": ("ABS", "0-0 -01"),
    "AOI3": ("ABC", "0-0 -00"),
    "OAI3": ("ABC", "00- --0"),
    "AOI4": ("ABCD", "0-0- 0--0 -00- -0-0"),
    "OAI4": ("ABCD", "00-- --00"),
}
_WIDE_MUXES = {"MUX4": 2, "MUX8": 3, "MUX16": 4}

# The letters after a family's name give, in this order, the level or edge at which each control pin
# acts. They are the clock C, the enable E, the set S, the reset R and the load L. V is the reset's value.
_FAMILIES = {
    "FF": [""],
    "SR": ["SR"],
    "DFF": ["C", "CRV"],
    "DFFE": ["CE", "CRVE"],
    "ALDFF": ["CL"],
    "ALDFFE": ["CLE"],
    "DFFSR": ["CSR"],
    "DFFSRE": ["CSRE"],
    "SDFF": ["CRV"],
    "SDFFE": ["CRVE"],
    "SDFFCE": ["CRVE"],
    "DLATCH": ["E", "ERV"],
    "DLATCHSR": ["ESR"],
}


class Storage(NamedTuple):
    """A flip-flop or a latch. Its output is the pin Q."""

    family: str
    active_high: dict[str, bool]
    """For each control pin, whether it acts at 1 or on the rising edge."""
    reset_value: str

    @property
    def inputs(self) -> list[str]:
        return [*self.active_high, *["D"] * (self.family != "SR"), *["AD"] * ("L" in self.active_high)]


@cache
def storage(kind: str) -> Storage | None:
    """What a name such as `$_SDFFE_PP0P_` stands for, if it is a flip-flop or a latch."""
    found = re.fullmatch(r"\$_([A-Z]+)_(?:([NP01]+)_)?", kind)
    if found is None:
        return None
    letters = found[2] or ""
    for pins in _FAMILIES.get(found[1], ()):
        if re.fullmatch("".join("[01]" if pin == "V" else "[NP]" for pin in pins), letters):
            given = dict(zip(pins, letters, strict=True))
            value = given.pop("V", "0")
            return Storage(found[1], {pin: letter == "P" for pin, letter in given.items()}, value)
    return None


def is_kept(kind: str) -> bool:
    """Whether this is one of the cells that are not logic, and so pass through as they are."""
    return kind == TRISTATE or storage(kind) is not None


def gate(kind: str) -> tuple[tuple[str, ...], Cover] | None:
    """The input pins of a gate such as `$_AND_`, and the cubes on which its output Y is 1."""
    name = kind[2:-1] if kind.startswith("$_") and kind.endswith("_") else ""
    if name in _GATES:
        pins, cubes = _GATES[name]
        return tuple(pins), Cover.of(len(pins), cubes.split())
    if selects := _WIDE_MUXES.get(name):
        ways = 1 << selects
        rows = (("-" * way + "1").ljust(ways, "-") + f"{way:0{selects}b}"[::-1] for way in range(ways))
        return (*"ABCDEFGHIJKLMNOP"[:ways], *"STUV"[:selects]), Cover.of(ways + selects, rows)
    return None


def advice(kind: str) -> str | None:
    """What to run in Yosys first, if this is one of its cells that work on whole words or hold no logic."""
    if not re.fullmatch(r"\$[a-z][a-z0-9_]*", kind) or kind.startswith("$paramod"):
        return None
    if kind in ("$assert", "$assume", "$cover", "$live", "$fair", "$check"):
        return "chformal -remove"
    if kind in ("$print", "$scopeinfo", "$specify2", "$specify3", "$specrule"):
        return f"delete t:{kind}"
    if kind in ("$anyconst", "$anyseq", "$allconst", "$allseq", "$initstate"):
        return f"expose -evert t:{kind}"
    if kind.startswith("$mem"):
        return "memory; techmap"
    return "fsm_map; techmap" if kind == "$fsm" else "techmap"
