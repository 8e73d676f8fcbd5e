"""The flags that commands share. Each decorator adds some, and hands the command one value for them.

A flag that is named after a field of `ReadOptions` or `WriteOptions` fills that field.
"""

import sys
from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import wraps
from pathlib import Path
from typing import Any

import click

from qmtool.files.inputs import Input, Reading, standard_input
from qmtool.files.outputs import Writing
from qmtool.files.selection import Selection
from qmtool.formats import registry
from qmtool.formats.common.unused import BOTH_WAYS
from qmtool.formats.format import ReadOptions, WriteOptions
from qmtool.formats.source import EXPRESSION, as_text
from qmtool.logic.errors import InputError

Command = Callable[..., int]
Decorator = Callable[[Command], Command]

OUTPUT_FILE = click.Path(dir_okay=False, readable=False, path_type=Path)
"""The type of a flag that names a file to write."""


def bundle(name: str, build: Callable[[dict[str, Any]], object], *flags: Decorator) -> Decorator:
    """Add flags to a command. `build` pops their values, and the command gets its result as `name`."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def bundled(**values: Any) -> int:
            built = build(values)
            return command(**values, **{name: built})

        decorated: Command = bundled
        for flag in reversed(flags):
            decorated = flag(decorated)
        return decorated

    return decorate


def pop_fields(values: dict[str, Any], options: type, but: str = "") -> dict[str, Any]:
    """Take out the values that are named after the fields of a dataclass."""
    names = [field.name for field in fields(options) if field.name != but]
    return {name: values.pop(name) for name in names if name in values}


def open_inputs(paths: Sequence[str]) -> list[Input]:
    """The inputs that these arguments name. `-` is standard input."""
    if paths.count("-") > 1:
        raise click.UsageError("standard input ('-') can be read only once.")
    if sys.platform == "win32":  # its shells leave wildcards to the program
        paths = [found for path in paths for found in _matches(path)]
    return [standard_input() if path == "-" else Input(path).repeatable() for path in paths]


def _matches(pattern: str) -> list[str]:
    """The paths that fit a pattern of `*` and `?`, or else the pattern. Brackets are part of a name."""
    from glob import glob

    return sorted(glob(pattern.replace("[", "[[]"))) or [pattern]  # noqa: PTH207  (it may be absolute)


def expression_input(lines: Sequence[str]) -> Input:
    """The input that the `-e` flags give together."""
    return Input(EXPRESSION, as_text("\n".join(lines)).encode("utf-8", "surrogateescape"), "eqn")


def _format_names(_: click.Context, flag: click.Parameter, start: str) -> list[str]:
    """For shell completion."""
    able = (each for each in registry.formats() if (each.read if "--from" in flag.opts else each.write))
    return [each.name for each in able if each.name.startswith(start)]


def _inputs(values: dict[str, Any]) -> list[Input]:
    given = open_inputs(values.pop("files"))
    if lines := values.pop("expressions"):
        given.append(expression_input(lines))
    if not given:
        raise click.UsageError("name a FILE, '-' for standard input, or an expression with -e.")
    return given


def _reading(values: dict[str, Any]) -> Reading:
    name = values.pop("from_format")
    if name is not None and registry.by_name(name).read is None:
        raise InputError(f"the {name} format can be written but not read")
    width = values.pop("input_count")  # `inputs` is the commands' name for their files
    return Reading(name, ReadOptions(inputs=width, **pop_fields(values, ReadOptions, but="inputs")))


def _writing(values: dict[str, Any]) -> Writing:
    file, folder = values.pop("output_file"), values.pop("out_dir")
    if file is not None and folder is not None:
        raise click.UsageError("give -o or --out-dir, not both.")
    taken_for_reading = {name: click.get_current_context().params[name] for name in BOTH_WAYS}
    options = WriteOptions(**pop_fields(values, WriteOptions), **taken_for_reading)
    selection = Selection(**pop_fields(values, Selection))
    return Writing(values.pop("to_format"), options, None if file == Path("-") else file, folder, selection)


inputs = bundle(
    "inputs",
    _inputs,
    click.argument("files", nargs=-1, metavar="FILE...", type=click.Path(readable=False)),
    click.option(
        "-e",
        "expressions",
        metavar="EXPR",
        multiple=True,
        help="Read this Boolean expression or equation. Repeat it for more lines.",
    ),
)

reading = bundle(
    "reading",
    _reading,
    click.option(
        "--from",
        "from_format",
        metavar="FORMAT",
        shell_complete=_format_names,
        help="The input's format. Default: by its extension, then by its content.",
    ),
    click.option(
        "--outputs",
        metavar="NAMES|N",
        type=as_text,
        help="Tables: the output columns, by names parted with commas, or the last N.",
    ),
    click.option(
        "--unlisted",
        type=click.Choice(["zero", "one", "dont-care"]),
        help="Tables: the value of rows that are left out. Default: zero, with a warning. "
        "Images: the value of missing bytes.",
    ),
    click.option(
        "--address-lines",
        metavar="NAMES",
        type=as_text,
        help="Images, read or written: the address lines from the highest, such as 1,-,rw,A15..A12. "
        "A - drops a line, and 0 or 1 holds it.",
    ),
    click.option(
        "--data-lines",
        metavar="NAMES",
        type=as_text,
        help="Images: the same for the data lines. A - drops one.",
    ),
    click.option(
        "--one-hot", is_flag=True, help="State tables: one latch for each state, instead of binary codes."
    ),
    click.option(
        "--top",
        metavar="MODULE",
        type=as_text,
        help="Verilog: the module to read. Default: the one that no other has an instance of.",
    ),
    click.option(
        "-I",
        "--include-dir",
        "include_dirs",
        metavar="DIR",
        multiple=True,
        type=click.Path(exists=True, file_okay=False),
        help="Verilog: look here for included files, and for modules and packages by their names.",
    ),
    click.option(
        "-D",
        "--define",
        "defines",
        metavar="NAME[=TEXT]",
        multiple=True,
        type=as_text,
        help="Verilog: define a macro. Both this and -I may be repeated.",
    ),
    click.option(
        "--inputs",
        "input_count",
        metavar="N",
        type=click.IntRange(min=1),
        help="The number of inputs of a list of minterms that names none. Default: the least that fits.",
    ),
)

writing = bundle(
    "writing",
    _writing,
    click.option(
        "-o", "output_file", metavar="FILE", type=OUTPUT_FILE, help="Write to FILE, not to standard output."
    ),
    click.option(
        "--out-dir",
        metavar="DIR",
        type=click.Path(file_okay=False, readable=False, path_type=Path),
        help="Write each result to DIR/<stem>.<extension>.",
    ),
    click.option(
        "--to",
        "to_format",
        metavar="FORMAT",
        shell_complete=_format_names,
        help="The output's format, such as pla, blif or verilog. Default: by -o, or else the input's.",
    ),
    click.option("--output", metavar="NAME", type=as_text, help="Take only the output of this name."),
    click.option("--complement", is_flag=True, help="Negate each output first. Don't-cares stay."),
    click.option("--module", metavar="NAME", type=as_text, help="Name the Verilog module or the BLIF model."),
    click.option(
        "--bare",
        is_flag=True,
        help="Verilog: write the assignments alone, for an `include. Equations: no INORDER or OUTORDER.",
    ),
    click.option(
        "--style",
        type=click.Choice(["abc", "textbook", "c", "cupl"], case_sensitive=False),
        default="abc",
        help="The notation of equations: a * !b, ab', a && !b or a & !b. Default: abc.",
    ),
    click.option("--all-rows", is_flag=True, help="Tables: write a row for every input, not cubes."),
)

jobs = click.option(
    "--jobs",
    metavar="N",
    type=click.IntRange(min=0),
    default=1,
    help="Use N processes, or all cores with 0. Without a time limit the results are the same. Default: 1.",
)

quiet = click.option("--quiet", is_flag=True, help="Show no summary or progress, only warnings and errors.")
