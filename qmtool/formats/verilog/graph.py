"""Gates whose values are 0, 1 and x, as a simulator has them.

A bit is a number: twice the index of a node, and one more for its inverse. Constants are folded,
and equal gates are one node. A wire is a node too, so it can be read before its driver is known.
"""

from collections.abc import Iterable, Sequence
from enum import IntEnum

from qmtool.formats.verilog.priority import Priority

Bit = int
Bits = list[Bit]
"""A word, with its least significant bit first."""

ZERO, ONE, X, Z = 0, 1, 2, 4
"""To a gate z is x, and so are the inverses of both. Only as a pattern does z differ."""
FIRST_VARIABLE = 6
"""All smaller bits are constants."""

_STEPS_A_NODE = 4
_MOST_SHAPES = 1_000
"""Products are compared with each other only if they have no more different sets of signals than this."""


class OutOfStepsError(Exception):
    """The graph has had all the work that it was allowed."""


class Kind(IntEnum):
    CONSTANT = 0
    INPUT = 1
    WIRE = 2
    """Its operand is its driver, once it has one."""
    AND = 3
    OR = 4
    XOR = 5
    CHOICE = 6
    """`?:`, which on a condition of x gives what its two arms agree on."""
    IS_ONE = 7
    """0 where its operand is 0 or x."""
    ANY_X = 8
    """1 where one of its operands is x, and otherwise 0."""
    ASSIGNED = 9
    """Its first operand. The second says when the variable is not assigned, and must never be 1."""
    LISTED = 10
    """1 where its first operand is 1, 0 where its second is, and elsewhere x."""


