"""All the prime implicants of several outputs together, those of don't-cares alone included.

With B the primes of f0 & f1, those of f are B, x'(primes(f0) - B) and x(primes(f1) - B).
That is the merge rule on whole sets (Coudert and Madre, 1992). Here f is a list of outputs.
"""

import math
import sys
from collections.abc import Iterator

from qmtool.kernel.exhausted import Exhausted
from qmtool.kernel.twins.bits import first, members, require, set_of
from qmtool.kernel.twins.cube_index import CubeIndex
from qmtool.kernel.twins.diagram import Diagram
from qmtool.kernel.twins.meter import Meter
from qmtool.kernel.twins.specification import Output, Specification
from qmtool.kernel.twins.terms import Terms

_MOST_TABLE_INPUTS = 32
_PRIME_BYTES = 80
_ENTRY_BYTES = 250
_EMPTY = 0


def primes_if_unate(spec: Specification, meter: Meter, /) -> Terms | None:
    """The primes of a lone output whose rest is OFF and whose rows bind no input both ways; else None.

    They are its largest rows. Raises `Exhausted`.
    """
    if spec.outputs != 1 or spec._outputs[0].lists_off:
        return None
    cubes = sorted(dict.fromkeys(spec._outputs[0].on + spec._outputs[0].free), key=int.bit_count)
    index = CubeIndex(cubes, spec.inputs)
    if any(index.having[2 * v] and index.having[2 * v + 1] for v in range(spec.inputs)):
        return None
    primes, contained = [], 0
    for number, cube in enumerate(cubes):
        if not contained >> number & 1:
            meter._spend(20 + cube.bit_count() * (4 + len(cubes) // 512))
            primes.append(cube)
            inside = index.all
            for literal in members(cube):
                inside &= index.having[literal]
            contained |= inside
    return spec._terms(primes)


def primes_by_table(spec: Specification, most: int, meter: Meter, /) -> Terms:
    """The primes, from truth tables of at most 32 inputs. Raises `Exhausted`, also past `most` primes."""
    require(spec.inputs <= _MOST_TABLE_INPUTS, "too many inputs for a table")
    meter._spend(0, spec.outputs << spec.inputs)
    known: dict[tuple[int, int], frozenset[int]] = {}
    held = 0

    def primes(table: int, inputs: int) -> frozenset[int]:
        nonlocal held
        if not table or not inputs:
            return frozenset([spec._term(0, table)] if table else [])
        if (found := known.get((table, inputs))) is None:
            v, half = inputs - 1, spec.outputs << inputs - 1
            low, high = table & first(half), table >> half
            both = primes(low & high, v)
            found = both.union(
                [prime | 1 << 2 * v for prime in primes(low, v) - both],
                [prime | 2 << 2 * v for prime in primes(high, v) - both],
            )
            # No subfunction has more primes than the function.
            if len(found) > most:
                raise Exhausted
            size = _ENTRY_BYTES + half // 4 + _PRIME_BYTES * len(found)
            held = held + size if held + size <= meter._memory else size
            if held == size:
                known.clear()
            meter._spend(40 + 2 * len(found) + half // 256, size)
            known[table, inputs] = found
        return found

    table = 0
    for place, output in enumerate(spec._outputs):
        table |= _truth_table(output, spec.outputs, meter) << place
    found = primes(table, spec.inputs)
    if len(found) > most:
        raise Exhausted
    return spec._terms(sorted(found))


def _truth_table(output: Output, stride: int, meter: Meter) -> int:
    """The allowed points, as the bits at every `stride`-th place."""
    table = 0
    for cube in output.judge.cubes:
        points, corner = 1, 0
        for v in range(output.inputs):
            if not cube >> 2 * v & 3:
                points |= points << (stride << v)
            elif cube >> 2 * v & 2:
                corner += stride << v
        table |= points << corner
        meter._spend(20 + 2 * output.inputs + (stride << output.inputs) // 1024)
    return table ^ first(stride << output.inputs) // first(stride) if output.lists_off else table


def primes_by_diagram(spec: Specification, most: int, meter: Meter, /) -> tuple[float, Terms | None]:
    """The number of primes, exact below 2^53, and their list. Raises `Exhausted`.

    The list is None if there are more than `most`, or than the meter's memory holds.
    """
    sets = _PrimeSets(spec, meter)
    try:
        root = sets.primes(tuple(output.allowed(sets.diagram) for output in spec._outputs))
    except RecursionError:
        raise Exhausted from None
    count = sets.sizes[root]
    listed = spec._terms(sets.listed(root)) if count <= min(most, meter._memory // _PRIME_BYTES) else None
    return float(count) if count <= sys.float_info.max else math.inf, listed


class _PrimeSets:
    """Sets of terms, each known by a number and stored once.

    A set is an input and its terms with 0, 1 and - there. After the last input it is one term's outputs.
    """

    def __init__(self, spec: Specification, meter: Meter) -> None:
        self.diagram = Diagram(spec.inputs, meter)
        self.sizes = [0]
        self._spec = spec
        self._meter = meter
        self._leaf = spec.inputs
        self._nodes = [(self._leaf, 0, 0, 0)]
        self._numbers = {self._nodes[_EMPTY]: _EMPTY}
        self._primes: dict[tuple[int, ...], int] = {}
        self._differences: dict[tuple[int, int], int] = {}

    def primes(self, outputs: tuple[int, ...]) -> int:
        if (found := self._primes.get(outputs)) is None:
            self._charge(60 + 30 * len(outputs))
            v = min((self.diagram._nodes[f][0] for f in outputs), default=self._leaf)
            if v == self._leaf:
                found = self._set(v, set_of(j for j, f in enumerate(outputs) if f), 0, 0)
            else:
                low, high = zip(*(self.diagram._halves(f, v) for f in outputs), strict=True)
                both = self.primes(tuple(map(self.diagram.conjoin, low, high)))
                zero, one = self._minus(self.primes(low), both), self._minus(self.primes(high), both)
                found = self._set(v, zero, one, both)
            self._primes[outputs] = found
        return found

    def listed(self, root: int) -> Iterator[int]:
        pending = [(root, 0)]
        while pending:
            number, cube = pending.pop()
            v, zero, one, dash = self._nodes[number]
            if v < self._leaf:
                pending += (dash, cube), (one, cube | 2 << 2 * v), (zero, cube | 1 << 2 * v)
            elif number != _EMPTY:
                yield self._spec._term(cube, zero)

    def _minus(self, a: int, b: int) -> int:
        v, zero, one, dash = self._nodes[a]
        while self._nodes[b][0] < v:
            b = self._nodes[b][3]
        if a == b:
            return _EMPTY
        if b == _EMPTY or v == self._leaf:
            return a
        if (found := self._differences.get((a, b))) is None:
            self._charge(60)
            theirs = self._nodes[b][1:] if self._nodes[b][0] == v else (_EMPTY, _EMPTY, b)
            zero, one = self._minus(zero, theirs[0]), self._minus(one, theirs[1])
            found = self._differences[a, b] = self._set(v, zero, one, self._minus(dash, theirs[2]))
        return found

    def _set(self, v: int, zero: int, one: int, dash: int) -> int:
        if zero == one == _EMPTY:
            return dash
        number = self._numbers.setdefault((v, zero, one, dash), len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append((v, zero, one, dash))
            self.sizes.append(1 if v == self._leaf else self.sizes[zero] + self.sizes[one] + self.sizes[dash])
        return number

    def _charge(self, steps: int) -> None:
        entries = len(self._primes) + len(self._differences) + len(self._nodes)
        self._meter._spend(steps, _ENTRY_BYTES * entries + 8 * self._spec.outputs * len(self._primes))
