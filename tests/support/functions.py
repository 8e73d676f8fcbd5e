"""Functions to test with."""

from qmtool.logic.cover import Cover
from qmtool.logic.function import Function
from support.truth import points


def function_of(rows, rest, inputs=None, outputs=None):
    """A function from rows such as `"1-0 1~"`. Names are given as a list or as one string of words."""
    pairs = [row.split(" ") for row in rows]
    inputs = _names(inputs, "x", len(pairs[0][0]) if pairs else 0)
    cubes = Cover.of(len(inputs), (cube for cube, _ in pairs))
    return Function(
        inputs, _names(outputs, "y", len(rest)), cubes, "".join(marks for _, marks in pairs), rest
    )


def from_truth_tables(*tables):
    """The function with these truth tables, as a row for each point."""
    every = points(len(tables[0]).bit_length() - 1)
    rows = [
        f"{point} {''.join(values).replace('0', '~')}" for point, *values in zip(every, *tables, strict=True)
    ]
    return function_of(rows, "0" * len(tables))


def random_function(random, inputs, outputs, rows, rests="01-", dont_cares=True):
    """Overlapping cubes that never clash. Each output's implied value is one of `rests`."""
    rest = "".join(random.choices(rests, k=outputs))
    listed = {"0": "11~", "1": "00~", "-": "01~"}
    table = []
    for _ in range(rows):
        cube = "".join(random.choices("01-", k=inputs))
        marks = [random.choice(listed[each] * 2 + "-" * dont_cares) for each in rest]
        for other, theirs in table:
            if meet(cube, other):
                marks = ["~" if {a, b} == {"0", "1"} else a for a, b in zip(marks, theirs, strict=True)]
        table.append((cube, "".join(marks)))
    return function_of([" ".join(row) for row in table], rest, _names(None, "x", inputs))


def meet(cube, other):
    return all({a, b} != {"0", "1"} for a, b in zip(cube, other, strict=True))


def _names(given, prefix, count):
    if given is None:
        return tuple(f"{prefix}{index}" for index in range(count))
    return tuple(given.split() if isinstance(given, str) else given)
