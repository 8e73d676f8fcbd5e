"""The bits of an expression. slang has worked out its widths and signs, and made each conversion explicit."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar, NamedTuple

from pyslang import ConstantValue, SVInt, ast
from pyslang.ast import BinaryOperator as Binary
from pyslang.ast import ExpressionKind as Kind
from pyslang.ast import UnaryOperator as Unary

from qmtool.formats.verilog import arithmetic
from qmtool.formats.verilog.arithmetic import chosen, inverse, number, resized, strictly, word
from qmtool.formats.verilog.graph import ONE, ZERO, Bit, Bits, X, Z
from qmtool.formats.verilog.nets import Net, Nets, Node

_CONSTANTS = (ast.ParameterSymbol, ast.EnumValueSymbol, ast.SpecparamSymbol)
_DIGITS = {"0": ZERO, "1": ONE, "x": X, "z": Z}
_NAMES = (Kind.NamedValue, Kind.HierarchicalValue)
SELECTS = (Kind.ElementSelect, Kind.RangeSelect, Kind.MemberAccess)
_STEPS = (Unary.Preincrement, Unary.Postincrement, Unary.Predecrement, Unary.Postdecrement)
_STEPS_AN_EXPRESSION = 4
_NOT = Unary.BitwiseNot
_CHAINS = (Binary.BinaryAnd, Binary.BinaryOr, Binary.BinaryXor)


class Window(NamedTuple):
    """Where a select's lowest bit lies in its operand, if the condition holds. It may lie outside."""

    condition: Bit
    start: int


