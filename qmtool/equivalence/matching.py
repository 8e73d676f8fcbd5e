"""Which ports of two designs are the same: by name, or by position where a file has no names."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from qmtool.formats.common.names import Ports, listed, recognise
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, QmtoolWarning, Warn


class Matching(NamedTuple):
    inputs: tuple[str, ...]
    """The common variables: the specification's inputs, and then those that only the implementation has."""
    variables: list[int]
    """For each input of the implementation, its variable."""
    outputs: list[int]
    """For each output of the specification, that of the implementation."""


def is_cut(design: Design) -> bool:
    """Whether some inputs and outputs of its logic belong to latches or cells."""
    return bool(design.latches or design.cells)


def match(spec: Design, impl: Design, warn: Warn) -> Matching:
    """Latches and cells count as ports. Where both designs have some, what they read is left out."""
    ours, theirs = _names(spec, impl)
    if is_cut(spec) and is_cut(impl):
        ours = ours._replace(outputs=ours.outputs[: len(spec.outputs)])
        theirs = theirs._replace(outputs=theirs.outputs[: len(impl.outputs)])
    theirs = Ports(*map(_with_lone_bits, ours, theirs))
    inputs, outputs = theirs
    # A chip's pins have the stand-in names. It may have a clock besides, and shows each register on a pin.
    signals = set(inputs)
    if impl.chip:
        from qmtool.equivalence.chips import control_pins

        signals -= control_pins(impl, inputs).difference(ours.inputs)
    nested = set(ours.inputs) <= signals or signals < set(ours.inputs)
    if not (impl.chip and nested):
        inputs = _by_position(ours.inputs, inputs, (spec.named_inputs, impl.named_inputs), "inputs")
    if not (impl.chip and set(ours.outputs) <= set(outputs)):
        outputs = _by_position(ours.outputs, outputs, (spec.named_outputs, impl.named_outputs), "outputs")
    hidden = set(inputs).difference(ours.outputs) if impl.chip and spec.latches else ()
    if difference := _difference(ours.outputs, [name for name in outputs if name not in hidden], "output"):
        raise InputError(f"the outputs do not match: {difference}")
    if difference := _difference(ours.inputs, inputs, "input"):
        if not nested:
            raise InputError(f"the inputs do not match: {difference}")
        warn(QmtoolWarning(f"{difference}; they are equal only if that makes no difference"))
    variables = {name: index for index, name in enumerate(dict.fromkeys((*ours.inputs, *inputs)))}
    places = {name: index for index, name in enumerate(outputs)}
    return Matching(
        (*spec.logic.inputs, *list(variables)[len(ours.inputs) :]),
        [variables[name] for name in inputs],
        [places[name] for name in ours.outputs],
    )


def _names(spec: Design, impl: Design) -> tuple[Ports, Ports]:
    """A chip may have been written to another format, or the other design to a chip."""
    ports = [Ports(each.logic.inputs, each.logic.outputs) for each in (spec, impl)]
    if not (spec.chip or impl.chip):
        return _common_names(*ports)
    if not (spec.chip and impl.chip) and (traced := _traced(*ports)):
        return traced
    from qmtool.equivalence.chips import pin_ports

    return pin_ports(spec, impl)


def _common_names(spec: Ports, impl: Ports) -> tuple[Ports, Ports]:
    """Both designs' ports, with the names that either had before a writer changed them."""
    if traced := _traced(spec, impl):
        return traced
    inputs = _traced(Ports(spec.inputs, ()), Ports(impl.inputs, ())) or (spec, impl)
    outputs = _traced(Ports((), spec.outputs), Ports((), impl.outputs)) or (spec, impl)
    return Ports(inputs[0].inputs, outputs[0].outputs), Ports(inputs[1].inputs, outputs[1].outputs)


def _traced(spec: Ports, impl: Ports) -> tuple[Ports, Ports] | None:
    if list(map(set, spec)) == list(map(set, impl)):
        return spec, impl
    if list(map(len, spec)) != list(map(len, impl)):
        return None
    if original := recognise(spec, impl):
        return spec, original
    return (original, impl) if (original := recognise(impl, spec)) else None


def _with_lone_bits(ours: tuple[str, ...], theirs: tuple[str, ...]) -> tuple[str, ...]:
    """Their names, but spelled as ours where one design has `y` and the other a one-bit vector, `y[0]`."""
    if set(ours) == set(theirs):
        return theirs
    lone = []
    for names in (ours, theirs):
        stems = [re.sub(r"\[\d+\]$", "", name) for name in names]
        counts = Counter(stems)
        lone.append({stem: name for stem, name in zip(stems, names, strict=True) if counts[stem] == 1})
    ours_by_stem, theirs_by_stem = lone
    spelled = {
        name: ours_by_stem[stem]
        for stem, name in theirs_by_stem.items()
        if stem in ours_by_stem and stem in (name, ours_by_stem[stem])
    }
    return tuple(spelled.get(name, name) for name in theirs)


def _by_position(
    ours: tuple[str, ...], theirs: tuple[str, ...], named: tuple[bool, bool], what: str
) -> tuple[str, ...]:
    """The implementation's names; or, if a file has none, the specification's in their place."""
    if all(named):
        return theirs
    if len(ours) == len(theirs):
        return ours
    # Equations may leave out an unused input, and then the stand-in names tell which are left.
    if (named[0] and set(ours) < set(theirs)) or (named[1] and set(theirs) < set(ours)):
        return theirs
    raise InputError(
        f"a file has no names for its {what}, so they are matched by position, "
        f"but the specification has {len(ours)} and the implementation {len(theirs)}"
    )


def _difference(ours: Sequence[str], theirs: Sequence[str], noun: str) -> str:
    clauses = []
    for owner, names, others in (("specification", ours, set(theirs)), ("implementation", theirs, set(ours))):
        if own := [name for name in names if name not in others]:
            clauses.append(f"only the {owner} has the {noun}{'s' * (len(own) > 1)} {listed(own)}")
    return ", and ".join(clauses)
