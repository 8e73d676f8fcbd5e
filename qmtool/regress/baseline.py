"""A saved report, as the standard that later runs must keep."""

import json
import os
from pathlib import PurePath
from typing import Any

from qmtool.batch import report
from qmtool.files.inputs import Input
from qmtool.logic.errors import InputError, Location

Entry = dict[str, Any]


class Baseline:
    """The figures of a report of `minimize` or `regress`, by file."""

    def __init__(self, given: Input, mode: str) -> None:
        """Read the report, and refuse one that cannot be compared with a run in this mode."""
        self._entries: dict[str, Entry] = {}
        self._by_name: dict[str, list[Entry]] = {}
        for entry in _entries(given):
            if entry.get("mode", mode) != mode:
                message = f"this baseline was made in the mode '{entry['mode']}', and this run's is '{mode}'"
                raise InputError(message, Location(given.path))
            self._entries[os.path.realpath(entry["path"])] = entry
        for entry in self._entries.values():
            self._by_name.setdefault(PurePath(entry["path"]).name, []).append(entry)

    def entry(self, path: str, *, by_name: bool) -> Entry | None:
        """That of the same file; or else, if `by_name`, that of the only file with its name."""
        namesakes = self._by_name.get(PurePath(path).name, []) if by_name else []
        return self._entries.get(os.path.realpath(path)) or (namesakes[0] if len(namesakes) == 1 else None)


def setback(old: Entry, new: Entry) -> str | None:
    """How a file's figures are worse than they were, if they are."""
    if old["products"] is None:
        return None
    if new["products"] != old["products"]:
        worse = new["products"] > old["products"]
        return f"{new['products']} products, up from {old['products']}" if worse else None
    if old.get("literals") is not None and new["literals"] > old["literals"]:
        return f"{new['literals']} literals, up from {old['literals']}"
    for what in ("products", "literals"):
        if old.get(f"{what}_proven") and not new[f"{what}_proven"] and new[what] == old.get(what):
            return f"the {what} are no longer proven least"
    return None


def _entries(given: Input) -> list[Entry]:
    source, whole = given.source(), Location(given.path)
    try:
        saved = json.loads(source.text)
    except json.JSONDecodeError as error:
        where = source.at(min(error.pos, len(source.text) - 1))
        raise InputError(f"this baseline is not JSON: {error.msg.lower()}", where) from None
    except (ValueError, RecursionError):
        saved = None
    version, files = (saved.get("version"), saved.get("files")) if isinstance(saved, dict) else (None, None)
    if isinstance(version, int) and version > report.VERSION:
        message = f"this baseline has version {version}, and this qmtool reads up to {report.VERSION}"
        raise InputError(message, whole)
    if version != report.VERSION or not isinstance(files, list) or not all(map(_is_entry, files)):
        raise InputError("this baseline is not a report; make one with --report", whole)
    return files


def _is_entry(entry: object) -> bool:
    if not isinstance(entry, dict) or not isinstance(entry.get("path"), str) or "\0" in entry["path"]:
        return False
    return "products" in entry and all(isinstance(entry.get(k), int | None) for k in ("products", "literals"))