class Graph:
    def __init__(self, steps: int) -> None:
        self.kinds = [Kind.CONSTANT] * 3
        self.operands: list[tuple[Bit, ...]] = [()] * 3
        self._steps = steps
        self._may_be_x = [False, True, True]
        self._gates: dict[tuple[Kind, tuple[Bit, ...]], Bit] = {}
        self._priorities: dict[tuple[Bit, ...], Priority] = {}

    def spend(self, steps: int) -> None:
        """Count work. A few characters can ask for billions of gates."""
        self._steps -= steps
        if self._steps < 0:
            raise OutOfStepsError

    def node(self, kind: Kind, operands: tuple[Bit, ...], may_be_x: bool) -> Bit:
        self.spend(_STEPS_A_NODE)
        self.kinds.append(kind)
        self.operands.append(operands)
        self._may_be_x.append(may_be_x)
        return 2 * len(self.kinds) - 2

    def wires(self, count: int, may_be_x: bool) -> Bits:
        self.spend(_STEPS_A_NODE * count)
        first = 2 * len(self.kinds)
        self.kinds += [Kind.WIRE] * count
        self.operands += [()] * count
        self._may_be_x += [may_be_x] * count
        return list(range(first, first + 2 * count, 2))

    def drive(self, wire: Bit, value: Bit) -> None:
        self.operands[wire >> 1] = (value,)
        self._may_be_x[wire >> 1] = self.may_be_x(value)

    def make_input(self, wire: Bit) -> None:
        self.kinds[wire >> 1] = Kind.INPUT
        self._may_be_x[wire >> 1] = False

    def may_be_x(self, bit: Bit) -> bool:
        """False only if the bit is sure never to be x."""
        return self._may_be_x[bit >> 1]

    def all_of(self, bits: Iterable[Bit]) -> Bit:
        return self._junction(Kind.AND, bits, ZERO)

    def any_of(self, bits: Iterable[Bit]) -> Bit:
        return self._junction(Kind.OR, bits, ONE)

    def parity(self, bits: Sequence[Bit]) -> Bit:
        self.spend(len(bits))
        operands: dict[Bit, None] = {}
        inverted = 0
        for bit in bits:
            inverted ^= bit & 1
            if X <= bit < FIRST_VARIABLE:
                return X
            if (plain := bit & ~1) in operands and not self.may_be_x(bit):
                del operands[plain]
            elif plain in operands:  # x ^ x is x, and so is x & ~x
                operands[self.all_of([plain, plain ^ 1])] = None
                del operands[plain]
            elif plain:
                operands[plain] = None
        if len(operands) < 2:
            return next(iter(operands), ZERO) ^ inverted
        return self._gate(Kind.XOR, tuple(operands)) ^ inverted

    def choice(self, condition: Bit, then: Bit, otherwise: Bit) -> Bit:
        self.spend(1)
        if condition <= ONE or then == otherwise:
            return then if condition else otherwise
        if then <= ONE:
            return self.any_of([condition, otherwise]) if then else self.all_of([condition ^ 1, otherwise])
        if otherwise <= ONE:
            return self.any_of([condition ^ 1, then]) if otherwise else self.all_of([condition, then])
        return self._gate(Kind.CHOICE, (condition, then, otherwise))

    def first_of(self, matches: Sequence[Bit], hits: Sequence[Bits]) -> Bits:
        """For each item of a `case`, that it is the first to match. It matches if one of its hits is 1."""
        conditions, untaken = [], ONE
        for match in matches:
            conditions.append(self.all_of([untaken, match]))
            untaken = self.all_of([untaken, match ^ 1])
        if not any(self.may_be_x(hit) for group in hits for hit in group):
            products = ([frozenset(self._factors(hit)) for hit in group if hit] for group in hits)
            priority = Priority(list(zip(conditions, products, strict=True)))
            self._priorities[tuple(filter(None, conditions))] = priority
        return conditions

    def one_of(self, conditions: Sequence[Bit], values: Sequence[Bit]) -> Bit:
        """The value whose condition holds. Just one does wherever the result is used, and none is x."""
        self.spend(len(values) // 8)
        if len(values) == 2:
            return self.choice(conditions[0], values[0], values[1])
        groups: dict[Bit, Bits] = {}
        for condition, value in zip(conditions, values, strict=True):
            groups.setdefault(value, []).append(condition)
        if len(groups) == 1:
            return values[0]
        arms = [(self.any_of(when), value) for value, when in groups.items() if value != X]
        if values[-1] == X and conditions[-1] & 1 and self.kinds[conditions[-1] >> 1] is Kind.OR:
            # After `default: y = 'x` the ones and the zeros are few, and all the rest need not be listed.
            priority = self._priorities.get(tuple(conditions[:-1]))
            if priority and (cut := priority.products(dict(zip(conditions[:-1], values, strict=False)))):
                cut.pop(X, None)
                arms = [(self.any_of([self.all_of(sorted(p)) for p in cut[value]]), value) for value in cut]
            ones, zeros = (
                self.any_of([self.all_of([when, self.is_one(value ^ flip)]) for when, value in arms])
                for flip in (0, 1)
            )
            return self._gate(Kind.LISTED, (ones, zeros), may_be_x=True)
        arms += [(self.any_of(groups[X]), X)] if X in groups else []
        return self.any_of([self.all_of(arm) for arm in arms])

    def is_one(self, bit: Bit) -> Bit:
        """Whether `if` takes the bit for true."""
        if not self.may_be_x(bit):
            return bit
        if any(X <= factor < FIRST_VARIABLE for factor in self._factors(bit)):
            return ZERO
        return self._gate(Kind.IS_ONE, (bit,), may_be_x=False)

    def any_x(self, bits: Iterable[Bit]) -> Bit:
        doubtful = dict.fromkeys([bit & ~1 for bit in bits if self._may_be_x[bit >> 1]])
        if not doubtful or min(doubtful) < FIRST_VARIABLE:
            return ONE if doubtful else ZERO
        return self._gate(Kind.ANY_X, tuple(doubtful), may_be_x=False)

    def survey(self, products: Sequence[Bit]) -> tuple[bool, bool]:
        """Whether it is plain that no two products are 1 at once; and if so, whether without x one is."""
        columns: dict[int, int] = {}
        shapes: dict[int, set[int]] = {}
        for product in filter(None, products):
            used = ones = 0
            factors = self._factors(product)
            for factor in factors:
                column = columns.setdefault(factor >> 1, 1 << len(columns))
                used, ones = used | column, ones if factor & 1 else ones | column
            if used.bit_count() < len(set(factors)):
                continue  # it has a bit that may be x and its complement, so it is never 1
            if ones in shapes.setdefault(used, set()) or len(shapes) > _MOST_SHAPES:
                return False, False
            shapes[used].add(ones)
        listed = list(shapes.items())
        for index, (used, values) in enumerate(listed):
            for other, others in listed[:index]:
                if not {value & other for value in values}.isdisjoint([value & used for value in others]):
                    return False, False
        points: int = sum(len(values) << len(columns) - used.bit_count() for used, values in listed)
        return True, points == 1 << len(columns)

    def _factors(self, bit: Bit) -> tuple[Bit, ...]:
        if not bit & 1 and self.kinds[bit >> 1] is Kind.AND:
            return self.operands[bit >> 1]
        return () if bit == ONE else (bit,)

    def _junction(self, kind: Kind, bits: Iterable[Bit], deciding: Bit) -> Bit:
        operands: dict[Bit, None] = dict.fromkeys(bits)
        self.spend(1 + len(operands) // 8)
        if deciding in operands:
            return deciding
        operands.pop(deciding ^ 1, None)
        if not operands:
            return deciding ^ 1
        if max(operands) < FIRST_VARIABLE:
            return X
        if len(operands) == 1:
            return next(iter(operands))
        if kind is Kind.AND and any([bit ^ 1 in operands and not self.may_be_x(bit) for bit in operands]):  # noqa: C419
            return ZERO
        return self._gate(kind, tuple(operands))

    def _gate(self, kind: Kind, operands: tuple[Bit, ...], may_be_x: bool | None = None) -> Bit:
        if (bit := self._gates.get((kind, operands))) is None:
            if may_be_x is None:
                flags = self._may_be_x
                may_be_x = True in [flags[each >> 1] for each in operands]
            bit = self._gates[kind, operands] = self.node(kind, operands, may_be_x)
        return bit
