"""The value of an expression."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from itertools import chain, pairwise

from lark import Token, Tree

from qmtool.formats.common import nesting
from qmtool.formats.common.gates import ONE, ZERO, Gates, Product, Sum, negation, signal
from qmtool.formats.common.grammar import offset, tokens
from qmtool.formats.eqn.statements import Syntax
from qmtool.formats.eqn.words import CONSTANTS, FACTOR, spellings
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError, QmtoolWarning, Warn

_OPERATORS = {"AND", "OR", "XOR", "EQUALS", "PAL_XOR", "ARROW", "OPEN", "FUNCTION"}
_INVERTING = {"nand", "nor", "xnor", "~^", "^~", "⊙", "==", ":*:", "⊼", "⊽"}
_IMPLICATIONS = {"->", "=>", "→", "⇒"}
_LOGICAL = {"&&", "||", "and", "or"}
_ARGUMENTS = {"implies": 2, "ite": 3}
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
        self._literals: dict[str, Product] = {}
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
            return ONE if token.endswith(("1", "⊤")) else ZERO
        if token.type == "NAME":
            return self._word(str(token), False, False)
        texts = spellings(token)
        with suppress(KeyError):
            return Sum((tuple(chain.from_iterable(map(self._literals.__getitem__, texts))),))
        return self._gates.all_of([self._factor(text) for text in texts])

    def _factor(self, text: str) -> Sum:
        """One spelling in a plain product. It is remembered if it is a product itself."""
        if text in self._literals:
            return Sum((self._literals[text],))
        parts = FACTOR.fullmatch(text)
        assert parts
        value = (
            ONE
            if text.lower() == "and"
            else self._word(parts["word"], bool(parts["sign"]), bool(parts["prime"]))
        )
        if bool(parts["outer_sign"]) != bool(parts["outer_prime"]):
            value = negation(value)
        if len(value.products) == 1 and not value.inverted:
            self._literals[text] = value.products[0]
        return value

    def _word(self, word: str, prefixed: bool, primed: bool) -> Sum:
        """A word, whose first factor is negated if it is `prefixed`, and its last if `primed`."""
        if word not in self._names and word in CONSTANTS:
            return ONE if CONSTANTS[word] ^ prefixed ^ primed else ZERO
        literals = [(name, True) for name in self._products.get(word, [word])]
        literals[0] = literals[0][0], not prefixed
        literals[-1] = literals[-1][0], literals[-1][1] != primed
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
        if tree.data == "call":
            return self._called(operators[0], values)
        self._check_grouping(tree, operators, len(values))
        return self._combined(tree.data, [each.lower() for each in operators], values)

    def _called(self, function: Token, values: Sequence[Sum]) -> Sum:
        """`And(a, b)` and its like, as pyeda and SymPy print them."""
        gates, name = self._gates, function[:-1].lower()
        if (wanted := _ARGUMENTS.get(name, len(values))) != len(values):
            message = f"'{function[:-1]}' takes {wanted} arguments, not {len(values)}"
            raise InputError(message, self._source.at(offset(function)))
        if name in ("implies", "ite"):
            return gates.choice(values[0], values[1], values[2] if name == "ite" else ONE)
        if name in ("equal", "equivalent", "unequal"):
            if len(values) == 1:
                raise InputError(
                    f"'{function[:-1]}' takes two arguments or more", self._source.at(offset(function))
                )
            value = gates.any_of([gates.parity(pair) for pair in pairwise(map(gates.shared, values))])
            return value if name == "unequal" else negation(value)
        combine = gates.parity if name[0] == "x" else gates.any_of if name.endswith("or") else gates.all_of
        return negation(combine(values)) if name in _INVERTING else combine(values)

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
            if operator.lower() in ("nand", "nor", "⊼", "⊽") and (operands > 2 or _has_word_and(tree)):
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


def _has_word_and(tree: Tree[Token]) -> bool:
    """Whether a product has an `and` within one of its tokens."""
    products = (token for token in tokens(tree) if token.type == "LITERALS" and tree.data == "product")
    return any("and" in map(str.lower, spellings(token)) for token in products)


def _negations(syntax: Syntax) -> tuple[Syntax, bool, bool]:
    """What is under a run of negations, and whether an odd number stand before it and after it."""
    prefixed = primed = False
    while isinstance(syntax, Tree) and syntax.data in ("prefixed", "primed"):
        if syntax.data == "prefixed":
            syntax, prefixed = syntax.children[1], not prefixed
        else:
            syntax, primed = syntax.children[0], not primed
    return syntax, prefixed, primed
