"""How much a comparison may still spend."""

import math
import time

from qmtool import kernel

_MOST_STEPS = 1 << 62
_STEPS_A_SECOND = 500_000_000
"""What a slow machine does."""


class Work:
    """Steps of about a nanosecond, as the kernel counts them, and a deadline as `time.time` gives it.

    What Python and the SAT solver do is counted in the same steps. So without a deadline, a verdict
    does not depend on the machine.
    """

    def __init__(self, steps: float, deadline: float = math.inf) -> None:
        self.steps = steps
        self._deadline = deadline

    @property
    def is_spent(self) -> bool:
        return not self.affords(0)

    def affords(self, steps: float) -> bool:
        """Whether a task of this size, which does not watch the clock, should end within both bounds."""
        return steps < min(self.steps, (self._deadline - time.time()) * _STEPS_A_SECOND)

    def spend(self, steps: float) -> None:
        """Count a task that is about to start, or raise `Exhausted` if there is no room for it."""
        if not self.affords(steps):
            raise kernel.Exhausted
        self.steps -= steps

    def meter(self, steps: float, memory: int) -> kernel.Meter:
        """A meter for at most this many steps. The caller takes what it has spent off `steps`."""
        allowed = int(max(min(steps, self.steps, _MOST_STEPS), 0))
        return kernel.Meter(allowed, memory, self._deadline - time.time())
