"""Making a sum fit by letting it read other outputs of the chip.

The other outputs become further inputs of the sum. Most combinations of the inputs then cannot occur, since
those outputs are functions of the rest. Those are don't-cares, and the ordinary solver makes use of them.
Only an output that fits is read. So a chain of them is found from its start, and can have no cycle.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from qmtool import kernel
from qmtool.logic import algebra
from qmtool.logic.cover import Cover
from qmtool.logic.errors import FitError, LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, Function
from qmtool.logic.network import Node
from qmtool.minimizer.result import OutputResult
from qmtool.pld.devices import Mode
from qmtool.pld.layout import Layout, needs_galasm
from qmtool.pld.program import Program, pin_of
from qmtool.pld.task import Task


class Solved(NamedTuple):
    equation: Node
    figures: OutputResult
    irredundant: bool


def passes(program: Program, equation: Node) -> int:
    """How often a change goes through the array on its longest way to this equation's output."""
    fed_back = (program.outputs[pin] for pin in equation.inputs if pin in program.driven)
    return 1 + max((passes(program, each) for each in fed_back), default=0)


class Feedback:
    """Improves `solved` in place. `solve` minimizes one right side, or gives None once the time is up."""

    def __init__(
        self, task: Task, solved: dict[str, Solved], solve: Callable[[Function], Solved | None]
    ) -> None:
        self._task, self._solved, self._solve = task, solved, solve
        self._tried: dict[tuple[str, frozenset[str]], Solved | None] = {}

    def run(self) -> None:
        while any(self._shrink(name, goal, layout) for name, goal, layout in self._goals()):
            pass

    def _goals(self) -> Iterator[tuple[str, int, Layout]]:
        """The equations that it would help to shrink, each with the products that it may keep."""
        layout = Layout(self._placed())
        if all(line.fits for line in layout.lines):
            return
        # Feedback ends simple mode, and then each pin gives one product to its enable.
        mode = (
            Mode.COMPLEX if layout.mode is Mode.SIMPLE and not needs_galasm(layout.program) else layout.mode
        )
        sizes = {name: len(each.equation.cover) for name, each in self._solved.items()}
        goals = {
            line.name: layout.budget(line.name, mode) - (len(line.products) - sizes[line.name])
            for line in layout.lines
        }
        over = {name: goal for name, goal in goals.items() if sizes[name] > goal}
        yield from ((name, goal, layout) for name, goal in over.items())
        if (
            mode is None and not self._task.pins_are_fixed
        ):  # a sum that fits may make way on a large macrocell
            for goal in sorted(set(over.values()) - {1}, reverse=True):
                yield from ((name, goal, layout) for name in sizes if name not in over and sizes[name] > goal)

    def _shrink(self, name: str, goal: int, layout: Layout) -> bool:
        """Give an equation at most `goal` products, in the fewest passes, if that can be done."""
        program = layout.program
        depths = {pin: passes(program, program.outputs[pin]) for pin in self._candidates(name, layout)}
        for depth in sorted(set(depths.values())):
            pins = [pin for pin in depths if depths[pin] <= depth]
            widest = self._reading(name, pins)
            if widest is None or widest.figures.lower_bound > goal:
                continue
            for trial in self._narrowed(name, pins, widest, goal):
                if trial and trial.figures.products <= goal and self._is_wired(trial.equation):
                    self._solved[name] = _judged_by(trial, widest)
                    self._tried.clear()
                    return True
        return False

    def _narrowed(self, name: str, pins: list[str], widest: Solved, goal: int) -> Iterator[Solved | None]:
        """The cover that may read all these pins, and then covers that read fewer.

        The mode may not feed so many back, and a narrower search may find what the widest missed.
        """
        yield widest
        yield from (self._reading(name, [pin]) for pin in pins)
        for pin in pins if widest.figures.products <= goal else ():
            others = [each for each in pins if each != pin]
            if (trial := self._reading(name, others)) and trial.figures.products <= goal:
                pins = others
                yield trial

    def _candidates(self, name: str, layout: Layout) -> list[str]:
        """The pins that an equation could read without closing a loop."""
        program, own = layout.program, pin_of(name)
        if name in self._task.looped:
            return []
        fitting = [line.name for line in layout.lines if line.fits and line.name in program.driven]
        if own not in program.registers:
            fitting = [pin for pin in fitting if own not in {pin, *program.upstream(program.outputs[pin])}]
        return [pin for pin in fitting if self._is_wired(Node(name, (pin,), Cover(1, 1, "1")))]

    def _placed(self, change: Node | None = None) -> Program:
        equations = {name: each.equation for name, each in self._solved.items()}
        return self._task.place(list((equations | ({change.name: change} if change else {})).values()))

    def _is_wired(self, equation: Node) -> bool:
        try:
            return not Layout(self._placed(equation)).wiring_errors()
        except FitError:
            return False

    def _reading(self, name: str, pins: Sequence[str]) -> Solved | None:
        key = name, frozenset(pins)
        if key not in self._tried:
            try:
                self._tried[key] = self._solve(self._widened(name, pins))
            except LimitError:
                self._tried[key] = None
        return self._tried[key]

    def _widened(self, name: str, pins: Sequence[str]) -> Function:
        """An equation's right side, which may also read these pins and those that it reads now."""
        program, sums, equation = self._placed(), self._task.sums, self._solved[name].equation
        fed_back = [pin for pin in program.driven if pin in pins or pin in equation.inputs]
        inputs = [*(pin for pin in sums.inputs if pin not in program.driven), *fed_back]
        with algebra.bounded_diagram(len(inputs), "the table with feedback is too large") as diagram:
            levels = _Levels(diagram, program, inputs)
            if name in program.driven and name in program.chip.read.union(
                *(e.inputs for e in program.equations)
            ):
                # Others rely on how this one was built, also where it was a don't-care.
                on = diagram.xor(levels.of(name), int(name in self._task.negated))
                off = diagram.negate(on)
            else:
                on, off = levels.on_and_off(sums, sums.outputs.index(name))
            possible = algebra.TRUE
            for pin in fed_back:
                differs = diagram.xor(diagram.variable(inputs.index(pin)), levels.of(pin))
                possible = diagram.conjoin(possible, diagram.negate(differs))
            covers = {
                mark: algebra.cover_of(diagram, len(inputs), diagram.conjoin(points, possible))
                for mark, points in ((ON, on), (OFF, off))
            }
        return Function.from_covers(inputs, [name], [covers], DONT_CARE)


