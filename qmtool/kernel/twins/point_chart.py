"""The chart of a function of few inputs, with a row for each ON point of its truth table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from qmtool.kernel.twins.bits import members, require
from qmtool.kernel.twins.local_search import LocalSearch
from qmtool.kernel.twins.matrix import Matrix
from qmtool.kernel.twins.meter import Meter
from qmtool.kernel.twins.specification import Specification
from qmtool.kernel.twins.terms import Terms

_ENTRY_BYTES = 40


class PointChart:
    """The chart of terms that cover the function. Its order does not depend on the function's rows.

    Raises `Exhausted`, or `ValueError` if the terms are no cover.
    """

    terms: Terms
    """The columns: those of the terms that hold an ON point."""
    height: int
    entries: int

    def __init__(self, spec: Specification, terms: Terms, meter: Meter, /) -> None:
        spec.given._check_shape(terms)
        places = [sorted(spec.columns).index(column) for column in spec.columns]

        def points(cube: int) -> Iterator[int]:
            bound = sum(1 << places[literal // 2] for literal in members(cube))
            base = sum(literal % 2 << places[literal // 2] for literal in members(cube))
            part = free = (1 << spec.inputs) - 1 & ~bound
            meter._spend(8 << free.bit_count(), _ENTRY_BYTES * (self.entries + (1 << free.bit_count())))
            yield base
            while part:
                yield base | part
                part = part - 1 & free

        self.entries = 0
        needed = [
            {point for cube in output.on for point in points(cube)}.difference(*map(points, output.free))
            for output in spec._outputs
        ]
        rows: dict[tuple[int, int], list[int]] = defaultdict(list)
        kept: list[int] = []
        for term in sorted(terms._items, key=lambda term: spec.text(spec._terms([term]))):
            inside = list(points(term & spec._cube_bits))
            held = [(j, point) for j in members(spec._fed(term)) for point in inside if point in needed[j]]
            for row in held:
                rows[row].append(len(kept))
            kept += [term] if held else []
            self.entries += len(held)
        require(len(rows) == sum(map(len, needed)), "the terms do not cover the function")
        self.terms, self.height = spec._terms(kept), len(rows)
        self._matrix = Matrix([rows[row] for row in sorted(rows)], len(kept))

    def matrix(self, meter: Meter, /) -> Matrix:
        """The chart with its entries listed. Raises `Exhausted`."""
        meter._spend(self.entries)
        return self._matrix

    def local_search(
        self, weights: Sequence[int], start: Sequence[int], seed: int, memory: int, /
    ) -> LocalSearch:
        """A search of the chart that lists no more than `memory` bytes of its entries for itself."""
        return LocalSearch(self._matrix, weights, start, seed)


def points_held(terms: Terms, /) -> float:
    """The points in the terms, once for each term and output. There must be fewer than 64 inputs."""
    inputs, outputs = terms._shape
    return float(
        sum(
            outputs - (term >> 2 * inputs).bit_count() << inputs - literals
            for term, literals in zip(terms._items, terms.literals(), strict=True)
        )
    )
