"""A regression as JUnit XML: one test case a file."""

from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from qmtool.files.failure import Status
from qmtool.files.store import store
from qmtool.logic.errors import printable
from qmtool.regress.regression import Comparison

_SUITE = "qmtool.regress"


def write_junit(path: Path, comparisons: Sequence[Comparison]) -> None:
    """A failed check is a failure, and a file that could not be compared is an error.

    A fault of the reference fails nothing. XML cannot hold control characters, so they are spelled out.
    """
    totals = {
        "tests": str(len(comparisons)),
        "failures": str(sum(each.status == Status.CHECK_FAILED for each in comparisons)),
        "errors": str(sum(each.status > Status.CHECK_FAILED for each in comparisons)),
        "time": f"{sum(map(_seconds, comparisons)):.3f}",
    }
    root = Element("testsuites", totals)
    SubElement(root, "testsuite", {"name": _SUITE, **totals, "skipped": "0"}).extend(map(_case, comparisons))
    indent(root)
    store(path, f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n')


def _case(comparison: Comparison) -> Element:
    name, seconds = printable(comparison.path), f"{_seconds(comparison):.3f}"
    case = Element("testcase", classname=_SUITE, name=name, time=seconds)
    if comparison.errors:
        tag = "failure" if comparison.status == Status.CHECK_FAILED else "error"
        fault = SubElement(
            case, tag, type=comparison.verdict, message=printable(comparison.errors[0].message)
        )
        fault.text = "\n".join(map(str, comparison.errors))
    if comparison.warnings:
        SubElement(case, "system-err").text = "\n".join(map(str, comparison.warnings))
    return case


def _seconds(comparison: Comparison) -> float:
    return float(comparison.figures.get("seconds", 0) + comparison.reference.get("seconds", 0))
