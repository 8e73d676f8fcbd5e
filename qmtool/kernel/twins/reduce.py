"""Reduce: from a cover to the parts of its terms that are needed."""

from random import Random

from qmtool.kernel.twins.bits import members
from qmtool.kernel.twins.cube_index import CubeIndex
from qmtool.kernel.twins.meter import Meter
from qmtool.kernel.twins.specification import Output, Specification
from qmtool.kernel.twins.terms import Terms


def reduce(spec: Specification, cover: Terms, seed: int, meter: Meter, /) -> tuple[Terms, Terms]:
    """Shrink a cover's implicants in a random order, each around the ON points that no other has by then.

    Returns the pieces, each of one output, which together still cover the function; and for each
    term that has any, the smallest term around its pieces. Raises `Exhausted`.
    """
    spec.given._check_shape(cover)
    random = Random(seed)
    turn = [random.random() for _ in range(len(cover))]
    pieces = []
    wholes: dict[int, int] = {}
    for j, output in enumerate(spec._outputs):
        feeding = spec._feeding(cover._items, j)
        index = CubeIndex([*feeding.values(), *output.free], spec.inputs)
        alive = index.all
        for place, number in sorted(enumerate(feeding), key=lambda pair: turn[pair[1]]):
            cube = _around_gaps(output, feeding[number], index, alive ^ 1 << place, meter)
            if cube is None:
                alive ^= 1 << place
            else:
                index.shrink(place, cube)
                pieces.append(spec._term(cube, 1 << j))
                wholes[number] = wholes.get(number, pieces[-1]) & pieces[-1]
    return spec._terms(pieces), spec._terms(wholes[number] for number in sorted(wholes))


def _around_gaps(output: Output, implicant: int, index: CubeIndex, others: int, meter: Meter) -> int | None:
    """The smallest cube around the ON points of an implicant that the other cubes leave out."""
    around = None
    for region in output.on_regions(implicant, meter):
        if (gap := index.gap(region, others, meter)) is None:
            continue
        around = gap if around is None else around & gap
        for literal in members(around & ~region):
            if around >> literal & 1:
                beyond = index.gap(region | 1 << (literal ^ 1), others, meter)
                around &= around if beyond is None else beyond
    return around
