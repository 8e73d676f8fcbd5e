"""A cover of some outputs, with what is known of how good it is."""

from dataclasses import dataclass, replace

from qmtool import kernel
from qmtool.logic.cover import Cover
from qmtool.minimizer.statistics import Log, Stage


@dataclass(frozen=True)
class Solution:
    cubes: Cover
    marks: str
    """For each cube, ON or SILENT for each of the outputs that were solved together."""
    lower_bound: int
    literals_proven: bool
    steps: int = 0
    """The work that its search took."""
    stages: tuple[Stage, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def cost(self) -> tuple[int, int]:
        return len(self.cubes), self.cubes.literals

    @property
    def products_proven(self) -> bool:
        return self.lower_bound == len(self.cubes)

    def best_of(self, other: "Solution") -> "Solution":
        """The cheaper of two solutions of one problem, with the proofs of both."""
        return replace(
            other if other.cost < self.cost else self,
            lower_bound=max(self.lower_bound, other.lower_bound),
            literals_proven=self.literals_proven or other.literals_proven,
            steps=self.steps,
            stages=self.stages,
            warnings=self.warnings,
        )


def cost(terms: kernel.Terms) -> tuple[int, int]:
    return len(terms), sum(terms.literals())


class Incumbent:
    """The best cover of one search so far, always of primes and irredundant, and the best bounds."""

    def __init__(self, spec: kernel.Specification, log: Log | None = None) -> None:
        self._spec = spec
        self.log = log or Log()
        self.cover_engine = self.bound_engine = "inspection"
        self.terms = spec.given
        self.cost: tuple[int, int] | None = None
        """None until a first cover is offered."""
        self.lower_bound = 0
        self.literals_proven = False

    @property
    def products_proven(self) -> bool:
        return self.cost is not None and self.lower_bound == self.cost[0]

    def offer(self, terms: kernel.Terms, engine: str) -> None:
        """Keep an irredundant cover of primes, unless it is worse."""
        offered = cost(terms)
        if self.cost is None or offered < self.cost:
            self.cover_engine = engine
        if self.cost is None or offered <= self.cost:
            self.terms, self.cost = terms, offered
            self.raise_bound(min(1, len(terms)), "inspection")

    def raise_bound(self, products: int, engine: str) -> None:
        if products > self.lower_bound:
            self.lower_bound, self.bound_engine = products, engine

    def solution(self, width: int, steps: int) -> Solution:
        cells, marks = self._spec.text(self.terms)
        cubes, outputs = Cover(width, len(self.terms), cells), self._spec.outputs
        # A fixed order keeps the diff between two results small.
        order = sorted(
            range(len(cubes)), key=lambda row: (marks[row * outputs : (row + 1) * outputs], cubes[row])
        )
        marks = "".join(marks[row * outputs : (row + 1) * outputs] for row in order)
        proven = self.literals_proven or not cubes.literals
        stages, warnings = tuple(self.log.stages), tuple(self.log.warnings)
        return Solution(cubes.select(order), marks, self.lower_bound, proven, steps, stages, warnings)
