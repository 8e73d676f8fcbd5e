"""The minimum covers: the fewest primes, then the fewest literals."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice, product
from math import prod

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.setcover import CoverSearch
from qmtool.textbook.chart import Chart, Essential, reduce
from qmtool.textbook.petrick import stand_ins
from qmtool.textbook.sets import members, set_of

Selection = tuple[int, ...]
"""A cover, as the numbers of its primes in rising order."""

_MOST_LISTED = 1_000
_SEARCH_SCALES = (1, 2, 4, 8)
_SEARCH_ENTRIES = 40_000
"""A chart gets a further round of search while its entries times the round's scale are within this."""
_LISTING_WORK = 2_000_000


@dataclass(frozen=True)
class Minima:
    """The best covers that were found, all of one cost, and what is known about them."""

    covers: list[Selection]
    lower_bound: int
    """No cover has fewer primes."""
    proven: bool
    """Whether no cover is cheaper, in primes or then in literals."""
    count: int | None
    """How many minimum covers there are, where that is known."""

    @property
    def complete(self) -> bool:
        return self.count == len(self.covers)

    @property
    def unique(self) -> bool | None:
        if self.proven and len(self.covers) > 1:
            return False
        return self.complete or None


def cost(cover: Selection, literals: Sequence[int]) -> tuple[int, int]:
    return len(cover), sum(literals[prime] for prime in cover)


def cheapest(irredundant: Sequence[Selection], literals: Sequence[int]) -> Minima:
    """The minima among all irredundant covers, which are in order of cost."""
    least = cost(irredundant[0], literals)
    covers = [cover for cover in irredundant if cost(cover, literals) == least]
    return Minima(covers, least[0], proven=True, count=len(covers))


def search(chart: Chart, taken: Sequence[int], literals: Sequence[int]) -> Minima:
    """The minima that add to `taken` a cover of a chart whose irredundant covers are too many to list."""
    solver = _solve(chart, literals)
    best, bound = solver.cover, len(taken) + solver.floor
    if not solver.finished:
        return Minima([tuple(sorted([*taken, *best]))], bound, proven=False, count=None)
    steps, core = reduce(chart, literals, keep_ties=True)
    forced = [*taken, *(step.prime for step in steps if isinstance(step, Essential))]
    blocks = _blocks(core.sums.values())
    listings = [
        _ties(sums, set_of(best) & primes, literals, _LISTING_WORK * len(sums) // len(core.sums))
        for primes, sums in blocks.items()
    ]
    choices = islice(product(*(covers for covers, _ in listings)), _MOST_LISTED)
    covers = sorted(tuple(sorted(chain(forced, *map(members, choice)))) for choice in choices)
    counted = all(complete for _, complete in listings)
    return Minima(covers, bound, proven=True, count=prod(len(c) for c, _ in listings) if counted else None)


def _solve(chart: Chart, literals: Sequence[int]) -> CoverSearch:
    matrix = kernel.Matrix(list(chart.columns.values()), len(literals))
    solver = CoverSearch(matrix, literals, Budget())
    for scale in _SEARCH_SCALES:
        solver.advance(Budget(scale, weight_scale=scale))
        if solver.finished or scale * matrix.entries > _SEARCH_ENTRIES:
            break
    return solver


def _blocks(sums: Iterable[int]) -> dict[int, list[int]]:
    """The sums in groups that share no prime, by each group's set of primes."""
    blocks: dict[int, list[int]] = {}
    for each in sums:
        touched = [primes for primes in blocks if primes & each]
        joined = [each, *chain.from_iterable(map(blocks.pop, touched))]
        blocks[each | sum(touched)] = joined
    return blocks


def _ties(sums: list[int], best: int, literals: Sequence[int], work: int) -> tuple[list[int], bool]:
    """The covers that cost as much as `best`, a minimum one, and whether the work sufficed for all.

    Those one exchange away are taken first, so that a listing that is cut short still shows a tie.
    """
    found = {best}
    for own, others in stand_ins(best, sums).items():
        same = (prime for prime in members(others) if literals[prime] == literals[own.bit_length() - 1])
        found.update(best ^ own | 1 << prime for prime in same)

    prime_price = cost(tuple(members(best)), literals)[1] + 1  # more than all the literals together
    priced: dict[int, int] = {}
    for prime in {prime for each in sums for prime in members(each)}:
        price = prime_price + literals[prime]
        priced[price] = priced.get(price, 0) | 1 << prime
    prices = sorted(priced.items())

    stack = [(sums, 0, 0, sum(prime_price + literals[prime] for prime in members(best)))]
    while stack and work > 0:
        left, chosen, barred, allowance = stack.pop()
        work -= len(left) + 1
        left = sorted((each & ~barred for each in left if not each & chosen), key=int.bit_count)
        if 0 in left or _least_price(left, prices) > allowance:
            continue
        if not left:
            found.add(chosen)
            continue
        for prime in members(left[0]):
            stack.append((left, chosen | 1 << prime, barred, allowance - prime_price - literals[prime]))
            barred |= 1 << prime
    return sorted(found), not stack


def _least_price(sums: list[int], prices: list[tuple[int, int]]) -> int:
    """A lower bound: sums that share no prime need one each."""
    total = used = 0
    for each in sums:
        if not each & used:
            used |= each
            total += next(price for price, primes in prices if primes & each)
    return total
