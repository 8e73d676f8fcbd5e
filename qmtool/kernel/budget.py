"""How much one round of a search may spend."""

import math
import time
from dataclasses import dataclass, field

from qmtool import kernel

_MOST_STEPS = 1 << 62


@dataclass(frozen=True)
class Budget:
    """A search runs in rounds whose `scale` doubles, and each round depends only on those before.

    So a longer search passes through the result of every shorter one, and cannot end worse.
    """

    scale: int = 1
    memory: int = 1 << 28
    """Bytes for any one kernel call."""
    deadline: float = math.inf
    """By the wall clock, which other processes share."""
    weight_scale: int = 1
    """The scale for what only lowers the weight: for a cover of products, the literals."""
    grace: float = 0
    """The seconds past the deadline in which a cover may still be made prime and irredundant."""
    seed: int = 0
    """Searches of one problem on several cores differ in this."""
    warnings: list[str] = field(default_factory=list, compare=False)
    """What the user should hear of, although the search went on."""
    _meters: list[tuple[kernel.Meter, float]] = field(
        default_factory=list, init=False, repr=False, compare=False
    )

    @property
    def spent(self) -> int:
        return sum(meter.spent for meter, _ in self._meters)

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.time()

    @property
    def expired(self) -> bool:
        return self.seconds_left <= 0

    @property
    def out_of_steps(self) -> bool:
        """Whether the newest meter has spent its steps."""
        meter, steps = self._meters[-1]
        return meter.spent > steps

    @property
    def shortage(self) -> str:
        """In words, what ran out in the work that last raised `Exhausted`."""
        if self.expired:
            return "out of time"
        return "out of steps" if self.out_of_steps else "too large for this round or the memory limit"

    def meter(self, steps: float = math.inf, memory: float = math.inf) -> kernel.Meter:
        meter = kernel.Meter(int(min(steps, _MOST_STEPS)), int(min(memory, self.memory)), self.seconds_left)
        self._meters.append((meter, steps))
        return meter

    def overtime(self, steps: float = math.inf) -> kernel.Meter:
        """A meter that runs on until the grace is over."""
        return kernel.Meter(int(min(steps, _MOST_STEPS)), self.memory, self.seconds_left + self.grace)

    def scaled(self, steps: float) -> kernel.Meter:
        """A meter for work that gets this many steps in the first round."""
        return self.meter(steps * self.scale)
