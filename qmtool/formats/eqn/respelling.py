"""Other spellings, put into the grammar's own before the text is parsed.

Some words look like inputs and are meant as something else: `v` for OR, `vcc` for 1, `a(1)` for a bit. A name
that the file declares or defines is never touched. Signs such as `∧` become ASCII, which keeps the grammar's
patterns quick to compile.
"""

import re

from qmtool.formats.common.grammar import quoted
from qmtool.formats.eqn import indexes, typed_operators
from qmtool.formats.eqn.page import OPERATOR_WORD, Page
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError, Warn

_SIGNS = {"*": "·∧⋅∙•×", "|": "∨", "^": "⊕⊻", "!": "¬", "'": "`\u0304\u0305"}
_SIGNS |= {"→": "⇒", "↔": "⇔≡", "Σ": "∑", "Π": "∏"}
_SUPPLIES = {"vcc": "1", "gnd": "0"}
_CONJUNCTION = r"([(,]\s*+)And\(((?>(?:Not\(\w++\)|~?\w++(?:\[\d++\])?)(?:, *+|(?=\))))++)\)(?=[,)])"
"""`And(a, ~b)` as an argument of another function."""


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
    page = Page(_as_lines(text), source, warn)
    _supplies(page, is_pal)
    if is_pal:
        _check_prose(page)
    else:
        _leading_digits(page)
    typed_operators.respell(page)
    indexes.respell(page)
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


def _supplies(page: Page, is_pal: bool) -> None:
    """`vcc` and `gnd` are constants in PAL notation. Elsewhere they are only if they stand alone."""
    for word in page.strangers:
        if word.lower() not in _SUPPLIES or set(word) <= page.given:  # `gnd` may be `g * n * d`
            continue
        places, value = page.places[word], _SUPPLIES[word.lower()]
        if is_pal:
            page.change(places, value.ljust(len(word)))
        elif len(re.findall(rf"=\s*+{word}[ \t]*+[;\n]", page.body)) == len(places):
            page.change(places, value.ljust(len(word)))
            page.doubt(f"'{word}' is read as {value}; declare it if it is an input", places[0])
        else:
            page.doubt(f"'{word}' is read as an input; write {value} for the constant", places[0])


def _check_prose(page: Page) -> None:
    """PAL tools write a sign for each AND, so words side by side among those are likely a note."""
    for pair in re.finditer(r"\b(\w++)[ \t]++(?=(\w++))", page.body) if page.has_and else ():
        if not any(re.fullmatch(OPERATOR_WORD, word) for word in pair.groups()):
            words = quoted(" ".join(pair.groups()))
            page.doubt(f"{words} is read as a product; if this is a note, put // before it", pair.start())
            return


def _leading_digits(page: Page) -> None:
    """Outside PAL notation, `1A` is the textbook's product of a constant and a name."""
    words = [word for word in page.strangers if word[0].isdigit() and re.match("[0-9]+[A-Za-z]", word)]
    for word in words:
        if not re.match("[01][A-Za-z]", word):
            message = f"{quoted(word)} starts with a digit; if it is a name, declare it"
            raise InputError(message, page.source.at(page.places[word][0]))
        page.change(page.places[word], "⊥⊤"[int(word[0])])
    for word in words[:1]:
        reading = quoted(f"{word[0]} * {word[1:]}")
        page.doubt(f"{quoted(word)} is read as {reading}; if it is a name, declare it", page.places[word][0])
