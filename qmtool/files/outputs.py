"""Where results go, and how they are written."""

import os
import stat
import sys
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from qmtool.files.inputs import Input, Reading
from qmtool.files.selection import Selection
from qmtool.files.store import check_writable, descriptor_of, require_access, writing_to
from qmtool.formats import registry
from qmtool.formats.common import unused
from qmtool.formats.common.names import listed
from qmtool.formats.format import Format, WriteOptions
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, QmtoolError, QmtoolWarning, Warn

_FOLDS_CASE = sys.platform in ("darwin", "win32")


class Writing(NamedTuple):
    """How and where to write: to `file`, into `folder`, or with neither to standard output."""

    format: str | None = None
    options: WriteOptions = WriteOptions()
    file: Path | None = None
    folder: Path | None = None
    selection: Selection = Selection()
    minimized: bool = False
    """What is written is a cover, of which an image would show nothing."""
    certificate: Path | None = None
    certificate_folder: Path | None = None
    """Where the certificate goes, or else where one for each input does. With neither, none is made."""

    def chosen_format(self) -> Format | None:
        """The format that is named, or else that of the file's extension."""
        path = str(self.file or "")
        chosen = registry.by_name(self.format) if self.format else registry.for_path(path)
        if chosen and chosen.name == "csv" and path.lower().endswith(".tsv"):
            from qmtool.formats.tables import csv

            return replace(chosen, write=partial(csv.write, separator="\t"))
        return chosen

    def format_for(self, own: Format, warn: Warn) -> Format:
        """The chosen format, or else the input's own, with a warning if the file is named like another."""
        chosen = self.chosen_format()
        own = self.default_for(own)
        if chosen is None and self.file and self.file.suffix:
            warn(
                QmtoolWarning(
                    f"'{self.file.suffix}' names no format, so the output is {own.name}; pass --to to choose"
                )
            )
        return chosen or own

    def default_for(self, own: Format) -> Format:
        """The format in which an input of this format is written, unless another is chosen."""
        if own.name == "kiss":  # it cannot be written, and BLIF keeps its latches
            return registry.by_name("blif")
        return registry.by_name("pla") if self.minimized and own.image else own

    def destination(self, given: Input, target: Format) -> Path | None:
        if self.folder is None:
            return self.file
        return self.folder / f"{given.stem}.{target.extensions[0].removeprefix('.')}"

    def certificate_for(self, given: Input) -> Path | None:
        return self.certificate_folder / f"{given.stem}.cert" if self.certificate_folder else self.certificate


def render(design: Design, target: Format, options: WriteOptions, warn: Warn) -> str | bytes:
    if target.write is None:
        raise InputError(f"the {target.name} format can be read but not written; name another")
    target.check_holds(design)
    if design.cells and not target.holds_cells:
        kinds = listed(list(dict.fromkeys(cell.kind for cell in design.cells)))
        parts = "their pins, and those of the latches," if design.latches else "their pins"
        warn(QmtoolWarning(f"{target.name} cannot hold the cells {kinds}; {parts} become inputs and outputs"))
        design = design.logic_alone()
    unused.report(options, target.options, f"writing {target.name}", warn)
    return target.write(design, options, warn)


class Claims:
    """The files that a run reads and writes, so that no write lands on another of them."""

    def __init__(self, inputs: Sequence[Input]) -> None:
        self._owners = {_identity(given.origin): f"the input {given.path}" for given in inputs}
        self._contested: set[Hashable] = set()

    def claim(self, path: Path, what: str) -> None:
        """Reserve a path for one thing to be written, or raise if it is another's."""
        with writing_to(path):
            identity = None if descriptor_of(path) is not None else _identity(path)
        if identity is not None and identity in self._owners:
            self._contested.add(identity)
            raise InputError(f"{what} would overwrite {self._owners[identity]}; write it elsewhere")
        self._owners[identity] = what

    def contested(self, path: Path) -> bool:
        """Whether a claim on this path was refused. Then its first owner must not write it either."""
        return _identity(path) in self._contested


def prepare(inputs: Sequence[Input], reading: Reading, writing: Writing, claims: Claims) -> None:
    """Refuse outputs that collide or cannot be written, and make their folder, before any work."""
    chosen = writing.chosen_format()
    if writing.file is not None:
        if len(inputs) > 1:
            apart = len({_folded(given.stem) for given in inputs}) == len(inputs)
            advice = "use --out-dir" if apart else "take them one by one, since some have the same stem"
            raise InputError(f"{len(inputs)} inputs cannot go to one file; {advice}")
        claims.claim(writing.file, "the output")
        check_writable(writing.file)
    elif writing.folder is not None:
        _check_stems(inputs, writing.folder)
        for given in inputs:
            try:
                target = chosen or writing.default_for(reading.expected_format(given))
            except QmtoolError:
                continue  # it gets its message, and no output, when its turn comes
            if destination := writing.destination(given, target):
                claims.claim(destination, f"the output for {given.path}")
    if writing.certificate_folder:
        _check_stems(inputs, writing.certificate_folder)
    for given in inputs:
        if certificate := writing.certificate_for(given):
            claims.claim(certificate, f"the certificate for {given.path}")
    for folder in filter(None, (writing.folder, writing.certificate_folder)):
        with writing_to(folder):
            folder.mkdir(parents=True, exist_ok=True)
            require_access(folder)
    if writing.certificate:
        check_writable(writing.certificate)


def _check_stems(inputs: Sequence[Input], folder: Path) -> None:
    seen: dict[str, Input] = {}
    for given in inputs:
        stem = _folded(given.stem)
        if stem in seen:
            raise InputError(
                f"{seen[stem].path} and {given.path} have the same stem, '{given.stem}', "
                f"so their outputs in {folder} would collide"
            )
        seen[stem] = given


def _folded(name: str) -> str:
    """A name as the usual file systems of macOS and Windows compare it."""
    if not _FOLDS_CASE:
        return name
    from unicodedata import normalize

    return normalize("NFD", name).casefold()


def _identity(path: Path) -> Hashable | None:
    """What all the names of one file have in common. A device or a pipe, which loses nothing, has none."""
    try:
        status = path.stat()
    except OSError:
        return _folded(os.path.realpath(path))
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
