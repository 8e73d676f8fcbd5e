"""Expand: from an implicant to a prime that contains it."""

from collections.abc import Sequence
from contextlib import suppress
from random import Random

from qmtool.kernel.exhausted import Exhausted
from qmtool.kernel.twins.bits import members, set_of
from qmtool.kernel.twins.meter import Meter
from qmtool.kernel.twins.specification import Specification
from qmtool.kernel.twins.terms import Terms

_MOST_TRIES = 40
_SAMPLING_NOISE = 4.0


def expand(
    spec: Specification, seeds: Terms, targets: Terms, noise: float, seed: int, meter: Meter, /
) -> Terms:
    """A prime around each of the `seeds`, which are implicants, with repeats left out.

    Each is made to cover as many of the targets as it can, nearest first. The larger the noise,
    the less that order holds. Raises `Exhausted`.
    """
    spec.given._check_shape(seeds, targets)
    random = Random(seed)
    primes = (_prime_around(spec, term, targets._items, noise, random, meter) for term in seeds._items)
    return spec._terms(dict.fromkeys(primes))


def sample_primes(spec: Specification, pieces: Terms, count: int, seed: int, meter: Meter, /) -> Terms:
    """Up to `count` distinct primes, each around a random one of the pieces, which are implicants.

    There may be none. When the meter runs out it returns those that it has.
    """
    spec.given._check_shape(pieces)
    random = Random(seed)
    primes = []
    with suppress(Exhausted):
        for term in random.sample(pieces._items, min(count, len(pieces))):
            primes.append(_prime_around(spec, term, pieces._items, _SAMPLING_NOISE, random, meter))
    return spec._terms(dict.fromkeys(primes))


def _prime_around(
    spec: Specification, term: int, targets: Sequence[int], noise: float, random: Random, meter: Meter
) -> int:
    locked = set_of(bit for bit in members(term) if not spec._allows(term ^ 1 << bit, meter))
    near = [target for target in targets if target & locked == locked]
    meter._spend(100 + 2 * len(targets) + 15 * len(near))
    near.sort(key=lambda target: (term & ~target).bit_count() * (1 + noise * random.random()))
    for target in near[:_MOST_TRIES]:
        if term & ~target and spec._allows(term & target, meter):
            term &= target
    term = raise_inputs(spec, term, random, meter, locked)
    for bit in members(term & ~spec._cube_bits & ~locked):
        if spec._outputs[bit - 2 * spec.inputs].off_cube(term & spec._cube_bits, meter) is None:
            term ^= 1 << bit
    return term


def raise_inputs(spec: Specification, term: int, random: Random, meter: Meter, locked: int = 0) -> int:
    """An implicant with inputs freed until none can be. The bits in `locked` are known to be needed."""
    literals = list(members(term & spec._cube_bits & ~locked))
    random.shuffle(literals)
    outputs = [spec._outputs[j] for j in members(spec._fed(term))]
    # The literals that shut out most OFF rows are kept longest.
    off = [output.judge for output in outputs if output.lists_off]
    literals.sort(key=lambda literal: sum(index.having[literal ^ 1].bit_count() for index in off))
    for literal in literals:
        if spec._allows(term ^ 1 << literal, meter):
            term ^= 1 << literal
    return term
