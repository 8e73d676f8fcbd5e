"""What a state table says: its header, its transitions and any codes. It stands alone or in a BLIF model."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lark import Token

from qmtool.formats.common import lookalikes
from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn

ANY_STATE = frozenset(("*", "-", "ANY"))

_COUNTS = {".i": "inputs", ".o": "outputs", ".p": "transitions", ".s": "states"}
_LINE = re.compile(r"(?m)^[ \t]*+([^\s#][^\n#]*+)")
_MOST_DIGITS = 9


class Transition(NamedTuple):
    inputs: str
    present: str
    next: str
    outputs: str
    offset: int


class StateTable:
    def __init__(self, source: Source, directives: Sequence[Sequence[Token]], warn: Warn) -> None:
        """Each directive is a keyword, its words, and any LINES after it. There is at least one."""
        self.source, self.warn = source, warn
        self.names: dict[str, list[Token]] = {".ilb": [], ".ob": []}
        self.codes: dict[str, Token] = {}
        self._header: dict[str, Token] = {}
        self._named: list[Token] = []
        blocks = []
        for keyword, *words in directives:
            if words and words[-1].type == "LINES":
                blocks.append(words.pop())
            self._directive(keyword, words)
        self.transitions = list(self._transitions(blocks))
        if not self.transitions:
            raise self.error("the state table has no transitions", directives[-1][0])
        lookalikes.refuse((source, self._occurrences()))
        self.inputs, self.outputs = len(self.transitions[0].inputs), len(self.transitions[0].outputs)
        self.states = self._states()
        """The reset state, and then the others as they first appear."""
        self._compare_counts()

    def error(self, message: str, place: Token | int) -> InputError:
        return InputError(message, self.source.at(place if isinstance(place, int) else offset(place)))

    def _directive(self, keyword: Token, words: list[Token]) -> None:
        name = keyword.lower()
        if name in self.names:
            self.names[name] += words
        elif name == ".code":
            if len(words) != 2 or words[1].strip("01"):
                raise self.error(".code needs a state, and its code in 0s and 1s", keyword)
            if self.codes.setdefault(str(words[0]), words[1]) != words[1]:
                raise self.error(f"state {quoted(words[0])} already has another code", words[1])
            self._named.append(words[0])
        elif name in _COUNTS or name == ".r":
            is_count = len(words) == 1 and re.fullmatch(rf"[0-9]{{1,{_MOST_DIGITS}}}", words[0])
            if len(words) != 1 or not (is_count or name == ".r"):
                needed = f"the number of {_COUNTS[name]}" if name in _COUNTS else "one state"
                raise self.error(f"{name} needs {needed}", keyword)
            if self._header.setdefault(name, words[0]) != words[0]:
                raise self.error(f"{name} was already given as {quoted(self._header[name])}", keyword)
        elif name not in (".start_kiss", ".end_kiss", ".e", ".end"):
            raise self.error(f"{quoted(keyword)} is not a directive of a state table", keyword)

    def _transitions(self, blocks: Sequence[Token]) -> Iterator[Transition]:
        widths, count = None, 0
        for block in blocks:
            for line in _LINE.finditer(block):
                words, start = line[1].split(), offset(block) + line.start(1)
                widths = widths or self._widths(words)
                if (count := count + 1) > limits.MAX_TRANSITIONS:
                    message = f"the state table is past the limit of {limits.MAX_TRANSITIONS:,} transitions"
                    raise LimitError(message, self.source.at(start))
                fields = _fields(words, *widths)
                if fields is None or (fields[0] + fields[3]).strip("01-"):
                    raise self._fault(words, fields, widths, start)
                yield Transition(*fields, start)

    def _widths(self, first: list[str]) -> tuple[int, int]:
        """Those that `.i` and `.o` give. As in SIS, a first row of four fields overrules them."""
        inputs = int(self._header.get(".i", len(first[0])))
        outputs = int(self._header.get(".o", len(first[-1])))
        if _fields(first, inputs, outputs) is None and len(first) == 4:
            return len(first[0]), len(first[-1])
        return inputs, outputs

    def _fault(
        self, words: list[str], fields: tuple[str, str, str, str] | None, widths: tuple[int, int], start: int
    ) -> InputError:
        if fields:
            in_outputs = not fields[0].strip("01-")
            wrong = fields[3 * in_outputs].lstrip("01-")[0]
            return self.error(
                f"'{wrong}' is not an {'output' if in_outputs else 'input'} value; use 0, 1 or -", start
            )
        wanted = f"{widths[0]} input and {widths[1]} output values, with two states between them"
        has = f"{len(words[0])} and {len(words[3])}" if len(words) == 4 else f"{len(words)} fields"
        message = f"a transition needs {wanted}, but this line has {has}"
        is_last = "\n" not in self.source.text[start:].rstrip()
        return self.source.unfinished(message, start) if is_last else self.error(message, start)

    def _states(self) -> list[str]:
        mentions = (state for each in self.transitions for state in (each.present, each.next))
        states = [state for state in dict.fromkeys(mentions) if state not in ANY_STATE]
        if not states:
            raise self.error("the state table names no state", self.transitions[0].offset)
        reset = self._header.get(".r")
        if reset is None or reset in ANY_STATE:
            return states
        if reset not in states:
            raise self.error(f"the reset state {quoted(reset)} is in no transition", reset)
        return list(dict.fromkeys([str(reset), *states]))

    def _compare_counts(self) -> None:
        found = {".i": self.inputs, ".o": self.outputs, ".p": len(self.transitions), ".s": len(self.states)}
        for name, count in found.items():
            if (word := self._header.get(name)) and int(word) != count:
                message = f"{name} gives {int(word)} {_COUNTS[name]}, but the table has {count}"
                cut = "; the file may be cut short" * (name == ".p" and count < int(word))
                self.warn(QmtoolWarning(message + cut, self.source.at(offset(word))))

    def _occurrences(self) -> Iterator[lookalikes.Occurrence]:
        for word in (*self._header.values(), *self._named, *self.names[".ilb"], *self.names[".ob"]):
            yield str(word), offset(word)
        for each in self.transitions:
            states = (state for state in (each.present, each.next) if state.strip("01-"))
            yield from lookalikes.located(states, self.source, each.offset)


def _fields(words: list[str], inputs: int, outputs: int) -> tuple[str, str, str, str] | None:
    """A line as its inputs, two states and outputs, if it has those. Values may have blanks among them."""
    start = width = 0
    while width < inputs and start < len(words):
        width += len(words[start])
        start += 1
    values = "".join(words[start + 2 :])
    if width != inputs or len(words) < start + 2 or len(values) != outputs:
        return None
    return "".join(words[:start]), words[start], words[start + 1], values
