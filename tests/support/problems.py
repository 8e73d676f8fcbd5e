"""Seeded problems for the kernel, set covering and the minimizer."""

import os
from random import Random

from qmtool import kernel
from support.brute import Truth
from support.functions import from_truth_tables, random_function

_SEED = int(os.environ.get("QMTOOL_TEST_SEED", "0"))
"""Set it to try other problems."""


def small_functions(count, rests="0-", most_inputs=5, most_outputs=3):
    """By turns overlapping cubes, and full tables, which have cyclic cores more often."""
    random = Random(_SEED)
    for number in range(count):
        inputs, outputs = random.randint(0, most_inputs), random.randint(1, most_outputs)
        if number % 2:
            yield random_function(random, inputs, outputs, random.randrange(12), rests, number % 4 == 1)
        else:
            inputs = most_inputs - (outputs > 1)
            values = random.choice(["011", "0011-", "0111", "01--"])
            yield from_truth_tables(*("".join(random.choices(values, k=1 << inputs)) for _ in range(outputs)))


def specification(function):
    every = range(len(function.outputs))
    return kernel.Specification(
        len(function.inputs), function.cubes.cells, function.marks, function.rest, every
    )


def specifications(count, **options):
    """Pairs of a specification and its truth."""
    return ((specification(f), Truth.of(f)) for f in small_functions(count, **options))


def listed(spec, terms):
    """The kernel's terms as pairs of a cube and its marks."""
    return [spec.text(terms.select([number])) for number in range(len(terms))]


def covering_problems(count):
    """Pairs of rows and weights. A third have no weights, and some fall into two blocks."""
    random = Random(_SEED)
    for number in range(count):
        width = random.randint(4, 14)
        spans = [range(width)] if number % 4 else [range(width), range(width, width + 6)]
        rows = [
            random.sample(span, random.choice([2, 2, 3, 3, 4] if number % 5 else [1, 2, 3]))
            for span in spans
            for _ in range(random.randint(len(span), 2 * len(span)))
        ]
        yield rows, [random.randrange(7) if number % 3 else 0 for _ in range(spans[-1].stop)]


def weighed(cover, weights):
    return len(cover), sum(weights[column] for column in cover)


def assert_irredundant(cover, rows):
    chosen = [set(row).intersection(cover) for row in rows]
    assert all(chosen)
    assert all({column} in chosen for column in cover)
    assert len(set(cover)) == len(cover)
