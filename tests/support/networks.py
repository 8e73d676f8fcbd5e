"""Networks to test with, and ways to rewrite them."""

from dataclasses import replace

from qmtool.logic.cover import Cover
from qmtool.logic.network import Network, Node
from support.truth import holds, points


def node(signals, *cubes, inverted=False):
    """A node from BLIF's list of signals, such as `"a b y"`, and its cubes."""
    *inputs, name = signals.split()
    return Node(name, tuple(inputs), Cover.of(len(inputs), cubes), inverted)


def random_network(random, inputs, outputs, nodes, dont_cares=False):
    """Small nodes that may be constant, inverted or unused, and may read a signal twice."""
    signals = [f"x{index}" for index in range(inputs)]
    made = []
    for name in [f"n{index}" for index in range(nodes)] + [f"y{index}" for index in range(outputs)]:
        operands = random.choices(signals, k=random.choice([0, 1, 2, 2, 2, 3, 3, 4]) if signals else 0)
        cubes = [
            "".join(random.choices("0011-", k=len(operands)))
            for _ in range(random.choice([0, 1, 1, 2, 2, 3]))
        ]
        made.append(node(" ".join([*operands, name]), *cubes, inverted=random.random() < 0.3))
        signals.append(name)
    free = random_network(random, inputs, random.randint(1, outputs), nodes // 2) if dont_cares else None
    return Network(tuple(signals[:inputs]), tuple(signals[inputs + nodes :]), tuple(made), free)


def chain(inputs, length, *cubes):
    """Each node has these cubes over the node before it and the next input. The last is the output."""
    names = ["x0", *(f"n{index}" for index in range(length))]
    nodes = [node(f"{names[k]} x{(k + 1) % inputs} {names[k + 1]}", *cubes) for k in range(length)]
    return Network(tuple(f"x{index}" for index in range(inputs)), (names[-1],), tuple(nodes))


def multiplier(bits, swapped=False):
    """An array of full adders. `swapped` exchanges the factors, which leaves no inner signal the same."""
    a, b = ([f"{letter}{k}" for k in range(bits)] for letter in "ab")
    nodes, total = [node("zero")], ["zero"] * (2 * bits)
    for row, one in enumerate(b if swapped else a):
        carry = "zero"
        for column, other in enumerate(a if swapped else b):
            term, bit, onward = (f"{role}{row}_{column}" for role in "tsc")
            three = f"{term} {total[row + column]} {carry}"
            nodes.append(node(f"{one} {other} {term}", "11"))
            nodes += [
                node(f"{three} {bit}", "100", "010", "001", "111"),
                node(f"{three} {onward}", "11-", "1-1", "-11"),
            ]
            total[row + column], carry = bit, onward
        total[row + bits] = carry
    nodes += [node(f"{signal} p{k}", "1") for k, signal in enumerate(total)]
    return Network((*a, *b), tuple(f"p{k}" for k in range(2 * bits)), tuple(nodes))


def rewritten(network, prefix=""):
    """Each node by the minterms of its complement, and each inner one under a new name."""
    ports = {*network.inputs, *network.outputs}

    def named(name):
        return name if name in ports else prefix + name

    nodes = []
    for old in network.nodes:
        others = [
            point for point in points(len(old.inputs)) if not any(holds(cube, point) for cube in old.cover)
        ]
        new = node(" ".join(map(named, [*old.inputs, old.name])), *others)
        nodes.append(replace(new, inverted=not old.inverted))
    return replace(network, nodes=tuple(nodes))


def mutated(random, network):
    """One cell of one node changed."""
    nodes = list(network.nodes)
    index = random.choice([k for k, each in enumerate(nodes) if each.cover.cells])
    cover = nodes[index].cover
    place = random.randrange(len(cover.cells))
    cell = random.choice("01-".replace(cover.cells[place], ""))
    nodes[index] = replace(
        nodes[index], cover=replace(cover, cells=cover.cells[:place] + cell + cover.cells[place + 1 :])
    )
    return replace(network, nodes=tuple(nodes))
