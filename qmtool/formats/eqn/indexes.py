"""What `a(1)` is: a bit of a bus as in VHDL, the product `a * 1`, or for `d(1)` a list of don't-cares."""

import re

from qmtool.formats.common.grammar import quoted
from qmtool.formats.eqn.page import OPERATOR_WORD, Page

_USE = r"(?<![\w$@\[<])(?<!\w\.)([^\W\d]\w*+)[ \t]*+\((\d{1,5})\)"
_FREE_WORDS = {"d", "dc", "x", "φ"}
_SIGN = r"(?:[ΣΠπ]|\b(?i:sum|sigma|product|prod|pi))"
_LIST = rf"(?:{_SIGN}[ _]*[mM]?|\b(?i:m|m(?:in|ax)terms?))[ \t]*\(\s*[\d)]"
_MOST_DOUBTS = 5

Use = re.Match[str]


def respell(page: Page) -> None:
    if not re.search(r"\(\d{1,5}\)", page.body):
        return
    has_lists = re.search(_LIST, page.body) is not None
    groups: dict[str, list[Use]] = {}
    for use in re.finditer(_USE, page.body):
        if use[1].lower() in _FREE_WORDS:
            after_list = r"|[\d(]\s*\)\s*[+|*&.,]?\s*$" * has_lists
            is_other = re.search(rf"{_SIGN} *${after_list}", page.before(use.start()))
        else:
            is_other = re.match(rf"{OPERATOR_WORD}\b|{_LIST}|{_SIGN}_*(?i:dc?|x|φ)\b", use[0])
        if not is_other:
            groups.setdefault(use[1], []).append(use)
    doubts = [(uses[0], _decide(page, name, uses, len(groups) == 1)) for name, uses in groups.items()]
    for use, reading in [each for each in doubts if each[1]][:_MOST_DOUBTS]:
        page.doubt(f"{quoted(use[0])} is read as {reading}", use.start())


def _decide(page: Page, name: str, uses: list[Use], is_alone: bool) -> str:
    """Respell the uses of one name. It returns words for that reading, if it is a guess."""
    numbers, bit = {int(use[2]) for use in uses}, f"'{name}[{uses[0][2]}]'"
    is_signal = name in page.given or len(page.places.get(name, ())) > len(uses)
    could_be_list = name.lower() in _FREE_WORDS
    reading = ""
    if is_alone and could_be_list and all(_ends_equation(page, use) for use in uses):
        if not is_signal or max(numbers) > 1:
            return ""
        if not re.search(rf"{name}\(\D", page.body):
            reading = "a product; for don't-cares, write dc(...)"
    elif not is_signal and all(use.end(1) + 1 == use.start(2) for use in uses):
        if page.has_and or "^" in page.body or len(numbers) > 1 or max(numbers) > 1:
            for use in uses:
                page.change([use.end(1)], f"[{use[2]}]")
            return f"the bit {bit}"
        reading = f"a product; for a bit, write {bit}"
    for use in uses if could_be_list else ():  # or the grammar would take it for a list
        page.change([use.start(2) - 1], f"*{use[2]} ")
    return reading


def _ends_equation(page: Page, use: Use) -> bool:
    """Whether it is the last term of a sum, or the last factor of a product of sums."""
    after = re.compile(r"[ \t]*+(?:;|\n\s*+(?![+|*&]))").match(page.body, use.end())
    return bool(after and re.search(r"(?:[+|,]|\)\s*+[*&.]?)\s*$", page.before(use.start())))
