"""python -I -S check.py SPEC.pla COVER.pla CERTIFICATE

Exits 0 if the cover is right and none has fewer products, 1 if that is not shown, and 2 for a file that
it cannot read. It needs nothing of qmtool, whose docs/certificates.md gives the format.

A witness is a point at which an output must be 1. A set of witnesses fits if the smallest cube around
them has no point at which one of their outputs must be 0. The witnesses that one product serves always
fit. This program lists the sets that fit, and the certificate proves how many it takes to hold them all.

Sets of inputs, outputs and rows are the bits of an integer. A point is the set of inputs that are 1,
and a cube is one of its points with the set of inputs that are free.
"""

import re
import sys
from functools import lru_cache, reduce
from operator import and_, or_
from pathlib import Path
from typing import NamedTuple

DIRECTIVES = {".i", ".o", ".p", ".ilb", ".ob", ".type", ".phase", "#.phase", ".e", ".end"}
IMPLIED = {"f": "0", "fd": "0", "r": "1", "dr": "1", "fr": "-", "fdr": "-"}  # by the type of a PLA


class RefusalError(Exception):
    """Its arguments are the reason and, for a file that cannot be read, the path and the line."""


class Pla(NamedTuple):
    inputs: int
    rows: list[tuple[str, str]]  # a cube, and for each output 1, 0, - for don't-care, or ~ for nothing
    implied: str  # each output's value where no row speaks
    phase: str  # 0 for each output whose rows give its complement, and 1 for the others
    names: tuple[list[str], ...] = ([], [])


def need(holds: object, *otherwise: object) -> None:
    if not holds:
        raise RefusalError(*otherwise)


def bits(value: int) -> list[int]:
    return [found.start() for found in re.finditer("1", bin(value)[::-1])]


def places(text: str, symbol: str) -> int:  # the set of places at which a cube's text has this symbol
    return int("0" + text[::-1].translate(str.maketrans("01-" + symbol, "0001")), 2)


def read_pla(text: str, path: str) -> Pla:
    """A plain PLA. Whatever two readers might take differently is refused."""
    said: dict[str, list[str]] = {}
    rows: list[tuple[str, str]] = []
    pieces: list[list[str]] = []  # the lines of the row being read, each as its groups of symbols
    inputs = outputs = -1
    for number, line in enumerate(text.split("\n"), 1):
        at = path, number
        need(line.replace("\t", " ").isprintable(), "this is not UTF-8, or has an invisible character", *at)
        words = re.split(r"\s#", line.strip())[0].split() or ["#"]
        keyword = words.pop(0).lower()
        need(line.casefold().count("#.phase") == (keyword == "#.phase"), "#.phase must start its line", *at)
        if keyword != "#.phase" and (keyword[0] == "#" or (keyword[0].isalpha() and not said)):
            continue  # a comment or a title
        need(".e" not in said and ".end" not in said, "there is text after the end", *at)
        if keyword[0] in ".#":
            need(keyword in DIRECTIVES, f"the directive {keyword} is not understood", *at)
            need(not any(word.startswith(".") for word in words), "give one directive a line", *at)
            late = keyword in said or (keyword == ".type" and rows + pieces)
            need(not late, "this comes twice, or after the rows", *at)
            said[keyword] = words
            if keyword in (".i", ".o"):
                need(re.fullmatch("[01]?[0-9]{1,4}|20000", " ".join(words)), "expected a count", *at)
                inputs, outputs = (int(said.get(each, ["-1"])[0]) for each in (".i", ".o"))
            continue
        need(inputs >= 0 and outputs > 0, "this row comes before .i and .o", *at)
        pieces.append(line.partition("#")[0].replace("|", " ").split())
        row = "".join(map("".join, pieces)).replace("2", "-")
        need(not row[:inputs].strip("01-") and not row.strip("01-34~"), "this row has a bad symbol", *at)
        if len(row) >= inputs + outputs:
            shapes = [tuple(map(len, piece)) for piece in pieces if piece]
            short_rows = len(shapes) > 1 and len(set(shapes)) == 1 and len(shapes[0]) == 2
            need(len(row) == inputs + outputs and not short_rows, "this row has the wrong length", *at)
            rows.append((row[:inputs], row[inputs:].replace("3", "0").replace("4", "1")))
            pieces = []
    need(inputs >= 0 and outputs > 0 and not any(pieces), "the file lacks .i, .o or the end of a row", *at)
    kind, names = " ".join(said.get(".type", ["fd"])).lower(), (said.get(".ilb", []), said.get(".ob", []))
    need(kind in IMPLIED, f"the type '{kind}' is not understood", *at)
    need(len(names[0]) <= inputs and len(names[1]) <= outputs, "there are too many names", *at)
    # `.phase` only asks for a phase, and changes nothing. `#.phase` says what the rows mean.
    asked, phase = ("".join(said.get(keyword, "1" * outputs)) for keyword in (".phase", "#.phase"))
    need(len(asked) == len(phase) == outputs and not (asked + phase).strip("01"), "a phase is wrong", *at)
    unheeded = {ord(mark): "~" for letter, mark in ("f1", "d-", "r0") if letter not in kind}
    rows = [(cube, marks.translate(unheeded)) for cube, marks in rows]
    return Pla(inputs, rows, IMPLIED[kind] * outputs, phase, names)


