"""What a PLA file says, line by line, before any of it is given a meaning."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from lark import Token, Tree

from qmtool.formats.common import grammar, lookalikes
from qmtool.formats.common.grammar import offset, quoted, tokens
from qmtool.formats.pla.rows import resembles_row
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn

TYPES = ("f", "r", "fd", "fr", "dr", "fdr", "esop")
NO_NAME = "(null)"
"""What espresso writes for an output or a value that has no name."""

_MOST_WARNINGS = 20
_SIZES = {".i": ("inputs", limits.MAX_INPUTS), ".o": ("outputs", limits.MAX_OUTPUTS)}
_SHAPE = (".i", ".o", ".mv", ".kiss")
_SETTINGS = (".i", ".o", ".p", ".type", ".phase", "#.phase")
_IGNORED = {
    ".pair": "inputs are not paired into two-bit decoders",
    ".symbolic": "inputs stay binary",
    ".symbolic-output": "outputs stay binary",
}


def stand_in(variable: int, value: int) -> str:
    """The name of a value that the file leaves unnamed."""
    return f"v{variable}.{value}"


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


@dataclass(eq=False, repr=False)
class Listing:
    """One PLA as it is written: from the start of a file, or from a `.e`, to the next `.e`."""

    source: Source
    directives: dict[str, Directive] = field(default_factory=dict)
    """The header, by lower-case keyword such as `.ilb` or `.label var=3`. `.mv` also gives `.i` and `.o`."""
    blocks: list[Token] = field(default_factory=list)
    """The blocks of rows, and any line among them that is no row."""
    remarks: list[Remark] = field(default_factory=list)
    ended: bool = False
    late_type: tuple[int, int] | None = None
    """If `.type` comes after rows: the number of blocks above it, and the offset of its value."""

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

    @property
    def field_sizes(self) -> list[int]:
        """The sizes on the `.mv` line, but for the outputs'. That of a symbolic variable is negative."""
        return [int(word) for word in self.directives[".mv"].words[2:-1]] if ".mv" in self.directives else []

    @property
    def width(self) -> int:
        """The cells in a row, as far as the sizes are known."""
        ports = sum(self.size(keyword) for keyword in _SIZES if keyword in self.directives)
        return ports + sum(map(abs, self.field_sizes))

    def name_count(self, keyword: str) -> int:
        """How many names a directive should have, or 0 if it is no list of names or that is not yet known."""
        if keyword.startswith(".label var="):
            return abs(self.field_sizes[int(keyword.partition("=")[2]) - self.size(".i")])
        size = {".ilb": ".i", ".ob": ".o"}.get(keyword)
        return self.size(size) if size in self.directives else 0


def first_listing(source: Source, warn: Warn, *, as_espresso: bool = False) -> Listing:
    """The PLA in a file, with a warning if anything follows its end.

    With `as_espresso`, a directive in capitals is unknown, unless espresso could not read the file at all.
    """
    items = _items(source)
    listing = _Scanner(Listing(source), warn, as_espresso).scan(items)
    for item in items:
        first = item if isinstance(item, Token) else tokens(item)[0]
        if first.type != "COMMENT" and first.lower() not in (".e", ".end"):
            warn(QmtoolWarning("rows and other text after .e are ignored", source.at(offset(first))))
            break
    return listing


def listings(source: Source, warn: Warn, *, as_espresso: bool = False) -> Iterator[Listing]:
    """Each PLA in a stream. One with rows but no sizes has those of the one before it.

    Remarks after the last `.e` come as a listing with no rows.
    """
    items = _items(source)
    listing = _Scanner(Listing(source), warn, as_espresso).scan(items)
    yield listing
    while listing.ended:
        sizes = {keyword: each for keyword, each in listing.directives.items() if keyword in _SHAPE}
        listing = _Scanner(Listing(source), warn, as_espresso, sizes).scan(items)
        if listing.blocks and not listing.is_sized:
            listing.directives = sizes | listing.directives
        if listing.directives or listing.remarks:
            yield listing


def _items(source: Source) -> Iterator[Token | Tree[Token]]:
    return iter(grammar.parse("pla", source).children)


