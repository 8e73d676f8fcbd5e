"""The whole method, with every step kept."""

from dataclasses import dataclass

from qmtool.logic.errors import InternalError
from qmtool.logic.function import DONT_CARE, OFF, ON
from qmtool.textbook import minima
from qmtool.textbook.chart import Chart, Essential, Step, reduce, take_essentials
from qmtool.textbook.merging import MergeTable, Term, merge_tables
from qmtool.textbook.minima import Minima, Selection
from qmtool.textbook.petrick import MOST_PRODUCTS, Petrick, petrick
from qmtool.textbook.problem import Problem
from qmtool.textbook.sets import members

_MOST_LISTED_PRIMES = 2_000_000
"""In all irredundant covers together."""


@dataclass(frozen=True)
class Working:
    """A worked solution. A prime is known by its place in `primes`, which is its order in the tables.

    A product of sums is worked on the function's zeros, so its "minterms" are maxterms.
    """

    problem: Problem
    pos: bool
    minterms: list[int]
    dont_cares: list[int]
    tables: list[MergeTable]
    primes: list[Term]
    literals: list[int]
    """Of each prime."""
    chart: Chart
    essentials: list[Essential]
    remainder: Chart
    """The chart less the essential primes and what they cover. Dominance and Petrick both start from it."""
    reductions: list[Step]
    core: Chart
    petrick: Petrick
    irredundant: list[Selection] | None
    """All irredundant covers, cheapest first; None where they are too many."""
    minima: Minima

    @property
    def width(self) -> int:
        return len(self.problem.inputs)

    def cost(self, cover: Selection) -> tuple[int, int]:
        return minima.cost(cover, self.literals)


def work(problem: Problem, *, pos: bool = False) -> Working:
    width, value = len(problem.inputs), OFF if pos else ON
    minterms, dont_cares = problem.points(value), problem.points(DONT_CARE)
    tables = merge_tables(minterms + dont_cares, width)
    primes = [term for table in tables for term in table if term in table.primes]
    literals = [width - prime.dashes.bit_count() for prime in primes]

    rows = ([m for m in prime.minterms() if problem.values[m] == value] for prime in primes)
    chart = Chart({prime: row for prime, row in enumerate(rows) if row})
    essentials, remainder = take_essentials(chart)
    reductions, core = reduce(remainder, literals)

    taken = [essential.prime for essential in essentials]
    expanded = petrick(remainder, min(MOST_PRODUCTS, _MOST_LISTED_PRIMES // max(len(minterms), 1)))
    if expanded.products is None:
        irredundant, best = None, minima.search(remainder, taken, literals)
    else:
        covers = (tuple(sorted([*taken, *members(product)])) for product in expanded.products)
        irredundant = sorted(covers, key=lambda cover: (minima.cost(cover, literals), cover))
        best = minima.cheapest(irredundant, literals)

    covered = {point for prime in best.covers[0] for point in primes[prime].minterms()}
    if covered.difference(dont_cares) != set(minterms):
        raise InternalError("the worked cover differs from the function")
    return Working(
        problem=problem,
        pos=pos,
        minterms=minterms,
        dont_cares=dont_cares,
        tables=tables,
        primes=primes,
        literals=literals,
        chart=chart,
        essentials=essentials,
        remainder=remainder,
        reductions=reductions,
        core=core,
        petrick=expanded,
        irredundant=irredundant,
        minima=best,
    )
