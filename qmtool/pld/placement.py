"""Assigning a design's signals to the pins of a device."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from qmtool.logic.chip import Chip, ChipPin
from qmtool.logic.errors import FitError, counted
from qmtool.logic.network import Node
from qmtool.pld.devices import CLOCK_PIN, UNUSED, Device, Mode
from qmtool.pld.program import ENABLE, Program, pin_of


@dataclass(frozen=True, kw_only=True)
class Signals:
    """What needs a pin, and what else the chip is to have."""

    device: Device
    inputs: Sequence[ChipPin]
    outputs: Sequence[ChipPin]
    clock: ChipPin | None = None
    """It is given just if there are registers."""
    enable: ChipPin | None = None
    """The registers' common enable, on a device that has one."""
    tristate: frozenset[str] = frozenset()
    signature: str
    description: str = ""

    def __post_init__(self) -> None:
        cells = len(self.device.macrocells)
        if len(self.outputs) > cells:
            need = f"there are {len(self.outputs)} outputs{' and registers' * bool(self.clock)}"
            raise FitError(f"{need}, but a {self.device.name} has {cells} macrocells; use a larger device")

    def placed(self, equations: Sequence[Node]) -> Program:
        """The inputs in their order, and the largest sums on the largest macrocells. Raises `FitError`."""
        device, read = self.device, frozenset(pin for node in equations for pin in node.inputs)
        blocked = device.unreadable(self._mode(read))
        pins = {number: ChipPin(name) for number, name in device.power.items()}
        pins |= {
            number: pin for number, pin in ((CLOCK_PIN, self.clock), (device.enable_pin, self.enable)) if pin
        }
        plain = [k for k in range(1, device.pins) if k not in pins and k not in device.macrocells]
        inputs = self._inputs(read, len(plain))
        readable = [
            k for k in sorted(device.macrocells, key=device.macrocells.__getitem__) if k not in blocked
        ]
        fed_back = [pin for pin in self.outputs if pin.name in read]
        room = min(len(readable) - len(fed_back), len(device.macrocells) - len(self.outputs))
        if room < 0 or len(inputs) > len(plain) + room:
            raise FitError(
                f"the equations read {counted(len(inputs), 'input')} and {counted(len(fed_back), 'output')}, "
                f"but beside {counted(len(self.outputs), 'output')} a {device.name} can read "
                f"{len(plain) + room + len(fed_back)} signals; use a larger device"
            )
        spilled = readable[: max(len(inputs) - len(plain), 0)]
        pins.update(zip(sorted(plain + spilled), inputs, strict=False))
        pins |= self._outputs(equations, device.macrocells.keys() - spilled, fed_back, blocked)
        row = tuple(pins.get(number, ChipPin(UNUSED)) for number in range(1, device.pins + 1))
        chip = Chip(device.name, self.signature, row, self.description, self.tristate, read)
        return Program(chip, tuple(equations))

    def _outputs(
        self,
        equations: Sequence[Node],
        free: Iterable[int],
        fed_back: Sequence[ChipPin],
        blocked: Sequence[int],
    ) -> dict[int, ChipPin]:
        device, pins = self.device, {}
        cells = sorted(free, key=lambda k: (-device.macrocells[k], -k))
        if not device.has_modes:
            sizes = {
                pin_of(node.name): len(node.cover) for node in equations if not node.name.endswith(ENABLE)
            }
            return dict(zip(cells, sorted(self.outputs, key=lambda pin: -sizes[pin.name]), strict=False))
        if not self.clock:
            # Feedback through a middle pin makes both assemblers choose complex mode.
            middle = device.unreadable(Mode.SIMPLE)
            readable = sorted((k for k in cells if k not in blocked), key=lambda k: k not in middle)
            pins = dict(zip(readable, fed_back, strict=False))
        others = (pin for pin in self.outputs if pin not in pins.values())
        return pins | dict(zip((k for k in cells if k not in pins), others, strict=False))

    def _mode(self, read: frozenset[str]) -> Mode | None:
        if not self.device.has_modes:
            return None
        if self.clock:
            return Mode.REGISTERED
        return Mode.COMPLEX if self.tristate or any(pin.name in read for pin in self.outputs) else Mode.SIMPLE

    def _inputs(self, read: frozenset[str], plain_pins: int) -> list[ChipPin]:
        """Those that are read, and others while plain pins are left. A macrocell would drive its pin."""
        placed = {pin.name for pin in (self.clock, self.enable) if pin}
        inputs = [pin for pin in self.inputs if pin.name not in placed]
        idle = [pin for pin in inputs if pin.name not in read]
        dropped = idle[max(plain_pins - len(inputs) + len(idle), 0) :]
        return [pin for pin in inputs if pin not in dropped]
