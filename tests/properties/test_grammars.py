"""Each grammar reads texts that no writer of ours would make. Their meaning is worked out here."""

from functools import reduce

from hypothesis import strategies as st
from support.fuzzing import RANDOMS, examples, load
from support.networks import random_network
from support.truth import holds, points, truth_tables

SAVED = st.tuples(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r", " \n", "\t\n\n"]),
    st.booleans(),
)
"""An encoding, a line end, and whether a word processor had the text."""
NAMES = ["a", "b2", "sel", "d"]
POINTS = [dict(zip(NAMES, map(int, point), strict=True)) for point in points(len(NAMES))]


def meaning(lines, format_name, saved, **options):
    encoding, ending, fancy = saved
    text = "\n".join(lines).replace("\n", ending)
    if fancy:
        text = text.translate(str.maketrans("-' ", "–’\xa0"))
    try:
        data = text.encode(encoding)
    except UnicodeEncodeError:
        data = text.encode()
    return truth_tables(load(data, format_name, **options)[0])


def pla_value(kind, symbols):
    """What the output symbols of the rows that hold a point say of it; `!` if they clash."""
    if kind == "esop":
        return str(symbols.count("1") % 2)
    said = {symbol for letter, symbol in zip("fdr", "1-0", strict=True) if letter in kind} & set(symbols)
    rest = "0" if "r" not in kind else "-" if "f" in kind else "1"
    return "!" if {"0", "1"} <= said else next((symbol for symbol in "0-1" if symbol in said), rest)


@examples(
    60,
    kind=st.sampled_from(["f", "fd", "fr", "fdr", "r", "dr", "esop"]),
    given=st.lists(
        st.tuples(st.text("01-", min_size=4, max_size=4), st.text("01-~", min_size=2, max_size=2))
    ),
    random=RANDOMS,
    saved=SAVED,
)
def test_pla(kind, given, random, saved):
    def tables(rows):
        held = [[marks for cube, marks in rows if holds(cube, point)] for point in points(4)]
        return ["".join(pla_value(kind, [marks[j] for marks in each]) for each in held) for j in (0, 1)]

    rows = []
    for row in given[:10]:
        rows += [row] * ("!" not in "".join(tables([*rows, row])))
    lines = [".i 4", ".o\t02", f".type {kind}", *random.sample([f".p {len(rows)}", "# é", ".ob y z"], 2)]
    lines = ["A title", *map(random.choice([str, str.upper]), random.sample(lines, len(lines)))]
    for cube, marks in rows:
        cells = [*cube.replace("-", random.choice("-2")), *marks.replace("1", random.choice("14"))]
        cells.insert(random.randrange(1, 6), random.choice(["", " ", "\t", " | ", "\n"]))
        lines.append("".join(cells) + random.choice(["", " # 11", "#x"]))
    assert meaning([*lines, random.choice(["", ".e", ".END"])], "pla", saved) == tables(rows)


def expressions(leaves, operators):
    """Trees such as `("and", "a", ("not", "1"))`."""
    arity = {"not": 1, "if": 3}
    return st.recursive(
        st.sampled_from(leaves),
        lambda inner: st.one_of(
            st.tuples(st.just(each), *[inner] * arity.get(each, 2)) for each in operators
        ),
        max_leaves=10,
    )


def value(tree, point):
    """0, 1, or a half for don't-care."""
    if isinstance(tree, str):
        return {"0": 0, "1": 1, "?": 0.5, **point}[tree]
    first, *others = (value(each, point) for each in tree[1:])
    if tree[0] in ("not", "if"):
        return others[1 - first] if others else 1 - first
    [second] = others
    results = {"and": min(first, second), "or": max(first, second), "implies": max(1 - first, second)}
    return results.get(tree[0], int((first == second) != (tree[0] == "xor")))


def table(tree, inner="0"):
    return "".join("0-1"[int(2 * value(tree, {"t": value(inner, point), **point}))] for point in POINTS)


