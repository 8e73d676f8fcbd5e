"""Words that look like inputs, and are meant as something else: `v` for OR, `vcc` for 1, `a(1)` for a bit.

Each is replaced by the grammar's own spelling, of the same length, before the text is parsed. So are signs
such as `∧`, which keeps the grammar's patterns quick to compile.
A name that the file declares or defines is never touched.
"""

import re
from collections import Counter
from collections.abc import Iterable

from qmtool.formats.common.grammar import quoted
from qmtool.formats.common.names import listed
from qmtool.formats.eqn.remarks import blank
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError, QmtoolWarning, Warn

_WORD = r"[\w$](?>[\w$@]++|\.(?=[\w$])|\[[\w,]++\]|<\d++>)*+"
_START, _END = r"(?<![\w$@\[<])(?<!\w\.)", r"(?![\w$@\[]|\.[\w$]|<\d)"
_DECLARATION = (
    r"(?m)(?:^|(?<=;))(?:[ \t]*+(?:(?i:inorder|outorder)|NAME)\s*+=[^;\n]*+(?>\n(?![^;\n]*=)[^;\n]*+)*+"
    r"|[^=;\n]*+(?<![!<])=(?![=>]))"
)
"""A declaration, or the head of an equation."""
_OPERATOR_WORD = r"(?i:n?and|n?or|xn?or|not)"
_AND = r"[*&^]|\b(?i:and)\b"
_OR = r"[+|]|\b(?i:or)\b"

_CONJUNCTION = r"([(,]\s*+)And\(((?>(?:Not\(\w++\)|~?\w++(?:\[\d++\])?)(?:, *+|(?=\))))++)\)(?=[,)])"
"""`And(a, ~b)` as an argument of another function."""

_SIGNS = {
    "*": "·∧⋅∙•×",
    "|": "∨",
    "^": "⊕⊻",
    "!": "¬",
    "'": "`\u0304\u0305",
    "→": "⇒",
    "↔": "⇔≡",
    "Σ": "∑",
    "Π": "∏",
}
_SUPPLIES = {"vcc": "1", "gnd": "0"}
_MEANINGS = {"|": "OR", "*": "AND", "^": "XOR", "→": "an implication", "↔": "an equivalence"}
_OPERATORS = {"v": "|", "λ": "*", "ʌ": "*", "exor": "^", "eor": "^", "implies": "→", "iff": "↔"}
_SUSPECTS = {"x", "u", "if", "then", "else", "when", "plus", "equiv", "eqv", "exnor"}
"""They may be meant as operators too, but which is less sure."""
_FREE_WORDS = {"d", "dc", "x", "φ"}
_LIST = r"[ΣΠπ][ _]*[mM]?[ \t]*\(|\b(?i:m|m(?:in|ax)terms?|(?:sum|sigma|prod|product|pi)_?m?)[ \t]*\(\s*[\d)]"


def respelled(text: str, is_pal: bool, source: Source, warn: Warn) -> str:
    for sign, others in _SIGNS.items():
        for other in others:
            text = text.replace(other, sign)
    if "= 'b'" in text:  # CUPL's constants
        text = re.sub("= 'b'(?=[01])", "=    ", text)
    if "Symbol(" in text:  # SymPy's srepr
        text = re.sub(r"\bSymbol\('(\w+)'\)", lambda found: found[1].ljust(len(found[0])), text)
    if "And(" in text:
        text = re.sub(_CONJUNCTION, _as_product, text)
    page = _Page(_as_lines(text), source, warn)
    page.supplies(is_pal)
    if is_pal:
        page.prose()
    else:
        page.leading_digits()
    page.operators()
    page.bracketed_numbers()
    return page.result()


def _as_product(call: re.Match[str]) -> str:
    """A plain product is one token, and so is read much faster than a call."""
    return f"{call[1]}    {call[2].replace(',', '*').replace('Not(', '   !').replace(')', ' ')} "


def _as_lines(text: str) -> str:
    """pyeda prints several results as a tuple, `(Or(a, b), And(a, c))`. Each becomes a statement."""
    whole = "," in text and re.fullmatch(r"(?s)\s*+([(\[])[^=;]*([)\]])\s*+", text)
    if not whole:
        return text
    letters, depth = list(text), 0
    for sign in re.compile(r"[][(),]").finditer(text, whole.end(1), whole.start(2)):
        depth += (sign[0] in "([") - (sign[0] in ")]")
        if depth < 0:
            return text
        if sign[0] == "," and depth == 0:
            letters[sign.start()] = ";"
    letters[whole.start(1)], letters[whole.start(2)] = " ", ";"
    return "".join(letters) if letters.count(";") > 1 and re.search("[A-Za-z]", text) else text


