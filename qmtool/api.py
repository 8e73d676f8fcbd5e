"""The functions that `import qmtool` gives."""

import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from qmtool.equivalence.verdict import Verdict
from qmtool.files.inputs import Input, Reading
from qmtool.files.outputs import Writing, render
from qmtool.files.selection import Selection
from qmtool.files.store import store
from qmtool.formats import registry
from qmtool.formats.common import unused
from qmtool.formats.format import ReadOptions, Unlisted, WriteOptions
from qmtool.formats.source import Source
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.minimizer.options import DEFAULT_MEMORY_LIMIT, Options
from qmtool.minimizer.result import Progress, Result

if TYPE_CHECKING:
    from qmtool.textbook.explanation import Explanation


def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    inputs: int | None = None,
    outputs: Sequence[str] | int | None = None,
    unlisted: Unlisted | None = None,
    address_lines: Sequence[str] | str | None = None,
    data_lines: Sequence[str] | str | None = None,
    one_hot: bool = False,
    top: str | None = None,
    include_dirs: Sequence[str | os.PathLike[str]] = (),
    defines: Sequence[str] = (),
) -> Design:
    """The design in a file. Without a `format`, the extension decides and then the content.

    `inputs` is the width of a list of minterms. For a table, `outputs` names its output columns or
    counts them from the right, and `unlisted` is the value of the rows that it leaves out. For a ROM
    image, `address_lines` and `data_lines` name the lines from the most significant.
    `one_hot` gives each state of a state table a latch of its own.

    For Verilog, `top` names the module, `include_dirs` lists folders to search, and `defines` lists
    macros as `NAME` or `NAME=TEXT`.
    """
    options = ReadOptions(
        inputs=inputs,
        outputs=outputs,
        unlisted=unlisted,
        address_lines=address_lines,
        data_lines=data_lines,
        one_hot=one_hot,
        top=top,
        include_dirs=include_dirs,
        defines=defines,
    )
    with _warnings() as warn:
        return Reading(format, options).read(Input(os.fspath(path)), warn)[0]


def parse(
    text: str | bytes,
    format: str | None = None,
    *,
    inputs: int | None = None,
    outputs: Sequence[str] | int | None = None,
    unlisted: Unlisted | None = None,
    address_lines: Sequence[str] | str | None = None,
    data_lines: Sequence[str] | str | None = None,
    one_hot: bool = False,
    top: str | None = None,
    include_dirs: Sequence[str | os.PathLike[str]] = (),
    defines: Sequence[str] = (),
) -> Design:
    """The design in a string, or in the bytes of a file. Without a `format`, the content decides.

    The options are those of `read`.
    """
    options = ReadOptions(
        inputs=inputs,
        outputs=outputs,
        unlisted=unlisted,
        address_lines=address_lines,
        data_lines=data_lines,
        one_hot=one_hot,
        top=top,
        include_dirs=include_dirs,
        defines=defines,
    )
    with _warnings() as warn:
        if not isinstance(text, str):
            return Reading(format, options).read(Input("<bytes>", bytes(memoryview(text))), warn)[0]
        if format and registry.by_name(format).binary:
            raise InputError(f"the {format} format is binary; give bytes, not a string")
        return registry.read(Source.of(text, "<text>"), format, options, warn)[0]


def select(design: Design, output: str | None = None, *, complement: bool = False) -> Design:
    """The design with one `output` alone, or with its outputs negated, or both."""
    with _warnings() as warn:
        return Selection(output, complement).apply(design, None, warn)


