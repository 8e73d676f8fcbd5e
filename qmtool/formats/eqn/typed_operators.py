"""Letters and words that are typed for an operator's sign, such as `v` for `∨`."""

import re

from qmtool.formats.common.names import listed
from qmtool.formats.eqn.page import OPERATOR_WORD, Page

_SIGNS = {"v": "|", "λ": "*", "ʌ": "*", "exor": "^", "eor": "^", "implies": "→", "iff": "↔"}
_MEANINGS = {"|": "OR", "*": "AND", "^": "XOR", "→": "an implication", "↔": "an equivalence"}
_SUSPECTS = {"x", "u", "if", "then", "else", "when", "plus", "equiv", "eqv", "exnor"}
"""These may be meant as operators too, but that is less sure, so they only get a warning."""
_JOINED = r"[a-uw-z](?:v[a-uw-z])+|[A-Z](?:v[A-Z])+"


def respell(page: Page) -> None:
    candidates = (word for word in page.strangers if word.lower() in _SIGNS or word.lower() in _SUSPECTS)
    signs = [_lone_word(page, word) for word in candidates]
    has_v = _joined_ors(page) or "|" in signs
    if has_v and not page.has_and:
        # Whoever types `v` for `∨` types `^` for `∧`. The source tells that from a `⊕`.
        carets = [
            at for found in re.finditer(r"\^", page.body) if page.source.text[at := found.start()] == "^"
        ]
        page.change(carets, "*")
        if carets:
            page.doubt("beside 'v' for OR, '^' is read as AND; write 'xor' for XOR", carets[0])


def _lone_word(page: Page, word: str) -> str | None:
    """Make a word its sign if it stands only between operands, and is not likelier a factor there."""
    sign, places = _SIGNS.get(word.lower()), page.places[word]
    between = [at for at in places if _is_between_operands(page, at, at + len(word))]
    if not between:
        return None
    # In a text with no AND sign, `u v w` and `a v b + c` are products.
    side_by_side = not page.has_and and "^" not in page.body
    neighbours = {chr(ord(word) + step) for step in (-1, 1)} if len(word) == 1 else set()
    in_alphabet = side_by_side and not neighbours.isdisjoint(page.words)
    is_factor = in_alphabet or (sign == "|" and side_by_side and page.has_or)
    if sign and between == places and not is_factor:
        page.change(places, sign.ljust(len(word)))
        page.doubt(f"'{word}' is read as {_MEANINGS[sign]}; if it is an input, declare it", places[0])
        return sign
    surely_factor = (in_alphabet and (page.has_or or not sign)) or (side_by_side and between != places)
    if not surely_factor:
        page.doubt(f"'{word}' is read as an input; if it is meant as an operator, write its sign", between[0])
    return None


def _is_between_operands(page: Page, start: int, end: int) -> bool:
    before = re.search(r"(?:(?P<word>\w++)|[)\]'])\s*+\Z", page.before(start))
    after = re.compile(r"\s*+(?:(?P<word>\w++)|[(!~/](?![=^]))").match(page.body, end)
    if not before or not after or re.fullmatch(OPERATOR_WORD, before["word"] or ""):
        return False
    return (after["word"] or "not").lower() == "not" or not re.fullmatch(OPERATOR_WORD, after["word"])


def _joined_ors(page: Page) -> bool:
    """Make `pvq` and `AvB` sums, in a text of single letters that has no other OR."""
    joined = [word for word in page.strangers if "v" in word and re.fullmatch(_JOINED, word)]
    if not joined or "v" in page.given or page.has_or:
        return False
    others = [word for word in page.words.keys() - {*joined, "v"} if not re.fullmatch(OPERATOR_WORD, word)]
    if any(len(word) > 1 for word in others):
        return False
    letters = {letter for word in joined for letter in word[::2]}
    codes = [ord(letter) for letter in letters.union(filter(str.isalpha, others))]
    if max(codes) - min(codes) > len(codes) and not "".join(letters).isupper():
        return False  # the letters of a name such as `ovf` lie far apart in the alphabet
    for word in joined:
        page.change(page.places[word], word.replace("v", "|"))
    message = f"the 'v' in {listed(joined)} is read as OR; if that is a name, declare it"
    page.doubt(message, page.places[joined[0]][0])
    return True
