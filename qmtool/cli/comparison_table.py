"""The table that `qmtool regress` prints, a line at a time."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from qmtool.logic.errors import counted, printable
from qmtool.regress.regression import Comparison

_FIGURES = ("products", "literals", "seconds")
_COLUMNS = 10
_BOTH = "both ended"


class ComparisonTable:
    def __init__(self, paths: Iterable[str], reference: str) -> None:
        self._width = max(map(len, [_BOTH, *map(printable, paths)]))
        self._reference = printable(reference)

    def heading(self) -> str:
        sides = f"{'':{self._width + 2}}{'qmtool':{4 * _COLUMNS}}{self._reference}\n"
        return sides + self._line("file", ["products", "literals", "proven", "seconds", *_FIGURES], "verdict")

    def row(self, each: Comparison) -> str:
        figures = each.figures
        proof = (
            "both"
            if figures.get("literals_proven")
            else "products"
            if figures.get("products_proven")
            else "no"
        )
        cells = _cells(figures, proof if figures else "-", each.reference)
        return self._line(printable(each.path), cells, each.verdict)

    def totals(self, comparisons: Sequence[Comparison]) -> str:
        """The sums over the files that each side solved, and also over those that both did if they differ."""
        ours = [each for each in comparisons if each.figures]
        theirs = [each for each in comparisons if each.reference.get("ending") == "ok"]
        both = [each for each in comparisons if each.costs]
        verdicts = Counter(each.verdict for each in comparisons)
        tally = ", ".join(f"{count} {verdict}" for verdict, count in sorted(verdicts.items()))
        lines = self._total("total", ours, theirs, f"{counted(len(comparisons), 'file')}: {tally}")
        if len(both) < max(len(ours), len(theirs)):
            lines += self._total(_BOTH, both, both, counted(len(both), "file"))
        return lines

    def _total(self, label: str, ours: list[Comparison], theirs: list[Comparison], remark: str) -> str:
        proven = f"{sum(each.figures['products_proven'] for each in ours)}/{len(ours)}"
        left = {key: sum(each.figures[key] for each in ours) for key in _FIGURES}
        right = {key: sum(each.reference[key] for each in theirs) for key in _FIGURES}
        return self._line(label, _cells(left, proven, right), remark)

    def _line(self, label: str, cells: Sequence[str], remark: str) -> str:
        return f"{label:{self._width}}{''.join(f' {cell:>{_COLUMNS - 1}}' for cell in cells)}  {remark}\n"


def _cells(ours: Mapping[str, Any], proof: str, theirs: Mapping[str, Any]) -> list[str]:
    def cell(side: Mapping[str, Any], key: str) -> str:
        return "-" if side.get(key) is None else format(side[key], ".2f" if key == "seconds" else "d")

    products, literals, seconds = (cell(ours, key) for key in _FIGURES)
    return [products, literals, proof, seconds, *(cell(theirs, key) for key in _FIGURES)]
