"""Measure qmtool on a folder of PLAs, beside espresso if ESPRESSO names it, and print Markdown tables.

Every process runs alone on one core, and is timed by the wall clock with its start-up. QMTOOL names
another qmtool command than this Python's.

  each     each output alone, against espresso -Dso
  shared   --shared, against plain espresso
  exact    --shared, against espresso -Dexact, on the files that it finishes
  startup  the smallest file, against python -c "import click, lark"
  warm     a loop of calls under qmtool warm: the suite against espresso, the smallest file against cold calls
  jobs     the whole suite with --jobs 2, against --jobs 1, on all cores

example: bench.py suite --modes shared,exact --files misex3,pdc --flags="--time-limit 60"
"""

import argparse
import shlex
import shutil
import statistics
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import measure

COMPARISONS = {
    "each": ("Each output alone", (), ("-Dso",)),
    "shared": ("Shared products", ("--shared",), ()),
    "exact": ("Shared products, exact", ("--shared",), ("-Dexact",)),
}
"""For each mode: its title, our flags and espresso's."""
MODES = [*COMPARISONS, "startup", "warm", "jobs"]
STARTUP_RUNS = 15
WARM_RUNS = 300


@dataclass
class Row:
    file: Path
    entry: dict
    alone: measure.Run | None
    """qmtool on this file in a process of its own."""
    peer: measure.Run | None
    peer_products: int | None

    @property
    def products(self):
        return self.entry.get("products")

    @property
    def proof(self):
        if self.products is None:
            return "failed"
        if not self.entry["products_proven"]:
            return f">= {self.entry['lower_bound']}"
        return "both" if self.entry["literals_proven"] else "products"


def compare(mode, files, options):
    title, our_flags, peer_flags = COMPARISONS[mode]
    flags = (*our_flags, *shlex.split(options.flags))
    peers = {file: measure.espresso(file, peer_flags, options.timeout) for file in files if measure.ESPRESSO}
    unfinished = [file for file, (_, products) in peers.items() if products is None]
    timed = tuple(file for file in files if file not in unfinished)
    print(f"## {title}: {shlex.join(['qmtool', 'minimize', *flags])}", end="")
    print(f", and {shlex.join(['espresso', *peer_flags])}\n" if peers else "\n")
    if unfinished:
        names = ", ".join(file.stem for file in unfinished)
        print(f"Not finished by espresso in {options.timeout:g} s, and in no total: {names}.\n")
    if not timed:
        return True
    batch, entries = qmtool_once(timed, flags)
    if unfinished and mode != "exact":
        entries = entries | qmtool_once(tuple(unfinished), flags)[1]
    rows = []
    for file in filter(entries.__contains__, files):
        alone = None if options.batch_only else qmtool_once((file,), flags)[0]
        rows.append(Row(file, entries[file], alone, *peers.get(file, (None, None))))
    print_files(rows)
    print_totals([row for row in rows if row.file in timed], batch)
    return all(row.products is not None for row in rows)


@cache
def qmtool_once(files, flags):
    """Two modes ask for the same runs."""
    return measure.qmtool(files, flags)


def print_files(rows):
    heads = ["file", "products", "literals", "proven", "minimizing s"]
    heads += ["process s", "MB"] * bool(rows[0].alone)
    heads += ["espresso products", "espresso s", "espresso MB"] * bool(rows[0].peer)
    lines = []
    for row in rows:
        line = [row.file.stem, row.products, row.entry.get("literals"), row.proof, row.entry.get("seconds")]
        if row.alone:
            line += [row.alone.seconds, round(row.alone.megabytes)]
        if row.peer:
            products = row.peer.ending if row.peer_products is None else row.peer_products
            line += [products, row.peer.seconds, round(row.peer.megabytes)]
        lines.append(line)
    print_table(heads, lines)


def print_totals(rows, batch):
    solved = [row for row in rows if row.products is not None]
    peers = [row.peer for row in rows if row.peer]
    peer_seconds = sum(peer.seconds for peer in peers)
    peer_peak = round(max((peer.megabytes for peer in peers), default=0))
    totals = [
        ("products", sum(row.products for row in solved), sum(row.peer_products or 0 for row in solved)),
        ("seconds, qmtool in one process", batch.seconds, peer_seconds),
        ("peak MB, qmtool in one process", round(batch.megabytes), peer_peak),
    ]
    if rows[0].alone:
        totals.append(("seconds, a process a file", sum(row.alone.seconds for row in rows), peer_seconds))
    if peers:
        lines = [[what, ours, theirs, ours / theirs if theirs else None] for what, ours, theirs in totals]
        print_table(["total", "qmtool", "espresso", "ratio"], lines)
    else:
        print_table(["total", "qmtool"], [total[:2] for total in totals])
    proven = sum(row.entry["products_proven"] for row in solved)
    print(f"Products proven in {proven} of {len(rows)} files; {len(rows) - len(solved)} failed.")
    if peers:
        smaller = sum(row.products < row.peer_products for row in solved)
        larger = [row.file.stem for row in solved if row.products > row.peer_products]
        print(f"Smaller than espresso in {smaller}. Larger in: {', '.join(larger) or 'none'}.")
    print()