class Space:
    """The cubes of the specification and of the cover, as numbered rows. Row 0 holds every point.

    A region is two sets of rows: it has the points that are in one of the first and in none of the second.
    Each output has a region of `ones`, where its products must give 1, and a region of `zeros`.
    """

    def __init__(self, spec: Pla, cover: Pla) -> None:
        self.inputs, self.all_inputs = spec.inputs, (1 << spec.inputs) - 1
        numbers = {(0, self.all_inputs): 0}
        cube_of = {text: (places(text, "1"), places(text, "-")) for text, _ in spec.rows + cover.rows}

        def rows_of(pla: Pla, j: int, mark: str) -> int:
            cubes = {cube_of[text] for text, marks in pla.rows if marks[j] == mark}
            for bit in (1 << v for v in range(pla.inputs)):  # two halves become one cube, to save time
                cubes = {(p & ~bit, f | bit) if (p ^ bit, f) in cubes else (p, f) for p, f in cubes}
            return sum(1 << numbers.setdefault(cube, len(numbers)) for cube in cubes)

        listed = (spec, "1"), (spec, "0"), (spec, "-"), (cover, "1")
        outputs = [[rows_of(pla, j, mark) for pla, mark in listed] for j in range(len(spec.phase))]
        self.cubes, self.having = list(numbers), list[tuple[int, int]]()  # the rows with 0 and with 1 at v
        for v in range(spec.inputs):
            column = "".join("-" if f >> v & 1 else "01"[p >> v & 1] for p, f in self.cubes)
            self.having.append((places(column, "0"), places(column, "1")))
        self.meeting, self.find = lru_cache(10_000)(self._meeting), lru_cache(500_000)(self._find)
        self.ones, self.zeros = list[tuple[int, int]](), list[tuple[int, int]]()
        for j, (on, off, free, products) in enumerate(outputs):
            clash = any(on & self.meeting(*self.cubes[row]) for row in bits(off))
            need(not clash, f"the specification makes output {j} both 0 and 1 at some point")
            # An OFF row wins over a don't-care row, and that over an ON row.
            ones = (1, off | free) if spec.implied[j] == "1" else (on, free)
            zeros = (1, on | free) if spec.implied[j] == "0" else (off, 0)
            ones, zeros = (ones, zeros) if spec.phase[j] == cover.phase[j] else (zeros, ones)
            for row in bits(products):
                self.refuse(self.find(*self.cubes[row], *zeros), f"has a product of output {j}")
            self.refuse(self.find(0, self.all_inputs, ones[0], ones[1] | products), f"misses output {j}")
            self.ones.append(ones)
            self.zeros.append((zeros[0], zeros[1] | products))  # the same points, but quicker to search

    def refuse(self, point: int | None, fault: str) -> None:
        text = "".join(str((point or 0) >> v & 1) for v in range(self.inputs))
        need(point is None, f"the cover is wrong: it {fault} at the input {text}")

    def _meeting(self, point: int, free: int) -> int:
        """The rows that have a point in common with a cube."""
        return ~reduce(or_, (self.having[v][~point >> v & 1] for v in bits(self.all_inputs & ~free)), 0)

    def _find(self, point: int, free: int, inside: int, outside: int) -> int | None:
        """A point of a cube that is in a region, or None. It splits the cube until a part misses all rows."""
        for value, loose in map(self.cubes.__getitem__, bits(inside & self.meeting(point, free))):
            start, left = point & loose | value, free & loose
            pending = [(start, bits(left), outside & self.meeting(start, left))]
            while pending:
                part, inputs, rows = pending.pop()
                undecided, once, twice = [], 0, 0  # the rows that bind at least one and two of these inputs
                for v in inputs:
                    zero, one = self.having[v][0] & rows, self.having[v][1] & rows
                    if zero and one:
                        undecided.append(v)
                        once, twice = once | zero | one, twice | once & (zero | one)
                    elif zero or one:  # one value of this input misses every row that binds it
                        part, rows = part | 1 << v if zero else part & ~(1 << v), rows & ~(zero | one)
                if not rows:
                    return part
                if not rows & ~once:  # or else a row holds the whole part
                    short = rows & ~twice or rows
                    v = max(undecided, key=lambda v: (short & or_(*self.having[v])).bit_count())
                    undecided.remove(v)
                    for side in (part ^ 1 << v, part):
                        pending.append((side, undecided, rows & ~self.having[v][~side >> v & 1]))
        return None

    def conflict(self, output: int, point: int, wishes: int) -> int:
        """A least part of the wishes that no product through a witness can grant; 0 if one can grant all.

        A wish is for an input to be free or, in the bits above those, for another output to be fed.
        """
        free, least = wishes & self.all_inputs, 0
        for j in (output, *bits(wishes >> self.inputs)):
            if (zero := self.find(point, free, *self.zeros[j])) is not None:
                least = zero ^ point | (j != output) << self.inputs + j
                for v in bits(zero ^ point):
                    nearer = self.find(point, least & free & ~(1 << v), *self.zeros[j])
                    least = least if nearer is None else nearer ^ point | least & ~free
                break
        return least


