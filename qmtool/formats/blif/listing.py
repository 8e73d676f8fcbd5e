"""What one BLIF file says, directive by directive."""

import re
from collections.abc import Callable, Iterator, Sequence

from lark import Token, Tree

from qmtool.formats.blif.model import Instance, Model, Pin
from qmtool.formats.blif.rows import cover_of
from qmtool.formats.common import grammar, lookalikes
from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.source import Source
from qmtool.logic.cover import Cover
from qmtool.logic.design import Latch
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.logic.network import Node

BUFFER = Cover(1, 1, "1")

_TABLE = re.compile(r"\.names(.*)\n((?>(?![ \t]*+\.).*+\n)*+)")
_LATCH_KINDS = ("re", "fe", "ah", "al", "as")
_FIRST_VALUES = ("0", "1", "2", "3")
_DROPPED = {
    "names and attributes of cells are": ".cname .attr .param .attrib .no_merge .wd",
    "timing is": ".area .delay .cycle .clock_event .wire .wire_load_slope .and_gate_delay "
    ".input_arrival .input_required .input_drive .max_input_load "
    ".output_arrival .output_required .output_load "
    ".default_input_arrival .default_input_required .default_input_drive .default_max_input_load "
    ".default_output_arrival .default_output_required .default_output_load",
    "the state table is": ".start_kiss .latch_order .code",
}
_WHAT_IS_DROPPED = {keyword: what for what, keywords in _DROPPED.items() for keyword in keywords.split()}
_REFUSED = {
    ".mv": "multiple-valued variables (.mv) are not supported",
    ".table": "BLIF-MV tables (.table) are not supported",
    ".flop": "flip-flops with set, reset or enable (.flop) are not supported; use .latch",
}
# Where readers differ. Each pattern starts with a fixed sign, so that the search is quick.
_DOUBTS = {
    r"#(?<=[^\s#]#)": "'#' starts a comment even within a word, so the name ends before it",
    r"\\(?<=\S\\)\n(?![-01 \t]+[\n\\])[^\s.#]": "this backslash parts two words; Yosys would join them",
}


