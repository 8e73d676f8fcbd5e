import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from qmtool.batch.processes import ProcessPool
from qmtool.logic.errors import LimitError


def test_no_process_starts_before_a_task(monkeypatch):
    started = []
    monkeypatch.setattr(subprocess, "Popen", lambda *command, **_: started.append(command))
    with ProcessPool(2):
        pass
    assert started == []


def test_values_and_exceptions_come_back_whatever_a_task_prints():
    with ProcessPool(1) as pool:
        assert pool.submit(print, "noise", flush=True).result() is None
        assert list(pool.map(pow, [2, 3], [5, 2])) == [32, 9]
        assert pool.submit(int, "11", base=2).result() == 3
        with pytest.raises(ValueError, match="invalid literal"):
            pool.submit(int, "x").result()


def test_a_killed_worker_fails_its_own_task_alone():
    with ProcessPool(1) as pool:
        killed, later = pool.submit(signal.raise_signal, signal.SIGKILL), pool.submit(abs, -1)
        with pytest.raises(LimitError, match="the worker process was killed by signal 9; it may have run"):
            killed.result()
        assert later.result() == 1


def test_a_worker_leaves_ctrl_c_to_its_parent():
    with ProcessPool(1) as pool:
        worker = pool.submit(os.getpid).result()
        pool.submit(signal.raise_signal, signal.SIGINT).result()
        assert pool.submit(os.getpid).result() == worker


def test_leaving_the_block_ends_work_that_would_never_end(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with ProcessPool(1) as pool:
        worker = pool.submit(os.getpid).result()
        running, waiting = pool.submit(Path.read_text, tmp_path / "pipe"), pool.submit(time.sleep, 600)
        writer = (tmp_path / "pipe").open("w")  # this returns once the worker reads
    writer.close()
    assert isinstance(running.exception(), LimitError)
    assert waiting.cancelled()
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)
