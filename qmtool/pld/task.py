"""A design as the sums that a chip must build, whatever format it came from."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from qmtool.equivalence.covers import first_mismatch
from qmtool.formats.galasm import names
from qmtool.logic.chip import Pin
from qmtool.logic.cover import Cover, interleave
from qmtool.logic.design import Design
from qmtool.logic.errors import FitError, InputError, QmtoolWarning, Warn
from qmtool.logic.function import OFF, ON, Function
from qmtool.logic.network import Network, Node
from qmtool.minimizer.checking import CheckedTable
from qmtool.pld.devices import CLOCK_PIN, UNUSED, Device
from qmtool.pld.placement import Signals
from qmtool.pld.program import ENABLE, REGISTER, Program, pin_of

Tabulate = Callable[[Design], CheckedTable]
_SIGNATURE_LENGTH = 8


@dataclass(frozen=True, kw_only=True)
class Task:
    sums: Function
    """Each equation's right side, over the pins."""
    negated: frozenset[str] = frozenset()
    """The equations whose left side is negated."""
    flipped: frozenset[str] = frozenset()
    """Those that are to be built in the other polarity, unless a phase is chosen."""
    free: frozenset[str]
    """Those whose polarity may be chosen."""
    looped: frozenset[str] = frozenset()
    place: Callable[[Sequence[Node]], Program]
    """Gives the chip for some equations."""
    pins_are_fixed: bool = False
    original: Function | Network
    inputs: Sequence[str]
    outputs: Sequence[str]
    """The names that the original's inputs and outputs have in the result."""
    first_values: Mapping[str, str] = field(default_factory=dict)
    checked_by: Literal["proof", "simulation"]


def of_chip(design: Design, device: Device | None, tabulate: Tabulate, warn: Warn) -> Task:
    """The task for an assembler's source. It keeps its pins, unless it is to move to another device."""
    program = Program.of(design)
    chip, moves = program.chip, device not in (None, program.device)
    if device and moves:
        warn(QmtoolWarning(f"the source is for a {chip.device}, so its pins are assigned anew"))
        program, signals = _moved(program, device)
    table, checked_by = tabulate(Design(design.name, program.sums))
    return Task(
        sums=replace(table, inputs=tuple(program.numbers)),
        negated=frozenset(node.name for node in program.equations if node.inverted),
        free=frozenset(program.outputs).difference(program.registers, design.looped),
        looped=design.looped,
        place=signals.placed if moves else lambda equations: Program(chip, tuple(equations)),
        pins_are_fixed=not moves,
        original=design.logic,
        inputs=design.logic.inputs,
        outputs=design.logic.outputs,
        first_values={latch.output: latch.initial for latch in design.latches},
        checked_by=checked_by,
    )


def _moved(program: Program, device: Device) -> tuple[Program, Signals]:
    """The program's signals for another device, and its equations with any enables that this needs."""
    chip, old = program.chip, program.device
    for name in device.resets:
        if name in program.numbers:
            raise InputError(f"{name} is a keyword for a {device.name}; give that pin another name")
    for node in program.equations if device.has_modes else ():
        if node.name in old.resets or (node.name.endswith(ENABLE) and pin_of(node.name) in program.registers):
            raise FitError(f"a {device.name} has no product for '{node.name}'", chip.places.get(node.name))
    pins, clock, enable = list(chip.pins), None, None
    if program.registers:
        *_, new_clock, new_enable = names.pin_names([*program.numbers, "CLK", "OE"], device)
        clock = _or_else(pins[CLOCK_PIN - 1], Pin(new_clock))
        enable = Pin(new_enable, active_low=True) if device.has_modes or old.has_modes else None
    if enable and old.has_modes:
        enable = pins[old.enable_pin - 1] = _or_else(pins[old.enable_pin - 1], enable)
    equations = list(program.equations)
    if enable and not device.has_modes:
        while_low = Cover(1, 1, "01"[enable.active_low])
        equations += [Node(pin + ENABLE, (enable.name,), while_low) for pin in program.registers]
    program = replace(program, chip=replace(chip, pins=tuple(pins)), equations=tuple(equations))
    named = {name: pins[number - 1] for name, number in program.numbers.items()}
    return program, Signals(
        device=device,
        inputs=[pin for name, pin in named.items() if name not in program.outputs],
        outputs=[named[name] for name in program.outputs],
        clock=clock,
        enable=enable if device.has_modes else None,
        tristate=chip.tristate,
        signature=chip.signature,
        description=chip.description,
    )


