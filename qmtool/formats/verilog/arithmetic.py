"""Verilog's operators on words, as gates. Unless it is said otherwise, operands are equally wide."""

from collections.abc import Callable, Container
from functools import partial

from pyslang.ast import BinaryOperator as Binary

from qmtool.formats.verilog.graph import FIRST_VARIABLE, ONE, ZERO, Bit, Bits, Graph, X, Z

_TO_BITS, _TO_DIGITS = bytes.maketrans(b"01", b"\0\1"), bytes.maketrans(b"\0\1", b"01")


def word(value: int, width: int) -> Bits:
    """The lowest bits of a number, in two's complement."""
    return list(f"{value & (1 << width) - 1:0{width}b}".encode().translate(_TO_BITS)[::-1])


def number(bits: Bits, signed: bool = False) -> int | None:
    """The value of a word, if it is all 0 and 1."""
    if max(bits) > ONE:
        return None
    return int(bytes(bits[::-1]).translate(_TO_DIGITS), 2) - (bits[-1] << len(bits) if signed else 0)


def resized(bits: Bits, width: int, signed: bool = False) -> Bits:
    return bits[:width] if width <= len(bits) else bits + [bits[-1] if signed else ZERO] * (width - len(bits))


def inverse(bits: Bits) -> Bits:
    return [bit ^ 1 for bit in bits]


def chosen(graph: Graph, condition: Bit, then: Bits, otherwise: Bits) -> Bits:
    if condition <= ONE:
        return then if condition else otherwise
    return [graph.choice(condition, one, other) for one, other in zip(then, otherwise, strict=True)]


def strictly(graph: Graph, operator: Callable[[Bits, Bits], Bits], left: Bits, right: Bits) -> Bits:
    """An arithmetic operator, all of whose result is x if any bit of an operand is."""
    unknown = graph.any_x(left + right)
    if unknown == ZERO:
        return operator(left, right)
    result = operator(list(map(graph.is_one, left)), list(map(graph.is_one, right)))
    return chosen(graph, unknown, [X] * len(result), result)


def operate(graph: Graph, operator: Binary, left: Bits, right: Bits, signed: bool) -> Bits:
    """A binary operator other than `& | ^ && || **`."""
    match operator:
        case Binary.Equality | Binary.Inequality:
            return [equal(graph, left, right) ^ (operator is Binary.Inequality)]
        case Binary.CaseEquality | Binary.CaseInequality:
            return [graph.is_one(identical(graph, left, right)) ^ (operator is Binary.CaseInequality)]
        case Binary.WildcardEquality | Binary.WildcardInequality:
            return [fits(graph, left, right) ^ (operator is Binary.WildcardInequality)]
        case Binary.LessThan | Binary.GreaterThanEqual:
            return [less(graph, left, right, signed) ^ (operator is Binary.GreaterThanEqual)]
        case Binary.GreaterThan | Binary.LessThanEqual:
            return [less(graph, right, left, signed) ^ (operator is Binary.LessThanEqual)]
        case Binary.Add | Binary.Subtract | Binary.Multiply:
            function = (
                add if operator is Binary.Add else subtract if operator is Binary.Subtract else multiply
            )
            return strictly(graph, partial(function, graph), left, right)
        case Binary.Divide | Binary.Mod:
            return strictly(
                graph, lambda a, b: divide(graph, a, b, signed)[operator is Binary.Mod], left, right
            )
        case Binary.LogicalShiftLeft | Binary.ArithmeticShiftLeft:
            return shift_right(graph, left[::-1], right, ZERO)[::-1]
        case Binary.LogicalShiftRight | Binary.ArithmeticShiftRight:
            fill = left[-1] if signed and operator is Binary.ArithmeticShiftRight else ZERO
            return shift_right(graph, left, right, fill)
        case Binary.BinaryXnor:
            return [graph.parity(pair) ^ 1 for pair in zip(left, right, strict=True)]
        case Binary.LogicalImplication:
            return [graph.any_of([graph.any_of(left) ^ 1, graph.any_of(right)])]
    assert operator is Binary.LogicalEquivalence
    return [graph.parity([graph.any_of(left), graph.any_of(right)]) ^ 1]


def equal(graph: Graph, left: Bits, right: Bits) -> Bit:
    pairs = zip(left, right, strict=True)
    return graph.all_of([a ^ b ^ 1 if min(a, b) <= ONE else graph.parity([a, b]) ^ 1 for a, b in pairs])


def identical(graph: Graph, left: Bits, right: Bits, wild: Container[Bit] = ()) -> Bit:
    """1 just where `===` holds, but for the `wild` constants, which match anything. Elsewhere 0 or x."""
    same = []
    for a, b in zip(left, right, strict=True):
        if a in wild or b in wild:
            continue
        if Z in (a, b):
            same.append(ONE if a == b else ZERO)
        elif graph.may_be_x(a) and graph.may_be_x(b):
            both_x = graph.all_of([graph.any_x([a]), graph.any_x([b])])
            same.append(graph.any_of([graph.is_one(graph.parity([a, b]) ^ 1), both_x]))
        else:
            same.append(a ^ b ^ 1 if min(a, b) <= ONE else graph.parity([a, b]) ^ 1)
    return graph.all_of(same)


def fits(graph: Graph, value: Bits, pattern: Bits) -> Bit:
    """`==?`, to which an x or a z of the pattern matches anything."""
    pairs = [(a, b) for a, b in zip(value, pattern, strict=True) if not X <= b < FIRST_VARIABLE]
    return graph.all_of([graph.any_of([graph.parity([a, b]) ^ 1, graph.any_x([b])]) for a, b in pairs])


