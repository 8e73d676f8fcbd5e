"""What the assemblers will make of a program: the mode, and each equation's products against its budget.

A source does not state its mode. The assemblers infer that, and the direction of each macrocell, from
which pins the equations read. So a literal that minimizing drops can change the chip, and this puts it right.
"""

from collections.abc import Collection
from typing import NamedTuple

from qmtool.logic.errors import FitError
from qmtool.logic.network import Node
from qmtool.logic.sums import Literal
from qmtool.pld.devices import CLOCK_PIN, Mode
from qmtool.pld.program import ENABLE, REGISTER, Program, pin_of


class Line(NamedTuple):
    """One equation as it is to be written."""

    name: str
    inverted: bool
    products: list[tuple[Literal, ...]]
    pin: int | None
    """None for AR and SP."""
    budget: int

    @property
    def fits(self) -> bool:
        return len(self.products) <= self.budget


def mode_of(program: Program, read: Collection[str], galette: bool = True) -> Mode | None:
    """The mode that an assembler chooses. For galette, any output that is read rules out simple mode."""
    device = program.device
    if not device.has_modes:
        return None
    if program.registers:
        return Mode.REGISTERED
    blocked = any(program.numbers[pin] in device.unreadable(Mode.SIMPLE) for pin in read)
    fed_back = galette and not program.outputs.keys().isdisjoint(read)
    return Mode.COMPLEX if program.chip.tristate or blocked or fed_back else Mode.SIMPLE


def needs_galasm(program: Program) -> bool:
    """Whether the source rests on feedback in simple mode, and reads a pin that complex mode could not."""
    read = program.chip.read
    differ = mode_of(program, read) != mode_of(program, read, galette=False)
    return differ and bool(_among(program, read, Mode.COMPLEX))


def unreadable(program: Program, read: Collection[str]) -> dict[str, str]:
    """Each of these pins that the products cannot read, with the reason."""
    mode = mode_of(program, read, galette=not needs_galasm(program))
    reasons = {}
    for pin in _among(program, read, mode):
        number = program.numbers[pin]
        role = "the clock" if number == CLOCK_PIN else "the registers' enable"
        why = f"is {role}" if mode is Mode.REGISTERED else "has no path back into the array"
        reasons[pin] = (
            f"'{pin}' cannot be read: in {mode} mode, pin {number} of a {program.device.name} {why}"
        )
    return reasons


def _among(program: Program, read: Collection[str], mode: Mode | None) -> list[str]:
    return [pin for pin in sorted(read) if program.numbers[pin] in program.device.unreadable(mode)]


class Layout:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.notes: list[str] = []
        """What the user should be warned of."""
        self.tristate = set(program.chip.tristate)
        equations = [program.flat(node) for node in program.equations]
        read = {pin for node in equations for pin in node.inputs}
        lost = self._lost_inputs(read)
        self.read = read.union(lost)
        self.mode = self._kept_mode()
        self.lines = [self._line(node) for node in equations]
        if lost:
            self._keep_reading(lost)

    def budget(self, name: str, mode: Mode | None) -> int:
        number = self.program.numbers.get(pin_of(name))
        if number is None or name.endswith(ENABLE):
            return 1
        return self.program.device.budget(number, mode, name.endswith(REGISTER))

    def wiring_errors(self) -> list[FitError]:
        return [FitError(reason) for reason in unreadable(self.program, self.read).values()]

    def excess(self, line: Line) -> str:
        """What is wrong with a line that does not fit."""
        place = f" (pin {line.pin})" if line.pin else ""
        mode = f" in {self.mode} mode" if self.mode and line.budget > 1 else ""
        has = f"'{line.name}'{place} has {len(line.products)} products"
        return f"{has}, but the {self.program.device.name} allows it {line.budget}{mode}"

    def _lost_inputs(self, read: set[str]) -> list[str]:
        """The inputs on macrocells that are no longer read. A 16V8 or a 20V8 would drive those pins."""
        program, dropped = self.program, self.program.chip.read - read
        cells = program.device.macrocells if program.device.has_modes else {}
        inputs = (pin for pin in program.numbers if pin not in program.outputs)
        return [pin for pin in inputs if pin in dropped and program.numbers[pin] in cells]

    def _kept_mode(self) -> Mode | None:
        program, galette = self.program, not needs_galasm(self.program)
        before, after = (mode_of(program, read, galette=False) for read in (program.chip.read, self.read))
        if (before, after) == (Mode.COMPLEX, Mode.SIMPLE):
            # In complex mode, a tristate output with no enable is the same as a plain one.
            self.tristate.add(next(iter(program.outputs)))
            return Mode.COMPLEX
        if not galette and (pins := _among(program, self.read, mode_of(program, self.read))):
            self.notes.append(
                "only GALasm takes this source and its result: galette chooses complex mode "
                f"when an output is read, and then cannot read pin {program.numbers[pins[0]]}"
            )
        old, new = (mode_of(program, read, galette) for read in (program.chip.read, self.read))
        if old != new:
            who = "both assemblers" if before != after else "galette"
            self.notes.append(f"the mode changes from {old} to {new} in {who}, since other pins are now read")
        return new

    def _line(self, node: Node) -> Line:
        numbers = self.program.numbers
        order = sorted(range(len(node.inputs)), key=lambda column: numbers[node.inputs[column]])
        products = [
            tuple((node.inputs[k], cube[k] == "1") for k in order if cube[k] != "-") for cube in node.cover
        ]
        products = products if all(products) else [()]
        number, budget = numbers.get(pin_of(node.name)), self.budget(node.name, self.mode)
        return Line(node.name, node.inverted, products, number, budget)

    def _keep_reading(self, pins: list[str]) -> None:
        """Add a product that reads these pins, and that lies within another, so it changes nothing."""
        hosts = [line for line in self.lines if line.budget > 1]
        host = max(hosts, key=lambda line: (len(line.products) < line.budget, any(line.products)))
        literals = tuple((pin, True) for pin in pins)
        if any(host.products):
            host.products.append(host.products[0] + literals)
        elif host.products:  # VCC cannot stand in a sum
            host.products[:] = dict.fromkeys([((pins[0], False),), literals[:1], literals])
        else:
            host.products.append(((pins[0], False), *literals))
        names = ", ".join(f"'{pin}'" for pin in pins)
        self.notes.append(
            f"no equation depends on {names}, but the assemblers make an output of a macrocell that is "
            f"not read; '{host.name}' has a redundant product to prevent that"
        )
