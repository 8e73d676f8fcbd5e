"""What each signal of a design is called in the module that is written for it."""

from qmtool.formats import lowering, names
from qmtool.formats.verilog.ports import PortList, identifier
from qmtool.logic.design import Design
from qmtool.logic.errors import QmtoolWarning, Warn
from qmtool.logic.network import Network


class Signals:
    """The ports, registers and wires of a module, by the names that they have in the design.

    Ports have the first claim on a name. `inputs` has the input ports and the registers. `outputs`
    has all that a statement drives. `clock` is the port that is added for latches that name none.
    """

    def __init__(self, design: Design, bare: bool, warn: Warn) -> None:
        written = names.written_ports(names.Ports(design.inputs, design.outputs), "verilog", warn)
        self.clock = ""
        added: tuple[str, ...] = ()
        if any(latch.clock is None and latch.kind != "as" for latch in design.latches):
            self.clock = names.Namespace(_taken(written, bare)).fresh("clk")
            added = (self.clock,)
            warn(QmtoolWarning(f"the port '{self.clock}' is added for the latches that name no clock"))
        ports = names.Ports(written.inputs + added, written.outputs)
        self.ports = PortList(ports, bare)
        self.inputs = dict(zip(design.inputs, map(self.ports.reference, written.inputs), strict=True))
        self.outputs = dict(zip(design.outputs, map(self.ports.reference, written.outputs), strict=True))
        self._output_ports = set(design.outputs)

        taken = _taken(ports, bare)
        wires = _wires(design)
        own = [latch.output for latch in design.latches if latch.output not in self._output_ports]
        inner = names.written_signals(list(dict.fromkeys(own + wires)), taken, "verilog", warn)
        self.space = names.Namespace([*taken, *inner.values()])
        for name in (latch.output for latch in design.latches):
            register = inner.get(name) or self.space.fresh(names.spelling(f"{name}_reg", "verilog"))
            self.inputs[name] = identifier(register)
        for name in wires:
            wire = self.space.fresh(inner[name]) if name in self.inputs else inner[name]
            self.outputs[name] = identifier(wire)

    def source(self, name: str) -> str:
        """A signal as an operand."""
        return self.inputs.get(name) or self.outputs[name]

    def target(self, name: str) -> str:
        """The start of the statement that drives a signal."""
        return f"{'assign' if name in self._output_ports else 'wire'} {self.outputs[name]}"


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
