"""What each term of a cover is needed for."""

from collections import defaultdict
from random import Random

from qmtool.kernel.twins.bits import cube_of, members, set_of
from qmtool.kernel.twins.cube_index import CubeIndex
from qmtool.kernel.twins.diagram import Diagram
from qmtool.kernel.twins.expand import raise_inputs
from qmtool.kernel.twins.meter import Meter, unlimited
from qmtool.kernel.twins.specification import Output, Specification
from qmtool.kernel.twins.terms import Terms


def reduce(spec: Specification, cover: Terms, seed: int, meter: Meter, /) -> tuple[Terms, Terms]:
    """Shrink a cover's implicants in a random order, each around the ON points that no other has by then.

    Returns the pieces, each of one output, which together still cover the function; and for each
    term that has any, the smallest term around its pieces. Raises `Exhausted`.
    """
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


def prime_irredundant(spec: Specification, cover: Terms, primes: bool, /) -> Terms:
    """A cover of implicants, less every term, output of a term and literal that it can do without.

    No two terms of the result have the same cube. It always finishes. `primes` promises that no
    term can lose a literal as it stands, so only those that lose an output are looked at again.
    """
    meter, random = unlimited(), Random(1)
    terms = cover._items
    tight = set(terms if primes else ())
    while True:
        trimmed = [term for term in _trimmed(spec, terms, meter) if spec._fed(term)]
        raised = [term if term in tight else raise_inputs(spec, term, random, meter) for term in trimmed]
        fed: dict[int, int] = defaultdict(int)
        for term in raised:
            fed[term & spec._cube_bits] |= spec._fed(term)
        terms = [spec._term(cube, outputs) for cube, outputs in fed.items()]
        if raised == trimmed:
            return spec._terms(terms)
        tight = set(terms)


def _trimmed(spec: Specification, cover: list[int], meter: Meter) -> list[int]:
    """Each term without the outputs that do not need it. Those likeliest to go whole are tried first."""
    terms = list(cover)
    for j, output in enumerate(spec._outputs):
        feeding = spec._feeding(cover, j)
        index = CubeIndex([*feeding.values(), *output.free], spec.inputs)
        alive = index.all
        for place, number in sorted(enumerate(feeding), key=lambda pair: -cover[pair[1]].bit_count()):
            regions = output.on_regions(feeding[number], meter)
            if all(index.gap(region, alive ^ 1 << place, meter) is None for region in regions):
                alive ^= 1 << place
                terms[number] |= spec._output_bit(j)
    return terms


def irredundant_sum(spec: Specification, most: int, meter: Meter, /) -> Terms:
    """An irredundant cover of primes, straight from each output's diagram, with no regard to its size.

    Raises `Exhausted`, also if one output takes more than `most` cubes.
    """
    fed: dict[int, list[int]] = defaultdict(list)
    for j, output in enumerate(spec._outputs):
        diagram = Diagram(spec.inputs, meter)
        needed = diagram._without(output.union(diagram, output.on), output.union(diagram, output.free))
        count, cells = diagram.cubes_between(needed, output.allowed(diagram), most)
        for row in range(count):
            fed[cube_of(cells[row * spec.inputs : (row + 1) * spec.inputs])].append(j)
    return spec._terms(spec._term(cube, set_of(outputs)) for cube, outputs in fed.items())