def fitting_sets(space: Space, witnesses: list[tuple[int, int]], shared: bool) -> list[frozenset[int]]:
    """Sets such that every set of witnesses that fits lies in one. Each witness leads those after it."""
    found: list[frozenset[int]] = []
    holding = [0] * len(witnesses)  # for each witness, the sets found that have it
    for leader, (output, point) in enumerate(witnesses):
        # The wishes of each later witness, were it to share the leader's product, and its number.
        later = (each for each in enumerate(witnesses[leader:], leader) if shared or each[1][0] == output)
        others = [(p ^ point | (j != output) << space.inputs + j, k) for k, (j, p) in later if k > leader]
        partners, conflicts = [], []
        while others:
            if conflict := space.conflict(output, point, others[-1][0]):
                conflicts.append(conflict)
                others = [each for each in others if conflict & ~each[0]]
            else:
                partners.append(others.pop())
        pending = [(partners, 0)]  # a set, and wishes without which its parts belong to another branch
        while pending:
            members, granted = pending.pop()
            wishes, group = reduce(or_, (each for each, _ in members), 0), [leader, *(k for _, k in members)]
            if granted & ~wishes or reduce(and_, map(holding.__getitem__, group)):
                continue
            met = [each for each in conflicts if not each & ~wishes]
            if not met and (conflict := space.conflict(output, point, wishes)):
                conflicts.append(conflict)
                met = [conflict]
            if met:  # a part that fits does without one of these wishes, and the k-th is the first such
                denied = min((each & ~granted for each in met), key=int.bit_count)
                for k in reversed(bits(denied)):
                    pending.append(([m for m in members if not m[0] >> k & 1], granted | denied % (1 << k)))
            else:
                for k in group:
                    holding[k] |= 1 << len(found)
                found.append(frozenset(group))
    return found


