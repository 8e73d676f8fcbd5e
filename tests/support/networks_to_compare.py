"""Networks for the checker: random ones, a multiplier, and ways to rewrite them."""

from dataclasses import replace

from qmtool.logic.cover import Cover
from qmtool.logic.network import Network, Node
from support.truth import holds, points


def node(name, inputs, *cubes):
    return Node(name, tuple(inputs), Cover.of(len(inputs), cubes))


def random_network(random, inputs, outputs, nodes, dont_cares=False):
    names = [f"x{k}" for k in range(inputs)]
    made = []
    for name in [f"n{k}" for k in range(nodes)] + [f"y{k}" for k in range(outputs)]:
        reads = random.sample(names, min(len(names), random.randint(1, 3)))
        cubes = ["".join(random.choices("01-", (3, 3, 1), k=len(reads))) for _ in range(random.randint(1, 3))]
        made.append(replace(node(name, reads, *cubes), inverted=random.random() < 0.3))
        names.append(name)
    free = random_network(random, inputs, outputs, 1) if dont_cares else None
    return Network(tuple(names[:inputs]), tuple(names[-outputs:]), tuple(made), free)


def multiplier(bits, swapped=False):
    """An array of full adders. `swapped` exchanges the factors, which leaves no inner signal the same."""
    a, b = ([f"{letter}{k}" for k in range(bits)] for letter in "ab")
    nodes, total = [node("zero", [])], ["zero"] * (2 * bits)
    for row, one in enumerate(b if swapped else a):
        carry = "zero"
        for column, other in enumerate(a if swapped else b):
            term, bit, onward = (f"{role}{row}_{column}" for role in "tsc")
            three = term, total[row + column], carry
            nodes.append(node(term, [one, other], "11"))
            nodes += [node(bit, three, "100", "010", "001", "111"), node(onward, three, "11-", "1-1", "-11")]
            total[row + column], carry = bit, onward
        total[row + bits] = carry
    nodes += [node(f"p{k}", [signal], "1") for k, signal in enumerate(total)]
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
        new = node(named(old.name), list(map(named, old.inputs)), *others)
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
