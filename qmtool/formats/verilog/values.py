"""The bits of a Verilog expression, by the language's rules of width.

The operands of `~ & | ^ ~^` and the arms of `?:` are widened with zeros to the width of their
context before the operator acts. The sides of `==` are widened to each other. All other operands
keep their own width. No operator that is read carries from one bit to the next, so only the bits
that the context keeps are computed.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lark import Token, Tree

from qmtool.formats.common import nesting
from qmtool.formats.common.gates import ONE, ZERO, Gates, Sum, negation, signal
from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.verilog import syntax
from qmtool.formats.verilog.scope import Scope

Syntax = Tree[Token] | Token

_LITERAL = re.compile(r"(~?)([\w$]+)(?:\[(\d+)\])?")
_NUMBER = re.compile(r"(?:([\d_]+)?\s*'(s?)([bodh])\s*|')?(.*)", re.DOTALL)
_DIGITS = {"b": "01", "o": "01234567", "d": "0123456789", "h": "0123456789abcdef"}
_INTEGER_BITS = 32
_ENDLESS = 1 << 62
"""No context is this wide, so any greater width acts the same. Nested replications multiply theirs."""
_BITWISE = ("sum", "parity", "product")


class Term(NamedTuple):
    """An expression with its names looked up, and the width that it has by itself.

    A leaf has `bits`, the least significant first. A replication has several `copies`.
    """

    operator: str
    width: int
    operands: Sequence["Term"] = ()
    bits: Sequence[Sum] = ()
    copies: int = 1


class Evaluator:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._at = 0
        self._literals: dict[tuple[str, ...], Term] = {}

    def term(self, expression: Syntax, at: int) -> Term:
        """An expression of the statement at this offset."""
        self._at = at
        return nesting.run(self._term(expression))

    def bits(self, term: Term, width: int, gates: Gates, at: int) -> list[Sum]:
        """The value that a term gives a target of this width, the least significant bit first."""
        self._at = at
        return nesting.run(self._bits(term, width, gates))

    def _term(self, tree: Syntax) -> nesting.Call[Term]:
        if isinstance(tree, Token):
            return self._leaf(tree)
        first = tree.children[0]
        if tree.data == "select":
            assert isinstance(first, Token)
            return _signals(self._scope.bits(first, self._scope.range_of(tree.children[1:]), offset(first)))
        operators, operands = [], []
        for child in tree.children[tree.data == "replication" :]:
            if isinstance(child, Tree):
                operands.append((yield self._term(child)))
            elif child.type in ("UNARY", "EQUALS", "XOR"):
                operators.append(str(child))
            else:
                if tree.data == "concatenation" and child.type == "NUMBER" and child.find("'") < 1:
                    raise self._scope.error("a number in a concatenation needs a size", offset(child))
                operands.append(self._leaf(child))
        if tree.data == "replication":
            assert isinstance(first, Token)
            count = self._count(first)
            width = min(count * operands[0].width, _ENDLESS)
            return Term("concatenation", width, operands, copies=count)
        return _applied(str(tree.data), operators, operands)

    def _leaf(self, token: Token) -> Term:
        if token.type == "NUMBER":
            return self._number(token)
        if token.type == "NAME":
            return _signals(self._scope.bits(token, None, offset(token)))
        factors = [self._literal(found, offset(token)) for found in _LITERAL.finditer(token)]
        return _applied("product", (), factors)

    def _literal(self, found: re.Match[str], start: int) -> Term:
        sign, name, index = key = found.groups("")
        if key not in self._literals:
            select = (int(index), int(index)) if index else None
            term = _signals(self._scope.bits(name, select, start + found.start(2)))
            self._literals[key] = _applied("unary", [sign], [term]) if sign else term
        return self._literals[key]

    def _number(self, token: Token) -> Term:
        source, at = self._scope.source, offset(token)
        found = _NUMBER.fullmatch(token.lower())
        assert found
        size, signed, base, digits = found[1], found[2], found[3], found[4].replace("_", "")
        if signed:
            raise syntax.unsupported(f"the signed number {quoted(token)}", source, at)
        if set(digits) & set("xz?"):
            raise syntax.unsupported(f"the x or z in {quoted(token)}", source, at)
        if token.startswith("'") and not base:
            return Term("fill", 1, bits=[ONE if digits == "1" else ZERO])
        allowed = _DIGITS[base or "d"]
        width = syntax.integer(size, token, source) if size else _INTEGER_BITS
        if not digits or not width or not set(digits) <= set(allowed):
            raise self._scope.error(f"{quoted(token)} is not a number", at)
        value = syntax.integer(digits, token, source) if base in (None, "d") else int(digits, len(allowed))
        # A plain decimal is signed. Tools differ on what lies past its 31 bits.
        if not size and value.bit_length() > _INTEGER_BITS - (base is None):
            raise self._scope.error(f"{quoted(token)} needs a size, as in 64'd1", at)
        return Term("leaf", width, bits=[ONE if bit == "1" else ZERO for bit in bin(value)[:1:-1][:width]])

    def _count(self, token: Token) -> int:
        count = int("".join("01"[bit == ONE] for bit in reversed(self._number(token).bits)), 2)
        if not count:
            raise syntax.unsupported("a replication of zero times", self._scope.source, offset(token))
        return count

    def _bits(self, term: Term, width: int, gates: Gates) -> nesting.Call[list[Sum]]:
        """The lowest bits of a term in a context at least this wide."""
        self._scope.spend(width, self._at)
        operator = term.operator
        if operator in ("leaf", "fill"):
            return list(term.bits) * width if operator == "fill" else _fitted(term.bits, width)
        if operator == "product" and width == 1 and (product := _plain_product(term.operands)):
            return [gates.all_of(product)]
        if operator == "concatenation":
            joined: list[Sum] = yield self._concatenation(term, width, gates)
            return joined
        values = []
        for operand, needed in zip(term.operands, _operand_widths(term, width), strict=True):
            values.append((yield self._bits(operand, needed, gates)))
        return _fitted(_combined(operator, values, gates), width)

    def _concatenation(self, term: Term, width: int, gates: Gates) -> nesting.Call[list[Sum]]:
        bits: list[Sum] = []
        for operand in reversed(term.operands):
            if len(bits) < width:
                bits += yield self._bits(operand, min(operand.width, width - len(bits)), gates)
        if term.copies > 1:
            bits = list(map(gates.shared, bits)) * min(term.copies, width // len(bits) + 1)
        return _fitted(bits, width)


def _signals(names: Sequence[str]) -> Term:
    return Term("leaf", len(names), bits=list(map(signal, names)))


def _applied(kind: str, operators: Sequence[str], operands: Sequence[Term]) -> Term:
    """The term for a rule of the grammar."""
    if kind == "concatenation":
        return Term(kind, sum(operand.width for operand in operands), operands)
    if kind in _BITWISE or kind == "choice" or operators == ["~"]:
        width = max(operand.width for operand in operands[kind == "choice" :])
        term = Term("~" if kind == "unary" else kind, width, operands)
        inversions = sum(len(operator) > 1 for operator in operators)
        return Term("~", width, [term]) if inversions % 2 else term
    return Term(operators[0] if operators else kind, 1, operands)


def _operand_widths(term: Term, width: int) -> list[int]:
    own = [operand.width for operand in term.operands]
    if term.operator in (*_BITWISE, "~"):
        return [width] * len(own)
    if term.operator == "choice":
        return [own[0], width, width]
    return [max(own)] * 2 if term.operator in ("==", "!=") else own


def _plain_product(operands: Sequence[Term]) -> list[Sum] | None:
    """The lowest bit of each factor, if all are signals or their inverses."""
    bits = []
    for operand in operands:
        inner = operand.operands[0] if operand.operator == "~" else operand
        if inner.operator != "leaf":
            return None
        bits.append(inner.bits[0] if inner is operand else negation(inner.bits[0]))
    return bits


def _combined(operator: str, values: Sequence[list[Sum]], gates: Gates) -> list[Sum]:
    if operator == "~":
        return list(map(negation, values[0]))
    if operator in _BITWISE:
        combine = {"sum": gates.any_of, "parity": gates.parity, "product": gates.all_of}[operator]
        return list(map(combine, zip(*values, strict=True)))
    if operator == "choice":
        condition = gates.shared(gates.any_of(values[0]))
        return [gates.choice(condition, *arms) for arms in zip(values[1], values[2], strict=True)]
    if operator in ("either", "both"):
        return [(gates.any_of if operator == "either" else gates.all_of)(list(map(gates.any_of, values)))]
    if operator in ("==", "!="):
        same = gates.all_of([negation(gates.parity(pair)) for pair in zip(*values, strict=True)])
        return [same if operator == "==" else negation(same)]
    reduce = gates.all_of if "&" in operator else gates.parity if "^" in operator else gates.any_of
    return [negation(reduce(values[0])) if operator == "!" or "~" in operator else reduce(values[0])]


def _fitted(bits: Sequence[Sum], width: int) -> list[Sum]:
    return [*bits[:width], *[ZERO] * (width - len(bits))]
