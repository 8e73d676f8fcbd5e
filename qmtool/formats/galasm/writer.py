"""A design and its chip as a source that both GALasm and galette take."""

from collections.abc import Iterator

from qmtool.formats.common import unused
from qmtool.formats.format import WriteOptions
from qmtool.formats.galasm import names
from qmtool.logic.design import Design
from qmtool.logic.errors import FitError, InputError, QmtoolWarning, Warn
from qmtool.pld.devices import DEVICES, GROUND, SUPPLY
from qmtool.pld.layout import Layout, Line
from qmtool.pld.program import ENABLE, Program, pin_of


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    if options.style == "cupl":
        from qmtool.formats.eqn import cupl

        return cupl.write(design, options, warn)
    unused.report(WriteOptions(bare=options.bare, style=options.style), (), "a GALasm source", warn)
    if design.chip is None:
        raise InputError(f"a .pld needs a device and its pins; minimize with --device {'|'.join(DEVICES)}")
    layout = Layout(Program.of(design))
    for error in layout.wiring_errors():
        raise error
    for line in layout.lines:
        if not line.fits:
            raise FitError(layout.excess(line), design.chip.places.get(line.name))
    for note in layout.notes:
        warn(QmtoolWarning(note))
    pins = names.pins_of(layout.program)
    names.report(pins, pins.values(), warn)
    # GALasm wants an enable after its output, and DESCRIPTION at the end.
    order = {pin: index for index, pin in enumerate(layout.program.outputs)}
    lines = sorted(
        layout.lines, key=lambda line: (order.get(pin_of(line.name), len(order)), line.name.endswith(ENABLE))
    )
    chip = design.chip
    head = [chip.device, chip.signature, "", *_pin_rows(layout.program, pins), ""]
    body = [text for line in lines for text in (_equation(line, layout, pins), "")]
    return "\n".join([*head, *body, "DESCRIPTION", chip.description])


def _pin_rows(program: Program, pins: dict[str, str]) -> Iterator[str]:
    """galette wants half of the pins on each of two lines."""
    words = ["/" * pin.active_low + pins.get(pin.name, pin.name) for pin in program.chip.pins]
    rows = words[: len(words) // 2], words[len(words) // 2 :]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield " ".join(map(str.ljust, row, widths)).rstrip()


def _equation(line: Line, layout: Layout, pins: dict[str, str]) -> str:
    pin, dot, suffix = line.name.partition(".")
    negated = line.inverted
    if line.pin and line.name.endswith(ENABLE):
        # The assemblers count the slash of the pin's declaration, and refuse an enable that is negated.
        negated = layout.program.chip.pins[line.pin - 1].active_low
    left = "/" * negated + pins.get(pin, pin) + (".T" if line.name in layout.tristate else dot + suffix)
    products = (
        " * ".join("/" * (not value) + pins[name] for name, value in product) or SUPPLY
        for product in line.products
    )
    return f"{left} = " + (f"\n{' ' * len(left)} + ".join(products) or GROUND)