class Expressions(ABC):
    """The subclass knows what variables hold, and runs functions and assignments."""

    def __init__(self, nets: Nets, scope: Node) -> None:
        self.nets, self.graph = nets, nets.graph
        self.implied: Bits = []
        """The value of what slang leaves blank: the target in `a += b`, or an output that is connected."""
        self.written: list[Net] = []
        """The variables that were assigned, but for those of functions that have returned."""
        self._scope = scope
        self._constants: dict[Node, Bits] = {}
        self._literals: dict[tuple[Node, str | None, bool], Bits] = {}

    @abstractmethod
    def is_procedural(self) -> bool:
        """Whether a name may stand for something else than its wires."""

    @abstractmethod
    def read(self, net: Net, start: int, end: int, expression: Node) -> Bits: ...

    @abstractmethod
    def assign(self, target: Node, bits: Bits, non_blocking: bool = False) -> None: ...

    @abstractmethod
    def call(self, expression: Node) -> Bits: ...

    def value(self, expression: Node) -> Bits:
        """The caller must not change the list."""
        bits = self._HANDLERS.get(type(expression), Expressions._folded)(self, expression)
        self.graph.spend(_STEPS_AN_EXPRESSION + len(bits) // 16)
        return bits

    def truth(self, expression: Node) -> Bit:
        bits = self.value(expression)
        return bits[0] if len(bits) == 1 and bits[0] != Z else self.graph.any_of(bits)

    def condition(self, conditions: Node) -> Bit:
        """That of an `if` or of `?:`."""
        if any(each.pattern for each in conditions):
            raise self.nets.refusal("pattern matching")
        return self.graph.all_of([self.truth(each.expr) for each in conditions])

    def member_of(self, bits: Bits, signed: bool, item: Node) -> Bit:
        """Whether a value fits one item of an `inside` list."""
        graph = self.graph
        if item.kind != Kind.ValueRange:
            patterns = self.value(item)
            width = len(patterns)
            element = item.type.canonicalType
            while element.isUnpackedArray:
                element = element.elementType.canonicalType
                width = element.bitstreamWidth
            common = max(width, len(bits))
            bits = resized(bits, common, signed)
            parts = [resized(patterns[k : k + width], common, signed) for k in range(0, len(patterns), width)]
            return graph.any_of([arithmetic.fits(graph, bits, part) for part in parts])
        if item.syntax and item.syntax.op.valueText != ":":
            raise self.nets.refusal("a range with a tolerance", item.sourceRange.start)
        outside = []
        if not _is_unbounded(item.left):
            outside.append(arithmetic.less(graph, bits, self.value(item.left), signed))
        if not _is_unbounded(item.right):
            outside.append(arithmetic.less(graph, self.value(item.right), bits, signed))
        return graph.any_of(outside) ^ 1

    def net_of(self, expression: Node) -> Net | None:
        """The net that an expression names, if it does that."""
        if expression.kind not in _NAMES or isinstance(symbol := expression.symbol, _CONSTANTS):
            return None
        if isinstance(symbol, ast.ModportPortSymbol) and (symbol := symbol.internalSymbol) is None:
            raise self.nets.refusal("an expression in a modport", expression.sourceRange.start)
        return self.nets.net(symbol)

    def windows(self, select: Node, width: int) -> list[Window]:
        """The places at which a select of this width may lie. An index of x lies nowhere."""
        whole = select.value.type.canonicalType
        if select.kind == Kind.MemberAccess:
            if not (whole.isStruct or whole.isPackedUnion) or whole.isTaggedUnion:
                raise self.nets.refusal(f"a member of '{whole}'", select.sourceRange.start)
            start = select.member.bitOffset
            return [Window(ONE, start if whole.isIntegral else whole.bitstreamWidth - start - width)]
        if not whole.hasFixedRange:
            raise self.nets.refusal(f"a value of type '{whole}'", select.sourceRange.start)
        span = whole.fixedRange
        stride, direction = whole.bitstreamWidth // span.width, 1 if span.left >= span.right else -1
        count, below = width // stride, 0
        if select.kind == Kind.ElementSelect:
            index = select.selector
        elif select.selectionKind == ast.RangeSelectionKind.Simple:
            index = select.right
        else:
            index = select.left
            if (select.selectionKind == ast.RangeSelectionKind.IndexedUp) != (direction == 1):
                below = count - 1  # the index names the most significant element
        bits, signed = self.value(index), index.type.isSigned
        if (known := number(bits, signed)) is not None:
            first = (known - span.right) * direction - below
            if not 0 <= first <= span.width - count:
                self._outside(select, index, span)
            return [Window(ONE, first * stride)]
        self.graph.spend((span.width + count) * (1 + len(bits) // 8))
        least = -(1 << len(bits) - 1) if signed else 0
        found = []
        for first in range(1 - count, span.width):
            if least <= (value := (first + below) * direction + span.right) < least + (1 << len(bits)):
                found.append(
                    Window(arithmetic.equal(self.graph, bits, word(value, len(bits))), first * stride)
                )
        return [each for each in found if each.condition != ZERO]

    def _outside(self, select: Node, index: Node, span: Node) -> None:
        """A plain number out of range is a slip. One that is computed may be meant."""
        net = self.net_of(select.value)
        message = f"this select is outside '{net.name if net else ''}[{span.left}:{span.right}]'"
        if index.kind == Kind.IntegerLiteral:
            raise self.nets.error(message, select.sourceRange.start)
        self.nets.warn(f"{message}, where it reads as x and writes nothing", select.sourceRange.start)

    def _select(self, expression: Node) -> Bits:
        kind, graph = expression.type, self.graph
        width = self.nets.width(kind)
        windows = self.windows(expression, width)
        blank = X if kind.isFourState else ZERO
        net = self.net_of(expression.value)
        whole = [] if net else self.value(expression.value)
        size = net.width if net else len(whole)
        parts = []
        for _, start in windows:
            low, high = (min(max(end, 0), size) for end in (start, start + width))
            inside = self.read(net, low, high, expression) if net else whole[low:high]
            parts.append(([blank] * min(max(-start, 0), width) + inside + [blank] * width)[:width])
        hits = [each.condition for each in windows]
        if hits == [ONE]:
            return parts[0]
        conditions = list(map(graph.is_one, hits))
        if (missed := self.missed(hits, conditions, graph.survey(hits)[1])) != ZERO:
            conditions.append(missed)
            parts.append([blank] * width)
        return [graph.one_of(conditions, column) for column in zip(*parts, strict=True)]

    def missed(self, hits: Bits, conditions: Bits, full: bool) -> Bit:
        """That none of the conditions holds. If the hits that they rest on are `full`, that takes an x."""
        return self.graph.all_of([self.graph.any_x(hits) if full else ONE, self.graph.any_of(conditions) ^ 1])

    def _literal(self, expression: Node) -> Bits:
        return self._of_integer(expression.value)

    def _named(self, expression: Node) -> Bits:
        symbol = expression.symbol
        if (net := self.nets.of_symbol.get(symbol) or self.net_of(expression)) is not None:
            return self.read(net, 0, net.width, expression)
        if symbol not in self._constants:
            self._constants[symbol] = self._of_constant(
                symbol.value, expression, f"a value of type '{symbol.type}'"
            )
        return self._constants[symbol]

    def _folded(self, expression: Node, operand_type: Node = None) -> Bits:
        """What has no gates, such as `$bits` or a comparison of strings, slang may work out."""
        if expression.kind == Kind.Call:
            feature = f"'{expression.subroutineName}' on these arguments"
        else:
            feature = f"a value of type '{expression.type if operand_type is None else operand_type}' here"
        return self._of_constant(expression.eval(ast.EvalContext(self._scope)), expression, feature)

    def _of_constant(self, constant: ConstantValue, expression: Node, feature: str) -> Bits:
        value = constant.value
        if isinstance(value, SVInt):
            return self._of_integer(value)
        if isinstance(value, list):
            return [bit for each in reversed(value) for bit in self._of_constant(each, expression, feature)]
        raise self.nets.refusal(feature, expression.sourceRange.start)

    def _of_integer(self, value: SVInt) -> Bits:
        if not value.hasUnknown:
            return word(int(value), value.bitWidth)
        self.graph.spend(value.bitWidth)
        return [_DIGITS[str(value[place])] for place in range(value.bitWidth)]

    def _conversion(self, expression: Node) -> Bits:
        operand, kind, how = expression.operand, expression.type, expression.conversionKind
        if operand.type.isFloating or operand.type.isString:
            return self._folded(expression, operand.type)
        width, bits = self.nets.width(kind), self.value(operand)
        if how == ast.ConversionKind.StreamingConcat:
            return ([ZERO] * width + bits)[-width:]
        if how == ast.ConversionKind.Propagated:
            return resized(bits, width, kind.isSigned)
        bits = resized(bits, width, operand.type.isSigned)
        return (
            bits if kind.isFourState or not operand.type.isFourState else list(map(self.graph.is_one, bits))
        )

    def _joined(self, operands: Node) -> Bits:
        parts = [self.value(each) for each in operands if not each.type.isVoid]
        return [bit for part in reversed(parts) for bit in part]

    def _replication(self, expression: Node) -> Bits:
        width, part = self.nets.width(expression.type), self.value(expression.concat)
        return part * (width // len(part))

    def _pattern(self, expression: Node) -> Bits:
        width, part = self.nets.width(expression.type), self._joined(expression.elements)
        return part * (width // len(part))

    def _stream(self, expression: Node) -> Bits:
        if any(each.withExpr for each in expression.streams):
            raise self.nets.refusal("a stream with 'with'", expression.sourceRange.start)
        bits, size = self._joined([each.operand for each in expression.streams]), expression.sliceSize
        if not size:
            return bits
        return [bit for start in reversed(range(0, len(bits), size)) for bit in bits[start : start + size]]

    def _assignment(self, expression: Node) -> Bits:
        outer = self.implied
        if expression.isCompound:
            self.implied = self.value(expression.left)
        bits = self.value(expression.right)
        self.implied = outer
        self.assign(expression.left, bits, expression.isNonBlocking)
        return bits

    def _conditional(self, expression: Node) -> Bits:
        condition = self.condition(expression.conditions)
        if condition <= ONE:
            return self.value(expression.left if condition else expression.right)
        then, otherwise = self._without_effects(expression.left), self._without_effects(expression.right)
        if Z in then or Z in otherwise:
            raise self.nets.tri_state(expression.sourceRange.start)
        return chosen(self.graph, condition, then, otherwise)

    def _without_effects(self, expression: Node) -> Bits:
        """The value of an operand that a simulator works out only for some inputs."""
        before = len(self.written)
        bits = self.value(expression)
        if len(self.written) > before:
            raise self.nets.refusal("an assignment inside '?:', '&&' or '||'", expression.sourceRange.start)
        return bits

    def _inside(self, expression: Node) -> Bits:
        bits, signed = self.value(expression.left), expression.left.type.isSigned
        return [self.graph.any_of([self.member_of(bits, signed, each) for each in expression.rangeList])]

    def _unary(self, expression: Node) -> Bits:
        operator, graph = expression.op, self.graph
        bits = self.value(expression.operand)
        if operator is _NOT:
            return [bit ^ 1 for bit in bits]
        if operator is Unary.Plus:
            return bits
        if operator is Unary.Minus:
            return strictly(graph, partial(arithmetic.subtract, graph), [ZERO] * len(bits), bits)
        if operator in _STEPS:
            step = word(1 if operator in _STEPS[:2] else -1, len(bits))
            stepped = strictly(graph, partial(arithmetic.add, graph), bits, step)
            self.assign(expression.operand, stepped)
            return stepped if operator in _STEPS[::2] else bits
        if operator in (Unary.BitwiseAnd, Unary.BitwiseNand):
            return [graph.all_of(bits) ^ (operator is Unary.BitwiseNand)]
        if operator in (Unary.BitwiseXor, Unary.BitwiseXnor):
            return [graph.parity(bits) ^ (operator is Unary.BitwiseXnor)]
        return [graph.any_of(bits) ^ (operator is not Unary.BitwiseOr)]

    def _binary(self, expression: Node) -> Bits:
        operator, graph = expression.op, self.graph
        if operator in _CHAINS:
            columns = zip(*self._operands(_chain(expression, operator)), strict=True)
            return list(map((graph.all_of, graph.any_of, graph.parity)[_CHAINS.index(operator)], columns))
        if operator is Binary.LogicalAnd or operator is Binary.LogicalOr:
            return [
                self._logical(_chain(expression, operator), ONE if operator is Binary.LogicalOr else ZERO)
            ]
        kind = expression.left.type
        if kind.isFloating or kind.isString or kind.isTypeRefType:
            return self._folded(expression, kind)
        left, right = self.value(expression.left), self.value(expression.right)
        if operator is Binary.Power:
            signs = {"signed_base": kind.isSigned, "signed_exponent": expression.right.type.isSigned}
            return strictly(graph, partial(arithmetic.power, graph, **signs), left, right)
        return arithmetic.operate(graph, operator, left, right, kind.isSigned)

    def _operands(self, operands: list[Node]) -> list[Bits]:
        """Their values. Those like `a` and `~d[3]`, which are most of a large file, are worked out once."""
        if self.is_procedural():
            return [self.value(each) for each in operands]
        values, known = [], self._literals
        for operand in operands:
            inner, index, kind = operand, None, type(operand)
            if inverted := kind is ast.UnaryExpression and operand.op is _NOT:
                kind = type(inner := operand.operand)
            if kind is ast.ElementSelectExpression and type(selector := inner.selector) is ast.IntegerLiteral:
                index, kind = str(selector.value), type(inner := inner.value)
            if kind is not ast.NamedValueExpression:
                values.append(self.value(operand))
            elif bits := known.get(key := (inner.symbol, index, inverted)):
                values.append(bits)
            else:
                values.append(known.setdefault(key, self.value(operand)))
        self.graph.spend(len(values) * (1 + len(values[0]) // 32))
        return values

    def _logical(self, operands: list[Node], deciding: Bit) -> Bit:
        """A chain of `&&` or of `||`. It stops at a constant that decides, as a guard needs it to."""
        truths: Bits = []
        is_constant = True
        for operand in operands:
            truths.append(
                self.graph.any_of(self.value(operand) if is_constant else self._without_effects(operand))
            )
            if truths[-1] == deciding:
                break
            is_constant = is_constant and truths[-1] <= ONE
        return self.graph.any_of(truths) if deciding else self.graph.all_of(truths)

    def _system_call(self, expression: Node) -> Bits:
        name, graph = expression.subroutineName, self.graph
        if name not in ("$signed", "$unsigned", "$isunknown", "$clog2", "$countones", "$onehot", "$onehot0"):
            return self._folded(expression)
        bits = self.value(expression.arguments[0])
        if name in ("$signed", "$unsigned"):
            return bits
        if name == "$isunknown":
            return [graph.any_x(bits)]
        if name == "$clog2":
            powers = (word(1 << place, len(bits)) for place in range(len(bits)))
            exceeded = [arithmetic.less(graph, each, bits, signed=False) for each in powers]
            count = resized(arithmetic.count_ones(graph, exceeded), expression.type.bitWidth)
            return chosen(graph, graph.any_x(bits), [X] * len(count), count)
        count = arithmetic.count_ones(graph, bits)
        if name == "$countones":
            return resized(count, expression.type.bitWidth)
        return [graph.all_of([*inverse(count[1:]), count[0] if name == "$onehot" else ONE])]

    _HANDLERS: ClassVar[dict[type, Callable[[Any, Node], Bits]]] = {
        ast.IntegerLiteral: _literal,
        ast.UnbasedUnsizedIntegerLiteral: _literal,
        ast.NamedValueExpression: _named,
        ast.HierarchicalValueExpression: _named,
        ast.UnaryExpression: _unary,
        ast.BinaryExpression: _binary,
        ast.ConditionalExpression: _conditional,
        ast.InsideExpression: _inside,
        ast.ConcatenationExpression: lambda self, each: self._joined(each.operands),
        ast.ReplicationExpression: _replication,
        ast.StreamingConcatenationExpression: _stream,
        ast.SimpleAssignmentPatternExpression: _pattern,
        ast.StructuredAssignmentPatternExpression: _pattern,
        ast.ReplicatedAssignmentPatternExpression: _pattern,
        ast.ElementSelectExpression: _select,
        ast.RangeSelectExpression: _select,
        ast.MemberAccessExpression: _select,
        ast.ConversionExpression: _conversion,
        ast.CallExpression: lambda self, each: (
            self._system_call(each) if each.isSystemCall else self.call(each)
        ),
        ast.AssignmentExpression: _assignment,
        ast.LValueReferenceExpression: lambda self, _: self.implied,
        ast.EmptyArgumentExpression: lambda self, _: self.implied,
    }


def _chain(expression: Node, operator: Binary) -> list[Node]:
    """The operands of `a & b & c`, which slang nests to the left."""
    operands = []
    while type(expression) is ast.BinaryExpression and expression.op is operator:
        operands.append(expression.right)
        expression = expression.left
    operands.append(expression)
    return operands[::-1]


def _is_unbounded(expression: Node) -> bool:
    """Whether the end of a range is `$`."""
    while expression.kind == Kind.Conversion:
        expression = expression.operand
    return bool(expression.kind == Kind.UnboundedLiteral)
