"""Petrick's method (1956): a sum of primes for each minterm, multiplied out into all irredundant covers.

Sums and products are sets of primes, as bits.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from qmtool.textbook.chart import Chart, dominating_columns
from qmtool.textbook.sets import members

MOST_PRODUCTS = 20_000
_MOST_WORK = 4_000_000


@dataclass(frozen=True)
class Petrick:
    """`expansion[k]` is the product of `factors[0]` to `factors[k]`, multiplied out and absorbed."""

    factors: list[int]
    """The chart's sums, less those that another absorbs."""
    expansion: list[list[int]]

    @property
    def products(self) -> list[int] | None:
        """The chart's irredundant covers, or None if the expansion grew too large to finish."""
        if len(self.expansion) < len(self.factors):
            return None
        return self.expansion[-1] if self.factors else [0]


def petrick(chart: Chart, most_products: int) -> Petrick:
    absorbed = {step.minterm for step in dominating_columns(chart)}
    factors = [primes for minterm, primes in chart.sums.items() if minterm not in absorbed]
    expansion: list[list[int]] = []
    products, work = [0], 0
    for index, factor in enumerate(factors):
        done, grown = factors[:index], []
        for product in products:
            if product & factor:
                grown.append(product)
            else:
                useful = factor & ~_absorbing(product, done)
                grown += (product | 1 << prime for prime in members(useful))
                work += index
            if len(grown) > most_products or work > _MOST_WORK:
                return Petrick(factors, expansion)
        expansion.append(products := grown)
        work += len(grown)
    return Petrick(factors, expansion)


def stand_ins(product: int, sums: Sequence[int]) -> dict[int, int]:
    """For each prime of a cover, as a bit, the primes that meet all the sums which only it meets."""
    found: dict[int, int] = {}
    for each in sums:
        if (met := each & product).bit_count() == 1:
            found[met] = found.get(met, each) & each
    return found


def _absorbing(product: int, sums: Sequence[int]) -> int:
    """The primes that would make one of the product's own needless, so that a shorter product absorbs it."""
    primes = 0
    for each in stand_ins(product, sums).values():
        primes |= each
    return primes
