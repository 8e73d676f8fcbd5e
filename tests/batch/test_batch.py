from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path
from unittest.mock import Mock

from support.command import AND_OR, XOR

from qmtool.batch.batch import Batch
from qmtool.batch.job import Job
from qmtool.files.inputs import Input, Reading
from qmtool.files.outputs import Writing
from qmtool.logic.errors import LimitError

INPUTS = [Input("small.pla", XOR.encode()), Input("large.pla", AND_OR.encode())]


def delivered(executor, writing):
    watcher = Mock()
    Batch(Job(Reading(), writing), INPUTS).run(watcher, executor)
    return [call.args[0] for call in watcher.deliver.call_args_list]


def test_any_executor_gives_the_outcomes_of_none():
    with ThreadPoolExecutor(2) as threads:
        assert delivered(threads, Writing("blif")) == delivered(None, Writing("blif"))


def test_the_largest_starts_first_and_a_lost_task_fails_alone(folder):
    started = []

    class Lossy(Executor):
        def submit(self, work, given):
            started.append(given.path)
            future = Future()
            if given.path == "large.pla":
                future.set_exception(LimitError("lost"))
            else:
                future.set_result(work(given))
            return future

    small, large = delivered(Lossy(), Writing(folder=Path()))
    assert started == ["large.pla", "small.pla"]
    assert (small.status, large.status) == (0, 3)
    assert [str(error) for error in large.errors] == ["large.pla:1:1: error: lost"]
    assert list(folder.files()) == ["small.pla"]
