"""Measure how reading and writing grow: CPU seconds at a size and at ten times that, as a Markdown table.

example: growth.py --shapes rows --formats eqn,csv --size 20000
"""

import argparse
import resource
import time
import warnings
from random import Random

import qmtool

INPUTS, OUTPUTS = 24, 4
REPEATS = 3
NETWORKS = ["blif", "eqn", "verilog"]


def rows(size):
    """A table of random minterms with random outputs."""
    random = Random(1)
    points = random.sample(range(1 << INPUTS), size)
    lines = (f"{point:0{INPUTS}b} {random.randrange(1, 1 << OUTPUTS):0{OUTPUTS}b}\n" for point in points)
    return qmtool.parse(f".i {INPUTS}\n.o {OUTPUTS}\n{''.join(lines)}.e\n", "pla")


def chain(size):
    """A network in which each node reads the one before it."""
    nodes = (f".names t{k} b c t{k + 1}\n01- 1\n101 1\n" for k in range(size))
    return qmtool.parse(f".model m\n.inputs t0 b c\n.outputs t{size}\n{''.join(nodes)}.end\n", "blif")


def clauses(size):
    """A CNF of random clauses, each of which has every input."""
    random = Random(1)
    signs = ((random.choice((k, -k)) for k in range(1, INPUTS + 1)) for _ in range(size))
    lines = (" ".join(map(str, clause)) + " 0\n" for clause in signs)
    return qmtool.parse(f"p cnf {INPUTS} {size}\n{''.join(lines)}", "dimacs")


def image(size):
    """A ROM of random bytes. It has 16 for each of `size`, rounded up to a power of two."""
    return qmtool.parse(Random(1).randbytes(16 << (size - 1).bit_length()), "rom")


def products(size):
    """A GAL's source with one long sum. It is text, since no writer makes a source that does not fit."""
    random = Random(1)
    terms = (" * ".join(random.choice(["", "/"]) + name for name in "ABCDEFGHIJKL") for _ in range(size))
    head = "GAL20V8\nsum\nA B C D E F G H I J K GND\nL NC Y NC NC NC NC NC NC NC NC VCC\n"
    return head + "Y = " + "\n  + ".join(terms) + "\nDESCRIPTION\n"


def machine(size):
    """The text of a random state table with 16 transitions from each state. No writer makes one."""
    random, states = Random(1), size // 16 + 1
    lines = (
        f"{k % 16:04b} s{k // 16} s{random.randrange(states)} {random.getrandbits(OUTPUTS):0{OUTPUTS}b}\n"
        for k in range(size)
    )
    return f".i 4\n.o {OUTPUTS}\n{''.join(lines)}"


SHAPES = {
    "machine": (machine, ["kiss"]),
    "products": (products, ["galasm"]),
    "rows": (rows, ["pla", *NETWORKS, "csv", "table"]),
    "chain": (chain, NETWORKS),
    "clauses": (clauses, ["dimacs"]),
    "image": (image, ["pla", "rom", "ihex"]),
}


def cpu_seconds():
    """With those of child processes, since Verilog is read in one."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def timed(function, *arguments):
    """The least time of a few calls, or that of one long call, and the result."""
    times = []
    while len(times) < REPEATS and sum(times) < 1:
        start = cpu_seconds()
        result = function(*arguments)
        times.append(cpu_seconds() - start)
    return min(times), result


def seconds(design, name):
    """To write a design in this format, to read that, and to write what was read as a PLA."""
    writing, text = (0, design) if isinstance(design, str) else timed(qmtool.dumps, design, name)
    reading, back = timed(qmtool.parse, text, name)
    return writing, reading, timed(qmtool.dumps, back, "pla")[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--shapes", default=",".join(SHAPES))
    parser.add_argument("--formats", help="default: all that hold the shape")
    parser.add_argument("--size", type=int, default=5000, help="rows or nodes of the smaller design")
    options = parser.parse_args()
    warnings.simplefilter("ignore", qmtool.QmtoolWarning)
    print("| Shape | Format | Write | Read | On to PLA | All three grow |\n|---|---|---|---|---|---|")
    for shape in options.shapes.split(","):
        make, formats = SHAPES[shape]
        designs = make(options.size), make(10 * options.size)
        for name in options.formats.split(",") if options.formats else formats:
            seconds(make(2), name)  # loads the modules and the grammar
            small, large = (seconds(design, name) for design in designs)
            cells = [f"{first:.3f}, {second:.2f}" for first, second in zip(small, large, strict=True)]
            cells.append(f"{sum(large) / sum(small):.1f} times")
            print(f"| {shape} | `{name}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
