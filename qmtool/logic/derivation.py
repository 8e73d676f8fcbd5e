"""Computes the cover of a signal that is given as gates, whatever the order of its inputs.

A collapse, a complement and an exclusive sum all come down to this. There are three methods:

- One decision diagram for all the signals, with the inputs in depth-first order. It suits most.
- A diagram for this signal alone, whose order is improved by sifting. It has three orders to start from.
- Multiplying out the gates' cubes, for a function that has no small diagram in any order.

Which is quickest cannot be told beforehand, and they differ by orders of magnitude. So they take
turns, with more steps in each round. A diagram counts a cover's cubes before it lists them, and gives
an irredundant cover of primes. Multiplying out promises neither.
"""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial

from qmtool import kernel
from qmtool.logic import limits
from qmtool.logic.cover import Cover

_FIRST_STEPS = 15_000_000
"""For each method's first turn. That is enough for a diagram of some 50,000 nodes, and for its cover."""
_STEPS_A_CUBE = 2_000
"""Added for each cube of the largest gate, so that a long table is not mistaken for a bad order."""
_GROWTH = 8
"""A turn has this many times the steps of the last. With few rounds, little is spent on starting again."""

_Listed = tuple[int, str] | None
"""The count and cells of a cover. None says that the method need not try again, as with too many cubes."""


class Derivation:
    """Gates over some inputs, and the covers of their signals, all within one allowance of steps and cubes.

    The inputs are the signals 0, 1 and so on. After `deadline`, by the wall clock, nothing is in reach.
    """

    def __init__(self, inputs: int, deadline: float = math.inf) -> None:
        self._inputs, self._deadline = inputs, deadline
        self._gates = kernel.Gates(inputs)
        self._shared: kernel.GateDiagram | None = None
        self._cubes_left = min(limits.MAX_DERIVED_CUBES, limits.MAX_CELLS // max(inputs, 1))
        self._spent = self._longest_gate = 0

    def gate(self, cover: Cover, operands: Sequence[int], inverted: bool = False) -> int:
        """A new signal that is 1 on a cover of the operands, or 0 on it if it is `inverted`."""
        self._longest_gate = max(self._longest_gate, len(cover))
        return self._gates.add(cover.cells, len(cover), operands, inverted)

    def cover(self, signal: int, value: bool = True) -> Cover | None:
        """The points at which a signal has this value, or None if their cover is out of reach."""
        cover = self._in_turns(signal, value, self._cubes_left)
        self._cubes_left -= len(cover or ())
        return cover

    def is_never_true(self, signal: int) -> bool:
        """False also where that is too hard to tell."""
        return self._in_turns(signal, True, 0) is not None

    def _in_turns(self, signal: int, value: bool, most: int) -> Cover | None:
        steps = _FIRST_STEPS + _STEPS_A_CUBE * self._longest_gate
        sifted = [partial(self._in_sifted_diagram, ordering) for ordering in range(3)]
        methods: list[Callable[..., _Listed]] = [
            self._in_shared_diagram,
            sifted[0],
            self._multiplied_out,
            *sifted[1:],
        ]
        # Once every diagram has given up for good, multiplying out will hardly do better.
        while len(methods) > 1 and time.time() < self._deadline:
            is_last = len(methods) * steps >= self._steps_left()
            for method in list(methods):
                # In the last round, each method leaves half of the steps to those after it.
                turn = self._steps_left() // 2 if is_last else steps
                try:
                    with self._meter(turn) as meter:
                        listed = method(signal, value, most, meter, turn)
                except kernel.Exhausted:
                    continue
                if listed is not None:
                    return Cover(self._inputs, *listed)
                if most == 0:  # Whether there is any cube does not depend on the order.
                    return None
                methods.remove(method)
            if is_last:
                break
            steps *= _GROWTH
        return None

    def _steps_left(self) -> int:
        return max(limits.MAX_COLLAPSE_STEPS + _STEPS_A_CUBE * self._longest_gate - self._spent, 0)

    @contextmanager
    def _meter(self, steps: int) -> Iterator[kernel.Meter]:
        seconds = self._deadline - time.time()
        meter = kernel.Meter(min(steps, self._steps_left()), limits.MAX_DIAGRAM_BYTES, seconds)
        try:
            yield meter
        finally:
            self._spent += meter.spent

    def _in_shared_diagram(self, signal: int, value: bool, most: int, meter: kernel.Meter, _: int) -> _Listed:
        # A diagram that runs out of steps is full of useless nodes, so it is kept only if it does not.
        diagram = self._shared or kernel.GateDiagram(self._gates, 0)
        self._shared = None
        diagram.build(signal, meter)
        try:
            with self._meter(_FIRST_STEPS) as brief:
                listed = diagram.cover(signal, value, most, brief)
        except kernel.Exhausted:
            if diagram.gains_by_sifting(signal, meter):
                listed = diagram.cover(signal, value, most, meter)
            else:
                # The order is not at fault, as in a random table, so no other method would be quicker.
                with suppress(kernel.Exhausted), self._meter(self._steps_left() * 2 // 3) as patient:
                    return diagram.cover(signal, value, most, patient)
                return None
        self._shared = diagram
        return listed

    def _in_sifted_diagram(
        self, ordering: int, signal: int, value: bool, most: int, meter: kernel.Meter, steps: int
    ) -> _Listed:
        diagram = kernel.GateDiagram(self._gates, ordering)
        diagram.build_sifted(signal, steps // 2, meter)
        return diagram.cover(signal, value, most, meter)

    def _multiplied_out(self, signal: int, value: bool, most: int, meter: kernel.Meter, _: int) -> _Listed:
        return kernel.multiply_out(self._gates, signal, value, most, meter)
