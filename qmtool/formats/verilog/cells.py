"""Cells in Verilog: Yosys's flip-flops as processes, and black boxes as instances."""

import re
from collections.abc import Iterator

from qmtool.formats.common import names, yosys
from qmtool.formats.verilog.ports import identifier
from qmtool.formats.verilog.signals import Signals
from qmtool.logic.design import Cell, Design
from qmtool.logic.errors import InputError, QmtoolWarning, Warn

_BIT = re.compile(r"(.+)\[(\d{1,9})\]")
_TEXT_OR_REAL = re.compile(r'"(?>[ !#-\[\]-~]|\\[0-7]{3})*+"|-?\d+\.\d+(?:[eE][-+]?\d+)?')


def statements(design: Design, signals: Signals, warn: Warn) -> tuple[list[str], list[str]]:
    """The declarations of what the cells drive, and a statement for each cell."""
    declarations, body, boxes = list[str](), [], dict[str, None]()
    both_ways = set(design.inputs).intersection(design.outputs)
    for cell in design.cells:
        wires = {pin.name: signals.source(pin.signal) for pin in cell.pins}
        storage = yosys.storage(cell.kind)
        if storage and storage.family != "FF":
            if "Q" in wires:
                declarations.append(f"reg {wires['Q']};")
                body.append(_process(storage, wires))
            continue
        if port := next((pin.signal for pin in cell.pins if pin.signal in both_ways), None):
            raise _refusal(cell, f"it may drive '{port}', which is both an input and an output")
        declarations += (f"wire {wires[pin.name]};" for pin in cell.pins if pin.drives)
        if cell.kind != yosys.TRISTATE:
            boxes[cell.kind] = None
            body.append(_instance(cell, wires, signals))
        elif "Y" in wires:
            body.append(f"assign {wires['Y']} = {wires['E']} ? {wires['A']} : 1'bz;")
    if boxes:
        warn(
            QmtoolWarning(
                f"the module has instances of {names.listed(list(boxes))}, which it does not define"
            )
        )
    return declarations, body


def _process(cell: yosys.Storage, wires: dict[str, str]) -> str:
    def when(pin: str) -> str:
        return f"if ({'' if cell.active_high[pin] else '~'}{wires[pin]})"

    # The pins are in the order of their priority.
    forced = {"R": f"1'b{cell.reset_value}", "S": "1'b1", "L": wires.get("AD")}
    forcing = [pin for pin in forced if pin in cell.active_high]
    choices = [f"{when(pin)} {wires['Q']} <= {forced[pin]};" for pin in forcing]
    enable = f"{when('E')} " if "E" in cell.active_high else ""
    if cell.family == "SDFFCE":  # its reset acts only while it is enabled
        action = f"{enable}begin {choices[0]} else {wires['Q']} <= {wires['D']}; end"
    else:
        stored = [f"{enable}{wires['Q']} <= {wires['D']};"] if "D" in wires else []
        action = "\n  else ".join(choices + stored)
    if "C" not in cell.active_high:
        return f"always @*\n  {action}"
    edges = ["C"] if cell.family.startswith("SDFF") else ["C", *forcing]
    events = " or ".join(f"{'pos' if cell.active_high[pin] else 'neg'}edge {wires[pin]}" for pin in edges)
    return f"always @({events})\n  {action}"


def _instance(cell: Cell, wires: dict[str, str], signals: Signals) -> str:
    values = ", ".join(
        f".{_name(cell, name)}({_value(cell, name, value)})" for name, value in cell.parameters
    )
    name = identifier(signals.space.fresh(names.spelling(cell.name or f"{cell.kind}_cell", "verilog")))
    head = f"{_name(cell, cell.kind)} {f'#({values}) ' if values else ''}{name}"
    return f"{head} (" + ",".join(f"\n  {each}" for each in _connections(cell, wires)) + "\n);"


def _connections(cell: Cell, wires: dict[str, str]) -> Iterator[str]:
    """BLIF joins a vector bit by bit. Yosys lists the bits from the least significant, whatever its range."""
    ports: dict[str, list[tuple[int, str]]] = {}
    for pin, wire in wires.items():
        bit = _BIT.fullmatch(pin)
        ports.setdefault(bit[1] if bit else pin, []).append((int(bit[2]) if bit else -1, wire))
    declared = {*cell.model.inputs, *cell.model.outputs} if cell.model else set()
    for port, bits in ports.items():
        indices, first = [index for index, _ in bits], bits[0][0]
        in_order = indices == list(range(first, first + len(bits))) and (first >= 0 or len(bits) == 1)
        if not in_order or f"{port}[{first - 1}]" in declared:
            raise _refusal(cell, f"the bits of '{port}' are not joined one by one from the lowest index")
        joined = ", ".join(wire for _, wire in reversed(bits))
        yield f".{_name(cell, port)}({f'{{{joined}}}' if len(bits) > 1 else joined})"


def _name(cell: Cell, name: str) -> str:
    """A name that belongs to the black box, and so cannot be changed."""
    if names.spelling(name, "verilog") != name:
        raise _refusal(cell, f"'{name}' is no Verilog name")
    return identifier(name)


def _value(cell: Cell, name: str, value: str) -> str:
    if re.fullmatch("[01xz]+", value):
        return f"{len(value)}'b{value}"
    if not _TEXT_OR_REAL.fullmatch(value):
        raise _refusal(cell, f"its parameter '{name}' is neither bits, a real number nor a string in quotes")
    return value.replace("`", r"\140")  # some preprocessors expand macros even in a string


def _refusal(cell: Cell, reason: str) -> InputError:
    return InputError(f"verilog cannot hold an instance of '{cell.kind}': {reason}; write BLIF instead")
