"""What the variables of a process hold at one of its statements, as functions of the inputs."""

from collections.abc import Sequence
from typing import NamedTuple

from qmtool.formats.verilog.graph import ONE, ZERO, Bit, Bits, Graph, X
from qmtool.formats.verilog.nets import Net


class Contents(NamedTuple):
    """`held` says when each bit is not yet assigned, and so holds its old value. There it is x in `bits`."""

    bits: Bits
    held: Bits


Key = tuple[Net, bool]
"""A variable, and whether this is what `<=` will give it when the process ends."""


class State:
    """`path` says when the process gets here. Elsewhere the contents mean nothing."""

    def __init__(self, path: Bit = ONE, contents: dict[Key, Contents] | None = None) -> None:
        self.path = path
        self.contents = contents or {}
        self._own: set[Key] = set()
        """The contents that no other state shares, and that can be changed in place."""

    def branch(self, graph: Graph, condition: Bit) -> "State":
        graph.spend(len(self.contents) // 32)
        self._own.clear()
        return State(graph.all_of([self.path, condition]), self.contents.copy())

    def get(self, key: Key) -> Contents:
        return self.contents.get(key) or Contents([X] * key[0].width, [ONE] * key[0].width)

    def set(self, key: Key, contents: Contents | None) -> None:
        self._own.discard(key)
        if contents is None:
            self.contents.pop(key, None)
        else:
            self.contents[key] = contents

    def write(self, graph: Graph, key: Key, position: int, bits: Bits, condition: Bit) -> None:
        if key not in self._own:
            graph.spend(key[0].width // 32)
            old = self.get(key)
            self.contents[key] = Contents(old.bits.copy(), old.held.copy())
            self._own.add(key)
        values, held = self.contents[key]
        part = slice(position, position + len(bits))
        if condition == ONE:
            values[part], held[part] = bits, [ZERO] * len(bits)
        else:
            values[part] = [
                graph.choice(condition, new, old) for new, old in zip(bits, values[part], strict=True)
            ]
            held[part] = [graph.all_of([condition ^ 1, old]) for old in held[part]]


def merged(graph: Graph, arms: Sequence[tuple[Bit, State]], path: Bit, excused: Bit = ZERO) -> State:
    """The state after branches meet, of which the one whose condition holds was taken.

    Where `excused` is 1, a bit that only the last arm leaves unassigned is x, and is not held.
    """
    last = arms[-1][1] if arms else None
    arms = [(condition, state) for condition, state in arms if state.path != ZERO]
    if len(arms) < 2:
        return State(path, arms[0][1].contents.copy()) if arms else State(ZERO)
    excused = excused if arms[-1][1] is last else ZERO
    conditions, result = [condition for condition, _ in arms], State(path)
    keys = dict.fromkeys([key for _, state in arms for key in state.contents])
    graph.spend(len(keys) * len(arms) // 16)
    for key in keys:
        first = arms[0][1].contents.get(key)
        if first and all([state.contents.get(key) is first for _, state in arms]):  # noqa: C419
            result.contents[key] = first
            continue
        graph.spend(key[0].width * len(arms) // 16)
        versions = [state.get(key) for _, state in arms]
        bits, held = [], []
        for column in zip(*[each.bits for each in versions], strict=True):
            bits.append(column[0] if len(set(column)) == 1 else graph.one_of(conditions, column))
        for column in zip(*[each.held for each in versions], strict=True):
            if len(set(column)) == 1:
                held.append(column[0])
            else:
                held.append(graph.one_of(conditions, [*column[:-1], graph.all_of([column[-1], excused ^ 1])]))
        result.contents[key] = Contents(bits, held)
    return result
