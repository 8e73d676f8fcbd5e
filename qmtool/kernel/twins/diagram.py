"""Reduced ordered binary decision diagrams (Bryant, 1986)."""

import operator
from collections.abc import Callable, Sequence
from functools import reduce

from qmtool.kernel.exhausted import Exhausted
from qmtool.kernel.twins.meter import Meter

_FALSE, _TRUE = 0, 1
_ENTRY_BYTES = 200
_ENTRY_STEPS = 200


class TooManyCubesError(Exhausted):
    """The steps sufficed, but the cover is too large."""


class Diagram:
    """Functions of `variables` variables, tested in that order, each known by a number.

    0 is false and 1 is true, and equal functions have equal numbers. Every method raises
    `Exhausted` once the meter runs out. Nodes are never freed.
    """

    def __init__(self, variables: int, meter: Meter, /) -> None:
        self._variables = variables
        self._meter = meter
        self._nodes = [(variables, _FALSE, _FALSE), (variables, _TRUE, _TRUE)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._results: dict[tuple[object, int, int], int] = {}

    def variable(self, index: int, /) -> int:
        return self._node(index, _FALSE, _TRUE)

    def negate(self, f: int, /) -> int:
        return self.xor(f, _TRUE)

    def conjoin(self, f: int, g: int, /) -> int:
        return self._apply(operator.and_, f, g)

    def disjoin(self, f: int, g: int, /) -> int:
        return self._apply(operator.or_, f, g)

    def xor(self, f: int, g: int, /) -> int:
        return self._apply(operator.xor, f, g)

    def union(self, cells: str, count: int, /) -> int:
        """The sum of `count` cubes over all the variables, given back to back."""
        width = self._variables
        terms = []
        for row in range(count):
            term = _TRUE
            for index in reversed(range(width)):
                if (cell := cells[row * width + index]) != "-":
                    term = self._node(index, *((term, _FALSE) if cell == "0" else (_FALSE, term)))
            terms.append(term)
        return reduce(self.disjoin, terms, _FALSE)

    def compose(self, cells: str, count: int, operands: Sequence[int], /) -> int:
        """The sum of `count` cubes whose columns stand for the functions `operands`."""
        total, width = _FALSE, len(operands)
        lowest_first = sorted(range(width), key=lambda index: -self._nodes[operands[index]][0])
        for row in range(count):
            term = _TRUE
            for index in lowest_first:
                if (cell := cells[row * width + index]) != "-":
                    term = self.conjoin(
                        term, operands[index] if cell == "1" else self.negate(operands[index])
                    )
            total = self.disjoin(total, term)
        return total

    def some_cube(self, f: int, /) -> str:
        """A cube inside `f`, which must not be false."""
        cube = ["-"] * self._variables
        while f != _TRUE:
            index, low, high = self._nodes[f]
            cube[index], f = ("1", high) if low == _FALSE else ("0", low)
        return "".join(cube)

    def cubes_between(self, lower: int, upper: int, most: int, /) -> tuple[int, str]:
        """The count and cells of an irredundant cover of `lower` by primes of `upper`.

        It is Minato and Morreale's recursion. More than `most` cubes raise `Exhausted`.
        """
        cubes: list[str] = []

        def descend(lower: int, upper: int, prefix: str) -> int:
            if lower == _FALSE:
                return _FALSE
            if upper == _TRUE:
                cubes.append(prefix.ljust(self._variables, "-"))
                self._meter._spend(_ENTRY_STEPS * (1 + self._variables // 8))
                if len(cubes) > most:
                    raise TooManyCubesError
                return _TRUE
            index = min(self._nodes[lower][0], self._nodes[upper][0])
            prefix = prefix.ljust(index, "-")
            (lower0, lower1), (upper0, upper1) = self._halves(lower, index), self._halves(upper, index)
            low = descend(self._without(lower0, upper1), upper0, prefix + "0")
            high = descend(self._without(lower1, upper0), upper1, prefix + "1")
            left = self.disjoin(self._without(lower0, low), self._without(lower1, high))
            both = descend(left, self.conjoin(upper0, upper1), prefix + "-")
            return self.disjoin(self._node(index, low, high), both)

        try:
            descend(lower, upper, "")
        except RecursionError:
            raise Exhausted from None
        return len(cubes), "".join(cubes)

    def _without(self, f: int, g: int) -> int:
        return self.conjoin(f, self.negate(g))

    def _node(self, index: int, low: int, high: int) -> int:
        if low == high:
            return low
        number = self._numbers.setdefault((index, low, high), len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append((index, low, high))
        return number

    def _halves(self, f: int, index: int) -> tuple[int, int]:
        top, low, high = self._nodes[f]
        return (low, high) if top == index else (f, f)

    def _known(self, operation: Callable[[int, int], int], f: int, g: int) -> int | None:
        f, g = min(f, g), max(f, g)
        if f <= _TRUE:
            outcomes = operation(f, _FALSE), operation(f, _TRUE)
            if g <= _TRUE or outcomes[0] == outcomes[1]:
                return outcomes[g & 1]
            if outcomes == (_FALSE, _TRUE):
                return g
        return self._results.get((operation, f, g))

    def _apply(self, operation: Callable[[int, int], int], f: int, g: int) -> int:
        pending = [(f, g)]
        while (result := self._known(operation, f, g)) is None:
            a, b = pending[-1]
            index = min(self._nodes[a][0], self._nodes[b][0])
            halves = list(zip(self._halves(a, index), self._halves(b, index), strict=True))
            low, high = (self._known(operation, *pair) for pair in halves)
            if low is None or high is None:
                pending.append(halves[low is not None])
            else:
                self._meter._spend(_ENTRY_STEPS, _ENTRY_BYTES * (len(self._results) + len(self._nodes)))
                self._results[operation, min(a, b), max(a, b)] = self._node(index, low, high)
                pending.pop()
        return result
