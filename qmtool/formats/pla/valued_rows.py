"""The rows of a multiple-valued PLA, whose `.mv` line gives the size of each variable.

A variable of positive size is written as a 0 or 1 for each of its values. One of negative size is symbolic:
a row names one value. Under `.kiss` the last variable before the outputs is the next state, and each of its
values becomes an output.
"""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NoReturn

from qmtool.formats.common import lookalikes, names
from qmtool.formats.common.grammar import quoted
from qmtool.formats.pla.listing import NO_NAME, Listing, stand_in
from qmtool.formats.pla.rows import Line, PlaRows
from qmtool.logic.cover import Cover
from qmtool.logic.design import Variable
from qmtool.logic.errors import InputError, LimitError, Location, QmtoolWarning, Warn, counted
from qmtool.logic.multiple_valued import check_one_hot_size

_ANY, _NONE, _STAR = ("-", "ANY"), "~", "*"
_CELLS = {"input": "01-2", "field": "01", "output": "01-234~"}
_GAP = r"[ \t|]*+"
_DROP_GAPS = str.maketrans("", "", " \t|")


class ValuedRows(PlaRows):
    """Its `inputs` and `outputs` count the columns of the table: one for each value of a variable."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self._binary, self._signed = listing.size(".i"), listing.field_sizes
        self._sizes = [abs(size) for size in self._signed]
        self._kiss = ".kiss" in listing.directives
        if self._kiss and (len(self._sizes) < 2 or self._sizes[-1] != self._sizes[-2]):
            raise InputError(
                ".kiss needs a .mv line that ends with the present state, the next state and the outputs, "
                "the first two of one size, as in '.mv 5 2 -4 -4 1'",
                listing.source.at(listing.directives[".kiss"].offset),
            )
        states = self._sizes[-1] if self._kiss else 0
        columns = self._binary + sum(self._sizes)
        super().__init__(listing.source, listing.blocks, columns - states, listing.size(".o") + states)
        self.sizes_needed = f".mv {' '.join(listing.directives['.mv'].words)} needs"
        self._is_symbolic = min(self._signed) < 0
        self._labels: list[list[str]] = []
        """For each variable, the names that its first values have so far."""

    def table(self, warn: Warn) -> tuple[Cover, str]:
        self._labels = [self._declared_labels(index, warn) for index in range(len(self._sizes))]
        if self._kiss:
            self._labels[-1] = self._labels[-2]
        cells = self._symbolic_cells(warn) if self._is_symbolic else self._positional_cells(warn)
        cubes, symbols, emptied = list[str](), [], False
        ends = list(accumulate(self._sizes[: len(self._sizes) - self._kiss], initial=self._binary))
        for row in Cover(self.width, len(cells) // self.width, cells):
            if not emptied and not all(row.count("1", *span) for span in pairwise(ends)):
                emptied = True
                message = "this row allows no value of one of its variables, so it says nothing"
                warn(QmtoolWarning(message, self.locate(len(cubes))))
            fields = row[self._binary : self.inputs].replace("1", "-")
            cubes.append(row[: self._binary].replace("2", "-") + fields)
            symbols.append(row[self.inputs :])
        self.variables = tuple(map(self._variable, range(len(ends) - 1)))
        self.next_states = self.variables[-1].values if self._kiss else ()
        return Cover.of(self.inputs, cubes), "".join(symbols)

    def locate(self, row: int, column: int = 0) -> Location:
        if not self._is_symbolic:
            return super().locate(row, column)
        line = next(line for index, line in enumerate(self.lines()) if index == row)
        # Only the outputs can be counted, from the right. Any other cell stands for the start of its row.
        back = self.width - column
        return self.place(line, line.cells - back if back <= self._listing.size(".o") else 0)

    def count_within(self, blocks: int) -> int:
        return len(list(self.lines(blocks))) if self._is_symbolic else super().count_within(blocks)

    def _variable(self, index: int) -> Variable:
        number, given = self._binary + index, self._labels[index]
        values = [*given, *[NO_NAME] * (self._sizes[index] - len(given))]
        named = [stand_in(number, value) if name == NO_NAME else name for value, name in enumerate(values)]
        return Variable(f"v{number}", names.distinct(named), named=bool(given))

    def _declared_labels(self, index: int, warn: Warn) -> list[str]:
        keyword, size = f".label var={self._binary + index}", self._sizes[index]
        if keyword not in self._listing.directives:
            return []
        start, given = self._listing.directives[keyword]
        where = self.source.at(start)
        tally = f"{keyword} has {counted(len(given), 'name')} for {counted(size, 'value')}"
        if len(given) > size:
            raise InputError(f"{tally}; a name cannot hold a blank", where)
        if len(given) < size:
            warn(QmtoolWarning(tally, where))
        real = [name for name in given if name != NO_NAME]
        if changed := names.changes(real, names.distinct(real)):
            warn(QmtoolWarning(f"{keyword} repeats a name; renamed {changed}", where))
        if (
            self._kiss
            and index == len(self._sizes) - 1
            and given != self._declared_labels(index - 1, lambda _: None)
        ):
            warn(QmtoolWarning(f"{keyword} is ignored: the next state has the present state's names", where))
        return list(given)

    def _check_size(self, rows: int) -> None:
        try:
            check_one_hot_size(rows, self.width)
        except LimitError as error:
            raise LimitError(error.message, self.locate(0)) from None

    def _positional_cells(self, warn: Warn) -> str:
        cells = self.cells(warn)
        self._check_size(len(cells) // self.width)
        for column in range(self._binary + sum(self._sizes)):
            symbols = cells[column :: self.width]
            if rest := symbols.lstrip(_CELLS["input" if column < self._binary else "field"]):
                raise self.bad_symbol(rest[0], column, self.locate(len(symbols) - len(rest), column))
        return cells

    def check_gaps(self, warn: Warn) -> None:
        """Warn of a row that has a part for each variable, if the parts have other sizes."""
        sizes = [size for size in (self._binary, *self._sizes, self._listing.size(".o")) if size]
        for line in self.lines():
            if len(line.shape) == len(sizes) and line.shape != sizes:
                message = (
                    "the gaps in this row are not between its variables; it is read by .mv, not by the gaps"
                )
                warn(QmtoolWarning(message, self.source.at(line.offset)))
                return

    def bad_symbol(self, symbol: str, column: int, where: Location) -> InputError:
        if self._binary <= column < self._binary + sum(self._sizes):
            message = (
                f"'{symbol}' cannot stand for a value of a multiple-valued input; use 1 to allow it, or 0"
            )
            return InputError(message, where)
        return super().bad_symbol(symbol, column, where)

    def _parts(self) -> Iterator[tuple[str, int, int]]:
        """The parts of a row: each one's kind, its size and its first column."""
        yield "input", self._binary, 0
        starts = accumulate(self._sizes, initial=self._binary)
        for signed, start in zip(self._signed, starts, strict=False):
            yield "name" if signed < 0 else "field", abs(signed), start
        yield "output", self._listing.size(".o"), self._binary + sum(self._sizes)

    def _symbolic_cells(self, warn: Warn) -> str:
        """The rows as they would be written with no symbolic variable. Each takes one line."""
        lines = list(self.lines())
        self._check_size(len(lines))
        row = re.compile("".join(_pattern(kind, size) for kind, size, _ in self._parts()) + _GAP)
        rows = [(line, row.fullmatch(line.text) or self._refuse(line)) for line in lines]
        places = [_first_places(labels) for labels in self._labels]
        if self._kiss:
            places[-1] = places[-2]
        symbolic = [index for index, signed in enumerate(self._signed) if signed < 0]
        mentions = [
            (index, found[index + 2], line.offset + found.start(index + 2))
            for line, found in rows
            for index in symbolic
        ]
        lookalikes.refuse((self.source, (mention[1:] for mention in mentions)))
        wild = {*_ANY, *self._wild_stars(mentions, warn)}
        for index, name, start in mentions:
            if name not in places[index] and name not in wild and name != _NONE:
                places[index][name] = self._new_value(index, name, start)
        cells = []
        for _, found in rows:
            parts = [part.translate(_DROP_GAPS) for part in found.groups()]
            for index in symbolic:
                name, size = found[index + 2], self._sizes[index]
                if name in wild and not (self._kiss and index == len(self._sizes) - 1):
                    parts[index + 1] = "1" * size
                elif name in wild or name == _NONE:
                    parts[index + 1] = "0" * size
                else:
                    parts[index + 1] = ("0" * places[index][name] + "1").ljust(size, "0")
            cells += parts
        return "".join(cells)

    def _wild_stars(self, mentions: list[tuple[int, str, int]], warn: Warn) -> list[str]:
        """`*`, if it stands for any state as in KISS2. To espresso it is a name, if there is room for it."""
        states = [mention for mention in mentions if self._kiss and mention[0] >= len(self._sizes) - 2]
        start = next((start for _, name, start in states if name == _STAR), None)
        if start is None or _STAR in self._labels[-1]:
            return []
        used = {*self._labels[-1], *(name for _, name, _ in states)} - {*_ANY, _NONE}
        is_wild = len(used) > self._sizes[-1]
        reading = "as -, since .mv leaves no room for a state of that name"
        if not is_wild:
            reading = "as the name of a state, as espresso reads it; write - for any state"
        warn(QmtoolWarning(f"'*' is read {reading}", self.source.at(start)))
        return [_STAR] if is_wild else []

    def _new_value(self, index: int, name: str, start: int) -> int:
        labels, size = self._labels[index], self._sizes[index]
        if len(labels) == size:
            raise InputError(
                f"{quoted(name)} is one value too many: .mv gives variable {self._binary + index} "
                f"only {size}, and they are {names.listed(labels)}",
                self.source.at(start),
            )
        labels.append(name)
        return len(labels) - 1

    def _refuse(self, line: Line) -> NoReturn:
        """Raise the first fault in a line that is no row."""
        text, at = line.text.rstrip(" \t|"), 0
        for kind, size, column in self._parts():
            for _ in range(1 if kind == "name" else size):
                found = re.compile(r"[ \t]*(\S+)" if kind == "name" else rf"{_GAP}(.)").match(text, at)
                if found is None:
                    message = f"this row ends too soon: {self.sizes_needed} {self._wanted()}, on one line"
                    raise InputError(message, self.source.at(line.offset + len(text)))
                if kind != "name" and found[1] not in _CELLS[kind]:
                    raise self.bad_symbol(found[1], column, self.source.at(line.offset + found.start(1)))
                if kind == "name" and found.start(1) == at > 0:
                    message = (
                        f"a blank must come before the name of a value: {self.sizes_needed} {self._wanted()}"
                    )
                    raise InputError(message, self.source.at(line.offset + at))
                at = found.end()
        where = self.source.at(line.offset + len(text) - len(text[at:].lstrip(" \t|")))
        raise InputError(f"this row is too long: {self.sizes_needed} {self._wanted()}", where)

    def _wanted(self) -> str:
        words = {"input": "binary input", "field": "bit", "output": "output"}
        return ", ".join(
            "a name" if kind == "name" else counted(size, words[kind])
            for kind, size, _ in self._parts()
            if size
        )


def _pattern(kind: str, size: int) -> str:
    if kind == "name":
        return r"[ \t]*+(?<!\S)(\S++)"
    return rf"((?:{_GAP}[{re.escape(_CELLS[kind])}]){{{size}}})"


def _first_places(labels: list[str]) -> dict[str, int]:
    return {name: place for place, name in reversed(list(enumerate(labels)))}
