"""The GALs: their pins, their macrocells, and what each mode allows."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from qmtool.logic.errors import InputError

UNUSED, GROUND, SUPPLY = "NC", "GND", "VCC"
RESETS = ("AR", "SP")
"""The 22V10's asynchronous reset and synchronous preset, each one product for all its registers."""
CLOCK_PIN = 1


class Mode(StrEnum):
    """How a 16V8 or a 20V8 is set up. A 22V10 has no modes."""

    SIMPLE = "simple"
    COMPLEX = "complex"
    REGISTERED = "registered"


class Device(NamedTuple):
    name: str
    pins: int
    macrocells: Mapping[int, int]
    """The products of each pin that can be an output. An enable takes one of them."""
    has_modes: bool = True

    @property
    def power(self) -> dict[int, str]:
        return {self.pins // 2: GROUND, self.pins: SUPPLY}

    @property
    def resets(self) -> tuple[str, ...]:
        return () if self.has_modes else RESETS

    @property
    def enable_pin(self) -> int:
        """In registered mode, the registers drive their pins while this one is low."""
        return self.pins // 2 + 1

    def unreadable(self, mode: Mode | None) -> tuple[int, ...]:
        """The pins that have no path into the products."""
        cells = sorted(self.macrocells)
        return {
            Mode.SIMPLE: (cells[3], cells[4]),
            Mode.COMPLEX: (cells[0], cells[-1]),
            Mode.REGISTERED: (CLOCK_PIN, self.enable_pin),
            None: (),
        }[mode]

    def budget(self, pin: int, mode: Mode | None, registered: bool) -> int:
        """The products that a pin's sum may have."""
        has_enable = mode is None or not (registered or mode is Mode.SIMPLE)
        return self.macrocells[pin] - has_enable


DEVICES = {
    device.name: device
    for device in (
        Device("GAL16V8", 20, dict.fromkeys(range(12, 20), 8)),
        Device("GAL20V8", 24, dict.fromkeys(range(15, 23), 8)),
        Device("GAL22V10", 24, dict(enumerate((9, 11, 13, 15, 17, 17, 15, 13, 11, 9), 14)), has_modes=False),
    )
}


def by_name(name: str) -> Device:
    if name.upper() not in DEVICES:
        raise InputError(f"'{name}' is not a supported device; use one of {', '.join(DEVICES)}")
    return DEVICES[name.upper()]
