"""Multiple-valued PLAs by brute force: random ones, what a plain one means, and its least cover.

A point has a number for each input. A table maps each point to a string with a value for each output.
"""

import re
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

KINDS = ("f", "fd", "fr", "fdr", "r", "dr")


class Valued(NamedTuple):
    text: str
    sizes: list
    """Of every input, binary or not."""
    table: dict


def points(sizes):
    return list(product(*map(range, sizes)))


def meaning(text):
    """A PLA with a blank between the parts of each row and no symbolic values, or None if it has a clash."""
    _, binary, *sizes, outputs = map(int, re.search(r"(?m)^\.mv (.*)", text)[1].split())
    kind = (re.search(r"(?m)^\.type (\w+)", text) or ["", "fd"])[1]
    phase = (re.search(r"(?m)^#\.phase (\w+)", text) or ["", "1" * outputs])[1]
    rows = []
    for line in re.findall(r"(?m)^ ?[-01].*", text):
        cells, *fields, marks = [""] * (not binary) + line.split()
        fields = [{"0": "10", "1": "01", "-": "11"}[cell] for cell in cells] + fields
        rows.append((fields, marks.replace("2", "-")))
    heeded = {mark for letter, mark in zip("fdr", "1-0", strict=True) if letter in kind}
    rest = "1" if "f" not in kind else "-" if "r" in kind else "0"
    table = {}
    for point in points([2] * binary + sizes):
        held = [
            marks for fields, marks in rows if all(f[v] == "1" for f, v in zip(fields, point, strict=True))
        ]
        said = [{marks[output] for marks in held} & heeded for output in range(outputs)]
        if any({"0", "1"} <= each for each in said):
            return None
        table[point] = in_phase("".join(next((m for m in "0-1" if m in each), rest) for each in said), phase)
    return Valued(text, [2] * binary + sizes, table)


def in_phase(values, phase):
    return "".join(
        v if p == "1" else {"0": "1", "1": "0", "-": "-"}[v] for v, p in zip(values, phase, strict=True)
    )


def random_valued(random, kinds=KINDS, outputs=None):
    """A small PLA with no clash."""
    binary, sizes = random.choice([(0, [3, 4]), (1, [3, 3]), (2, [4]), (1, [5]), (0, [2, 2, 3]), (1, [1, 4])])
    outputs = outputs or random.randint(1, 2)
    head = f".mv {binary + len(sizes) + 1} {binary} {' '.join(map(str, sizes))} {outputs}\n"
    found = meaning(f"{head}.type {random.choice(kinds)}\n")
    for _ in range(random.randint(2, 12)):
        parts = ["".join(random.choices("01-", k=binary))]
        for size in sizes:
            values = random.sample(range(size), random.choice([1, 1, size, random.randint(1, size)]))
            parts.append("".join("01"[value in values] for value in range(size)))
        parts.append("".join(random.choices("1110000-~", k=outputs)))
        found = meaning(found.text + " ".join(parts).strip() + "\n") or found
    return found


def implements(table, specification):
    return all(
        w in ("-", v) for p, wanted in specification.items() for w, v in zip(wanted, table[p], strict=True)
    )


def primes(sizes, table, outputs):
    """The primes of these outputs together: each as its values of every input, and its outputs."""
    literals = [[set(c) for k in range(size) for c in combinations(range(size), k + 1)] for size in sizes]

    def fed(cube):
        return {output for output in outputs if all(table[point][output] != "0" for point in product(*cube))}

    def is_prime(cube, feeds):
        wider = (
            [*cube[:k], cube[k] | {v}, *cube[k + 1 :]]
            for k, n in enumerate(sizes)
            for v in {*range(n)} - cube[k]
        )
        return feeds and all(fed(each) != feeds for each in wider)

    return [(cube, feeds) for cube in product(*literals) if is_prime(cube, feeds := fed(cube))]


def least_cost(sizes, table, outputs):
    """The fewest products that these outputs can share, and then the fewest values ruled out."""
    columns = [
        (frozenset(product(product(*cube), feeds)), sum(sizes) - sum(map(len, cube)))
        for cube, feeds in primes(sizes, table, outputs)
    ]

    @cache
    def cost(left):
        if not left:
            return 0, 0
        first = min(left)
        options = ((cost(left - held), literals) for held, literals in columns if first in held)
        return min((rest[0] + 1, rest[1] + literals) for rest, literals in options)

    return cost(frozenset((point, j) for point, values in table.items() for j in outputs if values[j] == "1"))
