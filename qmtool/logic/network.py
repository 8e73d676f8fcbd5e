"""Logic of several levels: named nodes, each a cover."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from qmtool.logic.cover import Cover
from qmtool.logic.errors import InputError, Location

_SHOWN_OF_A_CYCLE = 12


@dataclass(frozen=True, slots=True)
class Node:
    """A signal that is 1 on the cubes of its cover, or 0 on them if it is `inverted`."""

    name: str
    inputs: tuple[str, ...]
    cover: Cover
    inverted: bool = False


@dataclass(frozen=True, slots=True)
class Network:
    """Nodes in an order in which each reads only inputs and earlier nodes.

    Each output names an input or a node. `dont_cares` is a network over the same inputs: where
    one of its outputs is 1, the output of that name here is don't-care.
    """

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    nodes: tuple[Node, ...]
    dont_cares: "Network | None" = None

    def cone(self, outputs: Sequence[str]) -> "Network":
        """These outputs with their don't-cares, and just the nodes that they need."""
        needed, nodes = set(outputs), []
        for node in reversed(self.nodes):
            if node.name in needed:
                needed.update(node.inputs)
                nodes.append(node)
        free = self.dont_cares
        loose = [name for name in outputs if free and name in free.outputs]
        return Network(
            self.inputs, tuple(outputs), tuple(nodes[::-1]), free.cone(loose) if free and loose else None
        )

    def depths(self) -> dict[str, int]:
        """For each signal, the most nodes on a path to it from an input."""
        depths = dict.fromkeys(self.inputs, 0)
        for node in self.nodes:
            depths[node.name] = 1 + max(map(depths.__getitem__, node.inputs), default=0)
        return depths


def trimmed(node: Node) -> Node:
    """The same node, reading each signal once, and only those that its cubes use."""
    cover, inputs = node.cover, node.inputs
    if len(set(inputs)) < len(inputs):
        inputs = tuple(dict.fromkeys(inputs))
        cubes = (_merged_cube(cube, node.inputs, inputs) for cube in cover)
        cover = Cover.of(len(inputs), filter(None, cubes))
    support = cover.support()
    if len(support) == len(node.inputs):
        return node
    return Node(node.name, tuple(inputs[index] for index in support), cover.project(support), node.inverted)


def _merged_cube(cube: str, columns: Sequence[str], signals: Sequence[str]) -> str | None:
    """A cube over `signals`, which `columns` repeat; None if it needs one to be both 0 and 1."""
    cells: dict[str, str] = {}
    for signal, cell in zip(columns, cube, strict=True):
        if cell != "-" and cells.setdefault(signal, cell) != cell:
            return None
    return "".join(cells.get(signal, "-") for signal in signals)


def in_dependency_order(
    inputs: Collection[str], nodes: Sequence[Node], locate: Callable[[int], Location]
) -> tuple[Node, ...]:
    """The nodes, each after those that it reads, and otherwise as they were given.

    A signal with two drivers and a cycle are errors; `locate(k)` says where `nodes[k]` was defined.
    A signal that nothing drives is left for the caller to judge.
    """
    waiting = _drivers(inputs, nodes, locate)
    ordered = []
    for root in nodes:
        if waiting.keys().isdisjoint(root.inputs):
            if waiting.pop(root.name, None) is not None:
                ordered.append(root)
            continue
        path = {root.name: iter(root.inputs)}
        while path:
            name, unread = path.popitem()
            needed = next((signal for signal in unread if signal in waiting), None)
            if needed is None:
                ordered.append(nodes[waiting.pop(name)])
                continue
            path[name] = unread
            if needed in path:
                cycle = shown_cycle(list(path), needed, "<-")
                raise InputError(
                    f"'{needed}' depends on itself, in the cycle {cycle}", locate(waiting[needed])
                )
            path[needed] = iter(nodes[waiting[needed]].inputs)
    return tuple(ordered)


def _drivers(
    inputs: Collection[str], nodes: Sequence[Node], locate: Callable[[int], Location]
) -> dict[str, int]:
    """The index of the node that drives each signal."""
    drivers: dict[str, int] = {}
    given = set(inputs)
    for index, node in enumerate(nodes):
        if node.name in given:
            raise InputError(
                f"'{node.name}' has two drivers: it is an input, and is defined here", locate(index)
            )
        if drivers.setdefault(node.name, index) != index:
            raise two_drivers(node.name, locate(drivers[node.name]), locate(index))
    return drivers


def two_drivers(signal: str, first: Location, second: Location) -> InputError:
    other = f"line {first.line}" if first.path == second.path else f"line {first.line} of {first.path}"
    return InputError(f"'{signal}' has two drivers: here and on {other}", second)


def shown_cycle(path: list[str], start: str, arrow: str) -> str:
    """The cycle, cut short if it is long, in a path whose last step leads back to `start`."""
    ring = path[path.index(start) :]
    if len(ring) > _SHOWN_OF_A_CYCLE:
        ring[_SHOWN_OF_A_CYCLE - 2 : -1] = [f"({len(ring) - _SHOWN_OF_A_CYCLE + 1:,} more)"]
    return f" {arrow} ".join([*ring, start])