def _judged_by(trial: Solved, widest: Solved) -> Solved:
    """A cover, claiming only what holds of all the covers that may read as many pins as the widest."""
    ours, theirs = trial.figures, widest.figures
    as_good = (ours.products, ours.literals) == (theirs.products, theirs.literals)
    figures = replace(
        ours,
        lower_bound=theirs.lower_bound,
        products_proven=ours.products == theirs.lower_bound,
        literals_proven=as_good and theirs.literals_proven,
    )
    return trial._replace(figures=figures)


class _Levels:
    """The value of each pin, as a function of the pins that the chip does not simply drive."""

    def __init__(self, diagram: kernel.Diagram, program: Program, inputs: Sequence[str]) -> None:
        self._diagram, self._program = diagram, program
        self._known = {pin: diagram.variable(k) for k, pin in enumerate(inputs) if pin not in program.driven}

    def of(self, pin: str) -> int:
        if pin not in self._known:
            node = self._program.outputs[pin]
            self._known[pin] = self._diagram.xor(self._sum(node.cover, node.inputs), int(node.inverted))
        return self._known[pin]

    def on_and_off(self, function: Function, output: int) -> tuple[int, int]:
        diagram = self._diagram
        on, off, free = (
            self._sum(function.cover(output, mark), function.inputs) for mark in (ON, OFF, DONT_CARE)
        )
        rest = diagram.negate(diagram.disjoin(on, diagram.disjoin(off, free)))
        on = diagram.conjoin(on, diagram.negate(free))
        if function.rest[output] == ON:
            return diagram.disjoin(on, rest), off
        return on, diagram.disjoin(off, rest) if function.rest[output] == OFF else off

    def _sum(self, cover: Cover, pins: Sequence[str]) -> int:
        support = cover.support()
        operands = [self.of(pins[index]) for index in support]
        return self._diagram.compose(cover.project(support).cells, len(cover), operands)
