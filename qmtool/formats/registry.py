"""The known formats, and the choice of one for a file."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import PurePath
from typing import Any

from qmtool.formats import sniff
from qmtool.formats.common import causes, unused
from qmtool.formats.format import Format, ReadOptions
from qmtool.formats.source import Source, container, decode
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError, Location, Warn

ENTRY_POINT_GROUP = "qmtool.formats"
_IMAGE_HINT = "; if it is a ROM image, pass --from rom"
_IMAGE_OPTIONS = "address_lines data_lines unlisted"
_TABLE_OPTIONS = "outputs unlisted all_rows"


def _built_in(
    name: str, *extensions: str, reader: str | None = None, writer: str | None = None, options: str = ""
) -> Format:
    """A format whose `reader` and `writer` modules are imported when they are first called.

    `options` names the options that they use, with blanks between.
    """

    def lazy(module: str, function: str) -> Callable[..., Any]:
        return lambda *arguments: getattr(import_module(f"qmtool.formats.{module}"), function)(*arguments)

    return Format(
        name=name,
        extensions=extensions,
        read=lazy(reader, "read") if reader else None,
        write=lazy(writer, "write") if writer else None,
        options=tuple(options.split()),
    )


BUILT_IN = (
    _built_in("pla", ".pla", reader="pla.reader", writer="pla.writer"),
    replace(
        _built_in(
            "blif", ".blif", ".eblif", reader="blif.reader", writer="blif.writer", options="module one_hot"
        ),
        holds_cells=True,
    ),
    _built_in("kiss", ".kiss2", ".kiss", reader="kiss.reader", options="one_hot"),
    _built_in("eqn", ".eqn", reader="eqn.reader", writer="eqn.writer", options="inputs bare style"),
    replace(
        _built_in(
            "verilog",
            ".v",
            ".sv",
            ".vh",
            ".svh",
            reader="verilog.reader",
            writer="verilog.writer",
            options="top include_dirs defines module bare",
        ),
        holds_cells=True,
    ),
    _built_in("csv", ".csv", ".tsv", reader="tables.csv", writer="tables.csv", options=_TABLE_OPTIONS),
    _built_in("table", ".txt", reader="tables.text", writer="tables.text", options=_TABLE_OPTIONS),
    replace(
        _built_in("dimacs", ".cnf", ".dimacs", reader="dimacs.reader", writer="dimacs.writer"), clauses=True
    ),
    replace(
        _built_in("rom", ".bin", ".rom", reader="rom.raw", writer="rom.raw", options=_IMAGE_OPTIONS),
        binary=True,
        image=True,
    ),
    replace(
        _built_in("ihex", ".hex", reader="rom.ihex", writer="rom.ihex", options=_IMAGE_OPTIONS), image=True
    ),
    _built_in("galasm", ".pld", reader="galasm.reader", writer="galasm.writer", options="bare style"),
)


def formats() -> Iterator[Format]:
    """The built-in formats and then the plug-ins, which are not looked for until they are reached."""
    yield from BUILT_IN
    from importlib.metadata import entry_points

    for entry in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda entry: entry.name):
        try:
            plug_in = entry.load()
        except Exception as error:
            raise InputError(f"the format plug-in '{entry.name}' cannot be loaded: {error}") from error
        if not isinstance(plug_in, Format):
            raise InputError(f"the format plug-in '{entry.name}' is not a Format")
        yield plug_in


def by_name(name: str) -> Format:
    for known in formats():
        if known.name.lower() == name.lower():
            return known
    raise InputError(f"'{name}' is not a format; use one of {', '.join(known.name for known in formats())}")


def for_path(path: str | PurePath) -> Format | None:
    """The format that a path's extension stands for."""
    extension = PurePath(path).suffix.lower()
    return next((known for known in formats() if extension in known.extensions), None) if extension else None


def stated_by(path: str) -> Format | None:
    """The format that an input's extension states. `.txt` says nothing of one."""
    return None if path.lower().endswith(".txt") else for_path(path)


def source_of(data: bytes, path: str, format_name: str | None) -> Source:
    """A file as its reader takes it: decoded, unless the named format or the extension's is binary."""
    stated = by_name(format_name) if format_name else stated_by(path)
    if stated and stated.binary:
        return Source.of_bytes(data, path)
    try:
        return decode(data, path)
    except InputError as error:
        if stated or container(data) or len(data).bit_count() != 1:
            raise
        raise InputError(error.message + _IMAGE_HINT, error.location) from None


def detect(source: Source, options: ReadOptions | None = None) -> Format:
    """The format of a file, by its extension or else its content. The two must not disagree."""
    stated = stated_by(source.path)
    if stated is None:
        if name := sniff.likeliest(source.text, is_txt=for_path(source.path) is not None):
            return by_name(name)
        readers = (known for known in BUILT_IN if known.read and not known.binary)
        able = [known.name for known in readers if not _fault(source, known, options)]
        advice = f"pass --from with one of {', '.join(able)}" if able else "no built-in reader takes it"
        advice += _IMAGE_HINT * (source.guessed_encoding and not able)
        raise InputError(f"cannot tell the file's format; {advice}", Location(source.path))
    if stated.name == "kiss" and sniff.is_multiple_valued(source.text):
        return by_name("pla")
    fits = not stated.binary and sniff.looks_like(source.text, stated.name)
    if not fits and (guessed := sniff.guess(source.text)):
        message = f"the extension says {stated.name}, but {_other_format(source, guessed, options)}"
        raise InputError(message, Location(source.path))
    return stated


def read(source: Source, format_name: str | None, options: ReadOptions, warn: Warn) -> tuple[Design, Format]:
    """The design in a file, and the format that it was read as."""
    chosen = by_name(format_name) if format_name else detect(source, options)
    if chosen.read is None:
        raise InputError(f"the {chosen.name} format can be written but not read", Location(source.path))
    unused.report(options, chosen.options, f"reading {chosen.name}", warn)
    try:
        design = chosen.read(source, options, warn)
    except (InputError, LimitError) as error:
        raise causes.with_cause(
            error, source, chosen.name, lambda other: _other_format(source, other, options)
        ) from None
    causes.check_names(design, source, warn)
    return design, chosen


def _other_format(source: Source, name: str, options: ReadOptions | None) -> str:
    """Words for a file that looks like this format. `--from` is advised only if it would work."""
    if fault := _fault(source, by_name(name), options):
        line = f" on line {fault.location.line}" if fault.location else ""
        return f"the content looks like {name}, and as that it has a fault{line}: {fault.message}"
    return f"the content looks like {name}; rename the file or pass --from {name}"


def _fault(source: Source, known: Format, options: ReadOptions | None) -> InputError | LimitError | None:
    """What stops this format's reader on the file, if anything does."""
    assert known.read
    try:
        known.read(source, options or ReadOptions(), lambda _: None)
    except (InputError, LimitError) as error:
        return error
    return None
