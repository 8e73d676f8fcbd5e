"""A covering problem as an integer program for HiGHS.

HiGHS runs in a process of its own, since it cannot be stopped promptly in its root node, and since
its memory can be capped there. Only a run that ends by itself proves anything.
"""

import json
import math
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from qmtool.kernel.budget import Budget

_NODES_PER_SCALE = 4
_SHARE_OF_TIME = 0.5
_BOUND_SLACK = 1e-3
"""HiGHS's bound is only as exact as its tolerances, which are 1e-6 and below. Costs are whole numbers."""


def solve(
    rows: list[list[int]], weights: list[int], start: list[int], scale: int, budget: Budget
) -> tuple[list[int], bool]:
    """A cover no worse than `start`, and whether it is proven best.

    With weights that are all 0 it seeks the fewest columns. Otherwise `start` must have the fewest
    already, and it seeks the least weight among as many. If HiGHS fails, the budget gets a warning.
    """
    costs = weights if any(weights) else [1] * len(weights)
    question = {
        "rows": rows,
        "costs": costs,
        "start": start,
        "nodes": min(_NODES_PER_SCALE * scale, 1 << 30),
        "bytes": budget.memory,
    }
    answer = _ask(question, _SHARE_OF_TIME * budget.seconds_left)
    if answer is None:
        return start, False
    if "failure" in answer:
        warning = f"the HiGHS solver failed, so the search went on without it: {answer['failure']}"
        if warning not in budget.warnings:
            budget.warnings.append(warning)
        return start, False
    chosen = set(answer["cover"])
    cost = sum(costs[column] for column in chosen)
    fits = len(chosen) <= len(start) and cost <= sum(costs[column] for column in start)
    if not fits or any(chosen.isdisjoint(row) for row in rows):
        return start, False
    return sorted(chosen), answer["optimal"] and math.ceil(answer["bound"] - _BOUND_SLACK) == cost


def _ask(question: dict[str, Any], seconds: float) -> dict[str, Any] | None:
    """The answer of HiGHS, or the cause of its failure under "failure". None if it is out of time."""
    if seconds <= 0:
        return None
    command = [sys.executable, "-P", str(Path(__file__).with_name("highs_program.py"))]
    settings = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(sys.path)}
    try:
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=settings
        ) as child:
            return _converse(child, question, seconds)
    except (OSError, RuntimeError) as error:  # RuntimeError: there is no room for the alarm's thread
        return {"failure": f"its process could not start ({getattr(error, 'strerror', None) or error})"}


def _converse(
    child: subprocess.Popen[bytes], question: dict[str, Any], seconds: float
) -> dict[str, Any] | None:
    """Send the question and wait for the answer. The child is killed afterwards, or when its time is up."""
    assert child.stdin and child.stdout
    late = threading.Event()

    def stop() -> None:
        late.set()
        child.kill()

    alarm = threading.Timer(min(seconds, threading.TIMEOUT_MAX), stop)
    try:
        alarm.start()
        with suppress(OSError):  # a child that died early is reported below
            child.stdin.write(json.dumps(question).encode() + b"\n")
            child.stdin.flush()
        for line in child.stdout:
            if line.startswith(b"{"):  # a library may print lines of its own
                with suppress(ValueError):
                    return dict(json.loads(line))
        status = child.wait()
    finally:
        alarm.cancel()
        child.kill()
        with suppress(OSError):
            child.stdin.close()
    if late.is_set():
        return None
    ending = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
    return {"failure": f"its process {ending}"}
