"""How signals are declared and referred to: identifiers, escapes and buses."""

import re
from collections.abc import Collection, Iterator

from qmtool.formats.common.names import Ports
from qmtool.formats.verilog.keywords import KEYWORDS

_PLAIN = re.compile(r"[A-Za-z_][A-Za-z0-9_$]*")
_BIT = re.compile(r"([A-Za-z_][A-Za-z0-9_$]*)\[(0|[1-9][0-9]{0,8})\]")


def identifier(name: str) -> str:
    """A name as Verilog spells it. It must already have passed the renaming rule."""
    return name if _PLAIN.fullmatch(name) and name not in KEYWORDS else f"\\{name} "


class PortList:
    """A module's ports, with exactly one bit for each column.

    Names such as `d[3]` form a bus when there are several, of one direction and with no gap, and
    no scalar is called `d`. In `bare` text the includer declares the buses, so any bit will do.
    """

    def __init__(self, ports: Ports, bare: bool) -> None:
        self._ports = ports
        self._bits = {name: found for side in ports for name in side if (found := _BIT.fullmatch(name))}
        inputs, outputs = map(self._indices, ports)
        scalars = {*ports.inputs, *ports.outputs}
        self.buses = {
            bus: (max(indices), min(indices))
            for bus, indices in (inputs | outputs).items()
            if bus not in scalars
            and (bare or (_is_range(indices) and not (bus in inputs and bus in outputs)))
        }

    def reference(self, name: str) -> str:
        """A signal as it appears in an expression."""
        bus = self._bus_of(name)
        return identifier(bus) + name[len(bus) :] if bus else identifier(name)

    def declarations(self, ascending: Collection[str], signed: Collection[str]) -> Iterator[str]:
        """The ports in the order of the columns. A bus stands where its first bit did."""
        for direction, side in zip(("input ", "output"), self._ports, strict=True):
            for name in dict.fromkeys(self._bus_of(name) or name for name in side):
                form = "[{1}:{0}] " if name in ascending else "[{0}:{1}] "
                span = form.format(*self.buses[name]) if name in self.buses else ""
                yield f"{direction} wire {'signed ' * (name in signed)}{span}{identifier(name)}"

    def _bus_of(self, name: str) -> str | None:
        found = self._bits.get(name)
        return found[1] if found and found[1] in self.buses else None

    def _indices(self, side: tuple[str, ...]) -> dict[str, list[int]]:
        buses: dict[str, list[int]] = {}
        for found in filter(None, map(self._bits.get, side)):
            buses.setdefault(found[1], []).append(int(found[2]))
        return buses


def _is_range(indices: list[int]) -> bool:
    return 1 < len(indices) == max(indices) - min(indices) + 1
