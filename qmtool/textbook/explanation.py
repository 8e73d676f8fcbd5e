"""A worked solution, as `qmtool.explain` returns it."""

from collections.abc import Iterable

from qmtool.logic.errors import InputError
from qmtool.textbook.method import Working
from qmtool.textbook.minima import Selection
from qmtool.textbook.views import html, markdown, record, text
from qmtool.textbook.views.narrative import narrate
from qmtool.textbook.views.notation import Notation

_VIEWS = {"text": text.render, "markdown": markdown.render, "html": html.render}


class Explanation:
    """The method worked on one function. `print` shows it as text, and a notebook as a page.

    A prime is a pattern such as `"-1-1"`, and a cover is a list of them.
    """

    def __init__(self, working: Working, *, decimal: bool = False, full: bool = False) -> None:
        self._working = working
        self._notation = Notation(working, decimal=decimal, full=full)

    @property
    def primes(self) -> list[str]:
        return list(self._notation.patterns)

    @property
    def irredundant_covers(self) -> list[list[str]] | None:
        """All of them, cheapest first; None where they are too many to list."""
        covers = self._working.irredundant
        return None if covers is None else self._spelled(covers)

    @property
    def minimum_covers(self) -> list[list[str]]:
        """The best covers found. `proven` says that they are minimum, `complete` that no other is."""
        return self._spelled(self._working.minima.covers)

    @property
    def proven(self) -> bool:
        return self._working.minima.proven

    @property
    def complete(self) -> bool:
        return self._working.minima.complete

    @property
    def unique(self) -> bool | None:
        """Whether there is just one minimum cover; None where that is not known."""
        return self._working.minima.unique

    def dumps(self, format: str = "text") -> str:
        """The solution as `text`, `markdown`, `html` or `json`."""
        if format == "json":
            return record.render(self._notation)
        if format not in _VIEWS:
            raise InputError(f"'{format}' is not a view; use text, markdown, html or json")
        return _VIEWS[format](narrate(self._notation))

    def __str__(self) -> str:
        return self.dumps()

    def __repr__(self) -> str:
        return f"<Explanation of {text.plain(self._notation.equation(self._working.minima.covers[0]))}>"

    def _repr_html_(self) -> str:
        return html.framed(narrate(self._notation))

    def _spelled(self, covers: Iterable[Selection]) -> list[list[str]]:
        return list(map(self._notation.patterns_of, covers))
