"""A BLIF model as it is written, before its subcircuits are flattened."""

from dataclasses import dataclass, field
from typing import NamedTuple

from qmtool.formats.source import Source
from qmtool.logic.design import Latch
from qmtool.logic.errors import Location
from qmtool.logic.network import Node


class Pin(NamedTuple):
    """One `formal=actual` of a `.subckt`."""

    formal: str
    actual: str
    offset: int


class Instance(NamedTuple):
    model: str
    pins: list[Pin]
    offset: int


@dataclass
class Model:
    """Each part comes with its offset in the source, which costs less than a location."""

    name: str
    source: Source
    offset: int
    inputs: dict[str, int] = field(default_factory=dict)
    outputs: dict[str, int] = field(default_factory=dict)
    clocks: dict[str, int] = field(default_factory=dict)
    nodes: list[tuple[Node, int]] = field(default_factory=list)
    latches: list[tuple[Latch, int]] = field(default_factory=list)
    instances: list[Instance] = field(default_factory=list)
    dont_cares: "Model | None" = None
    """What follows `.exdc`."""
    black_box: bool = False

    @property
    def location(self) -> Location:
        return self.source.at(self.offset)

    @property
    def has_logic(self) -> bool:
        return bool(self.nodes or self.latches or self.instances)
