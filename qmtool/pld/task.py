"""A design as the sums that a chip must build, and that task for an assembler's source."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from qmtool.formats.galasm import names
from qmtool.logic.chip import ChipPin
from qmtool.logic.cover import interleave
from qmtool.logic.design import Design
from qmtool.logic.errors import FitError, InputError, QmtoolWarning, Warn
from qmtool.logic.function import Function
from qmtool.logic.network import Network, Node
from qmtool.minimizer.checking import CheckedTable
from qmtool.pld.devices import CLOCK_PIN, UNUSED, Device
from qmtool.pld.placement import Signals
from qmtool.pld.program import ENABLE, Program, pin_of

Tabulate = Callable[[Design], CheckedTable]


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
    if device is None or device == program.device:
        return of_program(design, program, None, tabulate)
    warn(QmtoolWarning(f"the source is for a {program.chip.device}, so its pins are assigned anew"))
    return of_program(design, *_moved(program, device), tabulate)


def of_program(design: Design, program: Program, signals: Signals | None, tabulate: Tabulate) -> Task:
    """The task for the equations that make up a design. With `signals`, the pins may move."""
    table, checked_by = tabulate(Design(design.name, program.sums))
    return Task(
        sums=replace(table, inputs=tuple(program.numbers)),
        negated=frozenset(node.name for node in program.equations if node.inverted),
        free=frozenset(program.outputs).difference(program.registers, design.looped),
        looped=design.looped,
        place=signals.placed if signals else lambda equations: Program(program.chip, tuple(equations)),
        pins_are_fixed=signals is None,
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
        clock = _or_else(pins[CLOCK_PIN - 1], ChipPin(new_clock))
        enable = ChipPin(new_enable, active_low=True) if device.has_modes or old.has_modes else None
    if enable and old.has_modes:
        enable = pins[old.enable_pin - 1] = _or_else(pins[old.enable_pin - 1], enable)
    program = replace(program, chip=replace(chip, pins=tuple(pins)))
    if enable and not device.has_modes:
        program = program.enabled_by(enable, program.registers)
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


def _or_else(pin: ChipPin, other: ChipPin) -> ChipPin:
    return other if pin.name == UNUSED else pin


def outputs_of(function: Function, chosen: Mapping[str, int]) -> Function:
    """Some of a function's outputs, under new names."""
    marks = interleave([function.column(output) for output in chosen.values()])
    rest = "".join(function.rest[output] for output in chosen.values())
    return Function(function.inputs, tuple(chosen), function.cubes, marks, rest)
