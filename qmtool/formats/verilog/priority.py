"""The items of a `case` that overlap, as plain products.

An item is taken if it matches and no earlier one does. As gates that is a chain, which hides the items'
products. A sparse decoder with `default: y = 'x` could then be collapsed only with all its don't-cares
listed, and those are millions of cubes. So each item is cut by the few earlier ones that it overlaps,
and for each bit only by those that give the bit another value.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property

Product = frozenset[int]
"""Bits of the graph that are never x."""

_MOST_PATTERNS = 3_000
"""Each two are compared, so a `case` with more stays a chain."""
_MOST_PRODUCTS = 100_000
"""For all the bits of one `case`. With more, the chain is no worse."""


class Priority:
    """The items in order, each as the condition on which it is taken and the products that it matches."""

    def __init__(self, items: Sequence[tuple[int, Sequence[Product]]]) -> None:
        self._patterns = [(condition, product) for condition, products in items for product in products]
        self._room = _MOST_PRODUCTS if len(self._patterns) <= _MOST_PATTERNS else -1

    def products(self, values: Mapping[int, int]) -> dict[int, list[Product]] | None:
        """From the value for each condition, the products that give each value; None if they are too many."""
        found: dict[int, list[Product]] = {value: [] for value in values.values()}
        for index, (condition, product) in enumerate(self._patterns):
            if self._room < 0:
                return None
            if condition in values:
                pieces = [product]
                for earlier, other in self._overlaps[index]:
                    if values.get(earlier) != values[condition] and len(pieces) <= self._room:
                        pieces = [part for piece in pieces for part in _without(piece, other)]
                self._room -= len(pieces)
                found[values[condition]] += pieces
        return found if self._room >= 0 else None

    @cached_property
    def _overlaps(self) -> list[list[tuple[int, Product]]]:
        """For each pattern, the earlier ones that can match with it."""
        opposites = ({bit ^ 1 for bit in product} for _, product in self._patterns)
        return [
            [each for each in self._patterns[:index] if opposite.isdisjoint(each[1])]
            for index, opposite in enumerate(opposites)
        ]


def _without(product: Product, other: Product) -> list[Product]:
    """Products that do not overlap, and that together are the first less the second."""
    if any(bit ^ 1 in product for bit in other):
        return [product]
    needed = sorted(other - product)
    return [product.union(needed[:index], [bit ^ 1]) for index, bit in enumerate(needed)]
