"""Collapses gates by way of a decision diagram."""

from qmtool.kernel.twins.bits import require
from qmtool.kernel.twins.diagram import Diagram, TooManyCubesError
from qmtool.kernel.twins.gates import DECLARED, Gates
from qmtool.kernel.twins.meter import Meter, unlimited


class GateDiagram:
    """The functions of some of the gates, which must not change while a method runs. It is for one thread.

    A signal's new inputs take the next places in the order. The `ordering` 0 takes them depth first
    with each gate's shallow operands first, 1 with its deep ones first, and 2 by their numbers.
    Every method may raise `Exhausted`. After `build_sifted` has, the diagram is of no further use.
    """

    def __init__(self, gates: Gates, ordering: int, /) -> None:
        require(0 <= ordering <= DECLARED, "no such ordering")
        self._gates, self._ordering = gates, ordering
        self._diagram = Diagram(gates._inputs, unlimited())
        self._order: list[int] = []
        self._built: dict[int, int] = {}

    def build(self, signal: int, meter: Meter, /) -> None:
        """Build a signal in the order as it stands, and keep every gate for the signals to come."""
        diagram = self._diagram
        diagram._meter = meter
        cone = self._gates._cone(signal, self._ordering, self._built)
        for each in cone:
            if each < self._gates._inputs:
                self._built[each] = diagram.variable(len(self._order))
                self._order.append(each)
        for each in sorted(cone):
            if gate := self._gates._gates.get(each):
                total = diagram.compose(gate.cells, gate.rows, [self._built[k] for k in gate.operands])
                self._built[each] = diagram.negate(total) if gate.inverted else total

    def build_sifted(self, signal: int, sifting_steps: int, meter: Meter, /) -> None:
        """Build a signal, and keep perhaps nothing else. Up to `sifting_steps` may go to a better order.

        The twin spends none on that, and so gives up on more signals.
        """
        self.build(signal, meter)

    def gains_by_sifting(self, signal: int, meter: Meter, /) -> bool:
        """Whether a brief try at sifting shrinks a built signal's diagram much. Nothing is changed."""
        require(signal in self._built, "the signal is not built")
        return False

    def cover(self, signal: int, value: bool, most: int, meter: Meter, /) -> tuple[int, str] | None:
        """The count and cells of an irredundant cover, by primes, of where a built signal has this value.

        The cells are over all the inputs. It is None if the cubes would be more than `most`.
        """
        require(signal in self._built, "the signal is not built")
        diagram, width = self._diagram, self._gates._inputs
        diagram._meter = meter
        function = self._built[signal] if value else diagram.negate(self._built[signal])
        try:
            count, cells = diagram.cubes_between(function, function, most)
        except TooManyCubesError:
            return None
        placed = bytearray(b"-" * len(cells))
        for variable, column in enumerate(self._order):
            placed[column::width] = cells[variable::width].encode()
        return count, placed.decode()
