"""What every file format provides, whether it is built in or a plug-in."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from qmtool.formats.source import Source
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, Warn

Unlisted = Literal["zero", "one", "dont-care"]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What a file cannot say about itself. A reader uses those that apply to it."""

    inputs: int | None = None
    """Equations: how many inputs a list of minterms has, where it names none."""
    outputs: Sequence[str] | int | None = None
    """Tables: the output columns' names, or how many of the last they are. Either may be one string."""
    unlisted: Unlisted | None = None
    """Tables and images: the value of the rows that are left out."""
    address_lines: Sequence[str] | str | None = None
    """Images: a name for each address line from the most significant, `-` to drop it, or a level to hold."""
    data_lines: Sequence[str] | str | None = None
    """Images: the same for the data lines."""
    top: str | None = None
    """Verilog: the module to read, where a file has several."""
    include_dirs: Sequence[str | os.PathLike[str]] = field(default=(), metadata={"flag": "-I"})
    """Verilog: the folders in which to look for included files, modules and packages."""
    defines: Sequence[str] = field(default=(), metadata={"flag": "-D"})
    """Verilog: macros, each as `NAME` or `NAME=TEXT`."""
    one_hot: bool = False
    """State tables: a latch for each state, instead of binary codes or those of the file."""

    def __post_init__(self) -> None:
        for name in ("include_dirs", "defines"):  # one may stand alone, and an empty list is none
            given = getattr(self, name)
            if isinstance(given, Mapping):
                raise TypeError(f"expected a list for {name}, such as ['WIDTH=8'], not a mapping")
            object.__setattr__(self, name, (given,) if isinstance(given, str | os.PathLike) else tuple(given))
        for define in self.defines:
            if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_$]*(?:=.*)?", define):
                raise InputError(f"{define!r} defines no macro; write NAME or NAME=TEXT")
        if self.unlisted not in (None, "zero", "one", "dont-care"):
            raise InputError(f"{self.unlisted!r} is no value for unlisted rows; use zero, one or dont-care")


@dataclass(frozen=True, kw_only=True)
class WriteOptions:
    """Choices of layout. A writer uses those that apply to it."""

    module: str | None = None
    """The name of the Verilog module or BLIF model, instead of the design's."""
    bare: bool = False
    """Verilog: the assignments alone, for an `include`. Equations: no INORDER or OUTORDER."""
    style: str = "abc"
    """Equations: the notation, which is `abc`, `textbook`, `c` or `cupl`."""
    all_rows: bool = False
    """Tables: a row for every input, and not cubes."""
    address_lines: Sequence[str] | str | None = None
    """Images: the input on each address line from the most significant, or `-` for none."""
    data_lines: Sequence[str] | str | None = None
    """Images: the same for the data lines."""


@dataclass(frozen=True, kw_only=True)
class Format:
    """A file format. Its `extensions` are like `.pla`; it is written with the first."""

    name: str
    extensions: tuple[str, ...]
    read: Callable[[Source, ReadOptions, Warn], Design] | None = None
    write: Callable[[Design, WriteOptions, Warn], str | bytes] | None = None
    binary: bool = False
    """Its reader takes `source.data` and not `source.text`, and its writer returns bytes."""
    image: bool = False
    """It holds a value for every input, and no products. So `minimize` does not write it unless asked."""
    holds_cells: bool = False
    """Its writer takes a design's `cells`. Any other gets their pins as ports."""
    clauses: bool = False
    """It holds one output as a product of sums, so that is what `minimize` makes for it."""

    def check_holds(self, design: Design) -> None:
        """Refuse a design whose inputs the format has no way to write."""
        if design.variables and self.name != "pla":
            raise InputError(f"{self.name} cannot hold multiple-valued inputs; only pla can")

    options: tuple[str, ...] | None = None
    """The fields of `ReadOptions` and `WriteOptions` that it uses. Setting any other gets a warning.

    None does not say, and gives no warning. The warning names the flag that is spelled like the field,
    or the one under `flag` in the field's metadata.
    """