def minimize(
    design: Design,
    *,
    shared: bool = False,
    effort: int | None = None,
    time_limit: float | None = None,
    memory_limit: int = DEFAULT_MEMORY_LIMIT,
    prove_literals: bool = False,
    phase: Literal["keep", "invert", "best"] = "keep",
    pos: bool = False,
    per_node: bool = False,
    hazard_free: bool = False,
    device: str | None = None,
    feedback: bool = False,
    certificate: bool = False,
    executor: Executor | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """The design with the fewest products, then literals, that was found, and what is proven of it.

    The options are those of `qmtool minimize`. Outputs that take long are spread over `executor`,
    with the same result. `progress` is told the best cover and the bound so far. A design from a
    `.pld`, or one that is given a `device`, is minimized pin by pin, and the result's `fit` says if it fits.
    With `certificate` it is minimized as plain logic, and the result has a proof that anyone can check.
    """
    from qmtool.minimizer import driver

    _require_designs(design)
    options = Options(
        shared=shared,
        effort=effort,
        time_limit=time_limit,
        memory_limit=memory_limit,
        prove_literals=prove_literals,
        phase=phase,
        pos=pos,
        per_node=per_node,
        hazard_free=hazard_free,
        device=device,
        feedback=feedback,
    )
    with _warnings() as warn:
        if certificate:
            from qmtool.certificate import making

            design = replace(design, chip=None)
            making.refuse_options(options)
            making.refuse_design(design)
            search = making.for_search(options)
            result = driver.minimize(design, search, executor=executor, progress=progress, warn=warn)
            return making.certified(design, result, options, warn)
        if options.asks_for_chip or (design.chip and options.suits_chip):
            from qmtool.pld import fitting

            return fitting.minimize(design, options, executor=executor, progress=progress, warn=warn)
        design = replace(design, chip=None)
        return driver.minimize(design, options, executor=executor, progress=progress, warn=warn)


def verify(
    spec: Design, impl: Design, *, time_limit: float | None = None, certificate: str | None = None
) -> Verdict:
    """Whether `impl` has `spec`'s value wherever that is not don't-care. Only a proof is true.

    A `time_limit` in seconds takes the place of the limit on work. Ports that cannot be matched
    raise `InputError`. With the text of a `certificate`, that must also show `impl` to be a least cover.
    """
    from qmtool.equivalence import verification

    _require_designs(spec, impl)
    with _warnings() as warn:
        if certificate is not None:
            from qmtool.certificate.verifying import verify_least

            return verify_least(spec, impl, certificate, "<certificate>", warn, time_limit)
        return verification.verify(spec, impl, warn, time_limit)


def explain(
    function: Design | str | None = None,
    *,
    truth: str | None = None,
    inputs: int | None = None,
    output: str | None = None,
    pos: bool = False,
    decimal: bool = False,
    full: bool = False,
) -> "Explanation":
    """The Quine-McCluskey method, worked step by step on a design, an expression or a `truth` column.

    The options are those of `qmtool explain`; `full` is `--all`.
    """
    from qmtool.textbook import explaining

    if function is None and truth is not None:
        design = explaining.truth_design(truth, inputs)
    elif isinstance(function, str) and truth is None:
        with _warnings() as warn:
            source, options = Source.of(function, "<text>"), ReadOptions(inputs=inputs)
            design = registry.read(source, "eqn", options, unused.but(["inputs"], warn))[0]  # it is widened
    elif isinstance(function, Design) and truth is None:
        design = function
    else:
        raise TypeError("expected one function: a design, an expression, or a column as `truth`")
    return explaining.explain(design, output, inputs, pos=pos, decimal=decimal, full=full)


def dumps(
    design: Design,
    format: str,
    *,
    module: str | None = None,
    bare: bool = False,
    style: str = "abc",
    all_rows: bool = False,
    address_lines: Sequence[str] | str | None = None,
    data_lines: Sequence[str] | str | None = None,
) -> str | Any:
    """The design as text, or as bytes in a binary format such as `rom`.

    `module` names the module or model, and `bare` gives the assignments alone. `style` is the
    notation of equations: `abc`, `textbook`, `c` or `cupl`. `all_rows` gives a table a row for every input.
    `address_lines` and `data_lines` name the port on each line of a ROM image.
    """
    options = WriteOptions(
        module=module,
        bare=bare,
        style=style,
        all_rows=all_rows,
        address_lines=address_lines,
        data_lines=data_lines,
    )
    with _warnings() as warn:
        return render(design, registry.by_name(format), options, warn)


def write(
    design: Design,
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    module: str | None = None,
    bare: bool = False,
    style: str = "abc",
    all_rows: bool = False,
    address_lines: Sequence[str] | str | None = None,
    data_lines: Sequence[str] | str | None = None,
) -> None:
    """Write the design to a file, whole or not at all. Without a `format`, the extension decides."""
    target = Writing(format, file=Path(path)).chosen_format()
    if target is None:
        raise InputError(f"the extension of {os.fspath(path)} names no format; give one")
    options = WriteOptions(
        module=module,
        bare=bare,
        style=style,
        all_rows=all_rows,
        address_lines=address_lines,
        data_lines=data_lines,
    )
    with _warnings() as warn:
        text = render(design, target, options, warn)
    store(Path(path), text)


def from_pyeda(functions: Any) -> Design:
    """A design from a pyeda expression or truth table, a sequence of them, or a mapping by output name.

    The inputs are the tables' variables in their order, and then the expressions' in pyeda's.
    """
    from qmtool.formats.pyeda import objects

    return objects.design_of(functions)


def to_pyeda(design: Design, *, tables: bool = False) -> tuple[Any, ...]:
    """A pyeda expression for each output, or with `tables` a truth table, which keeps don't-cares."""
    from qmtool.formats.pyeda import objects

    return objects.tables_of(design) if tables else objects.expressions_of(design)


def _require_designs(*designs: object) -> None:
    for design in designs:
        if not isinstance(design, Design):
            raise TypeError(
                f"expected a design from qmtool.read or qmtool.parse, not {type(design).__name__}"
            )


@contextmanager
def _warnings() -> Iterator[Warn]:
    """Collect warnings, and issue them at the line that called the API."""
    collected: list[QmtoolWarning] = []
    try:
        yield collected.append
    finally:
        for warning in collected:
            warnings.warn(warning, stacklevel=4)  # past this frame, contextlib's and the API function's
