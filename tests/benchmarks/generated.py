"""Measure qmtool on generated tables, beside espresso if ESPRESSO names it, and print Markdown tables.

It needs no outside files. Every process runs alone on one core, and is timed by the wall clock with its
start-up. QMTOOL names another qmtool command than this Python's.

  field    tables of the kinds that users bring, each in up to four spellings, with shared products
  scale    time and memory for comparators of 12 to 19 bits and for wide ORs, beside a plain convert
  orders   networks whose inputs come in the worst order, collapsed by convert
  records  four S-box tables as CNFs, for a minute each

example: generated.py --modes field,records --tables "tally,ddt 8"
"""

import argparse
import shlex
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import measure
from bench import print_table

sys.path.insert(0, str(Path(__file__).parents[1]))
from support import bad_orders, families

AS_CNF = "ddt 5 0 1, ddt 6 2 1, ddt 6 4 1, ddt 7 0 1, ddt 7 4 1, ddt 8 2 0, ddt 8 4 0, lat 7 0 1, lat 8 32 0"
AS_CNF += ", graph 6 1, graph 8 0, tally 9, tally 11, decoder 200 40 1, dense 16 47 1, dump 14 8 1"
AS_SUM = "compare 13, compare 15, adder 7, multiplier 6, sine 12 12, bcd 13, decoder 200 40 1, band 14 5 9"
AS_SUM += ", dense 14 90 1"
FIELD = [(table, True) for table in AS_CNF.split(", ")] + [(table, False) for table in AS_SUM.split(", ")]
"""Each table, and whether the cover of its complement is wanted."""
SPELLINGS = ["minterms", "inverted", "cubes", "on and off"]
MOST_RESPELLED_INPUTS = 16
SCALE = [*(f"compare {bits}" for bits in range(12, 20)), "or 1000", "or 10000"]
ORDERS = [
    "selector 64",
    "multiplexer 8",
    "unequal 32",
    "carry 16",
    "crossbar 32",
    "grid 40",
    "decision_tree 10",
]
RECORDS = ["graph 8 0", "ddt 8 4 0", "ddt 8 0 0", "lat 8 32 0"]
FLIP = str.maketrans("01", "10")


def rows_of(table):
    name, *arguments = table.split()
    if name == "or":
        width = int(*arguments)
        return width, 1, "fd", [("-" * k + "1").ljust(width, "-") + " 1" for k in range(width)]
    return families.KINDS[name](*map(int, arguments))


def write_pla(path, inputs, outputs, kind, rows):
    path.write_text("\n".join([f".i {inputs}", f".o {outputs}", f".type {kind}", *rows, ".e", ""]))
    return path


def write_table(table, folder):
    return write_pla(folder / "table.pla", *rows_of(table))


def merged(words, prefix, inputs):
    """The rows of a truth table, with a dash wherever the two halves are the same."""
    half = len(words) // 2
    if len(prefix) == inputs:
        yield prefix, words[0]
    elif words[:half] == words[half:]:
        yield from merged(words[:half], prefix + "-", inputs)
    else:
        yield from merged(words[:half], prefix + "0", inputs)
        yield from merged(words[half:], prefix + "1", inputs)


def write_spellings(table, invert, folder):
    """Files that ask for the same cover, each with whether it has to be inverted for that."""
    inputs, outputs, _, rows = rows_of(table)
    if inputs > MOST_RESPELLED_INPUTS or any("-" in row for row in rows):
        return {"inverted" if invert else "cubes": (write_table(table, folder), invert)}
    points, listed = [f"{point:0{inputs}b}" for point in range(1 << inputs)], dict(map(str.split, rows))
    words = [listed.get(point, "0" * outputs) for point in points]
    opposite = [word.translate(FLIP) for word in words]
    wanted, opposite = (opposite, words) if invert else (words, opposite)
    spelled = {
        "minterms": ("fd", zip(points, wanted, strict=True)),
        "inverted": ("fd", zip(points, opposite, strict=True)),
        "cubes": ("fd", merged(wanted, "", inputs)),
        "on and off": ("fr", zip(points[::-1], wanted[::-1], strict=True)),
    }
    files = {}
    for name, (kind, pairs) in spelled.items():
        lines = (f"{cube} {word}" for cube, word in pairs if kind == "fr" or "1" in word)
        files[name] = write_pla(folder / f"{name}.pla", inputs, outputs, kind, lines), name == "inverted"
    return files


def in_a_child(function, *arguments):
    """A measured process starts with this script's peak memory, so large tables are made elsewhere."""
    with ProcessPoolExecutor(1) as child:
        return child.submit(function, *arguments).result()


