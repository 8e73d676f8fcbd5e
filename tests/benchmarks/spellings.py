"""Measure how long each spelling of the same sum of products takes to read, as a ratio to the quickest.

example: spellings.py --products 5000
"""

import argparse
import time
import warnings
from random import Random

import qmtool

LETTERS = "ABCEFGHJKLNPQRST"
SPELLINGS = [
    ("{}", "!{}", " * "),
    ("{}", "~{}", "&"),
    ("{}", "!{}", " && "),
    ("{}", "/{}", " & "),
    ("{}", "!{}", " "),
    ("{}", "{}'", " "),
    ("{}", "{}'", ""),
    ("{}", "{}\u0305", ""),
    ("{}", "{}'", "·"),
    ("{}", "{}'", "."),
    ("{}", "¬{}", " ∧ "),
    ("{}", "not {}", " and "),
    ("{}", "!({})", " * "),
    ("({})", "(~{})", " & "),
    ("{}", "!{}", "\n * "),
    ("{}", "~{}", ", "),
    ("{}", "Not({})", ", "),
]
"""A plain literal, a negated one, and what joins them. Commas stand within `And(...)`."""


def spelled(cubes, plain, negated, joint):
    products = [
        joint.join(
            (plain if cell == "1" else negated).format(x)
            for x, cell in zip(LETTERS, cube, strict=True)
            if cell != "-"
        )
        for cube in cubes
    ]
    if "," in joint:
        return "Or(" + ",\n".join(f"And({each})" for each in products) + ")"
    return "\n + ".join(products)


def seconds(text):
    times = []
    for _ in range(3):
        start = time.process_time()
        qmtool.parse(f"INORDER = {' '.join(LETTERS)};\ny = {text};\n", "eqn")
        times.append(time.process_time() - start)
    return min(times)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--products", type=int, default=3000)
    parser.add_argument("--cells", default="01-", help="what the cubes are drawn from; 1- has no negation")
    options, random = parser.parse_args(), Random(1)
    cubes = [
        "1" + "".join(random.choices(options.cells, k=len(LETTERS) - 1)) for _ in range(options.products)
    ]
    warnings.simplefilter("ignore", qmtool.QmtoolWarning)
    times = [seconds(spelled(cubes, *spelling)) for spelling in SPELLINGS]
    for spelling, taken in zip(SPELLINGS, times, strict=True):
        example = spelled(["101".ljust(len(LETTERS), "-")], *spelling)
        print(f"{example!r:32} {taken:6.3f} s  {taken / min(times):.2f}")


if __name__ == "__main__":
    main()
