"""Within one model: what its subcircuits are joined to, and one driver for every signal."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from qmtool.formats.blif.library import Library
from qmtool.formats.blif.listing import BUFFER
from qmtool.formats.blif.model import Connection, Instance, Model
from qmtool.formats.common import yosys
from qmtool.formats.common.grammar import quoted
from qmtool.logic.cover import Cover
from qmtool.logic.design import BlackBox, Cell, Latch, Pin
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.logic.network import Node, two_drivers

ZERO = Cover(0)

_MOST_WARNINGS = 10


class Call(NamedTuple):
    """An instance of a model, with the parent's signal for each of its ports that is joined."""

    model: Model
    actuals: dict[str, str]
    offset: int


class Notes:
    """Warnings of which a file can have one for every line. Only the first few are located and given."""

    def __init__(self, warn: Warn) -> None:
        self._warn = warn
        self._left = _MOST_WARNINGS

    def add(self, message: str, model: Model, offset: int) -> None:
        if self._left:
            self._left -= 1
            last = "" if self._left else "; any more of the kind go unmentioned"
            self._warn(QmtoolWarning(message + last, model.source.at(offset)))


class Wiring:
    """A model in which every signal that is read has exactly one driver, or is one of the `clocks`."""

    def __init__(self, model: Model, library: Library, notes: Notes) -> None:
        self.model = model
        self.nodes = list(model.nodes)
        self._notes = notes
        self._drivers = dict(model.inputs)
        self._pins_read: list[tuple[str, int]] = []
        for node, offset in model.nodes:
            self._drive(node.name, offset)
        for latch, offset in model.latches:
            self._drive(latch.output, offset)
        used = [(each, library.model_of(each, model)) for each in model.instances]
        self.calls = [self._call(each, inner) for each, inner in used if inner and not inner.black_box]
        self.cells = self._cells([(each, box) for each, box in used if box is None or box.black_box])
        self._define_constants()
        self.clocks = {name for name in model.clocks if name not in self._drivers}
        """Signals that come from outside, though they are not inputs."""

    def undriven(self) -> dict[str, int]:
        """Each signal that is read as data and that nothing drives, with a place that reads it."""
        missing: dict[str, int] = {}
        for name, offset in self._reads():
            if name not in self._drivers and name not in self.clocks:
                missing.setdefault(name, offset)
        return missing

    def unread(self) -> dict[str, int]:
        """Each signal that the model drives and does not read."""
        read = {name for name, _ in self._reads()} | {latch.clock for latch, _ in self.model.latches}
        return {name: offset for name, offset in self._drivers.items() if name not in read}

    def drives(self, name: str) -> bool:
        return name in self._drivers

    def add_inputs(self, inputs: dict[str, int]) -> None:
        for name, offset in inputs.items():
            self._drive(name, offset)
        self.model.inputs.update(inputs)

    def tie_loose_ends(self) -> None:
        """Make undriven signals 0, as ABC does, but take an undriven clock for one from outside."""
        loose = self.undriven()
        for latch, offset in self.model.latches:
            if self._has_unknown_clock(latch):
                self.clocks.add(str(latch.clock))
                self._note(
                    f"{quoted(str(latch.clock))} has no driver, and is taken for a clock from outside", offset
                )
        for name, offset in loose.items():
            if name not in self.clocks:
                self.nodes.append((Node(name, (), ZERO), offset))
                self._note(f"{quoted(name)} has no driver, and is taken to be 0", offset)

    def _has_unknown_clock(self, latch: Latch) -> bool:
        return latch.clock is not None and latch.clock not in self._drivers and latch.clock not in self.clocks

    def _reads(self) -> Iterator[tuple[str, int]]:
        yield from ((name, offset) for node, offset in self.model.nodes for name in node.inputs)
        yield from ((latch.input, offset) for latch, offset in self.model.latches)
        yield from self._pins_read
        yield from self.model.outputs.items()

    def _drive(self, name: str, offset: int) -> None:
        if name in self._drivers:
            first, second = sorted((self._drivers[name], offset))
            raise two_drivers(name, self.model.source.at(first), self.model.source.at(second))
        self._drivers[name] = offset

    def _call(self, instance: Instance, used: Model) -> Call:
        actuals: dict[str, str] = {}
        for formal, actual, offset in instance.pins:
            is_input = formal in used.inputs or (formal in used.clocks and formal not in used.outputs)
            if not is_input and formal not in used.outputs:
                message = f"model {quoted(used.name)} has no port {quoted(formal)}"
                raise InputError(message, self.model.source.at(offset))
            if not actual:
                continue
            if is_input and formal not in actuals:
                self._pins_read.append((actual, offset))
            elif formal in used.outputs:
                self._drive(actual, offset)
            else:
                raise InputError(f"the input {quoted(formal)} is joined twice", self.model.source.at(offset))
            if formal in actuals:
                self.nodes.append((Node(actual, (actuals[formal],), BUFFER), offset))
            actuals.setdefault(formal, actual)
        if open_input := next((name for name in used.inputs if name not in actuals), None):
            message = (
                f"the input {quoted(open_input)} of {quoted(used.name)} is not joined, and is taken to be 0"
            )
            self._note(message, instance.offset)
        return Call(used, actuals, instance.offset)

    def _cells(self, instances: list[tuple[Instance, Model | None]]) -> list[Cell]:
        """A pin whose direction is not known, or is both ways, drives its signal if nothing else does."""
        for instance, box in instances:
            _check_pins(instance, box, self.model)
            for formal, actual, offset in instance.pins:
                if actual and box and formal in box.outputs and formal not in box.inputs:
                    self._drive(actual, offset)
        cells = []
        for instance, box in instances:
            pins = tuple(self._pin(each, box) for each in instance.pins if each.actual)
            cells.append(_cell(instance, box, pins))
        return cells

    def _pin(self, connection: Connection, box: Model | None) -> Pin:
        formal, actual, offset = connection
        may_drive = box is None or formal in box.outputs
        if box and may_drive and formal not in box.inputs:
            return Pin(formal, actual, drives=True)
        if may_drive and not (
            self.drives(actual) or actual in yosys.CONSTANTS or actual in self.model.clocks
        ):
            self._drive(actual, offset)
            return Pin(formal, actual, drives=True)
        self._pins_read.append((actual, offset))
        return Pin(formal, actual, drives=False)

    def _define_constants(self) -> None:
        missing = {
            name for name in yosys.CONSTANTS if not self.drives(name) and name not in self.model.clocks
        }
        clocks = ((str(latch.clock), offset) for latch, offset in self.model.latches)
        for name, offset in chain(self._reads(), clocks):
            if name in missing:
                missing.remove(name)
                self._drive(name, offset)
                self.nodes.append((Node(name, (), yosys.CONSTANTS[name]), offset))
                if name == "$undef":
                    self._note("'$undef' is Yosys's x, and is taken to be 0", offset)

    def _note(self, message: str, offset: int) -> None:
        self._notes.add(message, self.model, offset)


