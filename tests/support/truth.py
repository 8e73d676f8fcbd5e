"""What a design computes, by brute force and from the definitions alone.

A truth table is a string with `0`, `1` or `-` for each point, the first input most significant.
"""

from itertools import product

from qmtool.logic.function import Function


def points(width):
    return ["".join(bits) for bits in product("01", repeat=width)]


def holds(cube, point):
    return all(cell in ("-", bit) for cell, bit in zip(cube, point, strict=True))


def truth_tables(design):
    """The truth table of each output of a design, a function or a network."""
    logic = getattr(design, "logic", design)
    values_at = _function_at if isinstance(logic, Function) else _network_at
    return [
        "".join(column)
        for column in zip(*(values_at(logic, p) for p in points(len(logic.inputs))), strict=True)
    ]


def implements(tables, specification):
    """Whether truth tables have the specified values wherever those are not don't-care."""
    return all(holds(wanted, table) for table, wanted in zip(tables, specification, strict=True))


def _function_at(function, point):
    rows = [function.row_marks(row) for row, cube in enumerate(function.cubes) if holds(cube, point)]
    values = []
    for output, rest in enumerate(function.rest):
        marks = {row[output] for row in rows}
        assert not {"0", "1"} <= marks, f"output {output} is both ON and OFF at {point}"
        values.append(next((mark for mark in "0-1" if mark in marks), rest))
    return values


def _signals(network, inputs):
    values = dict(inputs)
    for node in network.nodes:
        local = [values[name] for name in node.inputs]
        values[node.name] = "01"[any(holds(cube, local) for cube in node.cover) != node.inverted]
    return values


def _network_at(network, point):
    inputs = dict(zip(network.inputs, point, strict=True))
    values, free = _signals(network, inputs), set()
    if network.dont_cares:
        signals = _signals(network.dont_cares, inputs)
        free = {name for name in network.dont_cares.outputs if signals[name] == "1"}
    return ["-" if name in free else values[name] for name in network.outputs]
