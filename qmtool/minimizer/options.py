"""What a caller can ask of the minimizer."""

from dataclasses import dataclass
from typing import Literal

from qmtool.logic.errors import InputError

DEFAULT_EFFORT = 4
DEFAULT_MEMORY_LIMIT = 1024
LEAST_MEMORY_LIMIT = 128
PER_NODE_ADVICE = "; use --per-node to keep the network's structure"


@dataclass(frozen=True, kw_only=True)
class Options:
    shared: bool = False
    """Count a product once, however many outputs use it."""
    effort: int | None = None
    """How much to search, in units of work; 0 only makes the input prime and irredundant."""
    time_limit: float | None = None
    """Search until the proof or for this many seconds, instead of by effort. It may be infinite."""
    memory_limit: int = DEFAULT_MEMORY_LIMIT
    """Megabytes that the search may hold, in each process."""
    prove_literals: bool = False
    """Under a time limit, go on after the products are proven until the literals are too."""
    phase: Literal["keep", "invert", "best"] = "keep"
    pos: bool = False
    """Give each output as a product of sums."""
    per_node: bool = False
    """Keep a network's structure, and minimize each of its nodes."""
    hazard_free: bool = False
    """Give each two neighbouring points of an output's sum a product in common."""
    device: str | None = None
    """Fit the design to this GAL, and assign its pins."""
    feedback: bool = False
    """Let an output that does not fit its GAL read other outputs."""

    def __post_init__(self) -> None:
        if self.effort is not None and self.time_limit is not None:
            raise InputError("give an effort or a time limit, not both")
        if self.effort is not None and self.effort < 0:
            raise InputError("the effort cannot be negative")
        if self.time_limit is not None and not self.time_limit >= 0:
            raise InputError("the time limit must be a number of seconds, 0 or more")
        if self.memory_limit < LEAST_MEMORY_LIMIT:
            raise InputError(f"the memory limit must be at least {LEAST_MEMORY_LIMIT} MB")
        if self.phase not in ("keep", "invert", "best"):
            raise InputError(f"{self.phase!r} is not a phase; use keep, invert or best")
        if self.pos and self.phase != "keep":
            raise InputError("a product of sums fixes each output's phase; do not choose one too")
        if self.per_node and self.shared:
            raise InputError("nodes that are minimized one by one cannot share products")
        if self.per_node and self.hazard_free:
            raise InputError("hazard-free nodes do not make a hazard-free network; minimize it as a whole")
        if self.feedback and self.hazard_free:
            raise InputError("an output that takes two passes can glitch; give --feedback or --hazard-free")

    @property
    def search_flag(self) -> str:
        """The flag to raise for a longer search. The two cannot be given together."""
        if self.time_limit is not None:
            return "--time-limit"
        return "--effort or --time-limit" if self.effort is None else "--effort"

    @property
    def asks_for_chip(self) -> bool:
        return self.device is not None or self.feedback

    @property
    def suits_chip(self) -> bool:
        """A GAL has one sum of products a pin."""
        return not (self.shared or self.pos or self.per_node)
