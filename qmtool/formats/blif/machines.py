"""Models whose logic is a state table."""

from dataclasses import replace

from qmtool.formats.blif.model import Model
from qmtool.formats.common import lowering
from qmtool.formats.common.grammar import quoted
from qmtool.formats.kiss.encoding import encoded
from qmtool.formats.kiss.table import StateTable
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.logic.function import Function


def machine(model: Model, one_hot: bool, warn: Warn) -> Design:
    table = StateTable(model.source, model.state_table, warn)
    if model.latches:
        message = "this latch has no logic: the state table beside it makes latches of its own"
        raise InputError(message, model.source.at(model.latches[0][1]))
    if model.dont_cares:
        message = "a state table cannot have .exdc: all that it leaves open is don't-care"
        raise InputError(message, model.dont_cares.location)
    if both := next((name for name in model.outputs if name in model.inputs), None):
        raise table.error(
            f"{quoted(both)} is an input, so the state table cannot drive it", model.outputs[both]
        )
    inputs = [*map(str, model.inputs or table.names[".ilb"])]
    outputs = [*map(str, model.outputs or table.names[".ob"])]
    return encoded(table, model.name, inputs, outputs, one_hot)


def as_netlist(model: Model, one_hot: bool, warn: Warn) -> Model:
    """The model with nodes and latches in place of its table, so that it can be a subcircuit."""
    design = machine(model, one_hot, warn)
    function = design.logic
    assert isinstance(function, Function)
    if lowering.leaves_points_free(function):
        message = (
            f"the state table of the subcircuit {quoted(model.name)} gives 0 wherever it leaves a value open"
        )
        warn(QmtoolWarning(message, model.location))
    return replace(
        model,
        inputs=dict.fromkeys(design.inputs, model.offset),
        outputs=dict.fromkeys(design.outputs, model.offset),
        nodes=[(lowering.output_node(function, j), model.offset) for j in range(len(function.outputs))],
        latches=[(latch, model.offset) for latch in design.latches],
        state_table=[],
    )
