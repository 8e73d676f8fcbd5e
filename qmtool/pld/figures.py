"""Each equation's products against its budget, and what to say of one that does not fit."""

from qmtool.logic.errors import FitError
from qmtool.minimizer.fit import Fit, PinResult
from qmtool.minimizer.options import Options
from qmtool.pld.devices import DEVICES, Mode
from qmtool.pld.feedback import Solved, passes
from qmtool.pld.layout import Layout, Line, mode_of
from qmtool.pld.task import Task


def fit_of(task: Task, options: Options, layout: Layout, solved: dict[str, Solved]) -> Fit:
    program, pins, errors = layout.program, [], layout.wiring_errors()
    for line in layout.lines:
        equation, figures, _ = solved[line.name]
        through = tuple(pin for pin in equation.inputs if pin in program.driven)
        pins.append(
            PinResult(
                name=line.name,
                pin=line.pin,
                products=len(line.products),
                budget=line.budget,
                passes=passes(program, equation),
                through=through,
            )
        )
        if not line.fits:
            bound = figures.lower_bound + len(line.products) - figures.products
            proven = bound > line.budget
            need = (
                f"proven to need at least {bound}"
                if proven
                else f"not proven to need more: its lower bound is {bound}"
            )
            if options.feedback:
                need += " as it stands, and no feedback was found that makes it fit"
            remedies = _remedies(task, options, layout, line, proven)
            message = f"{layout.excess(line)}; it is {need}. What might help: {'; '.join(remedies)}"
            errors.append(FitError(message, program.chip.places.get(line.name)))
    return Fit(
        device=program.chip.device,
        mode=layout.mode and layout.mode.value,
        pins=tuple(pins),
        errors=tuple(errors),
    )


def _remedies(task: Task, options: Options, layout: Layout, line: Line, proven: bool) -> list[str]:
    program, remedies = layout.program, []
    # The time may have run out before every feedback was tried.
    if not proven or (options.feedback and options.time_limit is not None):
        remedies.append(f"a higher {options.search_flag}")
    if options.phase != "best" and line.name in task.free:
        remedies.append("--phase best")
    if not (options.feedback or options.hazard_free or line.name in task.looped):
        remedies.append("--feedback, if other outputs hold part of its logic")
    if line.budget == 1:
        return [*remedies, "a spare output that computes it, for this equation to read"]
    if options.feedback and task.pins_are_fixed and layout.mode in (Mode.SIMPLE, Mode.COMPLEX):
        first, last = program.device.unreadable(Mode.COMPLEX)
        if {first, last} & {program.numbers[pin] for pin in (*program.driven, *layout.read)}:
            remedies.append(f"other pins, since with feedback pins {first} and {last} cannot be read")
    if layout.mode != mode_of(program, layout.read, galette=False) and len(line.products) == line.budget + 1:
        remedies.append("reading no output, since that makes galette choose complex mode")
    largest = DEVICES["GAL22V10"]
    most = max(largest.macrocells.values()) - 1
    if program.device != largest:
        return [*remedies, f"a larger device (a {largest.name} has up to {most} products a pin)"]
    if task.pins_are_fixed and len(line.products) <= most:
        remedies.append("a pin with more products")
    return [*remedies, "a larger device than these GALs"]
