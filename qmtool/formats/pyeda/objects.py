"""pyeda's expressions and truth tables, to a design and back.

In pyeda's tables the first variable is the least significant bit of a row's number. Values are
tied to variables here, never to positions, so neither side's order can turn them round.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from typing import Any

from qmtool.formats.common.names import Namespace
from qmtool.logic import limits
from qmtool.logic.collapse import as_function
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, Function
from qmtool.logic.network import Network, Node

MAX_TABLE_INPUTS = 24

_TABLE_VALUES = "?01-"
"""A value's index is its code in pyeda's tables."""
_FIXED_GATES = {"not": ["0"], "impl": ["0-", "-1"], "ite": ["11-", "0-1"]}
_INDEXED_NAME = re.compile(r"(.+)\[((?:0|[1-9][0-9]{0,17})(?:,(?:0|[1-9][0-9]{0,17}))*)\]")


def _pyeda(module: str) -> Any:
    try:
        return import_module(f"pyeda.boolalg.{module}")
    except ImportError as error:
        raise InputError("this needs pyeda, which is not installed") from error


def design_of(functions: Any) -> Design:
    """A design with an output for each function: of one alone, of a sequence, or of a mapping by name."""
    table_type, expression_type = _pyeda("table").TruthTable, _pyeda("expr").Expression
    named = isinstance(functions, Mapping)
    if not named:
        alone = isinstance(functions, table_type | expression_type) or not isinstance(functions, Iterable)
        functions = {f"y{index}": each for index, each in enumerate([functions] if alone else functions)}
    if not functions:
        raise InputError("give at least one expression or truth table")
    for name, each in functions.items():
        if not isinstance(each, table_type | expression_type):
            raise TypeError(f"expected a pyeda expression or truth table, not {type(each).__name__}")
        if not isinstance(name, str) or not name:
            raise TypeError(f"expected the name of an output, not {name!r}")
    tables = {name: each for name, each in functions.items() if isinstance(each, table_type)}
    variables = [variable for table in tables.values() for variable in table.inputs]
    variables += sorted({v for name, each in functions.items() if name not in tables for v in each.support})
    inputs = _input_names(variables)
    outputs = tuple(functions) if named else tuple(map(Namespace(inputs).fresh, functions))
    if both := set(inputs).intersection(outputs):
        raise InputError(f"the output '{min(both)}' is named like a variable")
    gates, free = _Gates(Namespace(inputs + outputs)), []
    for output, each in zip(outputs, functions.values(), strict=True):
        if isinstance(each, table_type):
            gates.nodes.append(_table_node(output, each, ON))
            free.append(_table_node(output, each, DONT_CARE))
        else:
            gates.nodes.append(Node(output, (gates.signal(each),), Cover.of(1, "1")))
    free = [node for node in free if node.cover]
    dont_cares = Network(inputs, tuple(node.name for node in free), tuple(free)) if free else None
    return Design("top", Network(inputs, outputs, tuple(gates.nodes), dont_cares), named_outputs=named)


def _input_names(variables: Iterable[Any]) -> tuple[str, ...]:
    owners: dict[str, int] = {}
    for variable in variables:
        if owners.setdefault(str(variable), variable.uniqid) != variable.uniqid:
            raise InputError(f"two different variables are both written '{variable}'")
    return tuple(owners)


def _table_node(name: str, table: Any, value: str) -> Node:
    width, code = len(table.inputs), _TABLE_VALUES.index(value)
    points = (f"{row:0{width}b}"[::-1][:width] for row, each in enumerate(table.pcdata) if each == code)
    return Node(name, tuple(map(str, table.inputs)), Cover.of(width, points))


class _Gates:
    """Expressions as nodes, with one for each operator however often it is shared."""

    def __init__(self, space: Namespace) -> None:
        self.nodes: list[Node] = []
        self._space = space
        self._signals: dict[int, str] = {}

    def signal(self, expression: Any) -> str:
        """The name of a signal with the expression's value. No depth of it exhausts the stack."""
        waiting = [expression]
        while waiting:
            top = waiting[-1]
            operands = getattr(top, "xs", ())
            if top.node.id() in self._signals:
                waiting.pop()
            elif missing := [each for each in operands if each.node.id() not in self._signals]:
                waiting += missing
            else:
                names = [self._signals[each.node.id()] for each in operands]
                self._signals[top.node.id()] = self._gate(top, names)
        return self._signals[expression.node.id()]

    def _gate(self, expression: Any, operands: list[str]) -> str:
        kind, width = expression.ASTOP, len(operands)
        if expression.is_zero() or expression.is_one():
            return self._add([], [""] if expression.is_one() else [])
        if kind == "lit":
            return self._add([str(expression.top)], ["1" if expression.uniqid > 0 else "0"])
        if kind == "xor":
            total = self._add([], [])
            for operand in operands:
                total = self._add([total, operand], ["01", "10"])
            return total
        if kind == "or":
            return self._add(operands, ["0" * width], inverted=True)
        cubes = _FIXED_GATES | {"and": ["1" * width], "eq": ["0" * width, "1" * width]}
        return self._add(operands, cubes[kind])

    def _add(self, inputs: Sequence[str], cubes: Sequence[str], inverted: bool = False) -> str:
        name = self._space.fresh(f"n{len(self.nodes)}")
        self.nodes.append(Node(name, tuple(inputs), Cover.of(len(inputs), cubes), inverted))
        return name


