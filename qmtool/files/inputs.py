"""Where a design comes from, and how it is read."""

import stat
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from qmtool.files.content import file_bytes, standard_input_bytes
from qmtool.files.store import descriptor_of
from qmtool.formats import registry
from qmtool.formats.common import unused
from qmtool.formats.format import Format, ReadOptions
from qmtool.formats.source import Source, decode
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError, Warn

_STANDARD_INPUT = "<stdin>"


@dataclass(frozen=True, eq=False, repr=False)
class Input:
    """The file at `path`; or, with `data`, bytes that messages call by that name."""

    path: str
    data: bytes | None = None
    format: str | None = None
    """The format that this input has whatever the others have."""

    @property
    def stem(self) -> str:
        """What its output is called in a folder. `<stdin>` gives `stdin`."""
        return Path(self.path).stem if self.data is None else Path(self.path.strip("<>")).stem

    @property
    def origin(self) -> Path:
        """A path that leads to its file, if it has one. Standard input may come from a file too."""
        return Path("/dev/stdin" if self.data is not None and self.path == _STANDARD_INPUT else self.path)

    def size(self) -> int:
        """Its length in bytes, or 0 where that cannot be told."""
        try:
            return Path(self.path).stat().st_size if self.data is None else len(self.data)
        except OSError:
            return 0

    def source(self) -> Source:
        return decode(self.content(), self.path)

    def repeatable(self) -> "Input":
        """The same input, such that it can be read again and by another process. A pipe is drained."""
        try:
            path = Path(self.path)
            if self.data is not None or (stat.S_ISREG(path.stat().st_mode) and descriptor_of(path) is None):
                return self
            return replace(self, data=self.content())
        except (OSError, InputError, LimitError):
            return self  # the error comes again when it is this input's turn

    def content(self) -> bytes:
        return file_bytes(self.path) if self.data is None else self.data


def standard_input() -> Input:
    return Input(_STANDARD_INPUT, standard_input_bytes(_STANDARD_INPUT))


class Reading(NamedTuple):
    """How to read inputs. Without a `format`, the extension decides and then the content."""

    format: str | None = None
    options: ReadOptions = ReadOptions()

    def read(self, given: Input, warn: Warn) -> tuple[Design, Format]:
        if given.format and self.format and self.format.lower() != given.format:
            warn(unused.ignored("--from", "an expression"))
        name = given.format or self.format
        return registry.read(registry.source_of(given.content(), given.path, name), name, self.options, warn)

    def options_used(self, inputs: Iterable[Input]) -> set[str]:
        """The options that apply to any of these inputs, as far as their formats can be told."""
        used: set[str] = set()
        for given in inputs if self.options != ReadOptions() else ():
            with suppress(InputError, LimitError):  # the error comes again when the input is read
                declared = self.expected_format(given).options
                used.update(vars(self.options) if declared is None else declared)
        return used

    def expected_format(self, given: Input) -> Format:
        """The format that an input will be read in, found without parsing it."""
        if name := given.format or self.format:
            return registry.by_name(name)
        return registry.stated_by(given.path) or registry.detect(given.source())