EQUATIONS = {
    "if": (0, ["{} ? {} : {}"]),
    "implies": (1, ["{} -> {}", "{}⇒{}"]),
    "or": (2, ["{}+{}", "{} | {}", "{} || {}", "{}∨{}", "{} OR {}", "{}\n + {}", "{} + // c\n{}"]),
    "xor": (3, ["{}^{}", "{} ⊕ {}", "{} xor {}"]),
    "xnor": (3, ["{} ~^ {}", "{}⊙{}", "{} xnor {}"]),
    "and": (4, ["{}*{}", "{} & {}", "{}&&{}", "{}·{}", "{} and {}", "{} {}", "{} /* ; */ * {}"]),
    "equals": (5, ["{} == {}"]),
    "not": (6, ["!{}", "~{}", "¬{}", "not {}", "{}'"]),
}
"""How tightly each operator binds, and its spellings."""
VERILOG = {
    "if": (0, ["{} ? {} : {}"]),
    "or": (1, ["{} | {}", "{}\n| {}", "(|{{{}, {}}})", "({} || {})"]),
    "xor": (2, ["{} ^ {}", "(^{{{}, {}}})", "(({}) != ({}))"]),
    "xnor": (2, ["{} ~^ {}", "{} ^~ {}"]),
    "and": (3, ["{} & {}", "{} /* ; */ & {}", "(&{{{}, {}}})"]),
    "equals": (4, ["{} == {}"]),
    "not": (5, ["(~{})", "!{}"]),
}


def spelled(tree, notation, leaves, random, least=0):
    """A tree as text, with the brackets that it needs to bind as tightly as `least`, and a few more."""
    if isinstance(tree, str):
        return random.choice(leaves.get(tree, [tree]))
    level, spellings = notation[tree[0]]
    levels = [level + (tree[0] not in ("and", "or", "xor")), level + 1, level]
    operands = [spelled(each, notation, leaves, random, k) for each, k in zip(tree[1:], levels, strict=False)]
    text = random.choice(spellings).format(*operands)
    return f"({text})" if level < least or random.random() < 0.1 else text


@examples(
    60,
    trees=st.tuples(expressions([*NAMES, "t", "0", "1"], EQUATIONS), expressions(NAMES, EQUATIONS))
    | st.tuples(*(expressions([*NAMES, "?", leaf], ["and", "or", "not"]) for leaf in "t1")),
    random=RANDOMS,
    saved=SAVED,
)
def test_equations(trees, random, saved):
    leaves = {"0": ["0", "1'b0", "ZERO", "false"], "1": ["1", "ONE", "true"], "?": ["(?)"]}
    lines = [
        f"{name} = {spelled(tree, EQUATIONS, leaves, random)}" for name, tree in zip("yt", trees, strict=True)
    ]
    lines += [f"INORDER = {' '.join(NAMES)}", "OUTORDER = y", "# a remark"]
    ending = random.choice(["", ";"])
    assert meaning([line + ending for line in random.sample(lines, 5)], "eqn", saved) == [table(*trees)]


@examples(30, values=st.text("01-", min_size=16, max_size=16), random=RANDOMS, saved=SAVED)
def test_lists_of_minterms_and_maxterms(values, random, saved):
    def items(wanted):
        spans = []
        for number in (number for number, each in enumerate(values) if each == wanted):
            first = (
                spans.pop()[0] if spans and spans[-1][1] == number - 1 and random.random() < 0.8 else number
            )
            spans.append((first, number))
        texts = [
            f"{first}{random.choice(['-', '..'])}{last}" if first < last else str(last)
            for first, last in spans
        ]
        return random.choice([",", ", ", ",\n"]).join(random.sample(texts, len(texts)))

    sign, wanted, joint = random.choice(
        [(sign, "1", "+") for sign in ("Σm", "Σ", "m", "sum m")]
        + [(sign, "0", "·") for sign in ("ΠM", "M", "Pi")]
    )
    assert meaning([f"f(A,B,C,D) = {sign}({items(wanted)}) {joint} d({items('-')})"], "eqn", saved) == [
        values
    ]


