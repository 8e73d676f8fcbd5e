"""An assembler's source as a design that remembers its chip."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn, cast

from lark import Token, Tree

from qmtool.formats import sniff
from qmtool.formats.common import grammar, nesting
from qmtool.formats.common.gates import ZERO, Gates, Sum, negation, signal
from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.format import ReadOptions
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.chip import Chip, ChipPin
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError, Location, QmtoolWarning, Warn
from qmtool.logic.network import in_dependency_order, trimmed, two_drivers
from qmtool.pld import devices, layout
from qmtool.pld.devices import GROUND, SUPPLY, UNUSED, Device
from qmtool.pld.program import ENABLE, REGISTER, Program, pin_of

_WORDING = {"NAME": "a name", "NOT": "'/'", "_AND": "'*'", "_OR": "'+'", "SUFFIX": "a suffix"}
_TRISTATE = ".T"
_CONSTANTS = {GROUND: False, SUPPLY: True}
_LITERAL = re.compile(r"([/!]?)(\w+)")


def read(source: Source, _options: ReadOptions, warn: Warn) -> Design:
    device = _device(source)
    if len(source.text) > limits.MAX_PLD_CHARACTERS:
        message = f"this source is past the limit of {limits.MAX_PLD_CHARACTERS:,} characters"
        raise LimitError(message, Location(source.path))
    nesting.check_brackets(source, r";.*|DESCRIPTION(?s:.*)")
    tree = grammar.parse("galasm", source, _WORDING)
    _, signature, *description = grammar.tokens(tree)
    parts = [child for child in tree.children if isinstance(child, Tree)]
    pins = _pins([part for part in parts if part.data == "pin"], device, source, signature)
    statements = [part for part in parts if part.data == "equation"]
    if source.stops_midline and not description:
        message = "the last line has no end and there is no DESCRIPTION; the file may be cut short"
        warn(QmtoolWarning(message, source.at(len(source.text) - 1)))
    chip = Chip(device.name, _saved(signature, source)[1:], pins, _description(description, source))
    return _Equations(chip, source).program(statements).design(source.design_name)


def _device(source: Source) -> Device:
    first = re.match(r"(?>\s++|;.*+)*+([^\s;]*+)", source.text)
    assert first
    if first[1].upper() in devices.DEVICES:
        return devices.by_name(first[1])
    if header := re.search(rf"(?m)^[ \t]*+{sniff.CUPL_HEADER}", source.text):
        raise InputError(
            "this is CUPL, which shares the extension .pld; only the source of GALasm and galette is read. "
            "Minimize the logic from another format, and --to eqn --style cupl gives equations to paste in",
            source.at(header.start()),
        )
    message = f"the first line must name one of {', '.join(devices.DEVICES)}"
    if re.fullmatch(r"(?i:GAL|ATF|PAL\w*?)\d\w+", first[1]):
        message = f"the device {first[1]} is not supported; {message}"
    raise InputError(message, source.at(min(first.start(1), len(source.text) - 1)))


def _saved(token: Token, source: Source) -> str:
    return source.as_saved(offset(token), offset(token) + len(token))


def _description(found: Sequence[Token], source: Source) -> str:
    text = _saved(found[0], source).partition("DESCRIPTION")[2] if found else ""
    text = re.sub(r"\A:?[ \t]*+\n?", "", text).rstrip()
    return text and text + "\n"


def _pins(
    listed: Sequence[Tree[Token]], device: Device, source: Source, signature: Token
) -> tuple[ChipPin, ...]:
    names = [grammar.tokens(each)[-1] for each in listed]
    pins = [
        ChipPin(str(name), len(each.children) > 1 and name != UNUSED)
        for each, name in zip(listed, names, strict=True)
    ]
    hint = "; the second line is the signature, and holds no pins" if GROUND in signature.split() else ""
    seen: dict[str, int] = {}
    for number, (pin, token) in enumerate(zip(pins, names, strict=True), 1):
        wanted, problem = device.power.get(number), ""
        if number > device.pins:
            problem = (
                f"a {device.name} has {device.pins} pins, and {quoted(token)} is one more, or lacks its '='"
            )
        elif wanted and pin != ChipPin(wanted):
            problem = f"pin {number} of a {device.name} must be named {wanted}{hint}"
        elif not wanted and pin.name in _CONSTANTS:
            problem = f"{pin.name} stands as pin {number}, which is no power pin of a {device.name}{hint}"
        elif pin.name in device.resets:
            problem = f"{pin.name} is a keyword for a {device.name}, and cannot name a pin"
        elif pin.name != UNUSED and seen.setdefault(pin.name, number) != number:
            problem = f"{quoted(token)} names both pin {seen[pin.name]} and pin {number}"
        if problem:
            raise InputError(problem, source.at(offset(token)))
    if len(pins) < device.pins:
        message = f"a {device.name} has {device.pins} pins, but only {len(pins)} are named"
        raise InputError(message, source.at(offset(names[-1] if names else signature)))
    return tuple(pins)


class _Equations:
    def __init__(self, chip: Chip, source: Source) -> None:
        self._bare = Program(chip, ())
        self._source = source
        self._defined: dict[str, Token] = {}
        self._used: dict[str, Token] = {}
        self._tristate: set[str] = set()
        self._gates = Gates(re.findall(r"\w+", source.text))

    def program(self, statements: Sequence[Tree[Token]]) -> Program:
        for statement in statements:
            self._define(statement)
        numbers, resets = self._bare.numbers, self._bare.device.resets
        sides = {name: at for name, at in self._defined.items() if pin_of(name) in numbers or name in resets}
        self._check_names(sides)
        nodes = {node.name: trimmed(node) for node in self._gates.nodes}
        equations, inner = tuple(nodes.pop(name) for name in sides), list(nodes.values())
        chip = replace(
            self._bare.chip,
            tristate=frozenset(self._tristate),
            read=frozenset(self._used).intersection(numbers),
            places={name: self._at(token) for name, token in sides.items()},
        )
        ordered = in_dependency_order(numbers, inner, lambda k: self._place_of(inner[k].name))
        program = Program(chip, equations, ordered)
        if not program.outputs:
            raise self._source.unfinished("no pin has an equation", len(self._source.text.rstrip()))
        for pin, reason in layout.unreadable(program, chip.read).items():
            self._refuse(reason, self._used[pin])
        return program

    def _define(self, statement: Tree[Token]) -> None:
        left, *suffix, right = statement.children
        *negated, token = grammar.tokens(cast(Tree[Token], left))
        name, inverted = self._left_side(token, bool(negated), cast(list[Token], suffix))
        rivals = [name] if name.endswith(ENABLE) else [str(token), token + REGISTER]
        for rival in rivals:
            if rival in self._defined:
                raise two_drivers(name, self._at(self._defined[rival]), self._at(token))
        self._defined[name] = token
        self._gates.stem = str(token)
        value = nesting.run(self._value(right))
        # Only a negated left side inverts an equation, for that sets the polarity of its macrocell.
        products = signal(*self._gates.literal(value)).products if value.inverted else value.products
        self._gates.define(name, Sum(products, inverted))

    def _left_side(self, token: Token, negated: bool, suffixes: Sequence[Token]) -> tuple[str, bool]:
        """The equation's name, and whether it is inverted."""
        name, device = str(token), self._bare.device
        # GALasm reads only a suffix's first letter.
        suffix = suffixes[0][:2].upper() if suffixes else ""
        if suffix not in ("", _TRISTATE, REGISTER, ENABLE):
            self._refuse(
                f"{quoted(suffixes[0])} is no suffix for a {device.name}; use .R, .T or .E", suffixes[0]
            )
        if name in (UNUSED, *_CONSTANTS):
            self._refuse(f"{name} cannot have an equation", token)
        if name in device.resets and (negated or suffix):
            self._refuse(f"{name} takes neither a negation nor a suffix", token)
        number = self._bare.numbers.get(name)
        if number is None and suffix:
            self._refuse(f"{quoted(name)} is not a pin, so it takes no suffix", token)
        if number is not None and number not in device.macrocells:
            self._refuse(f"{quoted(name)} is pin {number}, which on a {device.name} is only an input", token)
        if number is not None and suffix == ENABLE:
            # The assemblers ask for `/Y.E` where the pin is declared as `/Y`. It negates nothing.
            if negated and not self._bare.chip.pins[number - 1].active_low:
                self._refuse("an enable cannot be negated; negate its right side", token)
            return name + ENABLE, False
        if suffix == _TRISTATE:
            self._tristate.add(name)
        return name + suffix.replace(_TRISTATE, ""), negated

    def _value(self, part: Tree[Token] | Token) -> nesting.Call[Sum]:
        if isinstance(part, Token):
            return self._product(part)
        if part.data == "negation":
            return negation((yield self._value(part.children[1])))
        values = []
        for child in part.children:
            values.append((yield self._value(child)))
        gates = self._gates
        return {"sum": gates.any_of, "parity": gates.parity, "product": gates.all_of}[part.data](values)

    def _product(self, token: Token) -> Sum:
        """One literal, or several with ANDs between them."""
        literals, possible = [], True
        for found in _LITERAL.finditer(token):
            name, value = found[2], not found[1]
            if name in _CONSTANTS:
                possible &= _CONSTANTS[name] == value
                continue
            if name not in self._used:
                self._used[name] = Token("NAME", name, offset(token) + found.start(2))
            literals.append((name, value))
        return Sum((tuple(literals),)) if possible else ZERO

    def _check_names(self, sides: dict[str, Token]) -> None:
        device = self._bare.device
        for name, token in self._used.items():
            if name in (UNUSED, *device.resets):
                self._refuse(f"{name} cannot be read", token)
            if name not in self._bare.numbers and name not in self._defined:
                self._refuse(f"{quoted(name)} is neither a pin nor defined{self._meant(name)}", token)
        for name, token in self._defined.items():
            pin = pin_of(name)
            if name not in sides and name not in self._used:
                self._refuse(
                    f"{quoted(name)} is not a pin, and no equation uses it{self._meant(name)}", token
                )
            if name.endswith(ENABLE) and pin + REGISTER in sides:
                if device.has_modes:
                    self._refuse(f"on a {device.name}, pin {device.enable_pin} enables every register", token)
            elif name.endswith(ENABLE) and pin not in self._tristate:
                self._refuse(f"{quoted(name)} needs an equation for {quoted(pin + _TRISTATE)}", token)

    def _meant(self, name: str) -> str:
        if name in devices.RESETS:
            return f"; a {self._bare.device.name} has no {name}"
        known = {each.upper(): each for each in (*self._bare.numbers, *_CONSTANTS)} | {
            "0": GROUND,
            "1": SUPPLY,
        }
        return f"; did you mean {known[name.upper()]}?" if name.upper() in known else ""

    def _place_of(self, node: str) -> Location:
        """A node that stands for a bracket is named after its equation, with a number."""
        token = self._defined.get(node) or self._defined.get(node.rpartition("_")[0])
        return self._at(token) if token else Location(self._source.path)

    def _at(self, token: Token) -> Location:
        return self._source.at(offset(token))

    def _refuse(self, message: str, token: Token) -> NoReturn:
        raise InputError(message, self._at(token))