class _Page:
    """A text with the changes that are to be made to it."""

    def __init__(self, text: str, source: Source, warn: Warn) -> None:
        self._text, self._source, self._warn = text, source, warn
        self._given = set(re.findall(_WORD, " ".join(re.findall(_DECLARATION, text))))
        self._body = re.sub(_DECLARATION, lambda found: blank(found[0][:-1]) + "=", text)
        """The expressions alone."""
        pieces = dict.fromkeys(self._body.replace("*", " ").replace("&", " ").split())  # far fewer to search
        self._words = dict.fromkeys(re.findall(_WORD, " ".join(pieces)))
        self._strangers = [word for word in self._words if word not in self._given]
        self._changes: dict[int, str] = {}

    def result(self) -> str:
        pieces, done = list[str](), 0
        for at, new in sorted(self._changes.items()):
            pieces += self._text[done:at], new
            done = at + len(new)
        return "".join(pieces) + self._text[done:]

    def supplies(self, is_pal: bool) -> None:
        """`vcc` and `gnd` are constants in PAL notation. Elsewhere they are only if they stand alone."""
        for word in self._strangers:
            if word.lower() not in _SUPPLIES or set(word) <= self._given:
                continue
            places, value = self._places(word), _SUPPLIES[word.lower()]
            alone = len(re.findall(rf"=\s*+{word}[ \t]*+[;\n]", self._body)) == len(places)
            if is_pal or alone:
                self._change(places, value.ljust(len(word)))
            if not is_pal:
                reading = (
                    f"{value}; declare it if it is an input"
                    if alone
                    else f"an input; write {value} for the constant"
                )
                self._doubt(f"'{word}' is read as {reading}", places[0])

    def prose(self) -> None:
        """PAL tools write a sign for each AND, so words side by side among those are likely a note."""
        pairs = (
            re.finditer(r"\b(\w++)[ \t]++(?=(\w++))", self._body)
            if "&" in self._body or "*" in self._body
            else ()
        )
        for pair in pairs:
            if not any(re.fullmatch(_OPERATOR_WORD, word) for word in pair.groups()):
                words = quoted(" ".join(pair.groups()))
                self._doubt(
                    f"{words} is read as a product; if this is a note, put // before it", pair.start()
                )
                return

    def leading_digits(self) -> None:
        """Outside PAL notation, `1A` is the textbook's product of a constant and a name."""
        words = {word for word in self._strangers if re.match("[0-9]+[A-Za-z]", word)}
        for found in re.finditer(_WORD, self._body) if words else ():
            if found[0] not in words:
                continue
            if not re.match("[01][A-Za-z]", found[0]):
                message = f"{quoted(found[0])} starts with a digit; if it is a name, declare it"
                raise InputError(message, self._source.at(found.start()))
            if not {"⊥", "⊤"} & set(self._changes.values()):
                reading = quoted(f"{found[0][0]} * {found[0][1:]}")
                self._doubt(
                    f"{quoted(found[0])} is read as {reading}; if it is a name, declare it", found.start()
                )
            self._changes[found.start()] = "⊥⊤"[int(found[0][0])]

    def operators(self) -> None:
        """Words that stand only between two operands, where a product would have a sign."""
        ors = []
        for word in self._strangers:
            sign = _OPERATORS.get(word.lower())
            if not sign and word.lower() not in _SUSPECTS:
                continue
            places = self._places(word)
            between = [at for at in places if self._is_between_operands(at, at + len(word))]
            has_and, has_or = (re.search(signs, self._body) for signs in (_AND, _OR))
            neighbours = {chr(ord(word[0]) + step) for step in (-1, 1)} if len(word) == 1 else set()
            in_alphabet = not has_and and not neighbours.isdisjoint(self._words)
            if between == places and sign and not in_alphabet and (has_and or not has_or or sign != "|"):
                self._change(places, sign.ljust(len(word)))
                self._doubt(
                    f"'{word}' is read as {_MEANINGS[sign]}; if it is an input, declare it", places[0]
                )
                ors += places * (sign == "|")
            elif between and (between == places or has_and) and not (in_alphabet and (has_or or not sign)):
                self._doubt(
                    f"'{word}' is read as an input; if it is meant as an operator, write its sign", between[0]
                )
        if (
            (ors or self._joined_ors())
            and (
                carets := [
                    found.start()
                    for found in re.finditer(r"\^", self._body)
                    if self._source.text[found.start()] == "^"
                ]
            )
            and not re.search(_AND.replace("^", ""), self._body)
        ):
            self._change(carets, "*")
            self._doubt("beside 'v' for OR, '^' is read as AND; write 'xor' for XOR", carets[0])

    def _joined_ors(self) -> bool:
        """`pvq` and `AvB` are sums, in a text of single letters that has no other OR."""
        joined = [
            word
            for word in self._strangers
            if "v" in word and re.fullmatch(r"[a-uw-z](?:v[a-uw-z])+|[A-Z](?:v[A-Z])+", word)
        ]
        letters = {letter for word in joined for letter in word[::2]}
        others = self._words.keys() - joined
        if not joined or "v" in self._given or re.search(_OR, self._body):
            return False
        if any(len(word) > 1 and not re.fullmatch(_OPERATOR_WORD, word) for word in others):
            return False
        codes = [
            ord(letter) for letter in letters | {word for word in others if len(word) == 1 and word.isalpha()}
        ]
        if max(codes) - min(codes) > len(codes) and not "".join(letters).isupper():
            return False  # `ovf` is a name
        for word in joined:
            self._change(self._places(word), word.replace("v", "|"))
        self._doubt(
            f"the 'v' in {listed(joined)} is read as OR; if that is a name, declare it",
            self._places(joined[0])[0],
        )
        return True

    def bracketed_numbers(self) -> None:
        """`a(1)` is a bit of a bus, as in VHDL, or the product `a * 1`, or for `d` a list of don't-cares."""
        groups: dict[str, list[re.Match[str]]] = {}
        has_numbers = re.search(r"\(\d{1,5}\)", self._body)
        for found in (
            re.finditer(rf"{_START}([^\W\d]\w*+)[ \t]*+\((\d{{1,5}})\)", self._body) if has_numbers else ()
        ):
            if not re.fullmatch(_OPERATOR_WORD, found[1]) and not self._is_in_list(found):
                groups.setdefault(found[1], []).append(found)
        if not groups:
            return
        has_and, counts = re.search(_AND, self._body), Counter(re.findall(_WORD, self._body))
        for name, uses in groups.items():
            numbers, first = {int(each[2]) for each in uses}, uses[0]
            is_signal = name in self._given or counts[name] > len(uses)
            if len(groups) == 1 and name.lower() in _FREE_WORDS and all(map(self._ends_equation, uses)):
                if not is_signal or max(numbers) > 1:
                    continue
                if not re.search(rf"{name}\(\D", self._body):
                    self._doubt(
                        f"{quoted(first[0])} is read as a product; for don't-cares, write dc(...)",
                        first.start(),
                    )
            elif any(each.end(1) + 1 < each.start(2) for each in uses):
                if name.lower() not in _FREE_WORDS:
                    continue
            elif not is_signal and (has_and or len(numbers) > 1 or max(numbers) > 1):
                self._changes.update({each.end(1): f"[{each[2]}]" for each in uses})
                self._doubt(f"{quoted(first[0])} is read as the bit '{name}[{first[2]}]'", first.start())
                continue
            elif not is_signal:
                self._doubt(
                    f"{quoted(first[0])} is read as a product; for a bit, write '{name}[{first[2]}]'",
                    first.start(),
                )
            if name.lower() in _FREE_WORDS:  # the grammar would take it for a list
                self._changes.update({each.start(2) - 1: f"*{each[2]} " for each in uses})

    def _is_in_list(self, found: re.Match[str]) -> bool:
        """Whether it is a list such as `m(1)` or `Σ d(2)`, or follows one."""
        start = self._body.rfind("=", max(0, found.start() - 100_000), found.start()) + 1
        if found[1].lower() not in _FREE_WORDS:
            return bool(re.match(rf"{_LIST}|(?i:[ΣΠπ]|sum|sigma|prod|pi)_*(?i:dc?|x|φ)\b", found[0]))
        before = self._body[start : found.start()]
        return bool(re.search(rf"{_LIST}|(?:[ΣΠπ]|\b(?i:sum|sigma|product|prod|pi)) *$", before))

    def _ends_equation(self, found: re.Match[str]) -> bool:
        """Whether it is the last term of a sum, or the last factor of a product of sums."""
        after = re.compile(r"[ \t]*+(?:;|\n\s*+(?![+|*&]))").match(self._body, found.end())
        return bool(after and re.search(r"(?:[+|,]|\)\s*+[*&.]?)\s*$", self._before(found.start())))

    def _is_between_operands(self, start: int, end: int) -> bool:
        before = re.search(r"(?:(?P<word>\w++)|[)\]'])\s*+\Z", self._before(start))
        after = re.compile(r"\s*+(?:(?P<word>\w++)|[(!~/](?![=^]))").match(self._body, end)
        return bool(
            before
            and after
            and not re.fullmatch(_OPERATOR_WORD, before["word"] or "")
            and not re.fullmatch(r"(?i:n?and|n?or|xn?or)", after["word"] or "")
        )

    def _before(self, at: int) -> str:
        return self._body[max(0, at - 80) : at]

    def _places(self, word: str) -> list[int]:
        return [found.start() for found in re.finditer(_WORD, self._body) if found[0] == word]

    def _change(self, places: Iterable[int], new: str) -> None:
        self._changes.update(dict.fromkeys(places, new))

    def _doubt(self, message: str, at: int) -> None:
        self._warn(QmtoolWarning(message, self._source.at(at)))