class Listing:
    """The models of one file, and the files that it names in `.search`."""

    def __init__(self, source: Source, warn: Warn) -> None:
        self.source = source
        self.models: list[Model] = []
        self.searches: list[Token] = []
        self._warn = warn
        self._open: Model | None = None
        """The model, or its don't-care network, that directives now add to."""
        self._covers: dict[tuple[int, str], tuple[Cover, bool]] = {}
        self._said: set[str] = set()
        self._in_state_table = False
        self._state_tables: list[tuple[Model, Token]] = []
        self._handlers: dict[str, Callable[[Token, Sequence[Token]], None]] = {
            ".model": self._model,
            ".end": self._end,
            ".exdc": self._exdc,
            ".search": self._search,
            ".inputs": self._ports,
            ".outputs": self._ports,
            ".clock": self._ports,
            ".latch": self._latch,
            ".subckt": self._subckt,
            ".conn": self._conn,
            ".barbuf": self._conn,
            ".blackbox": self._blackbox,
            ".gate": self._gate,
            ".mlatch": self._gate,
        }
        self._parts = grammar.parse("blif", source, {"WORD": "a name"}).children
        self._read(self._parts)

    def names(self) -> Iterator[lookalikes.Occurrence]:
        """Every use of a name of a signal, a pin or a model."""
        for part in self._parts:
            if isinstance(part, Tree):
                keyword, *words = grammar.tokens(part)
                if keyword.lower() in _WHAT_IS_DROPPED:
                    continue
                for word in (each for each in words if each.type == "WORD"):
                    names = str(word).split("=", 1) if keyword.lower() == ".subckt" else [str(word)]
                    yield from lookalikes.located(filter(None, names), self.source, offset(word))
            elif part.type == "TABLES":
                for table in _TABLE.finditer(part):
                    yield from lookalikes.located(
                        table[1].split(), self.source, offset(part) + table.start(1)
                    )

    def _read(self, parts: Sequence[Token | Tree[Token]]) -> None:
        self._warn_of_doubts()
        for index, part in enumerate(parts):
            if isinstance(part, Tree):
                self._directive(grammar.tokens(part))
            elif part.type == "TABLES":
                self._tables(part)
            elif not any(map(_starts_a_model, parts[index + 1 : index + 2])):
                raise self._stray(part)
        last = len(self.source.text.rstrip())
        if self._in_state_table:
            raise self._error("the state table has no .end_kiss", last)
        for model, keyword in self._state_tables:
            if not model.has_logic:
                raise self._error("a state table (.start_kiss) with no logic is not supported", keyword)
        if self._open:
            self._warn_once("the last model has no .end; the file may be cut short", last)

    def _warn_of_doubts(self) -> None:
        text = self.source.text
        for pattern, message in _DOUBTS.items():
            line_end = 0
            for found in re.finditer(pattern, text):
                if found.start() >= line_end:
                    before = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
                    line_end = text.find("\n", found.start())
                    if "#" not in before and '"' not in before and before.strip("-01 \t"):
                        self._warn_once(message, found.start())
                        break

    def _directive(self, tokens: list[Token]) -> None:
        lines = tokens.pop() if tokens[-1].type == "LINES" else None
        keyword, words, name = tokens[0], tokens[1:], tokens[0].lower()
        if self._in_state_table:
            self._in_state_table = name != ".end_kiss"
            return
        if name == ".names":
            self._expect(keyword, words, 1, None, "its inputs and then its output")
            node = self._node([str(word) for word in words], str(lines or ""), offset(lines or keyword))
            self._current(keyword).nodes.append((node, offset(keyword)))
            return
        if name in self._handlers:
            self._handlers[name](keyword, words)
        elif name in _WHAT_IS_DROPPED:
            self._drop(keyword)
        else:
            raise self._error(_REFUSED.get(name, f"{quoted(keyword)} is not a BLIF directive"), keyword)
        if lines and not self._in_state_table:
            raise self._stray(lines)

    def _tables(self, block: Token) -> None:
        nodes, start = self._current(block).nodes, offset(block)
        for table in _TABLE.finditer(block):
            nodes.append(
                (self._node(table[1].split(), table[2], start + table.start(2)), start + table.start())
            )

    def _node(self, signals: list[str], rows: str, start: int) -> Node:
        """A netlist has few different tables, so each is read once."""
        output = signals.pop()
        key = len(signals), rows
        if (table := self._covers.get(key)) is None:
            table = self._covers[key] = cover_of(self.source, start, rows, len(signals))
        return Node(output, tuple(signals), *table)

    def _current(self, keyword: Token) -> Model:
        """The model that a directive belongs to. The first may go without `.model`."""
        if self._open is None:
            if self.models:
                raise self._error(
                    f"{quoted(keyword.split()[0])} comes after .end, outside any model", keyword
                )
            self._open = Model(self.source.design_name, self.source, offset(keyword))
            self.models.append(self._open)
        return self._open

    def _model(self, keyword: Token, words: Sequence[Token]) -> None:
        self._expect(keyword, words, 0, 1, "one name")
        self._open = Model(str(words[0]) if words else self.source.design_name, self.source, offset(keyword))
        self.models.append(self._open)

    def _end(self, keyword: Token, words: Sequence[Token]) -> None:
        self._expect(keyword, words, 0, 0, "no words")
        self._open = None

    def _exdc(self, keyword: Token, words: Sequence[Token]) -> None:
        self._expect(keyword, words, 0, 0, "no words")
        self._current(keyword)
        model = self.models[-1]
        self._open = model.dont_cares = model.dont_cares or Model(model.name, self.source, offset(keyword))

    def _search(self, keyword: Token, words: Sequence[Token]) -> None:
        self._expect(keyword, words, 1, 1, "the name of one file")
        self.searches.append(words[0])

    def _ports(self, keyword: Token, words: Sequence[Token]) -> None:
        model, name = self._current(keyword), keyword.lower()
        declared = {".inputs": model.inputs, ".outputs": model.outputs, ".clock": model.clocks}[name]
        for word in words:
            if declared.setdefault(str(word), offset(word)) != offset(word):
                self._warn_once(f"{name} repeats {quoted(word)}; a name counts once", offset(word), name)

    def _latch(self, keyword: Token, words: Sequence[Token]) -> None:
        self._expect(
            keyword, words, 2, 5, "an input, an output, and optionally a type and clock, and a first value"
        )
        kind = clock = None
        if len(words) >= 4:
            kind, clock = words[2].lower(), None if words[3] == "NIL" else str(words[3])
            if kind not in _LATCH_KINDS:
                raise self._error(
                    f"{quoted(words[2])} is not a latch type; use re, fe, ah, al or as", words[2]
                )
        initial = str(words[-1]) if len(words) % 2 else "3"
        if initial not in _FIRST_VALUES:
            raise self._error(f"{quoted(initial)} is not a first value; use 0, 1, 2 or 3", words[-1])
        model = self._current(keyword)
        model.latches.append((Latch(str(words[0]), str(words[1]), kind, clock, initial), offset(keyword)))

    def _subckt(self, keyword: Token, words: Sequence[Token]) -> None:
        self._expect(keyword, words, 1, None, "a model and its connections")
        pins = []
        for word in words[1:]:
            formal, equals, actual = word.partition("=")
            if not (formal and equals):
                raise self._error(f"{quoted(word)} is not a connection; write formal=actual", word)
            pins.append(Pin(formal, actual, offset(word)))
        self._current(keyword).instances.append(Instance(str(words[0]), pins, offset(words[0])))

    def _conn(self, keyword: Token, words: Sequence[Token]) -> None:
        self._expect(keyword, words, 2, 2, "the signal that drives and the one that is driven")
        self._current(keyword).nodes.append((Node(str(words[1]), (str(words[0]),), BUFFER), offset(keyword)))

    def _blackbox(self, keyword: Token, words: Sequence[Token]) -> None:
        self._expect(keyword, words, 0, 0, "no words")
        self._current(keyword).black_box = True

    def _gate(self, keyword: Token, words: Sequence[Token]) -> None:
        cell = f"the library cell {quoted(words[0])}" if words else "a library cell"
        raise self._error(
            f"{keyword.lower()} uses {cell}, whose logic is not in the file; "
            "write the design unmapped, with .names and .latch",
            keyword,
        )

    def _drop(self, keyword: Token) -> None:
        name = keyword.lower()
        self._warn_once(f"{name} is dropped: {_WHAT_IS_DROPPED[name]} not kept", offset(keyword))
        if name == ".start_kiss":
            self._in_state_table = True
            self._state_tables.append((self._current(keyword), keyword))

    def _expect(
        self, keyword: Token, words: Sequence[Token], least: int, most: int | None, what: str
    ) -> None:
        if len(words) < least:
            raise self._error(f"{keyword.lower()} needs {what}", keyword)
        if most is not None and len(words) > most:
            raise self._error(
                f"stray word {quoted(words[most])}; {keyword.lower()} takes {what}", words[most]
            )

    def _stray(self, lines: Token) -> InputError:
        word = lines.split(maxsplit=1)[0]
        if word.strip("01-"):
            return self._error(f"stray word {quoted(word)}; expected a directive", lines)
        return self._error("this row is under no .names", lines)

    def _error(self, message: str, place: Token | int) -> InputError:
        """A whole file's last line is `.end`, so any other that is at fault may have been cut."""
        start = place if isinstance(place, int) else offset(place)
        is_last = "\n" not in self.source.text[start:].rstrip() and (self._open or not self.models)
        return InputError(
            f"{message}; the file may be cut short" if is_last else message, self.source.at(start)
        )

    def _warn_once(self, message: str, place: int, kind: str = "") -> None:
        if (kind or message) not in self._said:
            self._said.add(kind or message)
            self._warn(QmtoolWarning(message, self.source.at(place)))


def _starts_a_model(part: Token | Tree[Token]) -> bool:
    """Lines above such a directive are a title."""
    return isinstance(part, Tree) and str(part.children[0]).lower() in (".model", ".search")
