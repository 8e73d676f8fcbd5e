"""Names that both assemblers take: a letter and then letters and digits, eight at most.

Other characters are dropped, but a first `/`, `!` or `~` becomes `n`. A name that would not start with a
letter gets a `P`. A long one loses its end, though not its last number. One that is taken ends in `x1`,
or else in `x2`, and so on.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import count

from qmtool.formats.common.names import Ports, changes, listed
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.pld.devices import DEVICES, GROUND, RESETS, SUPPLY, UNUSED, Device
from qmtool.pld.program import ENABLE, LEVEL, Program

_LONGEST = 8
_ENABLE = re.compile(r"(?i)(.+)\.(?:oe|trst|e)")


def pin_names(names: Sequence[str], device: Device) -> list[str]:
    """A name of its own for each. The order of the list matters only among names that are the same."""
    taken = {UNUSED, GROUND, SUPPLY, *device.resets}
    wishes, new = [_spelling(name) for name in names], list(names)
    for index in sorted(range(len(names)), key=lambda k: (wishes[k] != names[k], names[k])):
        name, numbers = wishes[index], count(1)
        while name in taken:
            ending = f"x{next(numbers)}"
            name = wishes[index][: _LONGEST - len(ending)] + ending
        taken.add(name)
        new[index] = name
    return new


def _spelling(name: str) -> str:
    name = re.sub("[^A-Za-z0-9]", "", re.sub("^[/!~]", "n", name))
    name = name if name[:1].isalpha() else "P" + name
    number = name[len(name.rstrip("0123456789")) :][1 - _LONGEST :]
    return name[: min(len(name), _LONGEST) - len(number)] + number


def pins_of(program: Program) -> dict[str, str]:
    """The written name of each of a program's pins."""
    return dict(zip(program.numbers, pin_names(list(program.numbers), program.device), strict=True))


def ports_of(design: Design, device: Device) -> Ports:
    """The names that the inputs and outputs of a design's logic have once it is written for a device."""
    inputs, outputs = design.logic.inputs, design.logic.outputs
    if design.chip:
        new = pins_of(Program(design.chip, ()))
        parted = ([name.partition(".") for name in names] for names in (inputs, outputs))
        return Ports(*(tuple(new.get(pin, pin) + dot + rest for pin, dot, rest in each) for each in parted))
    # An output that is a latch, or is fed back, shares the pin of that input. Others need their own.
    shared = design.fed_back.union(latch.output for latch in design.latches)
    enables = {
        name: found[1] for name in outputs if (found := _ENABLE.fullmatch(name)) and found[1] in outputs
    }
    resets = set(RESETS if design.latches else ()).difference(inputs)
    own = [name for name in outputs if name not in shared and name not in enables and name not in resets]
    names = pin_names([*inputs, *own], device)
    new = dict(zip([*inputs, *own], names, strict=True)) | {name: name for name in resets}
    new |= {name: new[pin] + ENABLE for name, pin in enables.items()}
    return Ports(tuple(names[: len(inputs)]), tuple(new[name] for name in outputs))


def report(old: Iterable[str], new: Iterable[str], warn: Warn) -> None:
    pairs = dict.fromkeys(zip(old, new, strict=True))
    if changed := changes((pair[0] for pair in pairs), (pair[1] for pair in pairs)):
        warn(
            QmtoolWarning(
                f"renamed {changed}: a pin needs a name of its own, of up to {_LONGEST} letters and digits"
            )
        )


def as_written(spec: Design, impl: Design) -> tuple[Ports, Ports]:
    """The ports of two designs under the names of pins, so that they can be matched. One has a chip."""
    chips = [each.chip for each in (spec, impl) if each.chip]
    ours, theirs = dict(chips[0].pins), dict(chips[-1].pins)
    if flipped := [name for name, low in ours.items() if theirs.get(name, low) != low]:
        raise InputError(f"the pins do not match: only one design has {listed(flipped)} as active low")
    device = DEVICES[chips[-1].device]
    sides = [ports_of(spec, device), ports_of(impl, device)]
    for index, design in enumerate((spec, impl)):
        inputs = zip(design.logic.inputs, sides[index].inputs, strict=True)
        levels = {new: new + LEVEL for old, new in inputs if old in design.fed_back}
        if wires := [pin for pin, level in levels.items() if level not in sides[1 - index].inputs]:
            raise InputError(
                f"the inputs do not match: only one design reads {listed(wires)} as a free input"
            )
        sides[index] = sides[index]._replace(
            inputs=tuple(levels.get(name, name) for name in sides[index].inputs)
        )
    return sides[0], sides[1]
