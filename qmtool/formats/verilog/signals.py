"""What each signal of a design is called in the module that is written for it."""

from qmtool.formats.common import lowering, names
from qmtool.formats.verilog.ports import PortList, identifier
from qmtool.logic.design import Design
from qmtool.logic.errors import QmtoolWarning, Warn
from qmtool.logic.network import Network


class Signals:
    """The ports, registers and wires of a module, by the names that they have in the design.

    Ports have the first claim on a name. `inputs` has the input ports and all that latches and
    cells drive. `outputs`
    has all that a statement drives.
    """

    def __init__(self, design: Design, bare: bool, warn: Warn) -> None:
        written = names.written_ports(names.Ports(design.inputs, design.outputs), "verilog", warn)
        clocks = _added_clocks(design, _taken(written, bare), warn)
        ports = names.Ports(written.inputs + tuple(clocks.values()), written.outputs)
        self.ports = PortList(ports, bare)
        self.inputs = dict(zip(design.inputs, map(self.ports.reference, written.inputs), strict=True))
        self.outputs = dict(zip(design.outputs, map(self.ports.reference, written.outputs), strict=True))
        self._clocks = {name: self.ports.reference(port) for name, port in clocks.items()}
        self._output_ports = set(design.outputs)

        taken = _taken(ports, bare)
        wires = _wires(design)
        held = [*(latch.output for latch in design.latches), *design.cell_outputs]
        own = [name for name in held if name not in self._output_ports]
        inner = names.written_signals(list(dict.fromkeys(own + wires)), taken, "verilog", warn)
        self.space = names.Namespace([*taken, *inner.values()])
        for name in held:
            register = inner.get(name) or self.space.fresh(names.spelling(f"{name}_reg", "verilog"))
            self.inputs[name] = identifier(register)
        for name in wires:
            wire = self.space.fresh(inner[name]) if name in self.inputs else inner[name]
            self.outputs[name] = identifier(wire)

    def source(self, name: str) -> str:
        """A signal as an operand."""
        return self.inputs.get(name) or self.outputs[name]

    def clock(self, name: str | None) -> str:
        """A latch's clock as an operand."""
        return self._clocks.get(name) or self.source(name or "")

    def target(self, name: str) -> str:
        """The start of the statement that drives a signal."""
        return f"{'assign' if name in self._output_ports else 'wire'} {self.outputs[name]}"


def _added_clocks(design: Design, taken: list[str], warn: Warn) -> dict[str | None, str]:
    """The new input port for each clock that is not a signal. None is the clock that has no name."""
    clocks: dict[str | None, str] = {}
    clocks.update(names.written_signals(design.outer_clocks, taken, "verilog", warn).items())
    if any(latch.clock is None and latch.kind != "as" for latch in design.latches):
        clocks[None] = names.Namespace([*taken, *clocks.values()]).fresh("clk")
        warn(QmtoolWarning(f"the port '{clocks[None]}' is added for the latches that name no clock"))
    return clocks


def _taken(ports: names.Ports, bare: bool) -> list[str]:
    return [*ports.inputs, *ports.outputs, *PortList(ports, bare).buses]


def _wires(design: Design) -> list[str]:
    """The signals that the logic drives and that are not ports."""
    logic = design.logic
    if isinstance(logic, Network):
        ports = set(design.outputs)
        return [node.name for node in logic.nodes if node.name not in ports]
    hidden = logic.outputs[len(design.outputs) :]
    through = lowering.passed_through(logic) if hidden else set()
    return [name for name in hidden if name not in through]
