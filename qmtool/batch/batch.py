"""A job over many inputs, on this thread or on any executor."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, Protocol, TypeVar

from qmtool.batch.job import Job, Outcome
from qmtool.files.inputs import Input
from qmtool.files.store import store
from qmtool.logic.errors import QmtoolError, QmtoolWarning

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

    from qmtool.minimizer.result import Progress
    from qmtool.minimizer.statistics import Stage

T = TypeVar("T")


class Watcher(Protocol):
    """Who hears how a batch goes. Warnings and outcomes come in the order of the inputs."""

    def warn(self, warning: QmtoolWarning) -> None: ...

    def progress(self, path: str, best: Progress | None) -> None:
        """Work on a file has begun on this thread, or has come this far."""

    def stage(self, path: str, stage: Stage) -> None:
        """A stage of a verbose job has ended."""

    def count(self, done: int) -> None:
        """This many files are done, in any order."""

    def deliver(self, outcome: Outcome) -> None:
        """A file is done. If it still has its text, that is for standard output."""


class Batch:
    """Runs a job on each input and stores the outputs. A file that fails does not stop the others."""

    def __init__(self, job: Job, inputs: Sequence[Input]) -> None:
        self._job = job
        self._inputs = inputs
        self.outcomes: dict[int, Outcome] = {}
        """By the index of the input. After an interruption, those that were finished."""

    def run(self, watcher: Watcher, executor: Executor | None = None) -> None:
        """With an executor, several files are spread over it, or else the outputs of the only one."""
        if executor is not None and len(self._inputs) > 1:
            self._run_spread(watcher, executor)
            return
        for index, given in enumerate(self._inputs):
            watcher.progress(given.path, None)
            progress, listener = partial(watcher.progress, given.path), partial(watcher.stage, given.path)
            outcome = self._job.run(
                given, warn=watcher.warn, executor=executor, progress=progress, listener=listener
            )
            self._finish(index, outcome)
            watcher.count(index + 1)
            watcher.deliver(self.outcomes[index])

    def _run_spread(self, watcher: Watcher, executor: Executor) -> None:
        delivered = 0
        for index, future in spread(self._job.run, self._inputs, executor):
            try:
                outcome = future.result()
            except Exception as raised:
                outcome = Outcome(self._inputs[index].path)
                outcome.fail(raised)
            self._finish(index, outcome)
            watcher.count(len(self.outcomes))
            while delivered in self.outcomes:
                _replay(self.outcomes[delivered], watcher)
                delivered += 1

    def _finish(self, index: int, outcome: Outcome) -> None:
        # The certificate goes first, so that the old output stays if it cannot be written.
        if outcome.certificate and (path := self._job.writing.certificate_for(self._inputs[index])):
            try:
                store(path, outcome.certificate)
            except (QmtoolError, MemoryError) as error:
                outcome.fail(error)
            outcome.certificate = None
        if outcome.text is not None and outcome.destination is not None:
            try:
                store(outcome.destination, outcome.text)
            except (QmtoolError, MemoryError) as error:
                outcome.fail(error)
            outcome.text = None
        self.outcomes[index] = outcome


def _replay(outcome: Outcome, watcher: Watcher) -> None:
    """Tell of work that another process did, in the order in which it happened."""
    told = 0
    for warning, before in zip_longest([*outcome.warnings, None], outcome.stages_before):
        for stage in outcome.stages[told:before]:
            watcher.stage(outcome.path, stage)
        if warning is not None:
            watcher.warn(warning)
        told = before
    watcher.deliver(outcome)


def spread(
    work: Callable[[Input], T], inputs: Sequence[Input], executor: Executor
) -> Iterator[tuple[int, Future[T]]]:
    """Each input's index and future as it completes. The largest start first, so that none is left last."""
    from concurrent.futures import as_completed

    order = sorted(range(len(inputs)), key=lambda index: -inputs[index].size())
    futures = {executor.submit(work, inputs[index]): index for index in order}
    try:
        for future in as_completed(futures):
            yield futures[future], future
    finally:
        for future in futures:
            future.cancel()
