"""A model with each of its subcircuits replaced by a copy of that one's logic."""

from collections import deque
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from qmtool.formats.blif.wiring import ZERO, Wiring
from qmtool.formats.common import yosys
from qmtool.formats.common.grammar import quoted
from qmtool.formats.common.names import Namespace
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.design import Cell, Latch, Pin
from qmtool.logic.errors import InputError, LimitError
from qmtool.logic.network import Node, in_dependency_order, trimmed

_NUMBER_LENGTH = 10
"""What an instance's number, and the signs around it, add to a name."""


@dataclass
class Flat:
    nodes: list[Node] = field(default_factory=list)
    places: list[tuple[Source, int]] = field(default_factory=list)
    """Where each node was defined."""
    latches: list[Latch] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)

    def pins(self, drives: bool) -> list[str]:
        """The signals that the cells drive, or those that they read."""
        return [pin.signal for cell in self.cells for pin in cell.pins if pin.drives == drives]

    def ordered_nodes(self, inputs: Collection[str]) -> tuple[Node, ...]:
        """The nodes in dependency order, none of them reading a signal twice."""
        nodes = in_dependency_order(inputs, self.nodes, lambda index: Source.at(*self.places[index]))
        return tuple(node if len(set(node.inputs)) == len(node.inputs) else trimmed(node) for node in nodes)


def flatten(top: Wiring, parts: Mapping[str, Wiring], reserved: Collection[str]) -> Flat:
    """`parts` has the models that `top` needs, each after those that it uses.

    The top model's signals keep their names. Signal `s` in the third instance of a model `m` is
    `m_3.s` at any depth, so that names do not grow with the depth. No such name is in `reserved`.
    """
    flat = Flat(
        [node for node, _ in top.nodes],
        [(top.model.source, offset) for _, offset in top.nodes],
        [latch for latch, _ in top.model.latches],
        list(top.cells),
    )
    if not top.calls:
        return flat
    _check_size(top, parts)
    actuals = (actual for call in top.calls for actual in call.actuals.values())
    own = (*top.model.inputs, *(node.name for node in flat.nodes), *(each.output for each in flat.latches))
    space = Namespace([*reserved, *own, *actuals, *flat.pins(drives=True)])
    counts = dict.fromkeys(parts, 0)
    pending = deque(top.calls)
    while pending:
        model, joined, _ = pending.popleft()
        part = parts[model.name]
        counts[model.name] += 1
        # A clock that is not joined is the design's clock of that name.
        prefix = f"{model.name}_{counts[model.name]}."
        outer = _Scope({name: name for name in part.clocks} | joined, prefix, space)
        _copy(part, outer.__getitem__, joined, flat)
        for cell in part.cells:
            name = cell.name and space.fresh(prefix + cell.name)
            flat.cells.append(cell.renamed(outer.__getitem__, outer.__getitem__)._replace(name=name))
        for call in part.calls:
            pending.append(
                call._replace(actuals={formal: outer[name] for formal, name in call.actuals.items()})
            )
    flat.cells = _with_first_drivers(flat.cells)
    return flat


def _with_first_drivers(cells: list[Cell]) -> list[Cell]:
    """Of the pins that may drive one signal, let the first do so, as it will when the flat file is read."""
    pins = ((cell, pin) for cell in cells for pin in cell.pins)
    waiting = {pin.signal for cell, pin in pins if pin.drives and _goes_either_way(cell, pin)}

    def chosen(cell: Cell, pin: Pin) -> Pin:
        if not _goes_either_way(cell, pin):
            return pin
        drives = pin.signal in waiting
        waiting.discard(pin.signal)
        return pin._replace(drives=drives)

    return [cell._replace(pins=tuple(chosen(cell, pin) for pin in cell.pins)) for cell in cells]


def _goes_either_way(cell: Cell, pin: Pin) -> bool:
    if cell.model:
        return pin.name in cell.model.inputs and pin.name in cell.model.outputs
    return pin.name == "Y" if cell.kind == yosys.TRISTATE else yosys.storage(cell.kind) is None


class _Scope(dict[str, str]):
    """What the signals of one instance are called in the flat network."""

    def __init__(self, ports: dict[str, str], prefix: str, space: Namespace) -> None:
        super().__init__(ports)
        self._prefix, self._space = prefix, space

    def __missing__(self, name: str) -> str:
        self[name] = self._space.fresh(self._prefix + name)
        return self[name]


def _copy(part: Wiring, outer: Callable[[str], str], joined: Collection[str], flat: Flat) -> None:
    model = part.model
    zeros = [(Node(name, (), ZERO), offset) for name, offset in model.inputs.items() if name not in joined]
    for node, offset in zeros + part.nodes:
        flat.nodes.append(Node(outer(node.name), tuple(map(outer, node.inputs)), node.cover, node.inverted))
        flat.places.append((model.source, offset))
    for each, offset in model.latches:
        clock = each.clock and outer(each.clock)
        if clock == "NIL":
            message = "this latch's clock is joined to a signal called NIL, which means no clock; rename it"
            raise InputError(message, model.source.at(offset))
        flat.latches.append(Latch(outer(each.input), outer(each.output), each.kind, clock, each.initial))


def _check_size(top: Wiring, parts: Mapping[str, Wiring]) -> None:
    """Refuse a hierarchy that is too large, before any of it is copied."""
    most = limits.MAX_FLATTENED_PARTS, limits.MAX_FLATTENED_CHARACTERS
    sizes: dict[str, tuple[int, int]] = {}
    for part in [*parts.values(), top]:
        count, characters = (0, 0) if part is top else _own_size(part)
        for call in part.calls:
            inner_count, inner_characters = sizes[call.model.name]
            count += 1 + inner_count + len(call.model.inputs.keys() - call.actuals.keys())
            characters += inner_characters
            for size, limit, what in zip((count, characters), most, ("parts", "characters"), strict=True):
                if size > limit:
                    message = f"flattening {quoted(part.model.name)} passes the limit of {limit:,} {what}"
                    raise LimitError(message, part.model.source.at(call.offset))
        sizes[part.model.name] = count, characters


def _own_size(part: Wiring) -> tuple[int, int]:
    """The nodes, latches and cells in one copy of a model, and about the length of their text."""
    model = part.model
    names = [
        *model.inputs,
        *model.outputs,
        *part.clocks,
        *(name for node, _ in part.nodes for name in (node.name, *node.inputs)),
        *(name for each, _ in model.latches for name in (each.input, each.output, each.clock or "")),
        *(name for call in part.calls for name in call.actuals.values()),
        *(pin.name + pin.signal for cell in part.cells for pin in cell.pins),
        *(cell.kind + (cell.name or "") for cell in part.cells),
        *(name + value for cell in part.cells for name, value in cell.parameters + cell.attributes),
    ]
    text = sum(map(len, names)) + (len(names) + 1) * (len(model.name) + _NUMBER_LENGTH)
    rows = sum(len(node.cover) * (node.cover.width + len(" 1\n")) for node, _ in part.nodes)
    return len(part.nodes) + len(model.latches) + len(part.cells), text + rows
