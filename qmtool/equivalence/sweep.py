"""SAT sweeping: gates that are proven equal are merged, from the inputs on.

Two versions of a design mostly have many equal signals inside. One SAT call on their outputs would have
to discover all of those, and rarely ends. So the circuit is copied gate by gate. Where random simulation
cannot tell a new gate from an earlier one, the solver is asked whether they can differ. That is easy,
since the equal gates before them are merged already. If they can, the input that it gives is simulated
too, and tells other gates apart without a call. The method is Kuehlmann's and Mishchenko's.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from qmtool import kernel
from qmtool.equivalence.circuit import Circuit
from qmtool.equivalence.simulation import Simulation
from qmtool.equivalence.solver import Solver
from qmtool.equivalence.work import Work

_STEPS_A_GATE = 15_000
_PAIRS_IN_VAIN = 30
"""Once this many pairs have used up their conflicts, the others get a tenth as many."""


@dataclass
class _Candidates:
    """Gates that random simulation does not tell apart, as a decision tree.

    A leaf has the `literal` of one gate. Any other node has the bit of a counterexample, and a subtree
    for each value there. So a new gate has just one rival, however many the gates are.
    """

    literal: int
    bit: int = 0
    sides: tuple["_Candidates", ...] = ()


class Sweep:
    """A new `circuit` with the functions of the gates in `cone`. It may raise `Exhausted`."""

    def __init__(
        self, old: Circuit, cone: Sequence[int], values: Simulation, conflicts: int, work: Work
    ) -> None:
        """`values` simulates the old circuit, and each pair of gates may take this many `conflicts`."""
        self.circuit = Circuit(old.inputs)
        self.solver = Solver(self.circuit, work)
        self.counterexamples = Simulation(self.circuit, work, {}, 0)
        self._conflicts, self._in_vain = conflicts, 0
        self._literals = {number: 2 * number for number in range(1 + old.inputs)}
        merged: dict[int, int] = {}
        alike: dict[int, _Candidates] = {}
        for number in [*self._literals, *cone]:
            operands, cover = old.gates[number]
            # Of a gate and its negation, the one that is 0 at the first point is filed. So opposites meet.
            negated = values.value(2 * number) & 1
            signature = values.value(2 * number + negated)
            if not operands:
                alike.setdefault(signature, _Candidates(2 * number + negated))
                continue
            work.spend(_STEPS_A_GATE + len(cover.cells))
            known = len(self.circuit.gates)
            literal = self.circuit.sum([self._literals[each] for each in operands], cover)
            if literal >> 1 >= known:
                own = literal ^ negated
                equal = self._equal_among(own, alike.setdefault(signature, _Candidates(own)))
                merged[literal >> 1] = equal ^ (own & 1)
            self._literals[number] = merged.get(literal >> 1, literal & ~1) ^ (literal & 1)

    def literal(self, old: int) -> int:
        """What a literal of the old circuit has become."""
        return self._literals[old >> 1] ^ (old & 1)

    def _equal_among(self, own: int, tree: _Candidates) -> int:
        """An earlier literal that is proven equal to `own`, or else that itself."""
        value = self.counterexamples.value
        while tree.sides:
            tree = tree.sides[bool(value(own) & tree.bit)]
        rival = tree.literal
        if rival == own:
            return own
        if value(own) == value(rival):
            conflicts = self._conflicts if self._in_vain < _PAIRS_IN_VAIN else self._conflicts // 10
            try:
                point = self.solver.satisfy((own, rival ^ 1), conflicts)
                if point is None:
                    point = self.solver.satisfy((own ^ 1, rival), conflicts)
            except kernel.Exhausted:
                self._in_vain += 1
                return own
            if point is None:
                return rival
            self.counterexamples.add(point)
        difference = value(own) ^ value(rival)
        tree.bit = difference & -difference
        leaves = _Candidates(rival), _Candidates(own)
        tree.sides = leaves if value(own) & tree.bit else leaves[::-1]
        return own
