"""Procedural code, run once on symbolic bits.

Both ways of a branch are taken, and their states are merged where they meet. Loops are unrolled, and
functions are run in place. An x acts as in a simulator: `if` takes it for false, and `case` finds no match.
"""

import re
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, ClassVar

from pyslang import ast
from pyslang.ast import CaseStatementCondition as Matching
from pyslang.ast import ExpressionKind, StatementKind

from qmtool.formats.verilog import arithmetic
from qmtool.formats.verilog.expressions import SELECTS, Expressions
from qmtool.formats.verilog.graph import ONE, ZERO, Bit, Bits, Kind, X, Z
from qmtool.formats.verilog.nets import Net, Nets, Node
from qmtool.formats.verilog.state import Contents, State, merged
from qmtool.logic import limits
from qmtool.logic.errors import LimitError

_SILENT_TASKS = (
    r"\$(?:f?(?:display|write|strobe|monitor)[bho]?|dump\w+|assert\w+|error|warning|info|fatal|finish|stop)"
)
_SKIPPED = (StatementKind.Empty, StatementKind.ImmediateAssertion, StatementKind.ConcurrentAssertion)
_COMPLETE = (ast.UniquePriorityCheck.Unique, ast.UniquePriorityCheck.Priority)
_FULL_CASE = r"(?://|/\*)\s*(?:synopsys|synthesis|pragma)\b.*\bfull_case\b"
_STEPS_A_STATEMENT = 10
_BREAK, _CONTINUE = "break", "continue"