def _check_pins(instance: Instance, box: Model | None, parent: Model) -> None:
    seen = set()
    for formal, _, offset in instance.pins:
        if box and formal not in box.inputs and formal not in box.outputs and formal not in box.clocks:
            raise InputError(
                f"model {quoted(box.name)} has no port {quoted(formal)}", parent.source.at(offset)
            )
        if formal in seen:
            raise InputError(f"the pin {quoted(formal)} is joined twice", parent.source.at(offset))
        seen.add(formal)
    if box and box.built_in:
        joined = {formal for formal, actual, _ in instance.pins if actual}
        if loose := next((name for name in box.inputs if name not in joined), None):
            message = f"the pin {quoted(loose)} of {quoted(box.name)} is not joined"
            raise InputError(message, parent.source.at(instance.offset))


def _cell(instance: Instance, box: Model | None, pins: tuple[Pin, ...]) -> Cell:
    def noted(wanted: str) -> tuple[tuple[str, str], ...]:
        return tuple((name, value) for keyword, name, value in instance.notes if keyword.lower() == wanted)

    declared = None
    if box and not box.built_in:
        declared = BlackBox(tuple(box.inputs | box.clocks), tuple(box.outputs))
    name = next((name for name, _ in noted(".cname")), None)
    return Cell(instance.model, pins, declared, name, noted(".param"), noted(".attr"))