@examples(
    40,
    tree=expressions([*NAMES, "t", "0", "1"], VERILOG),
    inner=expressions(NAMES, VERILOG),
    random=RANDOMS,
    saved=SAVED,
)
def test_verilog(tree, inner, random, saved):
    leaves = {
        "0": ["1'b0", "1'h0"],
        "1": ["1'b1", "1'd1"],
        "a": ["a", "\\a "],
        "sel": ["v[1]"],
        "d": ["v[0]"],
    }
    y, t = (spelled(each, VERILOG, leaves, random) for each in (tree, inner))
    head = random.choice(
        [
            "module m (input a, b2, input wire [1:0] v, output y);",
            "// é\nmodule m (a, b2, v, y);\ninput a, b2;\ninput [1:0] v; output y;",
        ]
    )
    body = random.choice([f"wire t = {t};\nassign y = {y};", f"wire t;\nassign y = {y},\nt = {t};"])
    assert meaning([head, body, "endmodule"], "verilog", saved) == [table(tree, inner)]


@examples(40, nodes=st.integers(0, 6), nested=st.booleans(), random=RANDOMS, saved=SAVED)
def test_blif(nodes, nested, random, saved):
    network = random_network(random, 3, 2, nodes)

    def directive(*words):
        text = reduce(lambda text, word: text + random.choice([" ", "\t", " \\\n "]) + word, words)
        return text + random.choice(["", " # é"])

    ports = [directive(".inputs", "x0"), directive(".inputs", "x1", "x2"), directive(".outputs", "y0", "y1")]
    lines = [".model part", *ports]
    for node in random.sample(network.nodes, len(network.nodes)):
        rows = [f"{cube} {int(not node.inverted)}" for cube in node.cover]
        rows = rows or [f"{'-' * len(node.inputs)} 1"] * node.inverted
        lines += [directive(".names", *node.inputs, node.name), *rows]
    if nested:
        pins = [f"{name}={name}" for name in random.sample(network.inputs + network.outputs, 5)]
        lines = [".model top", *ports, directive(".subckt", "part", *pins), ".end", *lines]
    assert meaning([*lines, ".end"], "blif", saved) == truth_tables(network)


@examples(
    60,
    tables=st.lists(st.text("01-", min_size=8, max_size=8), min_size=1, max_size=2),
    separator=st.sampled_from([",", ";", "\t", ", ", " "]),
    random=RANDOMS,
    saved=SAVED,
)
def test_csv_and_text_tables(tables, separator, random, saved):
    is_text, bus = separator == " ", random.random() < 0.5
    zero, one = random.choice([("0", "1"), ("0", "1"), ("FALSE", "TRUE"), ("0.0", "1.0")])
    spelling = {"0": zero, "1": one, "-": random.choice("xX-")}
    gap = random.choice([["|"], ["|" * is_text], []])
    rows = [
        [
            *([point[:2]] if bus else map(spelling.get, point[:2])),
            spelling[point[2]],
            *gap,
            *map(spelling.get, values),
        ]
        for point, *values in zip(points(3), *tables, strict=True)
    ]
    header = [*(["op[1..0]"] if bus else ["x", "é"]), "en", *gap, *"yz"[: len(tables)]]
    quote = "" if is_text else random.choice(["", '"'])
    lines = [
        separator.join(quote + cell + quote for cell in row) for row in [header, *random.sample(rows, 8)]
    ]
    lines.insert(random.randint(1, 9), random.choice(["", "# note", "~~~~" if is_text else separator * 3]))
    lines.insert(0, random.choice(["", "The decoder", "# y = a"]))
    name = "table" if is_text else "csv"
    assert meaning(lines, name, saved, outputs=None if gap else len(tables)) == tables