def minimize(file, flags, options):
    run, entries = measure.qmtool([file], [*flags, *shlex.split(options.flags)])
    return run, entries[file].get("products", "failed"), entries[file].get("lower_bound")


def beside_espresso(file, invert, options):
    """Its products and seconds."""
    if not measure.ESPRESSO:
        return [None, None]
    run, products = measure.espresso(file, ["-epos"] * invert, options.timeout)
    return [run.ending, None] if products is None else [products, run.seconds]


def field(folder, options):
    heads = [
        "table",
        "cover of",
        *(head for name in SPELLINGS for head in (name, "s")),
        "bound",
        "espresso",
        "s",
    ]
    lines = []
    for table, invert in FIELD:
        if not table.startswith(options.tables):
            continue
        cells, bounds = dict.fromkeys(SPELLINGS, (None, None)), []
        for name, (file, inverted) in in_a_child(write_spellings, table, invert, folder).items():
            run, products, bound = minimize(
                file, ["--shared", "--phase", "invert" if inverted else "keep"], options
            )
            cells[name] = products, run.seconds
            bounds.append(bound or 0)
        peer = beside_espresso(in_a_child(write_table, table, folder), invert, options)
        ours = [cell for pair in cells.values() for cell in pair]
        lines.append([table, "OFF" if invert else "ON", *ours, max(bounds), *peer])
    return "Tables that users bring: products and seconds in each spelling", heads, lines


def scale(folder, options):
    heads = ["table", "products", "s", "MB", "convert s", "convert MB", "s / convert s", "espresso", "s"]
    lines, peer_ends = [], {}
    for table in (table for table in SCALE if table.startswith(options.tables)):
        file, family = in_a_child(write_table, table, folder), table.split()[0]
        run, products, _ = minimize(file, [], options)
        plain = measure.run([*measure.QMTOOL, "convert", file, "-o", folder / "copy.pla"])
        # Once espresso has given up on a family, the larger members are not tried.
        peer = beside_espresso(file, False, options) if peer_ends.get(family, True) else [None, None]
        peer_ends[family] = peer[1] is not None
        figures = [figure for each in (run, plain) for figure in (each.seconds, round(each.megabytes))]
        lines.append([table, products, *figures, run.seconds / plain.seconds, *peer])
    return "Growth with the cover", heads, lines


def orders(folder, options):
    lines = []
    for network in (network for network in ORDERS if network.startswith(options.tables)):
        name, size = network.split()
        text, least = getattr(bad_orders, name)(int(size))
        (folder / "network.eqn").write_text(text)
        run = measure.run([*measure.QMTOOL, "convert", folder / "network.eqn", "--to", "pla"])
        cubes = "failed" if run.status else measure.count_products(run.output, shared=False)
        lines.append([network, cubes, least, run.seconds, round(run.megabytes)])
    return "Collapsing in a bad order", ["network", "cubes", "irredundant primes", "s", "MB"], lines


def records(folder, options):
    flags, lines = ["--phase", "invert", "--time-limit", f"{options.record_seconds:g}"], []
    for table in (table for table in RECORDS if table.startswith(options.tables)):
        file = in_a_child(write_table, table, folder)
        run, products, bound = minimize(file, flags, options)
        lines.append([table, products, bound, run.seconds, *beside_espresso(file, True, options)])
    return f"Records: {shlex.join(flags)}", ["table", "clauses", "bound", "s", "espresso", "s"], lines


MODES = {mode.__name__: mode for mode in (field, scale, orders, records)}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--modes", default=",".join(MODES), help="default: %(default)s")
    parser.add_argument("--tables", default="", help="only those that start like this, with commas between")
    parser.add_argument("--flags", default="", help="more flags for qmtool minimize")
    parser.add_argument("--timeout", type=float, default=60, help="espresso's seconds a table; default: 60")
    parser.add_argument(
        "--record-seconds", type=float, default=60, help="the records' time limit; default: 60"
    )
    options = parser.parse_args()
    options.tables = tuple(options.tables.split(","))
    if unknown := set(options.modes.split(",")) - set(MODES):
        parser.error(f"no such mode: {', '.join(sorted(unknown))}")
    failed = False
    for mode in options.modes.split(","):
        with tempfile.TemporaryDirectory() as folder:
            title, heads, lines = MODES[mode](Path(folder), options)
        if lines:
            print(f"## {title}\n")
            print_table(heads, lines)
        # The last two columns are espresso's, or else figures.
        failed = failed or any("failed" in line[:-2] for line in lines)
    return "qmtool failed in some of these runs" if failed else 0


if __name__ == "__main__":
    sys.exit(main())