def startup(files):
    file = min(files, key=lambda each: each.stat().st_size)
    commands = [*measure.QMTOOL, "minimize", file], [sys.executable, "-c", "import click, lark"]
    runs = [[measure.run(command) for command in commands] for _ in range(STARTUP_RUNS)]
    ours, base = (statistics.median(run.seconds for run in column) for column in zip(*runs, strict=True))
    print(f"## Start-up: the median of {STARTUP_RUNS} runs\n")
    heads = ["file", "qmtool s", "import click, lark s", "ratio"]
    print_table(heads, [[file.stem, ours, base, ours / base]])
    return not any(run.status for pair in runs for run in pair)


def warm(files, options):
    small = min(files, key=lambda each: each.stat().st_size)
    finished = [file for file in files if measure.ESPRESSO and _ends(file, options.timeout)]
    cases = [(f"{small.stem}, a call", "cold", ["qmtool", "minimize"], [*measure.QMTOOL, "minimize"])]
    for _, our_flags, peer_flags in [COMPARISONS["each"], COMPARISONS["shared"]] * bool(finished):
        peer = [*measure.ESPRESSO, *peer_flags]
        for ours in (["qmtool", "minimize", *our_flags], ["qmtool-espresso", *peer_flags]):
            cases.append((f"{len(finished)} files", shlex.join(["espresso", *peer_flags]), ours, peer))
    lines, right = [], True
    for what, peer_name, command, peer in cases:
        is_small = peer_name == "cold"
        our_files, peer_files = ([small] * WARM_RUNS, [small] * STARTUP_RUNS) if is_small else (finished,) * 2
        theirs = peer_loop(tuple(peer), tuple(peer_files))
        for cores in ("one", "all"):
            ours = measure.loop(command, our_files, warm=True, one_core=cores == "one")
            scale = len(peer_files) / len(our_files)
            seconds = ours.seconds / (WARM_RUNS if is_small else 1)
            ratios = scale * ours.seconds / theirs.seconds, scale * ours.cpu_seconds / theirs.cpu_seconds
            lines.append([what, shlex.join(command), cores, seconds, peer_name, *ratios])
            right = right and not (ours.status or theirs.status)
    print("## Under qmtool warm: a process a file, with the server's start\n")
    print_table(["input", "command", "cores", "seconds", "peer", "ratio", "ratio of CPU time"], lines)
    return right


def _ends(file, timeout):
    return all(measure.espresso(file, flags, timeout)[1] is not None for flags in ((), ("-Dso",)))


@cache
def peer_loop(command, files):
    return measure.loop(command, files)


def jobs(files, options):
    flags = shlex.split(options.flags)
    one, two = (measure.qmtool(files, [*flags, "--jobs", count], one_core=False)[0] for count in "12")
    print("## Two jobs\n")
    heads = ["files", "--jobs 1 s", "--jobs 2 s", "speed-up"]
    print_table(heads, [[len(files), one.seconds, two.seconds, one.seconds / two.seconds]])
    return not (one.status or two.status)


def print_table(heads, lines):
    cells = [[show(value) for value in line] for line in [heads, *lines]]
    widths = [max(3, *map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    for first, *rest in cells:
        print("|", " | ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]), "|")
    print(flush=True)


def show(value):
    if value is None:
        return "-"
    return f"{value:.3f}" if isinstance(value, float) else str(value)


def arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("suite", type=Path, help="a folder of PLAs")
    parser.add_argument("--modes", default=",".join(MODES), help="default: %(default)s")
    parser.add_argument("--files", help="only these, by stem, with commas between")
    parser.add_argument("--flags", default="", help="more flags for qmtool minimize")
    parser.add_argument("--timeout", type=float, default=20, help="espresso's seconds a file; default: 20")
    parser.add_argument("--batch-only", action="store_true", help="do not also run a qmtool for each file")
    options = parser.parse_args()
    found = {file.stem: file for file in sorted(options.suite.glob("*")) if file.suffix.lower() == ".pla"}
    stems = options.files.split(",") if options.files else list(found)
    options.modes = options.modes.split(",")
    if not found:
        parser.error(f"there is no PLA in {options.suite}")
    if unknown := (set(stems) - set(found)) | (set(options.modes) - set(MODES)):
        parser.error(f"no such file or mode: {', '.join(sorted(unknown))}")
    if measure.ESPRESSO and not shutil.which(measure.ESPRESSO[0]):
        parser.error(f"ESPRESSO names no program: {measure.ESPRESSO[0]}")
    return [found[stem] for stem in stems], options


def main():
    files, options = arguments()
    right = []
    for mode in options.modes:
        if mode == "startup":
            right.append(startup(files))
        elif mode == "warm":
            right.append(warm(files, options))
        elif mode == "jobs":
            right.append(jobs(files, options))
        elif mode == "exact" and not measure.ESPRESSO:
            print("The exact comparison is left out: set ESPRESSO to an espresso program.\n")
        else:
            right.append(compare(mode, files, options))
    return 0 if all(right) else "qmtool failed in some of these runs"


if __name__ == "__main__":
    sys.exit(main())
