"""What a chip has that its design lacks: other names for registers, a clock pin and an enable pin."""

from collections.abc import Sequence
from dataclasses import replace

from qmtool.equivalence.covers import first_mismatch
from qmtool.formats.common.names import Ports, listed
from qmtool.formats.galasm import names
from qmtool.logic.chip import ChipPin
from qmtool.logic.collapse import as_function
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import QmtoolWarning, Warn
from qmtool.logic.function import OFF, ON, Function
from qmtool.pld.devices import CLOCK_PIN, DEVICES, RESETS, UNUSED
from qmtool.pld.program import ENABLE, Program


def shows(function: Function, output: int, column: int, cell: str = "1") -> bool:
    """Whether an output may be just this literal."""
    cube = Cover(1, 1, cell).widen(len(function.inputs), [column])
    alone = Function(function.inputs, ("",), function.cubes, function.column(output), function.rest[output])
    return first_mismatch(alone, Function(function.inputs, ("",), cube, ON, OFF)) is None


def with_lent_names(design: Design, table: Function, ports: Ports) -> list[str]:
    """The written names of the inputs, once an output that only shows a latch has lent it its pin."""
    inputs, taken = list(ports.inputs), set(RESETS)
    for latch in design.latches:
        column = table.inputs.index(latch.output)
        outputs = enumerate(ports.outputs[: len(design.outputs)])
        free = ((j, name) for j, name in outputs if name not in taken and not name.endswith(ENABLE))
        inputs[column] = next((name for j, name in free if shows(table, j, column)), inputs[column])
        taken.add(inputs[column])
    return inputs


def pin_ports(spec: Design, impl: Design) -> tuple[Ports, Ports]:
    """The ports of two designs under the names of pins. One of them has a chip."""
    ours, theirs = names.as_written(spec, impl)
    if spec.latches and not spec.chip and not set(ours.inputs[len(spec.inputs) :]) <= set(theirs.inputs):
        ours = ours._replace(inputs=tuple(with_lent_names(spec, as_function(spec), ours)))
    return ours, theirs


def control_pins(design: Design, inputs: Sequence[str]) -> set[str]:
    """Of these names for a chip's inputs, those of its registers' clock and common enable."""
    if not (design.chip and design.latches):
        return set()
    device = DEVICES[design.chip.device]
    numbers = (CLOCK_PIN, device.enable_pin) if device.has_modes else (CLOCK_PIN,)
    pins = {design.chip.pins[number - 1].name for number in numbers}
    return {new for old, new in zip(design.logic.inputs, inputs, strict=True) if old in pins}


def with_enables_of(design: Design, other: Design) -> Design:
    """A chip's common enable becomes an output for each register, where the other design could have one."""
    if not (design.chip and design.latches and DEVICES[design.chip.device].has_modes):
        return design
    program = Program.of(design)
    device = DEVICES[other.chip.device] if other.chip else program.device
    pins, index = list(design.chip.pins), program.device.enable_pin - 1
    written, theirs = names.pins_of(program), names.ports_of(other, device).outputs
    registers = [pin for pin in program.registers if written[pin] + ENABLE in theirs]
    if other.chip and not device.has_modes and pins[index].name != UNUSED:
        registers = program.registers  # one that has no enable there is always driven, which differs
    if not registers:
        return design
    if pins[index].name == UNUSED:
        pins[index] = ChipPin(names.pin_names([*program.numbers, "OE"], device)[-1], active_low=True)
    program = replace(program, chip=replace(design.chip, pins=tuple(pins)))
    return program.enabled_by(pins[index], registers).design(design.name)


def warn_of_moved_pins(spec: Design, impl: Design, warn: Warn) -> None:
    """Signals are matched by name, but on a board two chips of one kind are matched by their pins."""
    if spec.chip and impl.chip and spec.chip.device == impl.chip.device:
        ours, theirs = (Program(chip, ()).numbers for chip in (spec.chip, impl.chip))
        if moved := [name for name, number in ours.items() if theirs.get(name, number) != number]:
            warn(QmtoolWarning(f"the two chips have {listed(moved)} on different pins"))
