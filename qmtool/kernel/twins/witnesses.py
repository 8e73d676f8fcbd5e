"""Witnesses: ON points, each with one output. What it takes to cover them bounds every cover."""

from contextlib import suppress
from random import Random

from qmtool.kernel.exhausted import Exhausted
from qmtool.kernel.twins.bits import first, members, opposite, set_of
from qmtool.kernel.twins.cube_index import CubeIndex
from qmtool.kernel.twins.meter import Meter
from qmtool.kernel.twins.specification import Specification
from qmtool.kernel.twins.terms import Terms


def hard_points(
    spec: Specification, cover: Terms, chosen: Terms, pool: Terms, seed: int, meter: Meter, /
) -> Terms:
    """For each implicant of `cover`, an ON point in it that `chosen` misses, if any, with repeats left out.

    A point binds all of `spec.columns` and feeds one output. It is steered to lie in few of the
    other terms of the cover and few of the pool. Raises `Exhausted`.
    """
    spec.given._check_shape(cover, chosen, pool)
    random = Random(seed)
    found: dict[int, tuple[int, int]] = {}  # for a term, the fewest rivals met and the point that did so
    for j in random.sample(range(spec.outputs), spec.outputs):
        output, feeding = spec._outputs[j], spec._feeding(cover._items, j)
        barred = [*output.free, *spec._feeding(chosen._items, j).values()]
        index = CubeIndex([*barred, *feeding.values(), *spec._feeding(pool._items, j).values()], spec.inputs)
        for place, (number, cube) in enumerate(feeding.items(), len(barred)):
            if number in found and found[number][0] == 0:
                continue
            wishes = index.all, first(len(barred) + len(feeding)), first(len(barred))
            gaps = (
                (rank, gap)
                for rank, avoided in enumerate(wishes)
                for region in output.on_regions(cube, meter)
                if (gap := index.gap(region, avoided & ~(1 << place), meter)) is not None
            )
            if (best := next(gaps, None)) and (number not in found or best[0] < found[number][0]):
                rank, gap = best
                rest = set_of(2 * v + random.getrandbits(1) for v in range(spec.inputs))
                found[number] = rank, spec._term(gap | rest & ~opposite(gap), 1 << j)
    return spec._terms(dict.fromkeys(point for _, point in found.values()))


def groups(spec: Specification, points: Terms, most: int, meter: Meter, /) -> Terms:
    """Implicants such that any set of the points that fits in one implicant lies in one of these.

    There can be far fewer of them than there are primes through the points.
    Raises `Exhausted`, also once it has to hold more than `most`.
    """
    spec.given._check_shape(points)
    found: dict[int, int] = {}  # the smallest term around each set that fits, and the points of that set
    for number, point in enumerate(points._items):
        partners = set_of(k for k in range(number) if spec._allows(point & points._items[k], meter))
        meter._spend(50 + 3 * len(found))
        for term, inside in list(found.items()):
            wider = term & point
            if inside & partners == inside and (wider in found or spec._allows(wider, meter)):
                found[wider] = found.get(wider, 0) | inside | 1 << number
        found.setdefault(point, 1 << number)
        if len(found) > most:
            raise Exhausted
    return spec._terms(found)


def independent_set(spec: Specification, points: Terms, meter: Meter, /) -> Terms:
    """Some of the points, no two of which fit in one implicant. It stops early when the meter runs out."""
    spec.given._check_shape(points)
    kept: list[int] = []
    with suppress(Exhausted):
        for point in points._items:
            if not any(spec._allows(point & other, meter) for other in kept):
                kept.append(point)
    return spec._terms(kept)


def primes_through(spec: Specification, points: Terms, most: int, meter: Meter, /) -> Terms:
    """Every prime that holds one of the points, once. Raises `Exhausted`, also past `most` primes."""
    spec.given._check_shape(points)
    primes: dict[int, None] = {}
    for point in points._items:
        pending = [(0, point)]  # a term that may be too wide, and the bits that may yet narrow it
        while pending:
            term, spare = pending.pop()
            if (ways := _conflict(spec, term, point, meter)) is not None:
                for bit in members(ways & spare):
                    spare ^= 1 << bit
                    pending.append((term | 1 << bit, spare))
            elif not any(spec._allows(term ^ 1 << bit, meter) for bit in members(term)):
                primes[term] = None
                if len(primes) > most:
                    raise Exhausted
    return spec._terms(primes)


def _conflict(spec: Specification, term: int, point: int, meter: Meter) -> int | None:
    """If a term is no implicant: bits of the point, of which every implicant between the two has one."""
    for j in members(spec._fed(term)):
        if (off := spec._outputs[j].off_cube(term & spec._cube_bits, meter)) is not None:
            return point & (opposite(off) | spec._output_bit(j))
    return None
