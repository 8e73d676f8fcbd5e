"""The text of one input file."""

from dataclasses import dataclass

from qmtool.logic.errors import Location


@dataclass(frozen=True)
class Source:
    """Decoded text whose lines end in a newline alone, and the path to name in messages."""

    path: str
    text: str

    def at(self, offset: int) -> Location:
        """The place of the character at this offset."""
        start = self.text.rfind("\n", 0, offset) + 1
        end = self.text.find("\n", offset)
        line = self.text[start : end if end >= 0 else None]
        return Location(self.path, self.text.count("\n", 0, start) + 1, offset - start + 1, line)
