"""A design: what a reader gives, the minimizer improves and a writer takes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

from qmtool.logic.function import Function
from qmtool.logic.network import Network

if TYPE_CHECKING:
    from qmtool.logic.chip import Chip


class Form(Enum):
    """How a writer should show the outputs that are given by their OFF rows."""

    TABLE = "table"
    """They are only a way to list the function, as in a PLA of type `r`."""
    INVERTERS = "inverters"
    """They are sums of products behind inverters, as in a PLA with `#.phase`."""
    PRODUCT_OF_SUMS = "product of sums"
    """As INVERTERS, but multiplied out by De Morgan's law where the format can show that."""


class Latch(NamedTuple):
    """A register from `input`, an output of the logic, to `output`, an input of the logic."""

    input: str
    output: str
    kind: str | None = None
    """BLIF's `re`, `fe`, `ah`, `al` or `as`."""
    clock: str | None = None
    """An input or an output of the logic, or else one of the design's `outer_clocks`.

    None stands for the one clock of the whole design.
    """
    initial: str = "3"
    """BLIF's `0`, `1`, `2` (don't care) or `3` (unknown)."""


class Pin(NamedTuple):
    name: str
    signal: str
    drives: bool
    """If so its signal is an input of the logic, and otherwise an output."""


class BlackBox(NamedTuple):
    """The ports of a model that has no logic."""

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]


class Cell(NamedTuple):
    """A part that is kept as it is: a black box, or a flip-flop of Yosys such as `$_SDFFE_PP0P_`."""

    kind: str
    pins: tuple[Pin, ...]
    model: BlackBox | None = None
    """None unless the file declared one."""
    name: str | None = None
    parameters: tuple[tuple[str, str], ...] = ()
    attributes: tuple[tuple[str, str], ...] = ()
    """Like the parameters, each is a name and its value as BLIF spells it."""

    def renamed(self, driven: Callable[[str], str], read: Callable[[str], str]) -> "Cell":
        """The same cell, with new names for the signals that it drives and for those that it reads."""
        pins = (pin._replace(signal=(driven if pin.drives else read)(pin.signal)) for pin in self.pins)
        return self._replace(pins=tuple(pins))


class Variable(NamedTuple):
    """A multiple-valued input."""

    name: str
    values: tuple[str, ...]
    named: bool = True
    """False when the file gave its values no names."""


@dataclass(frozen=True, slots=True)
class Design:
    """Combinational logic with its name, its latches, its cells and what its file asked for.

    The logic's inputs are the input ports, then the latches' outputs, then the cells'. Its outputs are the
    output ports and then `internal_outputs` signals that only latches and cells read.
    """

    name: str
    logic: Function | Network
    latches: tuple[Latch, ...] = ()
    internal_outputs: int = 0
    named_inputs: bool = True
    """False when the file gave no names, and `x0, x1, …` stand in."""
    named_outputs: bool = True
    """False when the file gave no names, and `y0, y1, …` stand in."""
    requested_phase: str | None = None
    """A PLA's `.phase`: `0` for each output that should be built inverted, else `1`."""
    form: Form = Form.TABLE
    from_image: bool = False
    """It was read from a ROM image, so names such as `A0` and `D7` only number its lines."""
    fed_back: frozenset[str] = frozenset()
    """The outputs of a PAL's equations that come back, through their pins, as the inputs of their names."""
    looped: frozenset[str] = frozenset()
    """The outputs on a combinational loop, which is cut at an input. Their products and polarity stay."""
    chip: "Chip | None" = None
    variables: tuple[Variable, ...] = ()
    """Multiple-valued inputs. The logic is then a table whose last inputs are their values, one-hot."""
    cells: tuple[Cell, ...] = ()
    declared_clocks: frozenset[str] = frozenset()
    """Those that a BLIF file named in `.clock`."""
    ascending_ports: frozenset[str] = frozenset()
    """The buses that a Verilog module declared from their lowest index, as in `[0:7]`."""
    signed_ports: frozenset[str] = frozenset()
    """Those of its ports that it declared `signed`."""

    @property
    def cell_outputs(self) -> list[str]:
        return [pin.signal for cell in self.cells for pin in cell.pins if pin.drives]

    def logic_alone(self) -> "Design":
        """The design with ports in place of its latches and cells."""
        return replace(self, latches=(), cells=(), internal_outputs=0)

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names of the input ports."""
        others = len(self.latches) + len(self.cell_outputs)
        others += sum(len(variable.values) for variable in self.variables)
        binary = self.logic.inputs[: len(self.logic.inputs) - others]
        return binary + tuple(variable.name for variable in self.variables)

    @property
    def outputs(self) -> tuple[str, ...]:
        """The names of the output ports."""
        return self.logic.outputs[: len(self.logic.outputs) - self.internal_outputs]

    @property
    def outer_clocks(self) -> tuple[str, ...]:
        """The clocks that latches name and that are no signal of the logic, as with BLIF's `.clock`."""
        signals = {*self.logic.inputs, *self.logic.outputs}
        clocks = (latch.clock for latch in self.latches if latch.clock and latch.clock not in signals)
        return tuple(dict.fromkeys(clocks))
