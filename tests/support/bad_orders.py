"""Equations with a small cover, whose inputs are declared and nested in the worst order for a diagram.

Each function gives the text, and how many cubes an irredundant cover of its primes has.
"""

import random


def _equations(buses, *lines):
    """Each bus is declared whole before the next."""
    names = (f"{bus}{k}" for bus, size in buses.items() for k in range(size))
    return "".join(f"{line};\n" for line in (f"INORDER = {' '.join(names)}", *lines))


def _any(terms):
    return f"({' + '.join(terms)})"


def _some(bus, size):
    """A shallow factor that is met first, and so draws one whole bus to the top of a depth-first order."""
    return _any(f"{bus}{k}" for k in range(size))


def _both_ways(bus, size):
    """A factor that does the same for a depth-first order from the deep end too. It is always true."""
    deep = _some(bus, size)
    for _ in range(4 * size):
        deep = f"({bus}0 + {bus}1 * {deep})"
    return f"({_some(bus, size)} + !{bus}0) * ({_some(bus, size)} + !{bus}0 + {deep})"


def selector(size):
    """A one-hot multiplexer that is enabled when some select is."""
    chosen = _any(f"s{k} * d{k}" for k in range(size))
    return _equations({"s": size, "d": size}, f"y = {_some('s', size)} * {chosen}"), size


def multiplexer(bits):
    """A tree of two-way multiplexers, with the data above the selects."""
    level = [f"d{k}" for k in range(1 << bits)]
    for bit in range(bits):
        level = [
            f"(!s{bit} * {low} + s{bit} * {high})" for low, high in zip(level[::2], level[1::2], strict=True)
        ]
    return _equations({"d": 1 << bits, "s": bits}, f"y = {_some('d', 1 << bits)} * {level[0]}"), 1 << bits


def unequal(size):
    differ = _any(f"(a{k} ^ b{k})" for k in range(size))
    return _equations({"a": size, "b": size}, f"y = {_both_ways('a', size)} * {differ}"), 2 * size


def carry(size):
    """The carry out of an adder."""
    out = "a0 * b0"
    for k in range(1, size):
        out = f"(a{k} * b{k} + (a{k} ^ b{k}) * {out})"
    return _equations({"a": size, "b": size}, f"y = {_some('a', size)} * {out}"), 2**size - 1


def crossbar(size):
    """Each output is the OR of the inputs whose switches are closed."""
    lines = (
        f"y{row} = {_some('d', size)} * {_any(f's{row * size + k} * d{k}' for k in range(size))}"
        for row in range(size)
    )
    return _equations({"d": size, "s": size * size}, *lines), size * size


def grid(size):
    """Whether two neighbours in a square are both 1. No order gives that a diagram under 2^(size/2) nodes."""
    cells = range(size * size)
    pairs = [(k, k + 1) for k in cells if (k + 1) % size] + [(k - size, k) for k in cells[size:]]
    return _equations(
        {"x": size * size, "en": 1}, f"y = en0 * {_any(f'x{a} * x{b}' for a, b in pairs)}"
    ), len(pairs)


def decision_tree(depth):
    """Multiplexers with selects drawn at random, and each leaf's own input. No order suits every path."""
    rng, leaves = random.Random(depth), iter(range(1 << depth))

    def tree(unused):
        if len(unused) == 7 * depth:
            return f"d{next(leaves)}"
        select = rng.choice(unused)
        left = [each for each in unused if each != select]
        return f"(!s{select} * {tree(left)} + s{select} * {tree(left)})"

    return _equations({"d": 1 << depth, "s": 8 * depth}, f"y = {tree(list(range(8 * depth)))}"), 1 << depth
