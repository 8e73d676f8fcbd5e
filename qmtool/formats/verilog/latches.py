"""Latches as Verilog registers."""

from collections.abc import Sequence

from qmtool.formats.verilog.signals import Signals
from qmtool.logic.design import Latch

_TRIGGERS = {
    None: "@(posedge {})",
    "re": "@(posedge {})",
    "fe": "@(negedge {})",
    "ah": "@* if ({})",
    "al": "@* if (~{})",
}


def statements(latches: Sequence[Latch], signals: Signals) -> tuple[list[str], list[str]]:
    """The registers' declarations, and one process for each kind of latch on each clock."""
    declarations = []
    updates: dict[str, list[str]] = {}
    for latch in latches:
        register = signals.inputs[latch.output]
        first = f" = 1'b{latch.initial}" if latch.initial in ("0", "1") else ""
        declarations.append(f"reg {register}{first};")
        trigger = "@*" if latch.kind == "as" else _TRIGGERS[latch.kind].format(signals.clock(latch.clock))
        data = signals.outputs.get(latch.input) or signals.inputs[latch.input]
        updates.setdefault(trigger, []).append(f"  {register} <= {data};")
    processes = ["\n".join([f"always {trigger} begin", *lines, "end"]) for trigger, lines in updates.items()]
    return declarations, processes
