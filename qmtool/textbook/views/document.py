"""What a worked solution says, apart from how a view lays it out. It holds text, never markup."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias


@dataclass(frozen=True, slots=True)
class Span:
    """A run of text that is more than prose."""

    text: str
    role: Literal["formula", "label", "letter", "tie", "sign"] = "formula"
    """A `label` names a prime on its own, a `letter` within Petrick's algebra.

    A `tie` is a part of a formula at which a page does not break the line.
    """
    prime: int | None = None
    """The prime that it stands for."""
    ascii: str | None = None
    """Its spelling for a terminal, where that differs."""


Line: TypeAlias = "str | Span | Sequence[Line]"

TICK = Span("✓", "sign", ascii="v")
STAR = Span("★", "sign", ascii="*")
CROSS = Span("×", "sign", ascii="X")
RINGED_CROSS = Span("⊗", "sign", ascii="(X)")


def spans(line: Line) -> Iterator[str | Span]:
    if isinstance(line, str | Span):
        yield line
    else:
        for part in line:
            yield from spans(part)


def joined(separator: Line, parts: Iterable[Line]) -> list[Line]:
    return [each for part in parts for each in (separator, part)][1:]


@dataclass(frozen=True)
class Paragraph:
    line: Line


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Line]


@dataclass(frozen=True)
class Equations:
    lines: Sequence[Line]


@dataclass(frozen=True, slots=True)
class Row:
    cells: Sequence[Line]
    cube: str | None = None
    """The pattern of the term that the row is about."""
    prime: int | None = None
    cover: int | None = None
    """Which of the document's `answers` the row offers."""


@dataclass(frozen=True)
class Table:
    head: Sequence[Line]
    align: str
    """`<`, `>` or `^` for each column."""
    groups: Sequence[Sequence[Row]]
    caption: Line = ""
    minterms: Sequence[str] = ()
    """In a chart, the patterns of the minterms that its last columns stand for."""


@dataclass(frozen=True)
class Abreast:
    """Tables that stand side by side where there is room."""

    tables: Sequence[Table]


@dataclass(frozen=True)
class Loop:
    """A prime on one grid of a Karnaugh map: the rows and columns whose crossings it holds."""

    prime: int
    rows: Sequence[int]
    columns: Sequence[int]


@dataclass(frozen=True)
class Grid:
    """One layer of a Karnaugh map. Rows and columns are labelled with their bits, in Gray order."""

    caption: Line
    row_inputs: str
    column_inputs: str
    rows: Sequence[str]
    columns: Sequence[str]
    cells: Sequence[Sequence[tuple[str, str]]]
    """Each cell's minterm, as a pattern, and its value."""
    wanted: str
    """The value of the cells that the loops must cover."""
    loops: Sequence[Loop]


@dataclass(frozen=True)
class KarnaughMap:
    grids: Sequence[Grid]
    tables: Sequence[Table]
    """The grids with the first answer's groups as letters, for a view that cannot draw."""
    legend: Sequence[Line]
    """What each prime is."""


Block = Paragraph | Bullets | Equations | Table | Abreast | KarnaughMap


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Answer:
    primes: Sequence[int]
    equation: Line


@dataclass(frozen=True)
class Document:
    title: str
    problem: Line
    notes: Sequence[Line]
    answers: Sequence[Answer]
    """The minimum covers that are shown."""
    verdict: str
    sections: Sequence[Section]
    patterns: Sequence[str]
    """Of each prime."""
