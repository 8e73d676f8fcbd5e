"""The task for a design that has no pins yet: a table, a netlist, or a PAL's equations."""

import re
from dataclasses import replace

from qmtool.equivalence.chips import shows, with_lent_names
from qmtool.formats.common.lowering import output_node
from qmtool.formats.common.names import listed
from qmtool.formats.galasm import names
from qmtool.logic.chip import ChipPin
from qmtool.logic.design import Design
from qmtool.logic.errors import FitError, InputError, QmtoolWarning, Warn
from qmtool.logic.function import Function
from qmtool.pld.devices import RESETS, Device
from qmtool.pld.placement import Signals
from qmtool.pld.program import ENABLE, REGISTER, pin_of
from qmtool.pld.task import Tabulate, Task, of_program, outputs_of

_SIGNATURE_LENGTH = 8
_SYNCHRONOUS = r"\$_(SDFF\w*|DFFE_.._)"
"""The flip-flops that Yosys can turn into plain ones and logic."""


def of_logic(design: Design, device: Device, tabulate: Tabulate, warn: Warn) -> Task:
    """Each latch becomes a register, and an output such as `y.oe` the enable of `y`."""
    if not design.looped <= design.fed_back:
        raise InputError("this design's loops have been cut; fit its whole source instead")
    if design.cells:
        kinds = list(dict.fromkeys(cell.kind for cell in design.cells))
        is_synchronous = all(re.fullmatch(_SYNCHRONOUS, kind) for kind in kinds)
        advice = "; run dffunmap in Yosys before write_blif" * is_synchronous
        raise InputError(f"the cells {listed(kinds)} cannot be put in a GAL{advice}")
    table, checked_by = tabulate(design)
    adoption = _Adoption(design, device, table, warn)
    signals, sides = adoption.signals(), adoption.sides
    sums = outputs_of(adoption.table, sides)
    if design.fed_back:  # its equations read each other's pins, as those of an assembler's source do
        program = signals.placed([output_node(sums, output) for output in range(len(sides))])
        return of_program(program.design(design.name), program, signals, tabulate)
    flipped = {name for name, j in sides.items() if (design.requested_phase or "")[j : j + 1] == "0"}
    flipped &= {pin.name + suffix for pin in signals.outputs for suffix in ("", REGISTER)}
    if not device.has_modes:  # a 22V10's register starts with its sum at 0
        flipped.update(pin + REGISTER for pin, value in adoption.first_values.items() if value == "1")
    checked = {name: j for j, name in enumerate(adoption.outputs) if name not in adoption.common_enables}
    return Task(
        sums=sums,
        flipped=frozenset(flipped),
        free=frozenset(pin.name for pin in signals.outputs).intersection(sides),
        place=signals.placed,
        original=outputs_of(table, checked),
        inputs=adoption.table.inputs,
        outputs=list(checked),
        first_values=adoption.first_values,
        checked_by=checked_by,
    )


class _Adoption:
    """The design's ports and latches under the names of pins and equations."""

    def __init__(self, design: Design, device: Device, table: Function, warn: Warn) -> None:
        self._design, self._device, self._warn = design, device, warn
        written = names.ports_of(design, device)
        inputs, outputs = map(list, written)
        ports = range(len(design.outputs))
        kept = [j for j in ports if not outputs[j].endswith(ENABLE)]
        names.report(
            [*table.inputs, *(table.outputs[j] for j in kept)], [*inputs, *(outputs[j] for j in kept)], warn
        )
        self.first_values: dict[str, str] = {}
        inputs, data = with_lent_names(design, table, written), {}
        for latch in design.latches:
            pin = inputs[table.inputs.index(latch.output)]
            data[pin + REGISTER], self.first_values[pin] = table.outputs.index(latch.input), latch.initial
        for name, output in data.items():
            outputs[output] = outputs[output] if output in ports else name
        self._ports = outputs[: len(ports)]
        shown = {outputs[j] + REGISTER * (outputs[j] in self.first_values): j for j in ports}
        self.sides = shown | data
        """The output of the table that each equation is to build."""
        self.table, self.outputs = replace(table, inputs=tuple(inputs)), outputs
        """The table keeps the names of its outputs. `outputs` has those that they get in the result."""
        enables = (pin + ENABLE for pin in self.first_values if device.has_modes)
        self.common_enables = {name: self.sides.pop(name) for name in enables if name in self.sides}
        """Enables of registers, on a device that has one pin for them all."""

    def signals(self) -> Signals:
        design, device, inputs = self._design, self._device, self.table.inputs
        resets = [name for name in self.sides if name in RESETS and design.latches]
        if resets and not device.resets:
            raise FitError(f"a {device.name} has no product for '{resets[0]}'")
        pins = [pin_of(name) for name in self.sides if not name.endswith(ENABLE) and name not in resets]
        given = _clock(design)
        *_, clock, enable = names.pin_names([*inputs, *pins, given or "CLK", "OE"], device)
        clock = inputs[design.inputs.index(given)] if given in design.inputs else clock
        # These registers start with their pins high. One that is no output may as well be active low.
        low = {pin for pin, value in self.first_values.items() if value == "0" and device.has_modes}
        return Signals(
            device=device,
            inputs=[ChipPin(name) for name in inputs[: len(design.inputs)] if name not in pins],
            outputs=[ChipPin(pin, pin in low and pin not in self._ports) for pin in pins],
            clock=ChipPin(clock) if design.latches else None,
            enable=self._enable(enable) if design.latches and device.has_modes else None,
            tristate=frozenset(pin for pin in pins if pin in self.sides and pin + ENABLE in self.sides),
            signature=re.sub(r"[^A-Za-z0-9_]", "", design.name)[:_SIGNATURE_LENGTH],
        )

    def _enable(self, new_name: str) -> ChipPin:
        """The pin that enables all the registers while it is low."""
        if not self.common_enables:
            return ChipPin(new_name, active_low=True)
        shown = {pin + ENABLE for pin in self.first_values if pin in self._ports}
        for column, name in enumerate(self.table.inputs[: len(self._design.inputs)]):
            for cell in "01" if shown <= self.common_enables.keys() else ():
                if all(shows(self.table, output, column, cell) for output in self.common_enables.values()):
                    if cell == "1":
                        self._warn(QmtoolWarning(f"'{name}' enables the registers, so its pin is active low"))
                    return ChipPin(name, active_low=cell == "1")
        raise FitError(f"the registers' enables do not fit: a {self._device.name} has one input for them all")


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