class _Scanner:
    """Fills a listing from the grammar's items."""

    def __init__(
        self, listing: Listing, warn: Warn, as_espresso: bool, sizes: dict[str, Directive] | None = None
    ) -> None:
        self.listing = listing
        self.source = listing.source
        self.warn = warn
        self.as_espresso = as_espresso
        self.inherited = sizes or {}
        self.said: set[str] = set()
        self.open_keyword = ""
        """The directive that the next line of text may continue."""
        self.early: list[Token] = []
        """Lines above the sizes: a title and its underline, or rows out of place."""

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
            if keyword.startswith((".ilb", ".ob", ".label")):
                yield from lookalikes.located(words, self.source, start + len(keyword.split()[0]))

    def _text(self, token: Token) -> None:
        self.open_keyword = ""
        remarks = self.listing.remarks
        if self.listing.is_sized or (self.inherited and (token.type == "ROWS" or ".kiss" in self.inherited)):
            self.listing.blocks.append(token)
            if "#" in token:
                remarks += (Remark("comment", text) for text in re.findall("#.*", token))
            return
        self.early.append(token)
        for line in filter(None, map(str.lstrip, token.split("\n"))):
            remarks.append(Remark("comment" if line.startswith("#") else "title", line))

    def _refuse_early_rows(self) -> None:
        if not self.early or not self.listing.is_sized:
            return
        sizes = "the sizes" if ".mv" in self.listing.directives else ".i and .o"
        # A symbolic value is a word. Each other cell is one symbol, with or without a gap before it.
        cells = "(?:[ \t|]*+[-0-4~]){{{}}}".format
        fields = (r"[ \t]*+(?<!\S)\S++" if size < 0 else cells(size) for size in self.listing.field_sizes)
        row = re.compile(cells(self.listing.size(".i")) + "".join(fields) + cells(self.listing.size(".o")))
        for token in self.early:
            for line in re.finditer(r"(?m)^[^#\n]+", token):
                if row.fullmatch(line[0].rstrip(" \t|")) and re.search("[01]", line[0]):
                    where = self.source.at(offset(token) + line.start())
                    raise InputError(f"this row comes before {sizes}; move them above it", where)

    def _continues(self, line: Token) -> bool:
        """Take a line of text as more of the directive above it, if that is what it is."""
        if self.open_keyword in _IGNORED:
            return any(sign in line for sign in "();")
        if not (count := self.listing.name_count(self.open_keyword)):
            return False
        names = self.listing.directives[self.open_keyword].words
        text, *comment = re.split(r"\s(?=#)", line, maxsplit=1)
        if len(names) >= count or resembles_row(text, self.listing.width):
            return False
        names += (word for word in text.split() if word != "\\")
        self.listing.remarks += (Remark("comment", each) for each in comment)
        return True

    def _directive(self, token: Token, *words: Token) -> None:
        keyword, start = token.lower(), offset(token)
        self.open_keyword = keyword
        self.listing.ended = keyword in (".e", ".end")
        if token != keyword and token[0] == "." and self._skips_capitals:
            self.open_keyword = ""
            self._remark("directive", start)
            if not self.listing.ended:
                self._ignore(f"{quoted(token)} is ignored, as espresso ignores it; write {keyword}", start)
        elif keyword in (".ilb", ".ob"):
            self._record(keyword, Directive(start, [str(word) for word in words if word != "\\"]))
        elif keyword == ".label":
            self._label(start, [str(word) for word in words if word != "\\"])
        elif keyword == ".mv":
            self._multiple_valued(start, words)
        elif keyword == ".kiss":
            self._record(keyword, Directive(start, []))
        elif keyword in _SETTINGS:
            values = [word.lower() for word in words]
            self._check(keyword, values, offset(words[0]) if words else start)
            if keyword == ".type":
                self._type(token, words[0])
            self._record(keyword, Directive(start, self._trimmed(keyword, values)))
            if keyword == "#.phase":
                self._remark("comment", start)
        elif keyword == ".s":
            message = "a KISS2 state table (.s) is no PLA, which has .mv and .kiss in place of .i, .o and .s"
            raise InputError(message, self.source.at(start))
        elif keyword in _IGNORED:
            self._ignore(f"{keyword} is ignored: {_IGNORED[keyword]}", start)
        elif not self.listing.ended:
            self._remark("directive", start)
            self._ignore(f"the unknown directive {quoted(token)} is ignored", start)

    @cached_property
    def _is_for_espresso(self) -> bool:
        """Whether the sizes are in lower case. Espresso finds no PLA in a file where they are not."""
        return not re.search(r"(?m)^[^#\n]*?(?<!\S)\.(?:I|O|MV|Mv|mV)\s", self.source.text)

    @property
    def _skips_capitals(self) -> bool:
        return self.as_espresso and self._is_for_espresso

    def _type(self, token: Token, value: Token) -> None:
        if self.listing.blocks and ".type" not in self.listing.directives:
            self.listing.late_type = len(self.listing.blocks), offset(value)
        if token != ".type" and value.lower() != "fd" and self._is_for_espresso:
            message = (
                f"{quoted(token)} is read as .type, but espresso ignores it and reads the file as type fd"
            )
            self._ignore(message, offset(token))

    def _multiple_valued(self, start: int, words: tuple[Token, ...]) -> None:
        from qmtool.formats.pla.valued_header import mv_numbers

        numbers = mv_numbers(words, self.source, self.source.at(start))
        if ".mv" not in self.listing.directives and self.listing.directives.keys() & _SIZES:
            raise InputError("give the sizes by .mv, or by .i and .o, but not both", self.source.at(start))
        self._record(".mv", Directive(start, [str(number) for number in numbers]))
        for keyword, size in ((".i", numbers[1]), (".o", abs(numbers[-1]))):
            self._check(keyword, [str(size)], start)
            self._record(keyword, Directive(start, [str(size)]))

    def _label(self, start: int, words: list[str]) -> None:
        from qmtool.formats.pla.valued_header import label_keyword

        listing, where = self.listing, self.source.at(start)
        if not listing.is_sized:
            raise InputError(".label comes before the sizes; move it below them", where)
        if keyword := label_keyword(words, listing.size(".i"), len(listing.field_sizes), where):
            self.open_keyword = keyword
            self._record(keyword, Directive(start, words[1:]))
        else:
            self._ignore(".label is ignored for a binary input; name those with .ilb", start)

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
