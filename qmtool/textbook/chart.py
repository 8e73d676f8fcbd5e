"""The prime implicant chart, and its reduction by essential primes and by dominance."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from qmtool.textbook.sets import members, set_of


@dataclass(frozen=True)
class Chart:
    """A row for each prime, by its number, with the minterms that it covers. No row is empty."""

    rows: Mapping[int, Sequence[int]]

    @cached_property
    def columns(self) -> dict[int, list[int]]:
        """The primes that cover each minterm."""
        columns: dict[int, list[int]] = {}
        for prime, minterms in self.rows.items():
            for minterm in minterms:
                columns.setdefault(minterm, []).append(prime)
        return dict(sorted(columns.items()))

    @cached_property
    def sums(self) -> dict[int, int]:
        """The same, as sets of bits: the sums of Petrick's method."""
        return {minterm: set_of(primes) for minterm, primes in self.columns.items()}

    def without(self, primes: Iterable[int] = (), minterms: Iterable[int] = ()) -> "Chart":
        dropped, covered = set(primes), set(minterms)
        if not dropped and not covered:
            return self
        rows = ((p, [m for m in row if m not in covered]) for p, row in self.rows.items() if p not in dropped)
        return Chart({prime: row for prime, row in rows if row})


@dataclass(frozen=True)
class Essential:
    """`prime` is the only one that covers each of `minterms`, so it is taken."""

    prime: int
    minterms: tuple[int, ...]


@dataclass(frozen=True)
class DominatedRow:
    """`by` covers all the `minterms` that `prime` still does, at no greater cost, so `prime` is dropped."""

    prime: int
    by: int
    minterms: tuple[int, ...]


@dataclass(frozen=True)
class DominatingColumn:
    """Every prime that covers `over` covers `minterm` too, so `minterm` needs no column."""

    minterm: int
    over: int


Step = Essential | DominatedRow | DominatingColumn


def take_essentials(chart: Chart) -> tuple[list[Essential], Chart]:
    """The essential primes, and the chart of the minterms that they leave."""
    forcing: dict[int, list[int]] = {}
    for minterm, primes in chart.columns.items():
        if len(primes) == 1:
            forcing.setdefault(primes[0], []).append(minterm)
    essentials = [Essential(prime, tuple(minterms)) for prime, minterms in sorted(forcing.items())]
    return essentials, chart.without(minterms=(m for prime in forcing for m in chart.rows[prime]))


def reduce(chart: Chart, costs: Sequence[int], *, keep_ties: bool = False) -> tuple[list[Step], Chart]:
    """The steps that shrink a chart, and the cyclic core that they leave.

    Some minimum cover survives. With `keep_ties` a row gives way only to a cheaper one, and all do.
    """
    steps: list[Step] = []
    while True:
        columns = dominating_columns(chart)
        chart = chart.without(minterms=(step.minterm for step in columns))
        rows = _dominated_rows(chart, costs, keep_ties)
        essentials, chart = take_essentials(chart.without(primes=(step.prime for step in rows)))
        steps += [*columns, *rows, *essentials]
        if not rows and not essentials:
            return steps, chart


def dominating_columns(chart: Chart) -> list[DominatingColumn]:
    """Each column that holds all the primes of another, which stays. Of equal columns the first stays."""
    rows = {prime: set_of(minterms) for prime, minterms in chart.rows.items()}
    steps, others = [], set_of(chart.columns)
    for minterm, primes in sorted(chart.columns.items(), key=lambda column: len(column[1])):
        if others >> minterm & 1:
            others ^= 1 << minterm
            wider = _common(others, (rows[prime] for prime in primes))
            steps += [DominatingColumn(each, minterm) for each in members(wider)]
            others ^= wider
    return sorted(steps, key=lambda step: step.minterm)


def _dominated_rows(chart: Chart, costs: Sequence[int], keep_ties: bool) -> list[DominatedRow]:
    """Each row that lies within another, which stays. Of equal rows the first of the cheapest stays."""
    steps, sums = [], chart.sums
    staying: dict[int, int] = {}  # by cost; a row comes after all that could dominate it
    for prime in sorted(chart.rows, key=lambda prime: (-len(chart.rows[prime]), costs[prime])):
        minterms, cost = chart.rows[prime], costs[prime]
        rivals = sum(rows for each, rows in staying.items() if each < cost + (not keep_ties))
        if better := _common(rivals, (sums[minterm] for minterm in minterms)):
            steps.append(DominatedRow(prime, next(members(better)), tuple(minterms)))
        else:
            staying[cost] = staying.get(cost, 0) | 1 << prime
    return sorted(steps, key=lambda step: step.prime)


def _common(candidates: int, sets: Iterable[int]) -> int:
    for each in sets:
        if not (candidates := candidates & each):
            break
    return candidates
