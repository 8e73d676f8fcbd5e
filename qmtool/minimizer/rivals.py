"""One hard problem on all the cores of an executor, under a time limit.

This process runs the whole search. Each other core runs a rival search with another seed, from the best
cover known when it starts, and the best of them all wins. An executor cannot stop a task, so a rival gets
only a few times the time spent so far, and is then started again. That bounds what a proof leaves running.
"""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from contextlib import suppress
from dataclasses import replace
from itertools import count

from qmtool import tuning
from qmtool.minimizer.rounds import Allowance, Part
from qmtool.minimizer.solution import Solution
from qmtool.minimizer.statistics import Stage


class Rivals:
    def __init__(
        self,
        executor: Executor,
        search: Callable[..., Solution],
        part: Part,
        known: Solution | None,
        allowance: Allowance,
    ) -> None:
        self._executor = executor
        self._search = search
        self._part = part
        self._best = known
        self._allowance = allowance
        self._started = time.time()
        self._seeds = count(1)
        self._lock = threading.RLock()
        self._running: set[Future[Solution]] = set()
        self._over = False

    def search(self, report: Callable[[int, int], None], listener: Callable[[Stage], None]) -> Solution:
        """The best solution of any search. An easy problem is solved before the rivals start."""
        start = threading.Timer(tuning.RIVAL_DELAY_SECONDS, self._start_all)
        start.start()
        try:
            own = self._search(
                self._part, self._best, allowance=self._allowance, report=report, listener=listener
            )
        finally:
            start.cancel()
            with self._lock:
                self._over = True
                running = [future for future in list(self._running) if not future.cancel()]
        started = time.perf_counter()
        if not own.products_proven:
            for future in wait(running, self._allowance.grace).done:
                self._collect(future)
        with self._lock:
            best = own.best_of(self._best) if self._best else own
        if seeds := next(self._seeds) - 1:
            sizes = {"products": len(best.cubes), "bound": best.lower_bound, "rivals": seeds}
            note = "cover by a rival search" if best.cost < own.cost else "no rival found a better cover"
            listener(
                Stage("result", self._part.title, time.perf_counter() - started, sizes, "all cores", note)
            )
        return best

    def _start_all(self) -> None:
        # The standard library's executors, and ours, give their size in this attribute.
        cores = getattr(self._executor, "_max_workers", None) or os.cpu_count() or 1
        for _ in range(cores - 1):
            self._start_one()

    def _start_one(self) -> None:
        now = time.time()
        seconds, left = tuning.RIVAL_GROWTH * (now - self._started), self._allowance.deadline - now
        # Only a rival that runs long can win, so no short one is left for the end.
        deadline = now + (left if left < tuning.RIVAL_GROWTH * seconds else seconds)
        with self._lock, suppress(RuntimeError):  # the executor may have been shut down
            if not self._over and left > 0:
                allowance = replace(self._allowance, deadline=deadline, seed=next(self._seeds))
                future = self._executor.submit(self._search, self._part, self._best, allowance=allowance)
                self._running.add(future)
                future.add_done_callback(self._on_done)

    def _on_done(self, future: Future[Solution]) -> None:
        if self._collect(future):
            self._start_one()

    def _collect(self, future: Future[Solution]) -> bool:
        """Take a rival's result, and say whether another is worth starting. A failed rival loses nothing."""
        with self._lock:
            self._running.discard(future)
            if future.cancelled() or future.exception():
                return False
            self._best = future.result().best_of(self._best) if self._best else future.result()
            return not self._best.products_proven
