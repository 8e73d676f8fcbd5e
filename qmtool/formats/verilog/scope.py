"""The nets of a module, and the signal that each of their bits is."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from lark import Token, Tree

from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.common.names import Namespace
from qmtool.formats.source import Source
from qmtool.formats.verilog import syntax
from qmtool.formats.verilog.keywords import VERILOG_KEYWORDS
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError

Range = tuple[int, int]
"""The left and the right index, as in `[7:0]`."""

_BITS_A_CHARACTER = 16
_LONG_NAME = 100
"""Each bit of a bus holds the bus's name, and counts once more for each so many characters of it."""


@dataclass
class Net:
    """A scalar or a bus. The range of a bus that bare text does not declare is unknown."""

    name: str
    at: int
    is_bus: bool
    range: Range | None = None
    direction: str | None = None
    typed: bool = False
    """Whether `wire` or `logic` declared it."""
    declared: bool = True
    signals: dict[int | None, str] = field(default_factory=dict)
    """By index, from the left. A scalar's index is None."""


class Scope:
    """In `bare` text, which has no module, a name that is not declared is a net of the includer."""

    def __init__(self, source: Source, bare: bool) -> None:
        self.source = source
        self.nets: dict[str, Net] = {}
        self.space = Namespace()
        self._bare = bare
        self._allowance = limits.MAX_BIT_OPERATIONS + _BITS_A_CHARACTER * len(source.text)

    def error(self, message: str, at: int) -> InputError:
        return InputError(message, self.source.at(at))

    def spend(self, bits: int, at: int) -> None:
        """Count work on this many bits. A few characters can ask for billions."""
        self._allowance -= bits
        if self._allowance < 0:
            message = (
                f"the buses and their operators are past the limit of {limits.MAX_BIT_OPERATIONS:,} bits"
            )
            raise LimitError(message, self.source.at(at))

    def range_of(self, indices: Sequence[Token | Tree[Token]]) -> Range:
        numbers = [syntax.integer(each, each, self.source) for each in indices if isinstance(each, Token)]
        return numbers[0], numbers[-1]

    def declare(self, token: Token, span: Range | None, direction: str | None, typed: bool) -> None:
        """A port of the old style may be declared twice: with its direction, and as a wire."""
        name, at = syntax.name_of(token), offset(token)
        self._check_name(token, at)
        net = self.nets.setdefault(name, Net(name, at, span is not None, span))
        if (direction and net.direction) or (typed and net.typed):
            raise self.error(f"{quoted(name)} is declared twice", at)
        if net.range != span:
            raise self.error(f"{quoted(name)} is declared with two different ranges", at)
        net.direction, net.typed = net.direction or direction, net.typed or typed

    def name_signals(self, ports: Iterable[Net]) -> None:
        """Name the bits of the declared nets. `\\d[3] ` and bit 3 of `d` differ, so ports choose first."""
        for net in (*ports, *self.nets.values()):
            if net.signals:
                continue
            if net.range is None:
                self._signal(net, None)
                continue
            for index in self._indices(net.range, net.at):
                self._signal(net, index)

    def bits(self, word: str, select: Range | None, at: int, driven: bool = False) -> list[str]:
        """The signals of a net or of a part of it, the least significant first."""
        name = syntax.name_of(word)
        net = self.nets.get(name) or self._implicit(word, select is not None, at, driven)
        if not net.declared and self._bare and net.is_bus != (select is not None):
            raise self.error(f"{quoted(name)} is used both whole and by its bits, but is not declared", at)
        if select is None:
            self.spend(len(net.signals), at)
            return list(net.signals.values())[::-1]
        if not net.is_bus:
            raise self.error(f"{quoted(name)} is not a bus", at)
        if net.range:
            declared = "{}[{}:{}]".format(name, *net.range)
            if not all(index in net.signals for index in select):
                raise self.error(f"this select is outside {quoted(declared)}", at)
            if (select[0] - select[1]) * (net.range[0] - net.range[1]) < 0:
                raise self.error(f"this select runs the other way than {quoted(declared)}", at)
        return [self._signal(net, index) for index in reversed(self._indices(select, at))]

    def _implicit(self, word: str, is_bus: bool, at: int, driven: bool) -> Net:
        """Verilog declares a scalar wire for an unknown name that is assigned."""
        name = syntax.name_of(word)
        self._check_name(word, at)
        if not self._bare and (is_bus or not driven):
            raise self.error(f"{quoted(name)} is not declared", at)
        net = self.nets[name] = Net(name, at, is_bus, declared=False)
        if not is_bus:
            self._signal(net, None)
        return net

    def _check_name(self, word: str, at: int) -> None:
        if word in VERILOG_KEYWORDS:
            raise self.error(f"'{word}' is a keyword, and cannot be a name", at)

    def _indices(self, span: Range, at: int) -> range:
        left, right = span
        self.spend(abs(left - right) + 1, at)
        return range(left, right + 1) if left <= right else range(left, right - 1, -1)

    def _signal(self, net: Net, index: int | None) -> str:
        if index not in net.signals:
            self.spend(len(net.name) // _LONG_NAME, net.at)
            net.signals[index] = self.space.fresh(net.name if index is None else f"{net.name}[{index}]")
        return net.signals[index]
