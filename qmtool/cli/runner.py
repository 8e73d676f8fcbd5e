"""Running a job over the inputs of a command: the messages, the processes and the report."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from qmtool.batch.batch import Batch
from qmtool.batch.job import Job, Outcome
from qmtool.cli import console, summary
from qmtool.cli.progress import ProgressBar
from qmtool.files.failure import Status, as_error, placed
from qmtool.files.inputs import Input
from qmtool.files.outputs import Claims, prepare
from qmtool.files.store import check_writable
from qmtool.logic.errors import QmtoolError, QmtoolWarning, Warn, WriteError

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from qmtool.minimizer.result import Progress
    from qmtool.minimizer.statistics import Stage


def run_job(
    job: Job, inputs: Sequence[Input], *, jobs: int = 1, report: Path | None = None, quiet: bool = False
) -> int:
    """Do the job on every input, and return the highest status. The report is written however it ends."""
    claims = Claims(inputs)
    if report:
        claims.claim(report, "the report")
    batch = Batch(job, inputs)
    try:
        prepare(inputs, job.reading, job.writing, claims)
        if report:
            check_writable(report)
        with ProgressBar(len(inputs), shown=not quiet) as bar, process_pool(jobs) as executor:
            batch.run(_Messages(bar, quiet), executor)
    except BaseException as raised:
        if report and not claims.contested(report):
            with suppress(WriteError, BrokenPipeError):  # the first failure is the one to tell of
                _write_report(report, _cut_short(batch, inputs, raised))
        raise
    outcomes = [batch.outcomes[index] for index in range(len(inputs))]
    if job.objective and len(outcomes) > 1 and not quiet:
        console.say(summary.of_batch(outcomes))
    if report:
        _write_report(report, outcomes)
    return max(outcome.status for outcome in outcomes)


@contextmanager
def working_on(given: Input) -> Iterator[Warn]:
    """For work that is no job: it shows warnings, and places those and any error in the input."""

    def warn(warning: QmtoolWarning) -> None:
        console.say(str(placed(warning, given.path)))

    try:
        yield warn
    except Exception as raised:
        raise as_error(raised, given.path) from None


def process_pool(jobs: int) -> AbstractContextManager[Executor | None]:
    """The executor for `--jobs`; None where the work stays in this process."""
    if jobs == 1:
        return nullcontext()
    from qmtool.batch.processes import ProcessPool, available_cores

    size = jobs or available_cores()
    return ProcessPool(size) if size > 1 else nullcontext()


def mention_slow_path() -> None:
    """Say so if the Python twins run although nobody asked for them."""
    from qmtool import kernel

    if not kernel.COMPILED and os.environ.get("QMTOOL_KERNEL") != "python":
        console.say(
            "qmtool: note: running on the slow path, in Python alone; "
            "reinstall with a C++ compiler at hand for the fast one"
        )


class _Messages:
    """Shows a batch as it goes."""

    def __init__(self, bar: ProgressBar, quiet: bool) -> None:
        self._bar = bar
        self._quiet = quiet

    def warn(self, warning: QmtoolWarning) -> None:
        with self._bar.hidden():
            console.say(str(warning))

    def progress(self, path: str, best: Progress | None) -> None:
        self._bar.detail = summary.of_progress(path, best)

    def stage(self, path: str, stage: Stage) -> None:
        with self._bar.hidden():
            console.say(summary.of_stage(path, stage))

    def count(self, done: int) -> None:
        self._bar.done = done

    def deliver(self, outcome: Outcome) -> None:
        with self._bar.hidden():
            if outcome.text is not None:
                console.emit(outcome.text)  # a failure ends the batch: no later result could follow
                outcome.text = None
            if outcome.figures and outcome.status <= Status.CHECK_FAILED and not self._quiet:
                console.say(summary.of_file(outcome))
            for failure in outcome.errors:
                console.say(str(failure))


def stopping_error(raised: BaseException) -> QmtoolError:
    """What a report says of the files that this kept a run from reaching."""
    if isinstance(raised, BrokenPipeError):
        return WriteError("the pipe was closed")
    return as_error(raised) if isinstance(raised, Exception) else QmtoolError("interrupted")


def _cut_short(batch: Batch, inputs: Sequence[Input], raised: BaseException) -> list[Outcome]:
    """The outcomes of a batch that stopped. A file that was not delivered fails with the reason."""
    error = stopping_error(raised)
    outcomes = [batch.outcomes.get(index) or Outcome(given.path) for index, given in enumerate(inputs)]
    for index, outcome in enumerate(outcomes):
        if index not in batch.outcomes or outcome.text is not None:
            outcome.fail(error)
    return outcomes


def _write_report(path: Path, outcomes: Sequence[Outcome]) -> None:
    from qmtool.batch.report import entry, write_report

    write_report(path, map(entry, outcomes))
