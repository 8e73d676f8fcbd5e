"""The one way from a grammar in `grammars/` to a parse tree, or to a located error."""

import os
import stat
import sys
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path

import lark
from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from qmtool.formats.source import Source
from qmtool.logic.errors import InputError

_END = "$END"
_SHOWN_CHARACTERS = 30
_LONGEST_NAME = 10_000
"""Longer than any path, and than the identifiers that Verilog tools take. More would flood a terminal."""
_SHARED = stat.S_IWGRP | stat.S_IWOTH


def parse(grammar: str, source: Source, wording: Mapping[str, str] | None = None) -> Tree[Token]:
    """Parse a file with `grammars/<grammar>.lark`.

    `wording` says what to call a terminal in a message, such as `{"NAME": "a name"}`. Terminals
    that are fixed strings are quoted, and others without a wording go unmentioned.
    """
    parser = load(grammar)
    try:
        return parser.parse(source.text)
    except (UnexpectedCharacters, UnexpectedToken) as error:
        raise explain(error, parser, source, wording or {}) from None


def offset(token: Token) -> int:
    """Where a token starts in its source's text."""
    return token.start_pos or 0


def tokens(tree: Tree[Token]) -> list[Token]:
    """The children that are not trees."""
    return [child for child in tree.children if isinstance(child, Token)]


def quoted(text: str) -> str:
    """A piece of a user's file for a message. It is whole if it could be a name or a path."""
    could_be_name = len(text) <= _LONGEST_NAME and any(map(str.isalpha, text))
    return (
        f"'{text}'" if could_be_name or len(text) <= _SHOWN_CHARACTERS else f"'{text[:_SHOWN_CHARACTERS]}...'"
    )


def explain(
    error: UnexpectedCharacters | UnexpectedToken, parser: Lark, source: Source, wording: Mapping[str, str]
) -> InputError:
    """Lark's error in a user's words."""
    position = error.pos_in_stream or 0
    if isinstance(error, UnexpectedCharacters):
        found, expected = source.text[position], error.allowed
    else:
        found, expected = source.text[position : position + len(error.token)], error.accepts or error.expected
    if isinstance(error, UnexpectedToken) and error.token.type == _END:
        problem = f"{source.subject} ends too soon" + ", and may be cut short" * (not source.is_typed)
        position = len(source.text.rstrip())
    elif found.startswith("\n"):
        is_last = source.is_typed and source.text[position:].isspace()
        problem = f"{source.subject if is_last else 'the line'} ends too soon"
    else:
        problem = "unexpected " + quoted(found.partition("\n")[0])
    names = {each.name: f"'{each.pattern.value}'" for each in parser.terminals if each.pattern.type == "str"}
    names.update(wording)
    choices = sorted({names[terminal] for terminal in expected or () if terminal in names})
    if choices:
        problem += "; expected " + " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))
    return InputError(problem, source.at(position))


@cache
def load(grammar: str) -> Lark:
    """The LALR parser of a grammar.

    Building its tables can take longer than the rest of a small run, so they are kept in the
    first cache folder that takes them. With none, they are built on every run.
    """
    text = (_folder() / f"{grammar}.lark").read_text(encoding="utf-8")
    key = f"{grammar}.{sys.implementation.cache_tag}.{lark.__version__}.{zlib.crc32(text.encode()):08x}"
    for folder in _cache_folders():
        # Tables that are missing or damaged in any way are built again.
        with suppress(Exception), (folder / f"{key}.tables").open("rb") as file:
            if _is_private(os.fstat(file.fileno())):
                return Lark.load(file)
    parser = Lark(text, parser="lalr", maybe_placeholders=False)
    for folder in _cache_folders():
        with suppress(OSError):
            _store(parser, folder / f"{key}.tables")
            break
    return parser


def _folder() -> Path:
    """The grammars are inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[2]
    return package / "grammars" if (package / "grammars").is_dir() else package.parent / "grammars"


def _cache_folders() -> Iterator[Path]:
    """The user's own cache, and then, for a user without one, the folder of this module's bytecode.

    Tables are pickles, so they must lie where no other user can write. Whoever can write beside
    the bytecode can already change the program.
    """
    named = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", "")
    with suppress(OSError, RuntimeError):  # there may be no home
        own = Path(named or Path.home() / ".cache", "qmtool")
        # Under sudo the home can be another user's, in which nothing must be made.
        nearest = next(filter(Path.exists, (own, *own.parents)), own)
        if own.is_absolute() and _is_private(nearest.stat(), _SHARED if nearest == own else 0):
            yield own
    yield Path(cache_from_source(__file__)).parent


def _is_private(status: os.stat_result, forbidden: int = _SHARED) -> bool:
    """Whether a file is this user's, with no forbidden mode. On Windows, the user's cache always is."""
    return sys.platform == "win32" or (status.st_uid == os.geteuid() and not status.st_mode & forbidden)


def _store(parser: Lark, tables: Path) -> None:
    """Save the tables whole or not at all, since `make -j` starts many processes at once."""
    tables.parent.mkdir(0o755, parents=True, exist_ok=True)
    draft = tables.with_suffix(f".{os.urandom(8).hex()}")
    try:
        draft.touch(0o600, exist_ok=False)
        with draft.open("wb") as file:
            parser.save(file)
        draft.replace(tables)
    finally:
        draft.unlink(missing_ok=True)
