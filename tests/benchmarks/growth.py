"""Measure how reading and writing grow: CPU seconds at a size and at ten times that, as a Markdown table.

example: growth.py --formats eqn,csv --rows 20000
"""

import argparse
import time
import warnings
from random import Random

import qmtool

INPUTS, OUTPUTS = 24, 4
REPEATS = 3


def dump(rows):
    """A PLA of random minterms with random outputs."""
    random = Random(1)
    points = random.sample(range(1 << INPUTS), rows)
    lines = (f"{point:0{INPUTS}b} {random.randrange(1, 1 << OUTPUTS):0{OUTPUTS}b}\n" for point in points)
    return f".i {INPUTS}\n.o {OUTPUTS}\n{''.join(lines)}.e\n"


def timed(function, *arguments):
    """The least time of a few calls, or that of one long call, and the result."""
    times = []
    while len(times) < REPEATS and sum(times) < 1:
        start = time.process_time()
        result = function(*arguments)
        times.append(time.process_time() - start)
    return min(times), result


def seconds(name, rows):
    """To write a PLA's design in this format, to read that, and to write what was read as a PLA."""
    writing, text = timed(qmtool.dumps, qmtool.parse(dump(rows), "pla"), name)
    reading, design = timed(qmtool.parse, text, name)
    return writing, reading, timed(qmtool.dumps, design, "pla")[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--formats", default="pla,blif,eqn,verilog,csv,table")
    parser.add_argument("--rows", type=int, default=10_000)
    options = parser.parse_args()
    warnings.simplefilter("ignore", qmtool.QmtoolWarning)
    print("| Format | Write | Read | Back to PLA |\n|---|---|---|---|")
    for name in options.formats.split(","):
        pairs = zip(seconds(name, options.rows), seconds(name, 10 * options.rows), strict=True)
        print(f"| `{name}` |", *(f"{small:.3f}, {large:.2f} |" for small, large in pairs), flush=True)


if __name__ == "__main__":
    main()
