"""A BLIF model as it is written, before its subcircuits are flattened."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from qmtool.formats.source import Source
from qmtool.logic.design import Latch
from qmtool.logic.errors import Location
from qmtool.logic.network import Node

if TYPE_CHECKING:  # the writer needs no parser
    from lark import Token

OPEN_LIBRARY = "# Subcircuits that have no model are black boxes"
"""Yosys leaves the models of black boxes out. Where we do the same, this line says so."""


class Connection(NamedTuple):
    """One `formal=actual` of a `.subckt`."""

    formal: str
    actual: str
    offset: int


class Instance(NamedTuple):
    model: str
    pins: list[Connection]
    offset: int
    notes: list[tuple[Token, str, str]]
    """The `.cname`, `.param` and `.attr` lines under it: each one's keyword, name and value."""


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
    dont_cares: Model | None = None
    """What follows `.exdc`."""
    black_box: bool = False
    built_in: bool = False
    """It is one of Yosys's cells, which need no declaration."""
    state_table: list[list[Token]] = field(default_factory=list)
    """The directives of one, if it is all the model's logic."""

    @property
    def location(self) -> Location:
        return self.source.at(self.offset)

    @property
    def has_logic(self) -> bool:
        return bool(self.nodes or self.latches or self.instances or self.state_table)
