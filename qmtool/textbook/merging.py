"""The merging tables: terms that differ in one place are joined, until no two do (McCluskey, 1956)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Self

from qmtool.textbook.sets import members


class Term(NamedTuple):
    """The minterms that agree with `low` outside the bits of `dashes`. `low` is the least of them."""

    low: int
    dashes: int = 0

    @classmethod
    def of(cls, pattern: str) -> Self:
        low, high = (int("0" + pattern.replace("-", bit), 2) for bit in "01")
        return cls(low, low ^ high)

    def pattern(self, width: int) -> str:
        places = reversed(range(width))
        return "".join("-" if self.dashes >> place & 1 else "01"[self.low >> place & 1] for place in places)

    def minterms(self) -> list[int]:
        return [self.low + offset for offset in _offsets(self.dashes)]

    def differences(self) -> tuple[int, ...]:
        """The weights of the dashes, which the decimal method writes in brackets."""
        return _weights(self.dashes)

    def meets(self, other: "Term") -> bool:
        return not (self.low ^ other.low) & ~(self.dashes | other.dashes)


@dataclass(frozen=True)
class MergeTable:
    """All implicants of `size` minterms, by their number of ones. Those not in `primes` are ticked."""

    size: int
    groups: dict[int, list[Term]]
    primes: frozenset[Term]

    def __len__(self) -> int:
        return sum(map(len, self.groups.values()))

    def __iter__(self) -> Iterator[Term]:
        return (term for group in self.groups.values() for term in group)


def merge_tables(minterms: Iterable[int], width: int) -> list[MergeTable]:
    """The table of these minterms, and every table that follows from it.

    A term can merge only with one that has the same dashes and one more 1, so its partners are looked
    up where a person would scan the next group for them.
    """
    tables: list[MergeTable] = []
    lows_by_dashes = {0: set(minterms)}
    while any(lows_by_dashes.values()):
        merged: dict[int, set[int]] = {}
        primes: list[Term] = []
        for dashes, lows in lows_by_dashes.items():
            unticked = set(lows)
            for bit in _weights((1 << width) - 1 - dashes):
                if pairs := {low for low in lows if not low & bit and low | bit in lows}:
                    merged[dashes | bit] = pairs  # every way to make these dashes gives the same terms
                    unticked.difference_update(pairs, [low | bit for low in pairs])
            primes += (Term(low, dashes) for low in unticked)
        tables.append(MergeTable(1 << len(tables), _grouped(lows_by_dashes), frozenset(primes)))
        lows_by_dashes = merged
    return tables


def _grouped(lows_by_dashes: dict[int, set[int]]) -> dict[int, list[Term]]:
    """The terms by their number of ones, and within a group in the order of their lists of minterms."""
    by_low: dict[int, list[Term]] = {}
    for dashes in sorted(lows_by_dashes, key=_weights):
        for low in lows_by_dashes[dashes]:
            by_low.setdefault(low, []).append(Term(low, dashes))
    groups: dict[int, list[Term]] = {}
    for low in sorted(by_low, key=lambda low: (low.bit_count(), low)):
        groups.setdefault(low.bit_count(), []).extend(by_low[low])
    return groups


@cache
def _weights(dashes: int) -> tuple[int, ...]:
    return tuple(1 << place for place in members(dashes))


@cache
def _offsets(dashes: int) -> list[int]:
    offsets = [0]
    for weight in _weights(dashes):
        offsets += [offset + weight for offset in offsets]
    return offsets
