"""Equations in CUPL's notation, to paste into a CUPL source."""

from collections.abc import Iterator, Mapping

from qmtool.formats.common import lowering, names
from qmtool.formats.common.gates import sum_of
from qmtool.formats.format import WriteOptions
from qmtool.logic.design import Design
from qmtool.logic.errors import QmtoolWarning, Warn
from qmtool.logic.network import Node
from qmtool.pld.program import ENABLE, REGISTER, Program, pin_of


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    if design.chip:
        return "".join(_of_chip(Program.of(design), options.bare, warn))
    network, latches = lowering.as_network(design, "cupl", warn)
    lowering.warn_of_lost_phase(design, "cupl", warn)
    if network.dont_cares:
        warn(QmtoolWarning("CUPL's equations cannot hold don't-cares; each is written as a fixed 0 or 1"))
    if latches:
        warn(QmtoolWarning("each latch is written as a register's .d, without its clock and first value"))
    same = {name: name for node in network.nodes for name in node.inputs}
    lines = [f"MIN {node.name} = 0;\n" for node in network.nodes if node.name in design.looped]
    lines += (_equation(node.name, node, same) for node in network.nodes)
    return "".join([*lines, *(f"{latch.output}.d = {latch.input};\n" for latch in latches)])


def _of_chip(program: Program, bare: bool, warn: Warn) -> Iterator[str]:
    """The pins, and then their equations."""
    pins = names.written_signals(list(program.numbers), (), "cupl", warn)
    for pin, number in program.numbers.items():
        if not bare:
            yield f"PIN {number} = {'!' * program.chip.pins[number - 1].active_low}{pins[pin]};\n"
    for node in map(program.flat, program.equations):
        pin = pin_of(node.name)
        if pin not in pins:  # CUPL gives each register its own AR and SP
            yield from (_equation(f"{pins[each]}.{pin.lower()}", node, pins) for each in program.registers)
            if flipped := [each for each in program.registers if program.outputs[each].inverted]:
                message = (
                    f"{pin} acts on the complement of {names.listed(flipped)}; check that CUPL does the same"
                )
                warn(QmtoolWarning(message))
            continue
        if node.name in program.looped and not node.name.endswith(ENABLE):
            yield f"MIN {pins[pin]} = 0;\n"  # or CUPL would minimize the latch's hold product away
        suffix = {REGISTER: ".d", ENABLE: ".oe", "": ""}[node.name.removeprefix(pin)]
        yield _equation(pins[pin] + suffix, node, pins)


def _equation(left: str, node: Node, spelled: Mapping[str, str]) -> str:
    products = sum_of(node).products
    if not products or not all(products):
        return f"{left} = 'b'{int(bool(products) != node.inverted)};\n"
    terms = (" & ".join("!" * (not value) + spelled[name] for name, value in each) for each in products)
    text = f"\n{' ' * len(left)} # ".join(terms)
    return f"{left} = !({text});\n" if node.inverted else f"{left} = {text};\n"
