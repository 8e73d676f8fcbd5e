"""What each stage of a run did, how long it took, and on how large a problem."""

from collections.abc import Callable, Mapping
from time import perf_counter
from typing import NamedTuple


class Stage(NamedTuple):
    """One piece of work. A search that takes several rounds has several of one name."""

    name: str
    """read, collapse, primes, chart, reduction, cover, bound, check; or result, which closes a search."""
    subject: str
    """The outputs that it was for. It is empty for the design as a whole."""
    seconds: float
    sizes: Mapping[str, int]
    engine: str
    """Which method did the work, where there are several."""
    note: str
    """Why the engine gave up, or in a `result`, which engine gave the cover and which the bound."""


class Log:
    """Collects stages and warnings. `listener` hears of each stage as it ends."""

    def __init__(self, subject: str = "", listener: Callable[[Stage], None] | None = None) -> None:
        self.subject = subject
        self.listener = listener
        self.stages: list[Stage] = []
        self.warnings: list[str] = []

    def record(self, name: str, started: float, engine: str = "", note: str = "", /, **sizes: int) -> None:
        """Note a stage that ends now. `started` is a reading of `perf_counter`."""
        self.add(Stage(name, self.subject, perf_counter() - started, sizes, engine, note))

    def add(self, stage: Stage) -> None:
        self.stages.append(stage)
        if self.listener:
            self.listener(stage)
