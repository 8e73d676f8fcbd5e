"""What an assembler's source says of a chip, beside its logic."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from qmtool.logic.errors import Location


class ChipPin(NamedTuple):
    name: str
    active_low: bool = False
    """The signal of this name is true when the pin is low."""


@dataclass(frozen=True)
class Chip:
    device: str
    signature: str
    pins: tuple[ChipPin, ...]
    """All of them, from pin 1 on, with `NC`, `GND` and `VCC`."""
    description: str = ""
    """The text that follows the line `DESCRIPTION`."""
    tristate: frozenset[str] = frozenset()
    """The pins whose equations have the suffix `.T`."""
    read: frozenset[str] = frozenset()
    """The pins that the source's equations read. The assemblers set the chip up by those."""
    places: Mapping[str, Location] = field(default_factory=dict, compare=False)
    """Where the source has each equation, by the name of its output."""
