"""What each word of an expression stands for: one name, a constant, or a product such as `AB`.

docs/formats/eqn.md states the rule. Wherever another reading is likely, there is a warning.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from lark import Token, Tree

from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.common.names import first_few
from qmtool.formats.eqn.page import WORD
from qmtool.formats.eqn.statements import Equation, Syntax, start
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError, QmtoolWarning, Warn

CONSTANTS = {
    **dict.fromkeys(["ZERO", "false", "False", "FALSE"], False),
    **dict.fromkeys(["ONE", "true", "True", "TRUE"], True),
}
OPERATOR_WORDS = frozenset(["and", "nand", "or", "nor", "xor", "xnor", "not"])
_NEGATION = r"[!~]|/(?!\\)|(?i:not)(?=[ (])"
_SPELLING = re.compile(rf"(?>(?:{_NEGATION}) *+)?(?:{WORD}|\([^()]++\))'?")
FACTOR = re.compile(
    rf"(?P<outer_sign>(?:{_NEGATION}) *+(?=\())?\(?(?P<sign>{_NEGATION})? *+(?P<word>{WORD})"
    r"(?P<prime>')?\)?(?P<outer_prime>')?"
)
"""The parts of one spelling, such as `!a`, `a'` or `not(a)`."""
_IRREGULAR = "(", ".", "/", "! ", "~ ", "not "
"""What a product may have that does not split at its signs."""
_TOUCHING = re.compile(r"[')](?!(?i:and)\b)[\w$!~(]|[\w\]>][!~]")

_VARIABLE = re.compile(r"[^\W\d_₀-₉](?:_?[\d₀-₉]+|\[\d+\])?")
_DOT = re.compile(r"\.(?!\d)")
_LONGEST_PRODUCT = 1000


def spellings(token: Token) -> list[str]:
    """The factors of a plain product with their signs, and any word `and` between them.

    A large file repeats a few spellings many times.
    """
    if not any(map(token.lower().__contains__, _IRREGULAR)):  # splitting is quicker
        spaced = token.replace("'", "' ").replace("!", " !").replace("~", " ~")
        return spaced.replace("*", " ").replace("&", " ").split()
    return _SPELLING.findall(token)


@dataclass
class Usage:
    """The words of the expressions with their first offsets, and the habits that the text shows."""

    words: dict[str, int] = field(default_factory=dict)
    touching: bool = False
    """Factors touch, as in `A'B` or `A(B + C)`."""
    parted: bool = False
    """Factors have a sign or a blank between them."""
    textbook: bool = False
    """There is a `+` or a prime."""
    unknown: bool = False
    """There is a `?` that stands for don't-care."""
    primed: set[str] = field(default_factory=set)
    called: dict[str, int] = field(default_factory=dict)
    """The words that touch an opening bracket."""
    _spellings: set[str] = field(default_factory=set)

    def add(self, body: Syntax, text: str) -> None:
        pending = [body]
        while pending:
            syntax = pending.pop()
            if isinstance(syntax, Tree):
                pending.extend(reversed(syntax.children))
                if syntax.data == "product":
                    self._add_product(syntax.children, text)
                elif syntax.data == "primed" and isinstance(syntax.children[0], Token):
                    self.primed.add(str(syntax.children[0]))
            elif syntax.type == "NAME":
                self.words.setdefault(str(syntax), offset(syntax))
                if text.startswith("(", offset(syntax) + len(syntax)):
                    self.called.setdefault(str(syntax), offset(syntax))
            elif syntax.type == "LITERALS":
                self._add_literals(syntax)
            elif syntax.type == "FUNCTION":
                self.parted = True
            elif syntax.type == "UNKNOWN":
                self.unknown = True
            elif syntax.type == "PRIME" or syntax == "+":
                self.textbook = True

    def _add_literals(self, token: Token) -> None:
        texts = spellings(token)
        self.parted = self.parted or sum(map(len, texts)) < len(token)
        self.touching = self.touching or _TOUCHING.search(token) is not None
        if self._spellings.issuperset(texts):
            return
        self.textbook = self.textbook or "'" in token
        for found in _SPELLING.finditer(token):
            if found[0] not in self._spellings and found[0].lower() != "and":
                factor = FACTOR.match(token, found.start())
                assert factor
                self.words.setdefault(factor["word"], offset(token) + factor.start("word"))
        self._spellings.update(texts)

    def _add_product(self, children: list[Syntax], text: str) -> None:
        for pair in pairwise(children):
            signed = any(isinstance(each, Token) and each.type == "AND" for each in pair)
            if signed or text[start(pair[1]) - 1].isspace():
                self.parted = True
            else:
                self.touching = True


def words_of(equation: Equation, text: str) -> Collection[str]:
    usage = Usage()
    if equation.body is not None:
        usage.add(equation.body, text)
    return usage.words


