"""The design that a BLIF file stands for."""

from dataclasses import replace

from qmtool.formats.blif.flatten import Flat, flatten
from qmtool.formats.blif.library import Library
from qmtool.formats.blif.model import Model
from qmtool.formats.blif.wiring import ZERO, Notes, Wiring
from qmtool.formats.common import unused
from qmtool.formats.common.grammar import quoted
from qmtool.formats.format import ReadOptions
from qmtool.formats.source import Source
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.logic.network import Network, Node


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    library = Library(source, options.one_hot, warn)
    model = library.top()
    if model.state_table:
        from qmtool.formats.blif.machines import machine

        return machine(model, options.one_hot, warn)
    loose_ends = Notes(warn)
    parts = _parts(model, library, loose_ends, warn)
    if options.one_hot and not library.has_machines:
        warn(unused.ignored("--one-hot", "logic that is no state table", "one_hot"))
    top = Wiring(model, library, loose_ends)
    if not model.inputs and not model.outputs:
        _infer_ports(top, warn)
    top.tie_loose_ends()
    clocks = sorted(top.clocks.union(*(part.clocks for part in parts.values())))
    flat = flatten(top, parts, clocks)
    inputs = (*model.inputs, *_clocks_read_as_data(clocks, model, flat, warn))
    inputs += (*(latch.output for latch in flat.latches), *flat.pins(drives=True))
    outputs = _outputs(model, flat)
    network = Network(inputs, outputs, flat.ordered_nodes(inputs))
    if model.dont_cares:
        free = _dont_cares(Wiring(model.dont_cares, library, loose_ends), parts, network, warn)
        network = replace(network, dont_cares=free)
    design = Design(
        model.name,
        network,
        tuple(flat.latches),
        len(outputs) - len(model.outputs),
        cells=tuple(flat.cells),
        declared_clocks=frozenset(model.clocks).union(*(part.model.clocks for part in parts.values())),
    )
    kept = design.outer_clocks
    if dropped := next((name for name in model.clocks if name not in kept), None):
        message = f"the .clock declaration of {quoted(dropped)} is dropped; latches keep their clocks"
        warn(QmtoolWarning(message, source.at(model.clocks[dropped])))
    return design


def _parts(top: Model, library: Library, loose_ends: Notes, warn: Warn) -> dict[str, Wiring]:
    """The models that the top one needs, each after those that it uses."""
    roots = [top, top.dont_cares] if top.dont_cares else [top]
    parts = {model.name: Wiring(model, library, loose_ends) for model in library.needed_by(roots)}
    dropped = Notes(warn)
    for part in parts.values():
        part.tie_loose_ends()
        if part.model.dont_cares and part.model is not top:
            message = f"the don't-cares of the subcircuit {quoted(part.model.name)} are dropped"
            dropped.add(message, part.model, part.model.dont_cares.offset)
    return parts


def _infer_ports(top: Wiring, warn: Warn) -> None:
    """The specification's rule for a model that declares no ports."""
    top.model.outputs.update(top.unread())
    top.add_inputs(top.undriven())
    if top.model.has_logic:
        message = (
            "there are no .inputs or .outputs, so the signals that nothing drives or reads are the ports"
        )
        warn(QmtoolWarning(message, top.model.location))


def _clocks_read_as_data(clocks: list[str], model: Model, flat: Flat, warn: Warn) -> list[str]:
    """The clocks from outside that logic reads, and that must therefore be inputs."""
    if not clocks:
        return []
    signals = {name for node in flat.nodes for name in node.inputs}
    signals.update(model.outputs, (latch.input for latch in flat.latches), flat.pins(drives=False))
    signals.difference_update(model.inputs, (node.name for node in flat.nodes))
    signals.difference_update((latch.output for latch in flat.latches), flat.pins(drives=True))
    read = [name for name in clocks if name in signals]
    if read:
        warn(
            QmtoolWarning(f"logic reads the clock {quoted(read[0])}, so it becomes an input", model.location)
        )
    return read


def _outputs(model: Model, flat: Flat) -> tuple[str, ...]:
    """The output ports, what latches store, the clocks that the logic makes, and what cells read."""
    clocks = {latch.clock for latch in flat.latches}
    gated = [node.name for node in flat.nodes if node.name in clocks]
    stored = (latch.input for latch in flat.latches)
    outputs = tuple(dict.fromkeys([*model.outputs, *stored, *gated, *flat.pins(drives=False)]))
    if not outputs:
        cause = "name them in .outputs" if model.has_logic else "the file may be cut short"
        raise InputError(f"model {quoted(model.name)} has no outputs; {cause}", model.location)
    return outputs


def _dont_cares(wiring: Wiring, parts: dict[str, Wiring], network: Network, warn: Warn) -> Network | None:
    """The network after `.exdc`, with all the ports of the one before it, as ABC wants."""
    model, inputs = wiring.model, set(network.inputs)
    for kind, declared, known in (
        ("input", model.inputs, inputs),
        ("output", model.outputs, set(network.outputs)),
    ):
        if stranger := next((name for name in declared if name not in known), None):
            message = f"{quoted(stranger)} is an {kind} after .exdc, but not before it"
            raise InputError(message, model.source.at(declared[stranger]))
    declared, model.outputs = model.outputs, {}
    wiring.add_inputs({name: model.offset for name in network.inputs if name not in model.inputs})
    if undriven := wiring.undriven():
        name, offset = next(iter(undriven.items()))
        message = f"{quoted(name)} is neither an input nor defined after .exdc"
        raise InputError(message, model.source.at(offset))
    outputs = tuple(name for name in network.outputs if name not in inputs)
    free = {name for name in outputs if wiring.drives(name) and (name in declared or not declared)}
    for name, offset in wiring.unread().items():
        if name not in free and name not in inputs:
            message = f"{quoted(name)} is not one of the outputs after .exdc, so it gives no don't-cares"
            warn(QmtoolWarning(message, model.source.at(offset)))
            break
    flat = flatten(wiring, parts, outputs)
    if flat.latches or flat.cells:
        part = "latch" if flat.latches else "cell"
        raise InputError(f"the don't-care network after .exdc cannot have a {part}", model.location)
    zeros = tuple(Node(name, (), ZERO) for name in outputs if not wiring.drives(name))
    listed = tuple(name for name in outputs if name in free or not wiring.drives(name))
    return Network(network.inputs, listed, flat.ordered_nodes(inputs) + zeros) if free else None
