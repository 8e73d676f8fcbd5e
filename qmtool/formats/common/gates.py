"""From expressions to the nodes of a network, for the readers of equations and of Verilog.

A value is a sum of products, perhaps inverted. Operators keep that shape while they can without
multiplying anything out, and otherwise put an operand in a node of its own. So a sum of products
keeps its very cubes, and the network is never much larger than the text.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from qmtool.formats.common.names import Namespace
from qmtool.logic import limits
from qmtool.logic.cover import Cover
from qmtool.logic.function import OFF, ON, SILENT, Function
from qmtool.logic.network import Network, Node
from qmtool.logic.sums import Literal

Product = tuple[Literal, ...]

_CELLS_A_LITERAL = 64
"""A sum whose cover would have more cells than this for each literal is cut into parts."""
_SMALL_TABLE = 20_000_000
"""A table of up to this many cells is built however sparse it is."""
_LONGEST_STEM = 100
"""One statement can make a node for every few characters, so their names must not grow with its own."""


class Sum(NamedTuple):
    products: tuple[Product, ...]
    inverted: bool = False


ZERO, ONE = Sum(()), Sum(((),))


def signal(name: str, value: bool = True) -> Sum:
    return Sum((((name, value),),))


def negation(value: Sum) -> Sum:
    if not value.products or not all(value.products):
        return ONE if bool(value.products) == value.inverted else ZERO
    if literal := _as_literal(value):
        return signal(literal[0], not literal[1])
    return Sum(value.products, not value.inverted)


def _cube_of(product: Product, columns: Mapping[str, int]) -> str | None:
    """A product's cells, or None if it has a signal in both polarities."""
    cells = bytearray(b"-" * len(columns))
    for name, value in product:
        if cells[columns[name]] == b"10"[value]:
            return None
        cells[columns[name]] = b"01"[value]
    return cells.decode()


def product_of(cube: str, names: Sequence[str]) -> Product:
    return tuple((name, cell == "1") for name, cell in zip(names, cube, strict=True) if cell != "-")


def sum_of(node: Node) -> Sum:
    return Sum(tuple(product_of(cube, node.inputs) for cube in node.cover), node.inverted)


def table_if_plain(network: Network, values: Mapping[str, Sum]) -> Function | Network:
    """The network as a table, if the values of all its named signals are sums of products of inputs.

    The rows are those products as they were read, so nothing is collapsed. A table that would be huge and
    nearly all dashes stays a network.
    """
    inputs = set(network.inputs)
    products = {product for value in values.values() for product in value.products}
    if any(value.inverted for value in values.values()) or not all(
        name in inputs for product in products for name, _ in product
    ):
        return network
    cells = len(products) * (len(network.inputs) + len(network.outputs))
    allowed = min(_SMALL_TABLE + _CELLS_A_LITERAL * sum(map(len, products)), limits.MAX_CELLS)
    if cells > allowed or len(inputs) > limits.MAX_INPUTS or len(network.outputs) > limits.MAX_OUTPUTS:
        return network
    columns = {name: index for index, name in enumerate(network.inputs)}
    rows: dict[str, bytearray] = {}
    for output, name in enumerate(network.outputs):
        for product in values.get(name, signal(name)).products:
            if (cube := _cube_of(product, columns)) is not None:
                rows.setdefault(cube, bytearray(SILENT * len(network.outputs), "ascii"))[output] = ord(ON)
    cubes, marks = Cover.of(len(columns), rows), b"".join(rows.values()).decode()
    return Function(network.inputs, network.outputs, cubes, marks, OFF * len(network.outputs))


class Gates:
    """Combines values, and collects the nodes that this takes. `taken` are the names in use."""

    def __init__(self, taken: Iterable[str]) -> None:
        self.nodes: list[Node] = []
        self.stem = "n"
        """What the next nodes for subexpressions are named after."""
        self._space = Namespace(taken)

    def fresh(self) -> str:
        return self._space.fresh(self.stem[:_LONGEST_STEM])

    def define(self, name: str, value: Sum) -> None:
        """Add the node for a named signal."""
        products = value.products
        while len(parts := list(_runs(products))) > 1:
            products = tuple((self.literal(Sum(part)),) for part in parts)
        names = tuple(dict.fromkeys(name for product in products for name, _ in product))
        columns = {name: index for index, name in enumerate(names)}
        cubes = [cube for product in products if (cube := _cube_of(product, columns)) is not None]
        self.nodes.append(Node(name, names, Cover.of(len(names), cubes), value.inverted))

    def literal(self, value: Sum) -> Literal:
        """The value as one literal, of a new node if need be."""
        if literal := _as_literal(value):
            return literal
        name = self.fresh()
        self.define(name, Sum(value.products))
        return name, not value.inverted

    def shared(self, value: Sum) -> Sum:
        """The value in a form that costs nothing to use many times."""
        return value if value in (ZERO, ONE) else signal(*self.literal(value))

    def any_of(self, values: Sequence[Sum]) -> Sum:
        if len(values) == 1:
            return values[0]
        return Sum(tuple(chain.from_iterable(map(self._terms, values))))

    def all_of(self, values: Sequence[Sum]) -> Sum:
        if len(values) == 1:
            return values[0]
        if ZERO in values:
            return ZERO
        if not all(map(_is_product, values)) and all(map(_is_clause, values)):
            return Sum(tuple(_opposite(chain.from_iterable(each.products)) for each in values), inverted=True)
        return Sum((tuple(chain.from_iterable(map(self._factors, values))),))

    def parity(self, values: Sequence[Sum]) -> Sum:
        """The exclusive sum, as a balanced tree."""
        while len(values) > 1:
            values = [*map(self._differ, values[::2], values[1::2]), *values[len(values) & ~1 :]]
        return values[0]

    def choice(self, condition: Sum, then: Sum, otherwise: Sum) -> Sum:
        if condition in (ZERO, ONE):
            return then if condition == ONE else otherwise
        condition = self.shared(condition)
        return self.any_of([self.all_of([condition, then]), self.all_of([negation(condition), otherwise])])

    def _differ(self, left: Sum, right: Sum) -> Sum:
        if right in (ZERO, ONE):
            left, right = right, left
        right = right if left in (ZERO, ONE) else self.shared(right)
        return self.choice(left, negation(right), right)

    def _terms(self, value: Sum) -> Sequence[Product]:
        return ((self.literal(value),),) if value.inverted else value.products

    def _factors(self, value: Sum) -> Product:
        return value.products[0] if _is_product(value) else (self.literal(value),)


def _as_literal(value: Sum) -> Literal | None:
    return value.products[0][0] if _is_product(value) and len(value.products[0]) == 1 else None


def _is_product(value: Sum) -> bool:
    return len(value.products) == 1 and not value.inverted


def _is_clause(value: Sum) -> bool:
    return not value.inverted and all(len(product) == 1 for product in value.products)


def _opposite(literals: Iterable[Literal]) -> Product:
    return tuple((name, not value) for name, value in literals)


def _runs(products: Sequence[Product]) -> Iterator[tuple[Product, ...]]:
    """The products in runs whose covers are not nearly all dashes."""
    start, literals = 0, 0
    names: set[str] = set()
    for end, product in enumerate(products):
        added = {name for name, _ in product} - names
        width, rows = len(names) + len(added), end + 1 - start
        if rows > 1 and width * rows > _CELLS_A_LITERAL * (literals + len(product) + rows):
            yield tuple(products[start:end])
            start, literals, names, added = end, 0, set(), {name for name, _ in product}
        names |= added
        literals += len(product)
    yield tuple(products[start:])
