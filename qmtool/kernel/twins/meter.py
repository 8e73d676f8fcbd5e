"""The bounds on one piece of work."""

import math
import time

from qmtool.kernel.exhausted import Exhausted


class Meter:
    """Counts steps, and watches memory and the clock. A step is about a nanosecond of compiled work.

    It runs out once more than `steps` are spent or `seconds` have passed, and stays so. `memory`
    bounds the bytes that any one call holds. Steps alone decide a result unless `seconds` is finite.
    A twin charges about what compiled code would for the same progress, so its steps take longer.
    """

    spent: int
    """The steps counted so far."""

    def __init__(self, steps: int, memory: int, seconds: float = math.inf) -> None:
        self._steps = steps
        self._memory = memory
        self._deadline = time.monotonic() + seconds
        self.spent = 0

    def _afford(self, steps: int) -> bool:
        """Count steps, and say whether the work may go on."""
        self.spent += steps
        return self.spent <= self._steps and time.monotonic() < self._deadline

    def _spend(self, steps: int, memory: int = 0) -> None:
        """Count steps of work that now holds this many bytes, and raise if it may not go on."""
        if not self._afford(steps) or memory > self._memory:
            raise Exhausted


def unlimited() -> Meter:
    """A meter for work that has to finish."""
    return Meter(1 << 62, 1 << 62)
