"""A cover of some outputs, with what is known of how good it is."""

from dataclasses import dataclass, replace

from qmtool import kernel
from qmtool.kernel.budget import Budget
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
    irredundant: bool = True
    """Whether it is known to be an irredundant cover of primes. Only a time limit leaves that open."""

    @property
    def cost(self) -> tuple[int, int]:
        return len(self.cubes), self.cubes.literals

    @property
    def products_proven(self) -> bool:
        return self.lower_bound == len(self.cubes)

    def best_of(self, other: "Solution") -> "Solution":
        """The cheaper of two solutions of one problem, with the proofs of both."""
        return replace(
            min(self, other, key=lambda each: (each.cost, not each.irredundant)),
            lower_bound=max(self.lower_bound, other.lower_bound),
            literals_proven=self.literals_proven or other.literals_proven,
            steps=self.steps,
            stages=self.stages,
            warnings=self.warnings,
        )


def cost(terms: kernel.Terms) -> tuple[int, int]:
    return len(terms), sum(terms.literals())


class Incumbent:
    """The best cover of one search so far, and the best bounds."""

    def __init__(self, spec: kernel.Specification, log: Log | None = None) -> None:
        self._spec = spec
        self.log = log or Log()
        self.cover_engine = self.bound_engine = "inspection"
        self.terms = spec.given
        self.cost: tuple[int, int] | None = None
        """None until a first cover is offered."""
        self.irredundant = False
        self.lower_bound = 0
        self.literals_proven = False

    @property
    def products_proven(self) -> bool:
        return self.cost is not None and self.lower_bound == self.cost[0]

    def offer(self, terms: kernel.Terms, engine: str, irredundant: bool = True) -> None:
        """Keep a cover, unless it is worse. It must be prime and irredundant, or say that it may not be."""
        offered = cost(terms)
        if self.cost is None or offered < self.cost:
            self.cover_engine = engine
        if self.cost is None or (offered, self.irredundant) <= (self.cost, irredundant):
            self.terms, self.cost, self.irredundant = terms, offered, irredundant
        if irredundant:  # otherwise all its products may lie in don't-cares
            self.raise_bound(min(1, len(terms)), "inspection")

    def offer_primes(self, primes: kernel.Terms, engine: str, budget: Budget) -> kernel.Terms:
        """Offer a cover of primes without what it does not need, and return that."""
        cover, finished = kernel.prime_irredundant(self._spec, primes, True, budget.overtime())
        self.offer(cover, engine, finished)
        return cover

    def raise_bound(self, products: int, engine: str) -> None:
        if products > self.lower_bound:
            self.lower_bound, self.bound_engine = products, engine

    def solution(self, width: int, steps: int) -> Solution:
        cells, marks = self._spec.text(self.terms)
        count, outputs = len(self.terms), self._spec.outputs
        # A fixed order keeps the diff between two results small.
        if outputs == 1:
            cubes = Cover.of(width, sorted(Cover(width, count, cells)))
        else:
            rows = sorted(zip(Cover(outputs, count, marks), Cover(width, count, cells), strict=True))
            cubes, marks = Cover.of(width, (row[1] for row in rows)), "".join(row[0] for row in rows)
        proven = self.literals_proven or (self.irredundant and not cubes.literals)
        stages, warnings = tuple(self.log.stages), tuple(self.log.warnings)
        return Solution(cubes, marks, self.lower_bound, proven, steps, stages, warnings, self.irredundant)