def _or_else(pin: Pin, other: Pin) -> Pin:
    return other if pin.name == UNUSED else pin


def of_logic(design: Design, device: Device, tabulate: Tabulate, warn: Warn) -> Task:
    """The task for a design with no pins yet. Each latch becomes a register."""
    if design.looped:
        raise InputError("this design's loops have been cut; fit its whole source instead")
    clock_name = _clock(design)
    table, checked_by = tabulate(design)
    inputs, outputs = map(list, names.ports_of(design, device))
    ports = range(len(design.outputs))
    names.report([*table.inputs, *design.outputs], [*inputs, *outputs[: len(ports)]], warn)
    # An output that only shows a latch lends it its pin and its name.
    sides: dict[str, int] = {}
    first_values, buried = {}, []
    for latch in design.latches:
        column = table.inputs.index(latch.output)
        port = next((j for j in ports if _shows(table, j, column)), None)
        pin = inputs[column] = inputs[column] if port is None else outputs[port]
        buried += [pin] if port is None else []
        sides[pin + REGISTER], first_values[pin] = table.outputs.index(latch.input), latch.initial
    plain = {outputs[j]: j for j in ports if outputs[j] not in first_values}
    for j in range(len(ports), len(outputs)):
        outputs[j] = next(name for name, output in sides.items() if output == j)
    order = {pin: index for index, pin in enumerate([*outputs[: len(ports)], *buried])}
    sides = dict(sorted((plain | sides).items(), key=lambda item: order[pin_of(item[0])]))
    *_, clock, enable = names.pin_names([*inputs, *order, clock_name or "CLK", "OE"], device)
    clock = inputs[table.inputs.index(clock_name)] if clock_name in design.inputs else clock
    # A register starts with its pin high, except on a 22V10, where it starts with its sum at 0.
    low = {pin for pin in buried if device.has_modes and first_values[pin] == "0"}
    flipped = {pin + REGISTER for pin, value in first_values.items() if value == "1" and not device.has_modes}
    flipped.update(name for name, j in plain.items() if (design.requested_phase or "")[j : j + 1] == "0")
    signals = Signals(
        device=device,
        inputs=[Pin(name) for name in inputs[: len(design.inputs)]],
        outputs=[Pin(pin_of(name), pin_of(name) in low) for name in sides],
        clock=Pin(clock) if design.latches else None,
        enable=Pin(enable, active_low=True) if design.latches and device.has_modes else None,
        signature=re.sub(r"[^A-Za-z0-9_]", "", design.name)[:_SIGNATURE_LENGTH],
    )
    return Task(
        sums=outputs_of(replace(table, inputs=tuple(inputs)), sides),
        flipped=frozenset(flipped),
        free=frozenset(plain),
        place=signals.placed,
        original=table,
        inputs=inputs,
        outputs=outputs,
        first_values=first_values,
        checked_by=checked_by,
    )


def outputs_of(function: Function, chosen: Mapping[str, int]) -> Function:
    """Some of a function's outputs, under new names."""
    marks = interleave([function.column(output) for output in chosen.values()])
    rest = "".join(function.rest[output] for output in chosen.values())
    return Function(function.inputs, tuple(chosen), function.cubes, marks, rest)


def _shows(function: Function, output: int, column: int) -> bool:
    """Whether an output may be just this input."""
    cube = Cover(1, 1, "1").widen(len(function.inputs), [column])
    wire = Function(function.inputs, ("",), cube, ON, OFF)
    return first_mismatch(outputs_of(function, {"": output}), wire) is None


def _clock(design: Design) -> str | None:
    """The one clock of all the latches, if they name it."""
    clocks = {latch.clock for latch in design.latches} - {None}
    for latch in design.latches:
        made = latch.clock is not None and latch.clock not in (*design.inputs, *design.outer_clocks)
        if latch.kind not in (None, "re") or made or len(clocks) > 1:
            raise FitError(
                f"latch '{latch.output}' does not fit: a GAL's registers take the rising edge of one input"
            )
    return next(iter(clocks), None)
