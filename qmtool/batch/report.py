"""The JSON report of a run."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from qmtool.batch.job import Outcome
from qmtool.files.store import store

VERSION = 1

_NO_FIGURES: dict[str, Any] = {
    "products": None,
    "literals": None,
    "lower_bound": None,
    "products_proven": False,
    "literals_proven": False,
    "seconds": None,
    "outputs": [],
    "checked_by": None,
    "irredundant": None,
}


def entry(outcome: Outcome) -> dict[str, Any]:
    """A file's entry. It has every figure's key even if the file failed, and `error` only then."""
    fields = {"path": outcome.path, "status": int(outcome.status), **_NO_FIGURES, **outcome.figures}
    fields["warnings"] = [str(warning) for warning in outcome.warnings]
    if outcome.errors:
        fields["error"] = "\n".join(map(str, outcome.errors))
    return fields


def write_report(path: Path, entries: Iterable[dict[str, Any]]) -> None:
    store(path, json.dumps({"version": VERSION, "files": list(entries)}, indent=2) + "\n")