def less(graph: Graph, left: Bits, right: Bits, signed: bool) -> Bit:
    def compare(left: Bits, right: Bits) -> Bits:
        first, second = number(left, signed), number(right, signed)
        if first is not None and second is not None:
            return [ONE if first < second else ZERO]
        if signed:
            left, right = [*left[:-1], right[-1]], [*right[:-1], left[-1]]
        below = ZERO
        for a, b in zip(left, right, strict=True):
            below = graph.choice(graph.parity([a, b]), a ^ 1 if a <= ONE else b, below)
        return [below]

    return strictly(graph, compare, left, right)[0]


def add(graph: Graph, left: Bits, right: Bits, carry: Bit = ZERO) -> Bits:
    first, second = number(left), number(right)
    if first is not None and second is not None and carry <= ONE:
        return word(first + second + carry, len(left))
    total = []
    for a, b in zip(left, right, strict=True):
        differ = graph.parity([a, b])
        total.append(graph.parity([differ, carry]))
        carry = graph.choice(differ, carry, min(a, b))
    return total


def subtract(graph: Graph, left: Bits, right: Bits) -> Bits:
    return add(graph, left, inverse(right), ONE)


def multiply(graph: Graph, left: Bits, right: Bits) -> Bits:
    graph.spend((len(left) // 256) ** 2)
    first, second = number(left), number(right)
    if first is not None and second is not None:
        return word(first * second, len(left))
    if left.count(ZERO) > right.count(ZERO):
        left, right = right, left
    total = [ZERO] * len(left)
    for place, factor in enumerate(right):
        if factor != ZERO:
            row = [graph.all_of([factor, bit]) for bit in left[: len(left) - place]]
            total[place:] = add(graph, total[place:], row)
    return total


def divide(graph: Graph, left: Bits, right: Bits, signed: bool) -> tuple[Bits, Bits]:
    """The quotient, which is rounded towards zero, and the remainder. Both are x for a divisor of 0."""
    width = len(left)
    graph.spend((width // 256) ** 2)

    def negated_if(negative: Bit, bits: Bits) -> Bits:
        return chosen(graph, negative, subtract(graph, [ZERO] * width, bits), bits) if negative else bits

    left_sign, right_sign = (left[-1], right[-1]) if signed else (ZERO, ZERO)
    quotient, remainder = _divide_unsigned(graph, negated_if(left_sign, left), negated_if(right_sign, right))
    defined = graph.any_of(right)
    return (
        chosen(graph, defined, negated_if(graph.parity([left_sign, right_sign]), quotient), [X] * width),
        chosen(graph, defined, negated_if(left_sign, remainder), [X] * width),
    )


def _divide_unsigned(graph: Graph, left: Bits, right: Bits) -> tuple[Bits, Bits]:
    """Long division. The remainder is never wider than the divisor's bits that can be 1."""
    first, second = number(left), number(right)
    if first is not None and second:
        return word(first // second, len(left)), word(first % second, len(left))
    width = max((place + 1 for place, bit in enumerate(right) if bit != ZERO), default=1)
    divisor, remainder, quotient = [*right[:width], ZERO, ZERO], [ZERO] * width, []
    for bit in reversed(left):
        remainder = [bit, *remainder, ZERO]
        difference = subtract(graph, remainder, divisor)
        too_small = difference[-1] if any(remainder) else ONE
        quotient.append(too_small ^ 1)
        remainder = chosen(graph, too_small, remainder[:width], difference[:width])
    return quotient[::-1], resized(remainder, len(left))


def power(graph: Graph, base: Bits, exponent: Bits, signed_base: bool, signed_exponent: bool) -> Bits:
    """The exponent may have any width. If it is negative, only 1 and -1 give more than 0, and 0 gives x."""
    width = len(base)
    result, square = word(1, width), base
    for place, bit in enumerate(exponent):
        if bit != ZERO:
            result = chosen(graph, bit, multiply(graph, result, square), result)
        if not any(exponent[place + 1 :]):
            break
        square = multiply(graph, square, square)
    if not signed_exponent:
        return result
    is_unit = graph.any_of([equal(graph, base, word(1, width)), graph.all_of(base) if signed_base else ZERO])
    fraction = chosen(graph, graph.any_of(base), [ZERO] * width, [X] * width)
    return chosen(graph, graph.all_of([exponent[-1], is_unit ^ 1]), fraction, result)


def shift_right(graph: Graph, bits: Bits, amount: Bits, fill: Bit) -> Bits:
    """The amount may have any width. An x in it makes all the result x; an x in `bits` only moves."""
    width = len(bits)
    if (distance := number(amount)) is not None:
        return bits[distance:] + [fill] * min(distance, width)
    stages = (width - 1).bit_length()
    for place, bit in enumerate(amount[:stages]):
        bits = chosen(graph, graph.is_one(bit), bits[1 << place :] + [fill] * (1 << place), bits)
    bits = chosen(graph, graph.is_one(graph.any_of(amount[stages:])), [fill] * width, bits)
    return chosen(graph, graph.any_x(amount), [X] * width, bits)


def count_ones(graph: Graph, bits: Bits) -> Bits:
    """How many of the bits are 1, and not 0 or x. The result is at least two bits wide."""
    total = [ZERO] * (len(bits).bit_length() + 1)
    for bit in bits:
        total = add(graph, total, [ZERO] * len(total), graph.is_one(bit))
    return total
