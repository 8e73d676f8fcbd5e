"""Latches and cells are cut points: what they drive is free, and what they read is compared."""

from collections import Counter
from collections.abc import Iterator

from qmtool.equivalence.matching import Matching
from qmtool.equivalence.verdict import Verdict
from qmtool.formats.common.names import listed, spelling
from qmtool.logic.design import Cell, Design, Latch
from qmtool.logic.errors import InputError


class CutPoints:
    """The latches and the cells of two designs, paired by the names of their outputs."""

    def __init__(self, spec: Design, impl: Design, matching: Matching) -> None:
        self._variables = (
            {name: index for index, name in enumerate(spec.logic.inputs)},
            dict(zip(impl.logic.inputs, matching.variables, strict=True)),
        )
        self._outputs = [{name: k for k, name in enumerate(each.logic.outputs)} for each in (spec, impl)]
        ours, theirs = (
            {variables[latch.output]: latch for latch in design.latches}
            for design, variables in zip((spec, impl), self._variables, strict=True)
        )
        if lone := [matching.inputs[variable] for variable in sorted(ours.keys() ^ theirs.keys())]:
            raise InputError(f"the latches do not match: only one design has {listed(lone)} as a latch")
        self._pairs = [(latch, theirs[variable]) for variable, latch in ours.items()]
        self._cells = self._paired_cells(spec, impl, matching.inputs)

    def signals(self) -> Iterator[tuple[int, int]]:
        """The pairs of outputs that must be equal: what each cell and each latch reads from the logic."""
        ours, theirs = self._outputs
        for one, other in self._pairs:
            yield ours[one.input], theirs[other.input]
            if one.clock in ours and other.clock in theirs:
                yield ours[one.clock], theirs[other.clock]
        for _, first, second in self._cells:
            read = {pin.name: theirs[pin.signal] for pin in second.pins if not pin.drives}
            yield from (
                (ours[pin.signal], read[pin.name])
                for pin in first.pins
                if not pin.drives and pin.name in read
            )

    def objections(self) -> Iterator[Verdict]:
        """What differs beside the logic. A type or a clock that one design leaves unsaid fits any."""
        for one, other in self._pairs:
            if one.initial in ("0", "1") and other.initial != one.initial:
                yield Verdict(
                    "different", f"latch '{one.output}' does not start as {one.initial} in the implementation"
                )
            if one.kind and other.kind and one.kind != other.kind:
                yield Verdict("different", f"latch '{one.output}' has the types {one.kind} and {other.kind}")
            yield from self._clock_objection(one, other)
        yield from self._cell_objections()

    def _clock_objection(self, one: Latch, other: Latch) -> Iterator[Verdict]:
        if one.clock is None or other.clock is None:
            return
        made = one.clock in self._outputs[0], other.clock in self._outputs[1]
        ours, theirs = self._variables[0].get(one.clock), self._variables[1].get(other.clock)
        if all(made) or (ours is not None and ours == theirs):
            return
        if any(made) or spelling(one.clock, "blif") != spelling(other.clock, "blif"):
            reason = f"latch '{one.output}' has the clocks '{one.clock}' and '{other.clock}'"
            yield Verdict("undecided" if any(made) else "different", reason)

    def _paired_cells(
        self, spec: Design, impl: Design, inputs: tuple[str, ...]
    ) -> list[tuple[str, Cell, Cell]]:
        """Each pair, with what a message calls it. Cells that drive nothing are paired in their order."""
        sides = []
        for design, variables in zip((spec, impl), self._variables, strict=True):
            cells, seen = {}, Counter[str]()
            for cell in design.cells:
                if driven := [variables[pin.signal] for pin in cell.pins if pin.drives]:
                    cells[f"the cell that drives '{inputs[min(driven)]}'"] = cell
                else:
                    seen[cell.kind] += 1
                    cells[f"instance {seen[cell.kind]} of '{cell.kind}' with no output"] = cell
            sides.append(cells)
        ours, theirs = sides
        if lone := sorted(ours.keys() ^ theirs.keys()):
            raise InputError(f"the cells do not match: only one design has {lone[0]}")
        return [(label, cell, theirs[label]) for label, cell in ours.items()]

    def _cell_objections(self) -> Iterator[Verdict]:
        for label, one, other in self._cells:
            ours, theirs = (
                {pin.name: variables[pin.signal] if pin.drives else None for pin in cell.pins}
                for cell, variables in zip((one, other), self._variables, strict=True)
            )
            if one.kind != other.kind:
                yield Verdict("different", f"{label} has the types {one.kind} and {other.kind}")
            elif dict(one.parameters) != dict(other.parameters):
                yield Verdict("different", f"{label} has other parameters in the implementation")
            elif ours != theirs:
                pin = min(name for name, _ in ours.items() ^ theirs.items())
                yield Verdict(
                    "different", f"{label} has its pin '{pin}' joined otherwise in the implementation"
                )
