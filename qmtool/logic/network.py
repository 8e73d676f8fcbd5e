"""Logic of several levels: named nodes, each a cover."""

from dataclasses import dataclass

from qmtool.logic.cover import Cover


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
