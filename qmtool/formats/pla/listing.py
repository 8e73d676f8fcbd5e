"""What a PLA file says, line by line, before any of it is given a meaning."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from lark import Token, Tree

from qmtool.formats.common import grammar, lookalikes
from qmtool.formats.common.grammar import offset, quoted, tokens
from qmtool.formats.pla.rows import PlaRows, resembles_row
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn

TYPES = ("f", "r", "fd", "fr", "dr", "fdr", "esop")

_MOST_WARNINGS = 20
_SIZES = {".i": ("inputs", limits.MAX_INPUTS), ".o": ("outputs", limits.MAX_OUTPUTS)}
_NAME_LISTS = {".ilb": ".i", ".ob": ".o"}
_SETTINGS = (".i", ".o", ".p", ".type", ".phase", "#.phase")
_IGNORED = {
    ".pair": "inputs are not paired into two-bit decoders",
    ".symbolic": "inputs stay binary",
    ".symbolic-output": "outputs stay binary",
}
_REFUSED = {
    ".mv": "multiple-valued variables (.mv) are not supported",
    ".kiss": "KISS state tables (.kiss) are not supported",
    ".s": "KISS state tables (.s) are not supported",
}


class Remark(NamedTuple):
    """A line that does not bear on the function, as it was written. Espresso echoes these."""

    kind: Literal["comment", "title", "directive"]
    text: str


class Directive(NamedTuple):
    offset: int
    words: list[str]

    @property
    def value(self) -> str:
        return "".join(self.words)


@dataclass
class Listing:
    """One PLA as it is written: from the start of a file, or from a `.e`, to the next `.e`."""

    source: Source
    directives: dict[str, Directive] = field(default_factory=dict)
    """The header, by lower-case keyword such as `.ilb`."""
    blocks: list[Token] = field(default_factory=list)
    """The blocks of rows, and any line among them that is no row."""
    remarks: list[Remark] = field(default_factory=list)
    ended: bool = False

    @property
    def declared_type(self) -> str | None:
        return self.directives[".type"].value if ".type" in self.directives else None

    @property
    def is_sized(self) -> bool:
        return ".i" in self.directives and ".o" in self.directives

    def size(self, keyword: str) -> int:
        """The number that `.i` or `.o` gives."""
        if keyword not in self.directives:
            raise InputError(
                f"no {keyword} line gives the number of {_SIZES[keyword][0]}; "
                "the file is no PLA, or is cut short",
                self.source.at(0),
            )
        return int(self.directives[keyword].value)

    def rows(self) -> PlaRows:
        return PlaRows(self.source, self.blocks, self.size(".i"), self.size(".o"))


def first_listing(source: Source, warn: Warn) -> Listing:
    """The PLA in a file, with a warning if anything follows its end."""
    items = _items(source)
    listing = _Scanner(Listing(source), warn).scan(items)
    for item in items:
        first = item if isinstance(item, Token) else tokens(item)[0]
        if first.type != "COMMENT" and first.lower() not in (".e", ".end"):
            warn(QmtoolWarning("rows and other text after .e are ignored", source.at(offset(first))))
            break
    return listing


def listings(source: Source, warn: Warn) -> Iterator[Listing]:
    """Each PLA in a stream. One with rows but no sizes has those of the one before it.

    Remarks after the last `.e` come as a listing with no rows.
    """
    items = _items(source)
    listing = _Scanner(Listing(source), warn).scan(items)
    yield listing
    while listing.ended:
        sizes = {keyword: each for keyword, each in listing.directives.items() if keyword in _SIZES}
        listing = _Scanner(Listing(source), warn, sizes).scan(items)
        if listing.blocks:
            listing.directives = sizes | listing.directives
        if listing.directives or listing.remarks:
            yield listing


def _items(source: Source) -> Iterator[Token | Tree[Token]]:
    return iter(grammar.parse("pla", source).children)


class _Scanner:
    """Fills a listing from the grammar's items."""

    def __init__(self, listing: Listing, warn: Warn, sizes: dict[str, Directive] | None = None) -> None:
        self.listing = listing
        self.source = listing.source
        self.warn = warn
        self.inherited = sizes or {}
        self.said: set[str] = set()
        self.open_keyword = ""
        """The directive that the next line of text may continue."""
        self.early: list[Token] = []
        """Lines of row symbols above the sizes: a title's underline, or rows out of place."""

    def scan(self, items: Iterator[Token | Tree[Token]]) -> Listing:
        for item in items:
            if isinstance(item, Tree):
                self._directive(*tokens(item))
            elif item.type == "COMMENT":
                self.listing.remarks.append(Remark("comment", str(item)))
            elif item.type == "ROWS" or not self._continues(item):
                self._text(item)
            if self.listing.ended:
                break
        self._refuse_early_rows()
        lookalikes.refuse((self.source, self._names()))
        return self.listing

    def _names(self) -> Iterator[lookalikes.Occurrence]:
        for keyword, (start, words) in self.listing.directives.items():
            if keyword in _NAME_LISTS:
                yield from lookalikes.located(words, self.source, start + len(keyword))

    def _text(self, token: Token) -> None:
        self.open_keyword = ""
        remarks = self.listing.remarks
        if self.listing.is_sized or (self.inherited and token.type == "ROWS"):
            self.listing.blocks.append(token)
            if "#" in token:
                remarks += (Remark("comment", text) for text in re.findall("#.*", token))
            return
        if token.type == "ROWS":
            self.early.append(token)
        for line in filter(None, map(str.lstrip, token.split("\n"))):
            remarks.append(Remark("comment" if line.startswith("#") else "title", line))

    def _refuse_early_rows(self) -> None:
        if not self.early or not self.listing.is_sized:
            return
        width = self.listing.size(".i") + self.listing.size(".o")
        for token in self.early:
            for line in re.finditer(r"(?m)^[^#\n]+", token):
                if len(re.sub(r"[\s|]", "", line[0])) == width and re.search("[01]", line[0]):
                    where = self.source.at(offset(token) + line.start())
                    raise InputError("this row comes before .i and .o; move them above it", where)

    def _continues(self, line: Token) -> bool:
        """Take a line of text as more of the directive above it, if that is what it is."""
        if self.open_keyword in _IGNORED:
            return any(sign in line for sign in "();")
        directives = self.listing.directives
        if self.open_keyword not in _NAME_LISTS or _NAME_LISTS[self.open_keyword] not in directives:
            return False
        names = directives[self.open_keyword].words
        width = sum(self.listing.size(keyword) for keyword in _SIZES if keyword in directives)
        text = re.split(r"\s#", line, maxsplit=1)[0]
        if len(names) >= self.listing.size(_NAME_LISTS[self.open_keyword]) or resembles_row(text, width):
            return False
        names += (word for word in text.split() if word != "\\")
        return True

    def _directive(self, token: Token, *words: Token) -> None:
        keyword, start = token.lower(), offset(token)
        self.open_keyword = keyword
        if keyword in (".e", ".end"):
            self.listing.ended = True
        elif keyword in _NAME_LISTS:
            self._record(keyword, Directive(start, [str(word) for word in words if word != "\\"]))
        elif keyword in _SETTINGS:
            values = " ".join(words).partition("#")[0].lower().split()
            self._check(keyword, values, offset(words[0]) if words else start)
            self._record(keyword, Directive(start, self._trimmed(keyword, values)))
            if keyword == "#.phase":
                self._remark("comment", start)
        elif keyword in _REFUSED:
            raise InputError(_REFUSED[keyword], self.source.at(start))
        elif keyword in _IGNORED:
            self._ignore(f"{keyword} is ignored: {_IGNORED[keyword]}", start)
        else:
            self._remark("directive", start)
            self._ignore(f"the unknown directive {quoted(token)} is ignored", start)

    def _remark(self, kind: Literal["comment", "directive"], start: int) -> None:
        text = self.source.text
        self.listing.remarks.append(Remark(kind, text[start : text.index("\n", start)]))

    def _ignore(self, message: str, start: int) -> None:
        if message not in self.said and len(self.said) < _MOST_WARNINGS:
            self.said.add(message)
            self.warn(QmtoolWarning(message, self.source.at(start)))

    @staticmethod
    def _trimmed(keyword: str, values: list[str]) -> list[str]:
        """A count without its leading zeros, so that equal counts are equal texts."""
        return [values[0].lstrip("0") or "0"] if keyword in (".i", ".o", ".p") and values else values

    def _check(self, keyword: str, values: list[str], start: int) -> None:
        value = " ".join(values)
        found = f", not {quoted(value)}" if value else ""
        if keyword == ".type" and value not in TYPES:
            raise InputError(f".type needs one of {', '.join(TYPES)}{found}", self.source.at(start))
        if keyword == ".type" and self.listing.blocks and value != (self.listing.declared_type or "fd"):
            raise InputError(
                ".type comes after rows whose meaning it changes; move it up", self.source.at(start)
            )
        if keyword in _SIZES:
            what, limit = _SIZES[keyword]
            if not (value.isascii() and value.isdigit()):
                raise InputError(f"{keyword} needs the number of {what}{found}", self.source.at(start))
            digits = value.lstrip("0")
            if len(digits) > len(str(limit)) or int(digits or "0") > limit:
                raise LimitError(
                    f"{quoted(value)} {what} are past the limit of {limit:,}", self.source.at(start)
                )
            if keyword == ".o" and not digits:
                raise InputError("a PLA needs at least one output", self.source.at(start))

    def _record(self, keyword: str, directive: Directive) -> None:
        earlier = self.listing.directives.setdefault(keyword, directive)
        if earlier.words != directive.words and keyword != ".p":
            line = self.source.at(earlier.offset).line
            raise InputError(
                f"this {keyword} differs from the one on line {line}", self.source.at(directive.offset)
            )
