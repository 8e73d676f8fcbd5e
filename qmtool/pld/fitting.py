"""From a design to the least equations for a device, checked as a whole, and whether they fit."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Literal

from qmtool.equivalence.compare import Undecided, compare
from qmtool.equivalence.goals import Side
from qmtool.equivalence.verification import STEPS
from qmtool.equivalence.work import Work
from qmtool.formats.common.names import listed
from qmtool.logic.collapse import as_function
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, InternalError, LimitError, QmtoolWarning, Warn
from qmtool.logic.function import OFF, ON, Function
from qmtool.logic.network import Node, trimmed
from qmtool.minimizer import driver
from qmtool.minimizer.checking import checked_table
from qmtool.minimizer.options import Options
from qmtool.minimizer.result import Progress, Result
from qmtool.minimizer.statistics import Log, Stage
from qmtool.pld import devices
from qmtool.pld.adoption import of_logic
from qmtool.pld.feedback import Feedback, Solved
from qmtool.pld.figures import fit_of
from qmtool.pld.layout import Layout
from qmtool.pld.program import Program
from qmtool.pld.task import Task, of_chip, outputs_of

if TYPE_CHECKING:
    from concurrent.futures import Executor

_FIRST_SHARE = 1 / 2
"""Of a time limit, what the first covers may take if feedback is to follow."""
_TRIAL_SHARE = 1 / 4
"""Of the time that is left, what one trial of feedback may take."""


def minimize(
    design: Design,
    options: Options,
    *,
    executor: Executor | None = None,
    progress: Callable[[Progress], None] | None = None,
    warn: Warn | None = None,
    listener: Callable[[Stage], None] | None = None,
) -> Result:
    """As `driver.minimize`, but each pin's equation is minimized alone, over the pins that it may read.

    Raises `FitError` if the signals get no pins. An equation that is too long is told in the result's `fit`.
    """
    if not options.suits_chip:
        raise InputError(
            "a GAL has one sum of products a pin, so --shared, --pos and --per-node do not apply"
        )
    warn = warn or (lambda _: None)
    started, log = time.perf_counter(), Log(listener=listener)
    deadline = time.time() + (math.inf if options.time_limit is None else options.time_limit)
    device = devices.by_name(options.device) if options.device else None
    tabulate = partial(checked_table, deadline=deadline, log=log)
    if design.chip:
        task = of_chip(design, device, tabulate, warn)
    elif device:
        task = of_logic(design, device, tabulate, warn)
    else:
        raise InputError(f"this design names no device; give --device {'|'.join(devices.DEVICES)}")
    search = partial(driver.minimize, executor=executor, progress=progress, warn=warn, listener=log.add)
    solver = _Solver(task, options, deadline, search)
    solved = solver.solve(task.sums, _FIRST_SHARE if options.feedback else 1)
    if options.feedback:
        Feedback(task, solved, solver.trial).run()
    program = task.place([each.equation for each in solved.values()])
    layout, fitted, checking = Layout(program), program.design(design.name), time.perf_counter()
    _check(task, fitted)
    log.record("check", checking, "chip against design", pins=len(program.outputs))
    _warn_of_changes(task, program, warn)
    outputs = tuple(each.figures for each in solved.values())
    return Result(
        design=fitted,
        products=sum(each.products for each in outputs),
        literals=sum(each.literals for each in outputs),
        lower_bound=sum(each.lower_bound for each in outputs),
        products_proven=all(each.products_proven for each in outputs),
        literals_proven=all(each.literals_proven for each in outputs),
        seconds=time.perf_counter() - started,
        outputs=outputs,
        checked_by=task.checked_by,
        irredundant=all(each.irredundant for each in solved.values()),
        stages=tuple(log.stages),
        fit=fit_of(task, options, layout, solved),
    )


@dataclass(frozen=True)
class _Solver:
    task: Task
    options: Options
    deadline: float
    minimize: Callable[[Design, Options], Result]

    def solve(self, sums: Function, share: float) -> dict[str, Solved]:
        """The least equation for each right side, in this share of the time that is left."""
        task, phase, solved = self.task, self.options.phase, dict[str, Solved]()
        columns = {name: output for output, name in enumerate(sums.outputs)}
        chosen = {name: j for name, j in columns.items() if phase == "best" and name in task.free}
        fixed = {name: j for name, j in columns.items() if name not in chosen}
        flipped = task.flipped
        if phase == "invert":
            flipped = (flipped - task.free) | (task.free - task.negated)
        if fixed:
            request = "".join("0" if name in flipped else "1" for name in fixed)
            design = Design("", outputs_of(sums, fixed), requested_phase=request, looped=task.looped)
            solved |= self._minimized(design, "keep", share * len(fixed) / len(columns))
        if chosen:
            solved |= self._minimized(Design("", outputs_of(sums, chosen)), "best", share)
        return {name: solved[name] for name in columns}

    def trial(self, sums: Function) -> Solved | None:
        return self.solve(sums, _TRIAL_SHARE)[sums.outputs[0]] if time.time() < self.deadline else None

    def _minimized(self, design: Design, phase: Literal["keep", "best"], share: float) -> dict[str, Solved]:
        options = replace(self.options, phase=phase, device=None, feedback=False)
        if options.time_limit is not None:
            options = replace(options, time_limit=max(self.deadline - time.time(), 0) * share)
        result, solved = self.minimize(design, options), {}
        function = as_function(result.design)
        for output, figures in enumerate(result.outputs):
            cover = function.cover(output, OFF if figures.inverted else ON)
            inverted = figures.inverted != (figures.name in self.task.negated)
            equation = trimmed(Node(figures.name, function.inputs, cover, inverted))
            solved[figures.name] = Solved(equation, replace(figures, inverted=inverted), result.irredundant)
        return solved


def _check(task: Task, fitted: Design) -> None:
    """Raise unless the equations, with all their feedback, give the original's outputs."""
    logic = as_function(fitted) if isinstance(task.original, Function) else fitted.logic
    variables = {name: index for index, name in enumerate(dict.fromkeys([*task.inputs, *logic.inputs]))}
    original = Side(task.original, range(len(task.inputs)), range(len(task.outputs)))
    result = Side(
        logic, [variables[name] for name in logic.inputs], list(map(logic.outputs.index, task.outputs))
    )
    outcome = compare(original, result, len(variables), Work(STEPS))
    if isinstance(outcome, Undecided):
        raise LimitError("the check of the chip against its design is past the limits")
    if outcome is not None or not fitted.looped <= task.looped:
        where = f"for {task.outputs[outcome.output]} at {outcome.point}" if outcome else "in its loops"
        raise InternalError(
            f"the chip is wrong {where}, so it was not written; please report this with the input"
        )


def _warn_of_changes(task: Task, program: Program, warn: Warn) -> None:
    if dropped := [name for name in task.sums.inputs if name not in program.numbers]:
        warn(QmtoolWarning(f"no output depends on {listed(dropped)}, and no pin is left for such inputs"))
    values = task.first_values.items()
    if wrong := [pin for pin, value in values if value in ("0", "1") and value != program.first_value(pin)]:
        warn(
            QmtoolWarning(f"at power-up, a {program.chip.device} gives {listed(wrong)} the other first value")
        )
