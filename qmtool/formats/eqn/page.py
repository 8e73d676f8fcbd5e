"""The text of some equations, with the changes that are to be made to it before it is parsed."""

import re
from collections.abc import Iterable
from functools import cached_property

from qmtool.formats.eqn.remarks import blank
from qmtool.formats.source import Source
from qmtool.logic.errors import QmtoolWarning, Warn

WORD = r"[\w$](?>[\w$@]++|\.(?=[\w$])|\[[\w,]++\]|<\d++>)*+"
OPERATOR_WORD = r"(?i:n?and|n?or|xn?or|not)"

_DECLARATION = (
    r"(?m)(?:^|(?<=;))(?:[ \t]*+(?:(?i:inorder|outorder)|NAME)\s*+=[^;\n]*+(?>\n(?![^;\n]*=)[^;\n]*+)*+"
    r"|[^=;\n]*+(?<![!<])=(?![=>]))"
)
"""A declaration, or the head of an equation."""
_CONTEXT = 80


class Page:
    """A change is as long as what it replaces, so messages still point into the source."""

    def __init__(self, text: str, source: Source, warn: Warn) -> None:
        self.source, self._text, self._warn = source, text, warn
        self.given = set(re.findall(WORD, " ".join(re.findall(_DECLARATION, text))))
        """The names that are declared or defined."""
        self.body = re.sub(_DECLARATION, lambda found: blank(found[0][:-1]) + "=", text)
        """The expressions alone."""
        pieces = dict.fromkeys(self.body.replace("*", " ").replace("&", " ").split())  # far fewer to search
        self.words = dict.fromkeys(re.findall(WORD, " ".join(pieces)))
        self.strangers = [word for word in self.words if word not in self.given]
        self._changes: dict[int, str] = {}

    @cached_property
    def places(self) -> dict[str, list[int]]:
        """The offsets of each word of the expressions. Few texts need them."""
        places: dict[str, list[int]] = {}
        for found in re.finditer(WORD, self.body):
            places.setdefault(found[0], []).append(found.start())
        return places

    @cached_property
    def has_and(self) -> bool:
        return re.search(r"[*&]|\b(?i:and)\b", self.body) is not None

    @cached_property
    def has_or(self) -> bool:
        return re.search(r"[+|]|\b(?i:or)\b", self.body) is not None

    def before(self, at: int) -> str:
        """Enough of what precedes an offset to tell the last word or sign."""
        return self.body[max(0, at - _CONTEXT) : at]

    def change(self, places: Iterable[int], new: str) -> None:
        self._changes.update(dict.fromkeys(places, new))

    def doubt(self, message: str, at: int) -> None:
        self._warn(QmtoolWarning(message, self.source.at(at)))

    def result(self) -> str:
        pieces, done = list[str](), 0
        for at, new in sorted(self._changes.items()):
            pieces += self._text[done:at], new
            done = at + len(new)
        return "".join(pieces) + self._text[done:]
