"""Networks to test with."""

from qmtool.logic.cover import Cover
from qmtool.logic.network import Network, Node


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
