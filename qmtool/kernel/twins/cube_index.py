"""Cubes sliced by literal, so that one operation on integers treats them all."""

from collections.abc import Iterator, Sequence

from qmtool.kernel.twins.bits import first, members, transposed
from qmtool.kernel.twins.meter import Meter


class CubeIndex:
    """A list of cubes. A set of them is an integer, with a bit for each."""

    def __init__(self, cubes: Sequence[int], inputs: int) -> None:
        self.cubes = list(cubes)
        self.all = first(len(cubes))
        self.having = transposed(cubes, 2 * inputs)
        self._inputs = [v for v in range(inputs) if self.having[2 * v] or self.having[2 * v + 1]]
        self._steps = 4 + len(cubes) // 512

    def shrink(self, number: int, smaller: int) -> None:
        """Put a cube inside it in the place of one of the cubes."""
        for literal in members(smaller & ~self.cubes[number]):
            if not self.having[literal] and not self.having[literal ^ 1]:
                self._inputs.append(literal // 2)
            self.having[literal] |= 1 << number
        self.cubes[number] = smaller

    def meeting(self, region: int, among: int, meter: Meter) -> int:
        """Those of some cubes that have a point in a region."""
        meter._spend(30 + 2 * self._steps * region.bit_count())
        apart = 0
        for literal in members(region):
            apart |= self.having[literal ^ 1]
        return among & ~apart

    def gap(self, region: int, among: int, meter: Meter) -> int | None:
        """A cube within the region that misses all of some cubes, or None if they cover it."""
        pending = [(region, self.meeting(region, among, meter), self._inputs)]
        while pending:
            region, live, inputs = pending.pop()
            if not live:
                return region
            whole, sides = self.split(region, live, inputs, meter)
            if not whole:
                pending += sides
        return None

    def split(
        self, region: int, live: int, inputs: Sequence[int] | None, meter: Meter
    ) -> tuple[int, Iterator[tuple[int, int, list[int]]]]:
        """One step of a search for points in few of the `live` cubes, which must meet the region.

        Gives the cubes that hold all of it and, unless they are all the live ones, the arguments for
        smaller regions, the most promising last. For each point here, some point there lies in the
        same cubes or in only some of them. `inputs` need only have those that some live cube binds
        and the region does not; None stands for all.
        """
        inputs = self._inputs if inputs is None else inputs
        meter._spend(100 + 3 * self._steps * len(inputs))
        having = self.having
        once = twice = away = left_behind = 0
        two_sided = []
        for v in inputs:
            if region >> 2 * v & 3:
                continue
            zeros, ones = having[2 * v] & live, having[2 * v + 1] & live
            if zeros and ones:
                two_sided.append(v)
            elif zeros or ones:
                away |= 1 << (2 * v + bool(zeros))
                left_behind |= zeros | ones
            twice |= once & (zeros | ones)
            once |= zeros | ones

        def sides() -> Iterator[tuple[int, int, list[int]]]:
            if away:
                yield region | away, live & ~left_behind, two_sided
                return
            # A cube with one literal left settles one side at once.
            urgent = once & ~twice or live
            v = max(two_sided, key=lambda v: ((having[2 * v] | having[2 * v + 1]) & urgent).bit_count())
            for literal in sorted((2 * v, 2 * v + 1), key=lambda k: (having[k ^ 1] & live).bit_count()):
                yield region | 1 << literal, live & ~having[literal ^ 1], two_sided

        return live & ~once, sides()
