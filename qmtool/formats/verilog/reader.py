"""A combinational Verilog or SystemVerilog module as a design."""

from qmtool.formats.common import names
from qmtool.formats.format import ReadOptions
from qmtool.formats.source import Source
from qmtool.formats.verilog import compilation, confinement
from qmtool.formats.verilog.graph import Bit, OutOfStepsError
from qmtool.formats.verilog.hierarchy import Hierarchy
from qmtool.formats.verilog.nets import Net, Nets
from qmtool.formats.verilog.rails import Lowering
from qmtool.formats.verilog.respelling import as_written
from qmtool.logic import limits
from qmtool.logic.design import Design
from qmtool.logic.errors import LimitError, QmtoolWarning, Warn


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    return confinement.run(lambda watch: _design(source, options, watch), source, warn)


def _design(source: Source, options: ReadOptions, watch: confinement.Watch) -> Design:
    elaborated = compilation.elaborate(source, options, watch)
    top = elaborated.top
    nets = Nets(top, elaborated.sources, watch.warn)
    hierarchy = Hierarchy(nets, top)
    try:
        sides = hierarchy.ports()
        inputs, outputs = ([wire for net in side for wire in reversed(net.wires)] for side in sides)
        for wire in inputs:
            nets.make_input(wire)
        outer = [(nets.net(top.body.find(name)), used) for name, used in elaborated.includers_nets.items()]
        hierarchy.walk()
    except OutOfStepsError:
        message = f"the buses, loops and instances are past the limit of {limits.MAX_VERILOG_STEPS:,} steps"
        raise LimitError(message, nets.at()) from None
    _add_includers_ports(outer, nets, inputs, outputs)
    watch.release()
    if not outputs:
        raise nets.error(f"'{as_written(top.name)}' has no output", top.location)
    wishes = [nets.name_of(wire) for wire in inputs + outputs]
    given = names.distinct(wishes)
    if changed := names.changes(wishes, given):
        message = f"renamed {changed}: an escaped name is spelled like a bit of a bus"
        watch.warn(QmtoolWarning(message, source.at(0)))
    columns = dict(zip(inputs, given, strict=False)), dict(zip(outputs, given[len(inputs) :], strict=True))
    ports = [net for side in sides for net in side]
    return Design(
        as_written(top.name),
        Lowering(nets, *columns, hierarchy.first_reads).logic(),
        ascending_ports=frozenset(net.name for net in ports if [d.step for d in net.dimensions] == [-1]),
        signed_ports=frozenset(net.name for net in ports if net.symbol.type.isSigned),
    )


def _add_includers_ports(
    outer: list[tuple[Net, set[int]]], nets: Nets, inputs: list[Bit], outputs: list[Bit]
) -> None:
    """In bare text, a bit that is not declared is an output if it is assigned, and else an input."""
    wires = []
    for net, used in sorted(outer, key=lambda each: names.natural_key(each[0].name)):
        wires += [
            net.wires[net.dimensions[0].index(index)] for index in sorted(used, reverse=True)
        ] or net.wires
    known = set(wires)
    outputs += [wire for wire in nets.drivers if wire in known]
    for wire in wires:
        if wire not in nets.drivers:
            nets.make_input(wire)
            inputs.append(wire)