class Statements(Expressions):
    def __init__(self, nets: Nets, scope: Node) -> None:
        super().__init__(nets, scope)
        self.state = State()
        self.reads: dict[Net, Node] = {}
        """The nets that were read from outside the process, each with the first expression to do so."""
        self.early: dict[Bit, Node] = {}
        """The wires that a process read before it had assigned them, likewise."""
        self.in_process = False
        self._exits: dict[object, list[State]] = {}
        """The states that have jumped to the end of a loop, of its body, of a function or of a block."""
        self._calls: list[tuple[Node, dict[Net, Contents | None]]] = []
        """The functions that are running, each with its variables and what those held before."""

    def run(self, statement: Node) -> None:
        if statement is None or self.state.path == ZERO or statement.kind in _SKIPPED:
            return
        outer, self.nets.place = self.nets.place, statement.sourceRange.start
        self.graph.spend(_STEPS_A_STATEMENT)
        if statement.kind not in self._ACTIONS:
            raise self.nets.refusal(f"'{statement.syntax.getFirstToken().valueText}' as a statement")
        self._ACTIONS[statement.kind](self, statement)
        self.nets.place = outer

    def is_procedural(self) -> bool:
        return self.in_process or bool(self.state.contents)

    def read(self, net: Net, start: int, end: int, expression: Node) -> Bits:
        """A bit that the process has not assigned is read from its wire."""
        contents = self.state.contents.get((net, False))
        if contents is None and net.wires:
            self.reads.setdefault(net, expression)
            if self.in_process and net.symbol.kind == ast.SymbolKind.Variable:
                self.early.update(dict.fromkeys(net.wires[start:end], expression))
            return net.values[start:end]
        bits, held = (each[start:end] for each in self.state.get((net, False)))
        for place, when in enumerate(held) if net.wires and any(held) else ():
            if when == ONE:
                bits[place] = net.values[start + place]
                self.reads.setdefault(net, expression)
                self.early[net.wires[start + place]] = expression
            elif when != ZERO:
                bits[place] = self.assigned(net, start + place, bits[place], when)
        return bits

    def assigned(self, net: Net, position: int, value: Bit, held: Bit) -> Bit:
        """The value of a variable's bit, which is a latch if `held` can be 1 here."""
        if (held := self.graph.all_of([self.state.path, held])) == ZERO:
            return value
        bit = self.graph.node(Kind.ASSIGNED, (value, held), self.graph.may_be_x(value))
        self.nets.faults[bit] = net.bit_name(position), self.nets.place
        return bit

    def assign(self, target: Node, bits: Bits, non_blocking: bool = False) -> None:
        if Z in bits:
            raise self.nets.tri_state()
        for net, position, part, condition in self.parts(target, bits):
            self.written.append(net)
            part = list(map(self.graph.is_one, part)) if net.two_state else part
            self.state.write(self.graph, (net, non_blocking), position, part, condition)

    def parts(self, target: Node, bits: Bits) -> list[tuple[Net, int, Bits, Bit]]:
        """Where the bits of an assignment go: the net, the position in it, the bits, and the condition."""
        if target.kind in (ExpressionKind.Concatenation, ExpressionKind.SimpleAssignmentPattern):
            found, end = [], len(bits)
            for operand in (
                target.operands if target.kind == ExpressionKind.Concatenation else target.elements
            ):
                operand = operand.left if operand.kind == ExpressionKind.Assignment else operand
                start = end - self.nets.width(operand.type)
                found += self.parts(operand, bits[start:end])
                end = start
            return found
        places = [(0, bits, ONE)]
        width = len(bits)
        while target.kind in SELECTS:
            windows, width = self.windows(target, width), self.nets.width(target.value.type)
            inner, places = places, []
            for (position, part, condition), (hit, start) in product(inner, windows):
                start += position
                if part := part[max(-start, 0) : max(width - start, 0)]:
                    places.append(
                        (max(start, 0), part, self.graph.all_of([condition, self.graph.is_one(hit)]))
                    )
            target = target.value
        if (net := self.net_of(target)) is None:
            raise self.nets.refusal("an assignment to this", target.sourceRange.start)
        return [(net, *place) for place in places]

    def call(self, expression: Node) -> Bits:
        function = expression.subroutine
        if function.flags & ast.MethodFlags.DPIImport or expression.thisClass:
            raise self.nets.refusal(f"a call of '{function.name}'", expression.sourceRange.start)
        if len(self._calls) >= limits.MAX_VERILOG_CALLS:
            message = f"calls of '{function.name}' nest past the limit of {limits.MAX_VERILOG_CALLS:,}"
            raise LimitError(message, self.nets.at(expression.sourceRange.start))
        pairs = list(zip(function.arguments, expression.arguments, strict=True))
        given = [self._argument(formal, actual) for formal, actual in pairs]
        frame: dict[Net, Contents | None] = {}
        self._calls.append((function, frame))
        before = len(self.written)
        for (formal, _), bits in zip(pairs, given, strict=True):
            self._declare(formal, bits)
        gives_value = function.returnValVar is not None and not function.returnType.isVoid
        if gives_value:
            self._declare(function.returnValVar)
        outer, self._exits = self._exits, {}
        self._until(function, function.body)
        self._exits = outer
        result = self._local(function.returnValVar) if gives_value else []
        returned = [(actual, self._local(formal)) for formal, actual in pairs if _is_written(formal)]
        self._calls.pop()
        for net, contents in frame.items():
            self.state.set((net, False), contents)
        self.written[before:] = [net for net in self.written[before:] if net not in frame]
        for actual, bits in returned:
            if actual.kind == ExpressionKind.Assignment:
                actual, bits = actual.left, self.converted(actual, bits)
            self.assign(actual, bits)
        return result

    def converted(self, connection: Node, bits: Bits) -> Bits:
        """What an output port or argument with these bits gives the target that it is connected to."""
        outer, self.implied = self.implied, bits
        bits = self.value(connection.right)
        self.implied = outer
        return bits

    def _argument(self, formal: Node, actual: Node) -> Bits | None:
        if formal.direction == ast.ArgumentDirection.Out:
            return None
        if not _is_written(formal) or actual.kind != ExpressionKind.Assignment:
            return self.value(actual)
        return arithmetic.resized(
            self.value(actual.left), self.nets.width(formal.type), actual.left.type.isSigned
        )

    def _local(self, symbol: Node) -> Bits:
        return self.state.get((self.nets.net(symbol), False)).bits.copy()

    def _declare(self, symbol: Node, bits: Bits | None = None) -> None:
        """Start a local afresh. A static variable of a process is no local, but like one of the module."""
        if not self._calls and symbol.lifetime == ast.VariableLifetime.Static and bits is None:
            self.nets.net(symbol)
            return
        net = self.nets.net(symbol, local=True)
        if bits is None and symbol.initializer is not None:
            bits = self.value(symbol.initializer)
        if self._calls:
            self._calls[-1][1].setdefault(net, self.state.contents.get((net, False)))
        blank = [ZERO if net.two_state else X] * net.width
        self.state.set((net, False), Contents(bits or blank, [ZERO] * net.width))

    def _list(self, statement: Node) -> None:
        for each in statement.list:
            self.run(each)

    def _block(self, statement: Node) -> None:
        if statement.blockKind != ast.StatementBlockKind.Sequential:
            raise self.nets.refusal("'fork'")
        if statement.blockSymbol is None:
            self.run(statement.body)
        else:
            self._until(statement.blockSymbol, statement.body)

    def _expression(self, statement: Node) -> None:
        expression = statement.expr
        while expression.kind == ExpressionKind.Conversion:  # as in void'(f(a))
            expression = expression.operand
        if expression.kind != ExpressionKind.Call or not expression.isSystemCall:
            self.value(expression)
        elif not re.fullmatch(_SILENT_TASKS, expression.subroutineName):
            raise self.nets.refusal(f"'{expression.subroutineName}'")

    def _timed(self, statement: Node) -> None:
        if statement.timing.kind != ast.TimingControlKind.Delay:
            raise self.nets.refusal("a clocked process, which waits for an event here,")
        self.run(statement.stmt)

    def _if(self, statement: Node, complete: bool = False) -> None:
        """`unique` and `priority` promise that a branch is taken, of all the chain of `else if`."""
        truth = self.condition(statement.conditions)
        taken, otherwise = self.graph.is_one(truth), statement.ifFalse
        complete = complete or statement.check in _COMPLETE
        excused = ONE if complete and otherwise is None else self.graph.any_x([truth])
        arms = [(taken, statement.ifTrue), (taken ^ 1, otherwise)]
        self._branches(arms, excused, complete and otherwise is not None and otherwise.kind == statement.kind)

    def _case(self, statement: Node) -> None:
        graph, matching = self.graph, statement.condition
        bits, signed = self.value(statement.expr), statement.expr.type.isSigned
        groups = [
            [self._hit(bits, signed, each, matching) for each in item.expressions] for item in statement.items
        ]
        hits = [hit for group in groups for hit in group]
        disjoint, full = graph.survey(hits)
        if matching == Matching.WildcardXOrZ:
            # To `casex` an x is as good as a match, so it can match several items.
            matches = [graph.any_of([graph.is_one(hit ^ 1) ^ 1 for hit in group]) for group in groups]
            disjoint = disjoint and not any(map(graph.may_be_x, hits))
        else:
            matches = [graph.any_of(list(map(graph.is_one, group))) for group in groups]
        missed = self.missed(hits, matches, full)
        conditions = matches if disjoint else graph.first_of(matches, groups)
        arms = [(when, item.stmt) for when, item in zip(conditions, statement.items, strict=True)]
        complete = full or (statement.defaultCase is None and _is_declared_full(statement))
        self._branches([*arms, (missed, statement.defaultCase)], ONE if complete else graph.any_x(hits))

    def _hit(self, bits: Bits, signed: bool, item: Node, matching: Matching) -> Bit:
        if matching == Matching.Inside:
            return self.member_of(bits, signed, item)
        pattern = self.value(item)
        if matching != Matching.WildcardXOrZ:
            return arithmetic.identical(
                self.graph, bits, pattern, (Z,) if matching != Matching.Normal else ()
            )
        pairs = [pair for pair in zip(bits, pattern, strict=True) if X not in pair and Z not in pair]
        return arithmetic.equal(self.graph, [a for a, _ in pairs], [b for _, b in pairs])

    def _branches(self, arms: list[tuple[Bit, Node]], excused: Bit, complete_chain: bool = False) -> None:
        """Run each statement under its condition, and merge. The last is the `else` or the `default`."""
        before, ended, jumped = self.state, [], False
        for index, (condition, statement) in enumerate(arms):
            if condition == ONE and not complete_chain:
                self.state = before
                self.run(statement)
                return
            self.state = before.branch(self.graph, condition) if condition != ZERO else State(ZERO)
            path = self.state.path
            if complete_chain and index and path != ZERO:
                self._if(statement, complete=True)
            else:
                self.run(statement)
            jumped = jumped or self.state.path != path
            ended.append((condition, self.state))
        path = self.graph.any_of([state.path for _, state in ended]) if jumped else before.path
        self.state = merged(self.graph, ended, path, excused)

    def _for(self, statement: Node) -> None:
        for initializer in statement.initializers:
            self.value(initializer)
        self._loop(statement, self._tests(statement.stopExpr, steps=statement.steps))

    def _tests(self, condition: Node, at_first: bool = True, steps: Node = ()) -> Iterator[Bit]:
        if not at_first:
            yield ONE
        while True:
            yield ONE if condition is None else self.truth(condition)
            for step in steps:
                self.value(step)

    def _repeats(self, count: Node) -> Iterator[Bit]:
        bits = arithmetic.resized(self.value(count), max(count.type.bitWidth, 32) + 1, count.type.isSigned)
        for done in range(limits.MAX_VERILOG_ROUNDS + 1):
            yield arithmetic.less(self.graph, arithmetic.word(done, len(bits)), bits, signed=True)

    def _indices(self, statement: Node) -> Iterator[Bit]:
        dimensions = [each for each in statement.loopDims if each.loopVar is not None]
        if any(each.range is None for each in dimensions):
            raise self.nets.refusal("a loop over an array of no fixed size")
        steps = [1 if each.range.left <= each.range.right else -1 for each in dimensions]
        ranges = [
            range(each.range.left, each.range.right + k, k) for each, k in zip(dimensions, steps, strict=True)
        ]
        for values in product(*ranges):
            for dimension, value in zip(dimensions, values, strict=True):
                self._declare(dimension.loopVar, arithmetic.word(value, dimension.loopVar.type.bitWidth))
            yield ONE

    def _loop(self, statement: Node, tests: Iterator[Bit]) -> None:
        """Unroll a loop until it is sure to have ended. `tests` gives the condition of each round."""
        outer, path = self._exits.get(_BREAK), self.state.path
        left = self._exits[_BREAK] = []
        for done, test in enumerate(tests):
            if (goes_on := self.graph.is_one(test)) == ZERO:
                break
            if done >= limits.MAX_VERILOG_ROUNDS:
                message = f"this loop does not end within the limit of {limits.MAX_VERILOG_ROUNDS:,} rounds"
                raise LimitError(message, self.nets.at())
            if goes_on != ONE:
                left.append(self.state.branch(self.graph, goes_on ^ 1))
                self.state = self.state.branch(self.graph, goes_on)
            self._until(_CONTINUE, statement.body)
            if self.state.path == ZERO:
                break
        self._arrive(_BREAK, outer, path)

    def _until(self, label: object, statement: Node) -> None:
        """Run a statement that a jump to this label leaves."""
        outer, path = self._exits.get(label), self.state.path
        self._exits[label] = []
        self.run(statement)
        self._arrive(label, outer, path)

    def _arrive(self, label: object, outer: list[State] | None, path: Bit) -> None:
        """Merge the states that jumped to a label with the present one. `path` led into its statement."""
        jumped = self._exits.pop(label)
        if outer is not None:
            self._exits[label] = outer
        if jumped:
            states = [*jumped, self.state]
            if any(self._exits.values()):  # others may have left for a label further out
                path = self.graph.any_of([state.path for state in states])
            self.state = merged(self.graph, [(state.path, state) for state in states], path)

    def _jump(self, label: object) -> None:
        if label not in self._exits:
            raise self.nets.refusal("'disable' of anything but a block around it")
        self._exits[label].append(self.state)
        self.state = State(ZERO)

    def _return(self, statement: Node) -> None:
        function = self._calls[-1][0]
        if statement.expr is not None:
            bits = self.value(statement.expr)
            if Z in bits:
                raise self.nets.tri_state()
            self.state.set((self.nets.net(function.returnValVar), False), Contents(bits, [ZERO] * len(bits)))
        self._jump(function)

    _ACTIONS: ClassVar[dict[StatementKind, Callable[[Any, Node], None]]] = {
        StatementKind.List: _list,
        StatementKind.Block: _block,
        StatementKind.ExpressionStatement: _expression,
        StatementKind.VariableDeclaration: lambda self, each: self._declare(each.symbol),
        StatementKind.Conditional: _if,
        StatementKind.Case: _case,
        StatementKind.ForLoop: _for,
        StatementKind.ForeachLoop: lambda self, each: self._loop(each, self._indices(each)),
        StatementKind.RepeatLoop: lambda self, each: self._loop(each, self._repeats(each.count)),
        StatementKind.WhileLoop: lambda self, each: self._loop(each, self._tests(each.cond)),
        StatementKind.DoWhileLoop: lambda self, each: self._loop(
            each, self._tests(each.cond, at_first=False)
        ),
        StatementKind.ForeverLoop: lambda self, each: self._loop(each, self._tests(None)),
        StatementKind.Break: lambda self, _: self._jump(_BREAK),
        StatementKind.Continue: lambda self, _: self._jump(_CONTINUE),
        StatementKind.Return: _return,
        StatementKind.Disable: lambda self, each: self._jump(each.target.symbol),
        StatementKind.Timed: _timed,
    }


def _is_written(formal: Node) -> bool:
    return bool(formal.direction != ast.ArgumentDirection.In and not formal.flags & ast.VariableFlags.Const)


def _is_declared_full(case: Node) -> bool:
    """Whether a `case` says that some item always matches."""
    syntax = case.syntax
    if case.check in _COMPLETE or any(
        re.search(r"\bfull_case\b(?!\s*=\s*0)", str(each)) for each in syntax.attributes
    ):
        return True
    after_the_head = syntax.items[0].getFirstToken().trivia if len(syntax.items) else ()
    return any(re.match(_FULL_CASE, each.getRawText()) for each in after_the_head)
