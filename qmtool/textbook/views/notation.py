"""How terms, primes and covers are written, and how much of a long list is shown."""

import re
from collections.abc import Iterable, Sequence
from typing import TypeVar

from qmtool.logic.errors import printable
from qmtool.textbook.merging import Term
from qmtool.textbook.method import Working
from qmtool.textbook.minima import Selection
from qmtool.textbook.views.document import Line, Span, joined

T = TypeVar("T")

MOST_ROWS = 64
MOST_COVERS = 32
_MOST_NUMBERS = 16
_MOST_TIED_LETTERS = 4
_MOST_TERMS_OF_ALL_COVERS = 1_024
_ALPHABETS = ("PQRSTUVWXYZ", "GHJKLMNPQRSTUVWXYZ")
_NEEDS_QUOTES = re.compile(r"""[\s'"+(),=\\]|^[01]?$""")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


class Notation:
    """The words and signs for one worked solution. With `full`, no list is cut."""

    def __init__(self, working: Working, *, decimal: bool, full: bool) -> None:
        self.working, self.decimal, self.full = working, decimal, full
        self.has_cut = False
        problem = working.problem
        self.name = _quoted(problem.name)
        self.inputs = [_quoted(name) for name in problem.inputs]
        self.patterns = [prime.pattern(working.width) for prime in working.primes]
        self.labels = _labels(len(working.primes), [problem.name, *problem.inputs])
        self.numbers_of_primes = {prime: number for number, prime in enumerate(working.primes)}
        self.minterm, self.implicant, self.product = (
            ("maxterm", "implicate", "sum") if working.pos else ("minterm", "implicant", "product")
        )
        self.gap = "" if all(len(name) == 1 and name.isalpha() for name in self.inputs) else " "
        """What stands between the inputs of a product."""

    def cut(self, items: Sequence[T], most: int, keep: int | None = None) -> tuple[Sequence[T], str]:
        """The items to show, and words for any left out. Of more than `most`, only `keep` may be shown."""
        if self.full or len(items) <= most:
            return items, ""
        self.has_cut = True
        shown = items[: keep or most]
        return shown, f"... {len(items) - len(shown):,} more"

    def minimum_covers(self) -> tuple[Sequence[Selection], str]:
        """Those to show, which are fewer where they are long, and words for the others."""
        covers = self.working.minima.covers
        return self.cut(covers, min(MOST_COVERS, _MOST_TERMS_OF_ALL_COVERS // (len(covers[0]) or 1) or 1))

    def numbers(self, numbers: Sequence[int], separator: str = ",", most: int = _MOST_NUMBERS) -> str:
        shown, more = self.cut(numbers, most)
        return separator.join(map(str, shown)) + (more and f" {more}")

    def joined_minterms(self, term: Term) -> str:
        """`5,7`, or in the decimal method `5,7 (2)`."""
        differences = ",".join(map(str, term.differences())) if self.decimal else ""
        return self.numbers(term.minterms()) + (differences and f" ({differences})")

    def label(self, prime: int) -> Span:
        return Span(self.labels[prime], "label", prime)

    def letters(self, primes: Iterable[int], separator: str = "") -> Line:
        """Primes in Petrick's algebra: a product of them, unless a `separator` is given."""
        letters = [Span(self.labels[prime], "letter", prime) for prime in primes]
        if not separator and all(len(letter.text) == 1 for letter in letters):
            return letters
        tied = len(letters) <= _MOST_TIED_LETTERS
        return joined(Span(separator or " ", "tie" if tied else "formula"), letters)

    def term(self, prime: int) -> Span:
        """A prime as a product of literals, or as a sum of them."""
        pos = self.working.pos
        cells = zip(self.inputs, self.patterns[prime], strict=True)
        literals = [name + "'" * (cell == "01"[pos]) for name, cell in cells if cell != "-"]
        if not literals:
            return Span("10"[pos], prime=prime)
        return Span(f"({' + '.join(literals)})" if pos else self.gap.join(literals), prime=prime)

    def expression(self, cover: Selection) -> Line:
        pos = self.working.pos
        return joined(Span("" if pos else " + "), map(self.term, cover)) or Span("01"[pos])

    def equation(self, cover: Selection) -> Line:
        return Span(f"{self.name} = "), self.expression(cover)

    def cost(self, cover: Selection) -> str:
        products, literals = self.working.cost(cover)
        return f"{counted(products, self.product)}, {counted(literals, 'literal')}"

    def patterns_of(self, primes: Iterable[int]) -> list[str]:
        return [self.patterns[prime] for prime in primes]


def _quoted(name: str) -> str:
    """A name, in quotes if it could be taken for part of a formula or could steer a terminal."""
    if name.isprintable() and not _NEEDS_QUOTES.search(name):
        return name
    escaped = printable(name.replace("\\", "\\\\").replace('"', '\\"'))
    return f'"{escaped}"'


def _labels(count: int, names: Sequence[str]) -> list[str]:
    """Letters for the primes that no signal has; numbered where the letters are too few."""
    taken = {name.upper() for name in names}
    for alphabet in _ALPHABETS:
        if len(free := [letter for letter in alphabet if letter not in taken]) >= count:
            return free[:count]
    stems = {name.rstrip("0123456789") for name in taken}
    stem = next(letter for letter in "".join(_ALPHABETS) if letter not in stems)
    return [f"{stem}{number + 1}" for number in range(count)]
