"""The nets and variables of a design, and their drivers."""

from dataclasses import dataclass, field
from typing import Any

from pyslang import SourceLocation, ast

from qmtool.formats.verilog.graph import FIRST_VARIABLE, Bit, Bits, Graph, Z
from qmtool.formats.verilog.respelling import as_written
from qmtool.formats.verilog.sources import Sources
from qmtool.logic import limits
from qmtool.logic.errors import InputError, Location, QmtoolWarning, Warn
from qmtool.logic.network import two_drivers

Node = Any
"""One of slang's symbols, types, expressions or statements, whose class goes by its `kind`."""

_STEPS_A_CHARACTER = 64
_LONG_NAME = 100
"""Each bit of a bus holds the bus's name, and counts once more for each so many characters of it."""


@dataclass(eq=False, slots=True)
class Net:
    """A net or a variable. The bits of an array or a struct lie as they would if it were packed."""

    symbol: Node
    name: str
    width: int
    two_state: bool
    is_inner: bool
    """Whether it lies in an instance or a block, and not in the top module itself."""
    dimensions: list[range]
    """The values of each index in the names of its bits, from the least significant bit on."""
    wires: Bits = field(default_factory=list)
    """There are none for a local: an automatic variable, or one of a function."""
    values: Bits = field(default_factory=list)
    """What reading it gives: each wire, or the constant that is known to drive it."""

    def bit_name(self, position: int) -> str:
        if len(self.dimensions) == 1:
            return f"{self.name}[{self.dimensions[0][position]}]"
        suffix = ""
        for dimension in reversed(self.dimensions):
            position, place = divmod(position, len(dimension))
            suffix = f"[{dimension[place]}]{suffix}"
        return self.name + suffix


def _has_bits(kind: Node) -> bool:
    """Whether a type is made of a fixed number of bits, unlike a real, a string or a queue."""
    if kind.isIntegral:
        return True
    kind = kind.canonicalType
    if kind.isUnpackedStruct:
        return all(_has_bits(each.type) for each in kind if each.kind == ast.SymbolKind.Field)
    return bool(kind.isUnpackedArray and kind.hasFixedRange and _has_bits(kind.elementType))


def _dimensions(kind: Node) -> list[range]:
    dimensions, kind = [], kind.canonicalType
    while kind.isUnpackedArray:
        dimensions.append(_from_the_right(kind.fixedRange))
        kind = kind.elementType.canonicalType
    if kind.isPackedArray and kind.elementType.bitWidth == 1:
        dimensions.append(_from_the_right(kind.fixedRange))
    elif kind.bitstreamWidth > 1:
        dimensions.append(range(kind.bitstreamWidth))
    return dimensions


def _from_the_right(span: Node) -> range:
    step = 1 if span.left >= span.right else -1
    return range(span.right, span.left + step, step)


class Nets:
    def __init__(self, top: Node, sources: Sources, warn: Warn) -> None:
        self.graph = Graph(limits.MAX_VERILOG_STEPS + _STEPS_A_CHARACTER * sources.characters)
        self.place: SourceLocation = top.location
        """The statement at hand, for messages."""
        self.of_symbol: dict[Node, Net] = {}
        self.owners: dict[Bit, tuple[Net, int]] = {}
        """The net and the position of each wire."""
        self.inputs: set[Bit] = set()
        self.drivers: dict[Bit, SourceLocation] = {}
        """Where each wire is driven, in the order in which they were."""
        self.faults: dict[Bit, tuple[str, SourceLocation]] = {}
        """What is wrong with a wire, or would be with an ASSIGNED node, if an output depends on it."""
        self.second_drivers: dict[Bit, SourceLocation] = {}
        """Likewise. Processes often share a loop's variable, which nothing else reads."""
        self._procedural: set[Bit] = set()
        self._sources, self._warn = sources, warn
        self._warned: set[object] = set()
        self._top_path = top.hierarchicalPath + "."
        self._top_scope = ast.Scope(top.body)

    def at(self, place: SourceLocation | None = None) -> Location:
        return self._sources.at(self.place if place is None else place)

    def error(self, message: str, place: SourceLocation | None = None) -> InputError:
        return InputError(message, self.at(place))

    def refusal(self, feature: str, place: SourceLocation | None = None) -> InputError:
        return self.error(f"{feature} is not supported; qmtool reads combinational logic", place)

    def tri_state(self, place: SourceLocation | None = None) -> InputError:
        return self.error("a tri-state is not supported; for a don't-care, write x and not z or ?", place)

    def warn(self, message: str, place: SourceLocation) -> None:
        """Warn once of a place, however many instances and rounds of a loop come to it."""
        if place not in self._warned:
            self._warned.add(place)
            self._warn(QmtoolWarning(message, self.at(place)))

    def width(self, kind: Node) -> int:
        """The bits in a value of a type."""
        if not _has_bits(kind):
            raise self.refusal(f"a value of type '{kind}'")
        width = kind.bitstreamWidth
        self.graph.spend(width // 32)
        return int(width)

    def net(self, symbol: Node, local: bool = False) -> Net:
        if (net := self.of_symbol.get(symbol)) is not None:
            return net
        name, kind, is_inner = symbol.name, symbol.type, symbol.parentScope != self._top_scope
        if is_inner and not local:
            name = symbol.hierarchicalPath.removeprefix(self._top_path).replace("\\", "").replace(" ", "")
        net = Net(
            symbol, as_written(name), self.width(kind), not kind.isFourState, is_inner, _dimensions(kind)
        )
        self.of_symbol[symbol] = net
        if not local:
            self.graph.spend(net.width * (1 + len(name) // _LONG_NAME))
            net.wires = self.graph.wires(net.width, not net.two_state)
            net.values = net.wires.copy()
            self.owners.update((wire, (net, position)) for position, wire in enumerate(net.wires))
        return net

    def name_of(self, wire: Bit) -> str:
        net, position = self.owners[wire]
        return net.bit_name(position)

    def make_input(self, wire: Bit) -> None:
        self.inputs.add(wire)
        self.graph.make_input(wire)

    def drive(self, net: Net, position: int, value: Bit, procedural: bool = False) -> None:
        wire = net.wires[position]
        if value == Z:
            raise self.tri_state()
        if wire in self.inputs:
            raise self.error(f"'{self.name_of(wire)}' has two drivers: it is an input, and is defined here")
        if wire in self.drivers:
            if not (procedural and wire in self._procedural):
                raise two_drivers(self.name_of(wire), self.at(self.drivers[wire]), self.at())
            self.second_drivers[wire] = self.place
            return
        self.drivers[wire] = self.place
        self.graph.drive(wire, self.graph.is_one(value) if net.two_state else value)
        if procedural:
            self._procedural.add(wire)
        elif value < FIRST_VARIABLE and not net.two_state:
            net.values[position] = value