def products(
    usage: Usage, declared: Collection[str], defined: Collection[str], source: Source, warn: Warn
) -> dict[str, list[str]]:
    """The names of the factors of each word that is a product. Any other word is one name."""
    known = {*declared, *defined}
    unknown = {word: at for word, at in usage.words.items() if word not in known and word not in CONSTANTS}
    for word, at in unknown.items():
        if word.lower() in OPERATOR_WORDS:
            raise InputError(f"'{word}' lacks an operand before it", source.at(at))
        if word.upper() in ("INORDER", "OUTORDER"):
            raise source.unfinished(f"{word} lacks '=' and its names", at)
        if word == "$":
            raise InputError("'$' is no operator here; if it is meant as XOR, write '^'", source.at(at))
        _refuse_barred_letters(word, source, at)
    if declared:
        lengths = sorted({len(name) for name in known})
        others = [name for name in known if not _VARIABLE.fullmatch(name)]
        splits = {
            word: _into_variables(word, known, others) or _into_known(word, known, lengths, source, at)
            for word, at in unknown.items()
        }
        return {word: names for word, names in splits.items() if names}
    chosen, doubtful = _into_letters(usage, unknown, defined)
    if doubtful:
        readings = [
            f"{quoted(word)} as {quoted(' * '.join(chosen[word])) if word in chosen else 'one name'}"
            for word in doubtful
        ]
        message = f"ambiguous: read {first_few(readings)}; declare the inputs, as in 'f(A, B, C) = ...'"
        warn(QmtoolWarning(message, source.at(unknown[doubtful[0]])))
    return chosen


def _refuse_barred_letters(word: str, source: Source, at: int) -> None:
    """An editor joins `A` and the bar over it into the one letter `Ā`, which would pass for a new input."""
    for letter in "" if word.isascii() else word:
        if (parts := unicodedata.normalize("NFD", letter))[1:] == "\u0304":
            message = (
                f"'{letter}' is one letter with a bar; write {parts[0]}' for its negation, or declare it"
            )
            raise InputError(message, source.at(at + word.index(letter)))


def _into_variables(word: str, known: set[str], others: Collection[str]) -> list[str]:
    """A short cut: known variables spell a word in one way only, if none of the `others` is part of it."""
    if len(others) > len(word) * 10 or any(name in word for name in others):
        return []
    names = _variables(word)
    return names if known.issuperset(names) else []


def _into_known(word: str, known: Collection[str], lengths: list[int], source: Source, at: int) -> list[str]:
    """The one way to write a word as known names, or nothing."""
    if len(word) > _LONGEST_PRODUCT:
        return []
    ways: dict[int, list[list[str]]] = {0: [[]]}
    for begin in range(len(word)):
        for length in lengths if begin in ways else ():
            end = begin + length
            if end <= len(word) and (name := word[begin:end]) in known:
                end += bool(_DOT.match(word, end))
                ways[end] = [*ways.get(end, ()), *([*way, name] for way in ways[begin])][:2]
    found = ways.get(len(word), [[]])
    if len(found) > 1:
        first, second = (quoted(" * ".join(way)) for way in found)
        raise InputError(f"{quoted(word)} is ambiguous: write {first} or {second}", source.at(at))
    return found[0]


def _into_letters(
    usage: Usage, unknown: Iterable[str], defined: Collection[str]
) -> tuple[dict[str, list[str]], list[str]]:
    """With no input declared: the words that are products, and those whose reading is in doubt."""
    spelled = {word: _variables(word) for word in unknown}
    uses = Counter(name for names in spelled.values() for name in set(names))
    uses.update(name for name in usage.words if name in defined)
    letters = {ord(name[0].upper()[0]) for name in uses}
    in_a_row = all(spelled.values()) and bool(letters) and max(letters) - min(letters) < len(letters)
    several = {word: names for word, names in spelled.items() if len(names) > 1}
    dotted = [word for word in spelled if _DOT.search(word)]
    if usage.touching:
        shown = {word for word, names in several.items() if all(uses[name] > 1 for name in names)}
        chosen = {word: names for word, names in several.items() if not usage.parted or word in shown}
        sure = shown | (set(chosen) if in_a_row else set())
        return chosen, [word for word in spelled if word not in sure and (word in several or word in dotted)]
    # `op0` and `in1` are hardly products, though `x1x2` may be.
    even = {word: names for word, names in several.items() if len({len(name) > 1 for name in names}) == 1}
    schoolbook = usage.textbook and not usage.parted
    hinted = any(
        word in usage.primed or max(map(uses.__getitem__, names)) > 1 for word, names in even.items()
    )
    if (schoolbook and in_a_row and hinted) or (dotted and all(word in even for word in dotted)):
        chosen = {word: names for word, names in even.items() if in_a_row or word in dotted}
    else:
        chosen = {}

    def is_doubtful(word: str, names: list[str]) -> bool:
        ascending = all(first < second for first, second in pairwise(names))
        return (
            all(name in usage.words for name in names)
            or (in_a_row and (usage.textbook or not usage.parted))
            or (schoolbook and (word.isupper() or ascending))
        )

    doubtful = {*chosen, *dotted, *(word for word, names in even.items() if is_doubtful(word, names))}
    return chosen, [word for word in spelled if word in doubtful]


def _variables(word: str) -> list[str]:
    """The word as letters, each with its digits; nothing if it is not of that form."""
    names = _VARIABLE.findall(word)
    return names if word in ("".join(names), ".".join(names)) else []
