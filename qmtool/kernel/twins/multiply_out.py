"""Collapses gates by multiplying out their cubes."""

from collections.abc import Iterable

from qmtool.kernel.exhausted import Exhausted
from qmtool.kernel.twins.bits import cells_of, cube_of, members, opposite, require
from qmtool.kernel.twins.gates import Gates
from qmtool.kernel.twins.meter import Meter


def multiply_out(gates: Gates, signal: int, value: bool, most: int, meter: Meter, /) -> tuple[int, str]:
    """The count and cells of a cover of the points at which a signal has this value.

    No cube contains another, but they need not be prime. No order of the inputs is involved.
    Raises `Exhausted`, also if the cubes are more than `most`.
    """
    require(0 <= signal < len(gates._depths), "no such signal")
    covers: dict[tuple[int, bool], list[int]] = {}

    def cover(signal: int, value: bool) -> list[int]:
        if signal < gates._inputs:
            return [1 << 2 * signal + value]
        if (signal, value) not in covers:
            cells, count, operands, inverted = gates._gates[signal]
            cubes = (cube_of(cells[row * len(operands) : (row + 1) * len(operands)]) for row in range(count))
            plain = value != inverted
            rows = [[cover(operands[k // 2], k % 2 == plain) for k in members(cube)] for cube in cubes]
            # By De Morgan's laws, the other phase is a product of sums of the opposite literals.
            covers[signal, value] = (
                _sum((_product(row, meter) for row in rows), meter)
                if plain
                else _product([_sum(row, meter) for row in rows], meter)
            )
        return covers[signal, value]

    try:
        cubes = cover(signal, value)
    except RecursionError:
        raise Exhausted from None
    if len(cubes) > most:
        raise Exhausted
    return len(cubes), "".join(cells_of(cube, gates._inputs) for cube in cubes)


def _sum(covers: Iterable[list[int]], meter: Meter) -> list[int]:
    """The cubes of all the covers that lie in no other."""
    kept: list[int] = []
    for cube in sorted(dict.fromkeys(cube for cover in covers for cube in cover), key=int.bit_count):
        meter._spend(200 + 10 * len(kept))
        if all(other & ~cube for other in kept):
            kept.append(cube)
    return kept


def _product(covers: list[list[int]], meter: Meter) -> list[int]:
    result = [0]
    for cover in sorted(covers, key=len):
        meter._spend(100 * len(result) * len(cover), 100 * len(result) * len(cover))
        result = _sum([[a | b for a in result for b in cover if not a & opposite(b)]], meter)
    return result