def expressions_of(design: Design) -> tuple[Any, ...]:
    """Each output as a sum of products, or as a product of sums if it is built inverted."""
    expr, function = _pyeda("expr"), as_function(design)
    variables = [expr.exprvar(*_parts(name)) for name in function.inputs]

    def terms(cover: Cover, plain: str) -> list[list[Any]]:
        cubes = (zip(variables, cube, strict=True) for cube in cover)
        return [[v if cell == plain else ~v for v, cell in cube if cell != "-"] for cube in cubes]

    return tuple(
        expr.And(*(expr.Or(*clause) for clause in terms(function.cover(output, OFF), "0")))
        if rest == ON
        else expr.Or(*(expr.And(*product) for product in terms(function.cover(output, ON), "1")))
        for output, rest in enumerate(function.rest)
    )


def tables_of(design: Design) -> tuple[Any, ...]:
    """Each output as a truth table over all the inputs, in their order, with its don't-cares."""
    table, function = _pyeda("table"), as_function(design)
    width = len(function.inputs)
    if width > MAX_TABLE_INPUTS or len(function.outputs) << width > limits.MAX_CELLS:
        raise LimitError(f"truth tables of {width} inputs are too large to list; take expressions")
    variables = [table.ttvar(*_parts(name)) for name in function.inputs]
    return tuple(table.truthtable(variables, _values(function, j)) for j in range(len(function.outputs)))


def _values(function: Function, output: int) -> str:
    values = [function.rest[output]] * (1 << len(function.inputs))
    for mark in (ON, DONT_CARE, OFF):  # each wins over those before it
        for cube in function.cover(output, mark):
            rows = [sum(1 << bit for bit, cell in enumerate(cube) if cell == "1")]
            for bit in (bit for bit, cell in enumerate(cube) if cell == "-"):
                rows += [row | 1 << bit for row in rows]
            for row in rows:
                values[row] = mark
    return "".join(values)


def _parts(name: str) -> tuple[tuple[str, ...], tuple[int, ...]]:
    """The names and the indices of the variable that pyeda writes this way, such as `cpu.op[2,0]`."""
    indexed = _INDEXED_NAME.fullmatch(name)
    stem, indices = (indexed[1], indexed[2].split(",")) if indexed else (name, [])
    return tuple(reversed(stem.split("."))), tuple(map(int, indices))
