"""Irredundant covers of primes."""

from collections import defaultdict
from random import Random

from qmtool.kernel.exhausted import Exhausted
from qmtool.kernel.twins.bits import cube_of, set_of
from qmtool.kernel.twins.cube_index import CubeIndex
from qmtool.kernel.twins.diagram import Diagram
from qmtool.kernel.twins.expand import raise_inputs
from qmtool.kernel.twins.meter import Meter
from qmtool.kernel.twins.specification import Specification
from qmtool.kernel.twins.terms import Terms


def prime_irredundant(spec: Specification, cover: Terms, primes: bool, meter: Meter, /) -> tuple[Terms, bool]:
    """A cover of implicants, less every term, output of a term and literal that it can do without.

    Also returns whether it finished; if the meter ran out, the result is still a cover. No two terms
    of a finished one have the same cube. `primes` promises that no
    term can lose a literal as it stands, so only those that lose an output are looked at again.
    """
    spec.given._check_shape(cover)
    random = Random(1)
    terms = cover._items
    tight = set(terms if primes else ())
    while True:
        try:
            terms = trimmed = [
                term for term in _without_redundant_outputs(spec, terms, meter) if spec._fed(term)
            ]
            raised = [term if term in tight else raise_inputs(spec, term, random, meter) for term in trimmed]
        except Exhausted:
            return spec._terms(terms), False
        fed: dict[int, int] = defaultdict(int)
        for term in raised:
            fed[term & spec._cube_bits] |= spec._fed(term)
        terms = [spec._term(cube, outputs) for cube, outputs in fed.items()]
        if raised == trimmed:
            return spec._terms(terms), True
        tight = set(terms)


def irredundant(spec: Specification, cover: Terms, meter: Meter, /) -> tuple[Terms, bool]:
    """The same for a cover with the fewest products and literals, which can only have outputs to spare."""
    spec.given._check_shape(cover)
    try:
        return spec._terms(_without_redundant_outputs(spec, cover._items, meter)), True
    except Exhausted:
        return cover, False


def _without_redundant_outputs(spec: Specification, cover: list[int], meter: Meter) -> list[int]:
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
