"""The value of an expression."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

from lark import Token, Tree

from qmtool.formats.common import nesting
from qmtool.formats.common.gates import ONE, ZERO, Gates, Sum, negation, signal
from qmtool.formats.common.grammar import offset, tokens
from qmtool.formats.eqn.statements import Syntax
from qmtool.formats.eqn.words import CONSTANTS, LITERAL, spellings
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.logic.sums import Literal

_OPERATORS = {"AND", "OR", "XOR", "EQUALS", "ARROW", "OPEN"}
_INVERTING = {"nand", "nor", "xnor", "~^", "^~", "⊙", "=="}
_IMPLICATIONS = {"->", "=>", "→", "⇒"}
_LOGICAL = {"&&", "||", "and", "or"}
_TIGHTER_THAN_IN_C = re.compile("&&|[=!]=")


class Evaluator:
    """Turns expressions into values. `products` gives the factors of the words that have several."""

    def __init__(
        self,
        gates: Gates,
        names: Collection[str],
        products: Mapping[str, list[str]],
        source: Source,
        warn: Warn,
    ) -> None:
        self.unknowns: list[str] = []
        """A signal for each `?`."""
        self._gates = gates
        self._names = names
        self._products = products
        self._source = source
        self._warn = warn
        self._warned = False
        self._literals: dict[str, Literal] = {}
        """What each spelling of a name and its signs has meant so far."""

    def value(self, syntax: Syntax) -> Sum:
        return self._leaf(syntax) if isinstance(syntax, Token) else nesting.run(self._branch(syntax))

    def unknown(self) -> Sum:
        self.unknowns.append(self._gates.fresh())
        return signal(self.unknowns[-1])

    def _leaf(self, token: Token) -> Sum:
        if token.type == "UNKNOWN":
            return self.unknown()
        if token.type == "CONSTANT":
            return ONE if token.endswith("1") else ZERO
        if token.type == "NAME":
            return self._word(str(token), False, False)
        texts = spellings(token)
        with suppress(KeyError):
            return Sum((tuple(map(self._literals.__getitem__, texts)),))
        factors = LITERAL.findall(token)
        for text, (sign, word, prime) in zip(texts, factors, strict=True):
            if word in self._names:
                self._literals[text] = word, len(sign) == len(prime)
        return self._gates.all_of(
            [self._word(word, bool(sign), bool(prime)) for sign, word, prime in factors]
        )

    def _word(self, word: str, prefixed: bool, primed: bool) -> Sum:
        """A word, whose first factor is negated if it is `prefixed`, and its last if `primed`."""
        if word not in self._names and word in CONSTANTS:
            return ONE if CONSTANTS[word] ^ prefixed ^ primed else ZERO
        names = self._products.get(word, [word])
        literals = [
            (name, (prefixed and index == 0) == (primed and index == len(names) - 1))
            for index, name in enumerate(names)
        ]
        return Sum((tuple(literals),))

    def _branch(self, tree: Tree[Token]) -> nesting.Call[Sum]:
        if tree.data in ("prefixed", "primed"):
            inner, prefixed, primed = _negations(tree)
            if isinstance(inner, Token) and inner.type == "NAME":
                return self._word(str(inner), prefixed, primed)
            value: Sum = self._leaf(inner) if isinstance(inner, Token) else (yield self._branch(inner))
            return negation(value) if prefixed != primed else value
        operators, values = [], []
        for child in tree.children:
            if isinstance(child, Tree):
                values.append((yield self._branch(child)))
            elif child.type in _OPERATORS:
                operators.append(child)
            else:
                values.append(self._leaf(child))
        self._check_grouping(tree, operators, len(values))
        return self._combined(tree.data, [each.lower() for each in operators], values)

    def _combined(self, kind: str, operators: Sequence[str], values: Sequence[Sum]) -> Sum:
        gates = self._gates
        if kind == "group":
            return values[0] if values else ONE
        if kind == "choice":
            return gates.choice(*values)
        if kind == "arrow":
            if operators[0] in _IMPLICATIONS:
                return gates.any_of([negation(values[0]), values[1]])
            return negation(gates.parity(values))
        value = {"sum": gates.any_of, "product": gates.all_of}.get(kind, gates.parity)(values)
        return negation(value) if sum(each in _INVERTING for each in operators) % 2 else value

    def _check_grouping(self, tree: Tree[Token], operators: Sequence[Token], operands: int) -> None:
        """Refuse or point out the chains that languages group in different ways."""
        for operator in operators:
            if operands > 2 and operator.lower() in ("nand", "nor"):
                message = f"a chain with '{operator}' is ambiguous; add brackets"
                raise InputError(message, self._source.at(offset(operator)))
        if self._warned or tree.data not in ("sum", "parity", "product"):
            return
        if operators and all(each.lower() in _LOGICAL for each in operators):
            return
        for child in tree.children:
            if isinstance(child, Tree):
                inner = tokens(child) if child.data in ("product", "comparison") else []
            else:
                inner = [child] if child.type == "LITERALS" and tree.data != "product" else []
            for token in inner:
                if found := _TIGHTER_THAN_IN_C.search(token):
                    message = f"'{found[0]}' is taken before the operators around it; add brackets to be sure"
                    self._warn(QmtoolWarning(message, self._source.at(offset(token) + found.start())))
                    self._warned = True
                    return


def _negations(syntax: Syntax) -> tuple[Syntax, bool, bool]:
    """What is under a run of negations, and whether an odd number stand before it and after it."""
    prefixed = primed = False
    while isinstance(syntax, Tree) and syntax.data in ("prefixed", "primed"):
        if syntax.data == "prefixed":
            syntax, prefixed = syntax.children[1], not prefixed
        else:
            syntax, primed = syntax.children[0], not primed
    return syntax, prefixed, primed
