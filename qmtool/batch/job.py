"""The work on one file: read it, minimize it if that is asked, and turn it into text."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from qmtool.files.failure import Status, as_error, placed, status_of
from qmtool.files.inputs import Input, Reading
from qmtool.files.outputs import Writing, render
from qmtool.logic.errors import QmtoolError, QmtoolWarning, Warn

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from qmtool.batch.objective import Objective
    from qmtool.logic.design import Design
    from qmtool.minimizer.result import Progress, Result


@dataclass
class Outcome:
    """All that came of one input. It holds no design, so it is cheap to send and to keep."""

    path: str
    warnings: list[QmtoolWarning] = field(default_factory=list)
    errors: list[QmtoolError] = field(default_factory=list)
    figures: dict[str, Any] = field(default_factory=dict)
    """The minimizer's result but for its design, as the report gives it."""
    text: str | None = None
    """The output, until it has been delivered. There is none after an error."""
    destination: Path | None = None

    @property
    def status(self) -> Status:
        return max(map(status_of, self.errors), default=Status.DONE)

    def fail(self, raised: Exception) -> None:
        self.errors.append(as_error(raised, self.path))
        self.text = None


class Job(NamedTuple):
    """What to do with each input. Without a `objective` it is only converted.

    A job writes no file, so the process that runs it can be killed at any moment.
    """

    reading: Reading
    writing: Writing
    objective: Objective | None = None

    def run(
        self,
        given: Input,
        *,
        warn: Warn | None = None,
        executor: Executor | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> Outcome:
        """Do the job, and record any failure in the outcome. `warn` hears of warnings as they arise."""
        outcome = Outcome(given.path)

        def note(warning: QmtoolWarning) -> None:
            located = placed(warning, given.path)
            outcome.warnings.append(located)
            if warn:
                warn(located)

        try:
            design, own_format = self.reading.read(given, note)
            target = self.writing.format_for(own_format, note)
            design = self.writing.selection.apply(design, target, note)
            if self.objective:
                objective = self.objective.for_clauses() if target.clauses else self.objective
                design = _minimize(design, objective, outcome, executor, progress)
            if not outcome.errors:
                outcome.text = render(design, target, self.writing.options, note)
                outcome.destination = self.writing.destination(given, target)
        except Exception as raised:
            outcome.fail(raised)
        return outcome


def _minimize(
    design: Design,
    objective: Objective,
    outcome: Outcome,
    executor: Executor | None,
    progress: Callable[[Progress], None] | None,
) -> Design:
    from qmtool.minimizer.driver import minimize  # converting does not pay for this import

    result = minimize(design, objective.options, executor=executor, progress=progress)
    outcome.figures = figures_of(result, objective)
    for error in objective.failed_checks(result):
        outcome.fail(error)
    return result.design


def figures_of(result: Result, objective: Objective) -> dict[str, Any]:
    figures = {each.name: getattr(result, each.name) for each in fields(result) if each.name != "design"}
    return figures | {"mode": objective.mode, "outputs": [asdict(output) for output in result.outputs]}
