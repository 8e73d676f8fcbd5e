"""pyeda's espresso as a program, so that a crash or an endless run of its C code is another process's.

It is run by its path and imports nothing of ours. It reads only the plain PLA that
`qmtool.regress.espresso` writes, and takes espresso's `-Dso`.
"""

import sys
import time
from collections.abc import Iterator
from importlib import import_module

Row = tuple[tuple[int, ...], tuple[int, ...]]

_CELLS = "?01-"
"""A cell's index is its code in pyeda."""
_VALUES = {"fd": {"1": 1, "-": 2, "~": 0}, "fr": {"1": 1, "0": 0, "~": 2}}
"""pyeda has no `~`, but passes over the value of a set that the type leaves out."""


def answer(lines: list[str], each_alone: bool) -> Iterator[str]:
    engine = import_module("pyeda.boolalg.espresso")
    # The module starts with all of these off. The espresso program starts with them on.
    engine.set_config(remove_essential=True, force_irredundant=True, unwrap_onset=True)
    inputs, outputs, kind = (line.split()[1] for line in lines[:3])
    width, values = int(outputs), _VALUES[kind]
    sets = engine.FTYPE | (engine.DTYPE if kind == "fd" else engine.RTYPE)
    rows = [
        (tuple(map(_CELLS.index, cube)), tuple(map(values.__getitem__, marks)))
        for cube, marks in map(str.split, lines[3:-1])
    ]
    yield from lines[:2]
    seconds, step = 0.0, 1 if each_alone else width
    silence = (values["~"],) * step
    for first in range(0, width, step):
        part = [(cube, own) for cube, marks in rows if (own := marks[first : first + step]) != silence]
        started = time.perf_counter()
        cover: set[Row] = engine.espresso(int(inputs), step, part, intype=sets)
        seconds += time.perf_counter() - started
        for cube, marks in cover:
            flags = ("0" * first + "".join(map(str, marks))).ljust(width, "0")
            yield f"{''.join(_CELLS[code] for code in cube)} {flags}"
    yield f"#.seconds {seconds:.6f}"
    yield ".e"


if __name__ == "__main__":
    sys.stdout.write("\n".join(answer(sys.stdin.read().splitlines(), "-Dso" in sys.argv)) + "\n")