class Certificate:
    def __init__(self, text: str, path: str) -> None:
        lines = enumerate((line.partition("#")[0].split() for line in text.split("\n")), 1)
        self.lines, self.at = [((path, k), words) for k, words in lines if words][::-1], (path, 1)

    def next_is(self, keyword: str) -> bool:
        return bool(self.lines) and self.lines[-1][1][0] == keyword

    def take(self, pattern: str, expected: str) -> list[str]:
        """The words of the next line, after its keyword."""
        need(self.lines, f"the certificate ends too soon; expected {expected}", *self.at)
        self.at, words = self.lines.pop()
        need(re.fullmatch(pattern, " ".join(words)), f"expected {expected}", *self.at)
        return words[1:]

    def numbers(self, keyword: str, count: int | None = None) -> list[int]:
        times, amount = ("*", "numbers") if count is None else (f"{{{count}}}", f"{count} number(s)")
        return list(map(int, self.take(keyword + "( [0-9]{1,18})" + times, f"'{keyword}' and {amount}")))

    def head(self) -> tuple[bool, str, int]:
        self.take("qmtool certificate 1", "'qmtool certificate 1'")
        shared = self.take("count (each|shared)", "'count each' or 'count shared'") == ["shared"]
        return shared, self.take("phase [01]+", "'phase' and its 0s and 1s")[0], self.numbers("bound", 1)[0]

    def proof(self, live: frozenset[int], sets: list[frozenset[int]]) -> int:
        """Reads one proof, and returns how many of the sets it takes at least to hold the live witnesses."""
        if self.next_is("split"):
            blocks = [frozenset(self.numbers("block")) for _ in range(self.numbers("split", 1)[0])]
            owner = {k: number for number, block in enumerate(blocks) for k in block}
            apart = len(owner) == sum(map(len, blocks)) and live >= set(owner)
            need(apart, "the blocks must be of live witnesses, and have none in common", *self.at)
            parted: list[list[frozenset[int]]] = [[] for _ in blocks]
            for each in filter(None, set(map(frozenset(owner).intersection, sets))):
                need(each <= blocks[owner[min(each)]], f"the blocks up to line {self.at[1]} share a set")
                parted[owner[min(each)]].append(each)
            return sum(map(self.proof, blocks, parted))
        if self.next_is("branch"):
            chosen = frozenset(self.numbers("branch"))
            with_it = 1 + self.proof(live - chosen, [each - chosen for each in sets])
            return min(with_it, self.proof(live, [each for each in sets if not each <= chosen]))
        goal = self.numbers("prune", 1)[0] if self.next_is("prune") else None
        prices = dict(zip(sorted(live), self.numbers("prices", len(live)), strict=True))
        costs = [sum(map(prices.__getitem__, each)) for each in sets]
        total, dearest = sum(prices.values()), max([1, *costs])
        if goal is None:
            return (total + dearest - 1) // dearest
        bounds = [1 + (total - cost + dearest - 1) // dearest for cost in costs]  # for a cover with that set
        return min(goal, self.proof(live, [s for s, bound in zip(sets, bounds, strict=True) if bound < goal]))


def check(spec: Pla, cover: Pla, certificate: Certificate) -> str:
    """Says what is proven of a cover that is right and least, and refuses any other."""
    need((spec.inputs, len(spec.phase)) == (cover.inputs, len(cover.phase)), "the PLAs differ in .i or .o")
    for ours, theirs in zip(spec.names, cover.names, strict=True):
        need(all(ours.index(x) == theirs.index(x) for x in {*ours} & {*theirs}), "the names differ in order")
    plain = not cover.implied.strip("0") and not any(marks.strip("1~") for _, marks in cover.rows)
    need(plain, "the cover must be a plain list of products, with no OFF or don't-care rows")
    space, witnesses = Space(spec, cover), list[tuple[int, int]]()  # this refuses a wrong cover
    shared, phase, claimed = certificate.head()
    need(phase == cover.phase, f"the certificate is for the phases {phase}, and the cover has {cover.phase}")
    pattern = rf"witness [0-9]{{1,9}}\b ?[01]{{{spec.inputs}}}"
    while certificate.next_is("witness"):
        output, *cells = certificate.take(pattern, f"an output's number and a point of {spec.inputs} inputs")
        j, point = int(output), places("".join(cells), "1")
        is_one = j < len(space.ones) and space.find(point, 0, *space.ones[j]) is not None
        need(is_one, f"the witness at line {certificate.at[1]} needs no product")
        witnesses.append((j, point))
    bound = certificate.proof(frozenset(range(len(witnesses))), fitting_sets(space, witnesses, shared))
    need(not certificate.lines, "the proof ends here, but the certificate goes on", *certificate.at)
    products = sum("1" in marks if shared else marks.count("1") for _, marks in cover.rows)
    how = "shared among the outputs" if shared else "each output alone"
    how += f", in the phases {cover.phase}" * ("0" in cover.phase)
    claim, size = (f"{count} product{'s' * (count != 1)}, {how}" for count in (claimed, products))
    need(bound >= claimed, f"the certificate claims {claim}, but the bound that holds is {bound}")
    need(claimed >= products, f"the cover has {size}, but the bound that holds is {claimed}")
    return f"the cover is right, and none has fewer than its {size}"


def main(paths: list[str]) -> int:
    try:
        if len(paths) != 3:
            raise ValueError("usage: python -I -S check.py SPEC.pla COVER.pla CERTIFICATE")
        files = [(Path(path).read_text("utf-8-sig", "surrogateescape"), path) for path in paths]
        print("proven:", check(read_pla(*files[0]), read_pla(*files[1]), Certificate(*files[2])))
        return 0
    except RefusalError as error:
        if len(error.args) == 1:
            print("not proven:", error)
            return 1
        print("{1}:{2}: error: {0}".format(*error.args), file=sys.stderr)
    except (OSError, ValueError, RecursionError, MemoryError) as error:
        print(f"error: {str(error) or 'out of memory'}", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
