"""A strict model of the GAL assemblers, and random sources for them. It shares no code with qmtool."""

import re
from dataclasses import dataclass

from support.truth import points

CELLS = {
    "GAL16V8": dict.fromkeys(range(12, 20), 8),
    "GAL20V8": dict.fromkeys(range(15, 23), 8),
    "GAL22V10": dict(zip(range(14, 24), (9, 11, 13, 15, 17, 17, 15, 13, 11, 9), strict=True)),
}
NAME = r"/?[A-Za-z][A-Za-z0-9]{0,7}"
EQUATION = rf"({NAME})(\.[RTE])? = ({NAME}(?:\s+[*+] {NAME})*)\n+"


def source(equations, device="GAL16V8", pins=None, **placed):
    """A source whose first pins are A to H, with outputs placed as in `Y=15`."""
    count = 20 if device == "GAL16V8" else 24
    names = dict(enumerate("ABCDEFGH", 2)) | {count // 2: "GND", count: "VCC"}
    names |= {number: name for name, number in placed.items()} | (pins or {})
    words = [names.get(number, "NC") for number in range(1, count + 1)]
    rows = " ".join(words[: count // 2]), " ".join(words[count // 2 :])
    return "\n".join([device, "Test", *rows, *equations.split("; "), "DESCRIPTION", ""])


@dataclass
class Fuses:
    modes: tuple
    """GALasm's and galette's."""
    inputs: set
    """The macrocells that are set up as inputs."""
    sums: dict
    """By the pin's number, or AR or SP, and a suffix: whether it is active low, and its products."""

    def level(self, key, levels):
        """An equation's value, given the levels of the pins. An output that they leave out is worked out."""
        low, products = self.sums[key]

        def pin(number):
            return levels[number] if number in levels else self.level((number, ""), levels)

        return low != any(all(pin(number) == high for number, high in product) for product in products)

    def table(self, key, pins):
        every = (dict(zip(pins, map("1".__eq__, point), strict=True)) for point in points(len(pins)))
        return "".join("01"[self.level(key, levels)] for levels in every)


def assemble(text):
    """Fails unless both assemblers would take the text."""
    found = re.fullmatch(rf"(\w+)\n.*\n+(.+)\n(.+)\n+((?:{EQUATION})+)DESCRIPTION\n(?s:.*)", text)
    assert found, text
    cells, names = CELLS[found[1]], found[2].split() + found[3].split()
    has_modes, half = len(cells) == 8, len(found[2].split())
    assert len(names) == 2 * half == (20 if found[1] == "GAL16V8" else 24)
    assert (names[half - 1], names[-1]) == ("GND", "VCC") and all(re.fullmatch(NAME, name) for name in names)
    pins = {
        name.lstrip("/"): (number, name[0] != "/") for number, name in enumerate(names, 1) if name != "NC"
    }
    assert len(pins) == len(names) - names.count("NC") and (has_modes or not {"AR", "SP"} & set(pins))

    def literal(word):
        number, high = pins[word.lstrip("/")]
        assert number % half
        return number, high != (word[0] == "/")

    sums, tristate = {}, set()
    for left, suffix, right in re.findall(EQUATION, found[4]):
        terms = {"GND": [], "VCC": [""]}.get(right, right.split("+"))
        products = [set(map(literal, re.findall(NAME, term))) for term in terms]
        number, high = (left, True) if left in ("AR", "SP") and not has_modes else literal(left)
        if suffix == ".E":
            assert high and (number in tristate or ((number, ".R") in sums and not has_modes))
        tristate |= {number} if suffix == ".T" else set()
        assert (number, suffix.replace(".T", "")) not in sums
        sums[number, suffix.replace(".T", "")] = not high, products
    read = {number for _, products in sums.values() for product in products for number, _ in product}
    outputs, first = {number for number, _ in sums}, min(cells)
    if not has_modes:
        modes = None, None
    elif any(suffix == ".R" for _, suffix in sums):
        modes = "registered", "registered"
    else:
        both = bool(tristate or read & {first + 3, first + 4})
        modes = tuple("complex" if each else "simple" for each in (both, both or read & outputs))
    assert not read & {"complex": {first, first + 7}, "registered": {1, half + 1}}.get(modes[1], set())
    for (number, suffix), (_, products) in sums.items():
        whole = modes[1] == "simple" or (suffix == ".R" and has_modes)
        assert len(products) <= (
            1 if suffix == ".E" or number in ("AR", "SP") else cells[number] - (not whole)
        )
    return Fuses(modes, (read & set(cells)) - outputs if has_modes else set(), sums)


def random_source(random):
    """A source that both assemblers take, with redundant products, loops and inputs on macrocells."""
    device = random.choice(list(CELLS))
    cells = random.sample(sorted(CELLS[device])[1:-1], 4)
    pins = {
        number: random.choice(["", "/"]) + name for number, name in zip([2, 3, *cells], "ABIXYZ", strict=True)
    }
    readable = random.choice(["ABI", "ABIX", "ABIXYZ"])
    suffixes = random.choice([[""], ["", ".T"], ["", ".T", ".R"]])

    def product():
        return " * ".join(
            random.choice(["", "/"]) + random.choice(readable) for _ in range(random.randint(1, 3))
        )

    equations = []
    for number, name in zip(cells[1:], "XYZ", strict=True):
        suffix, total = random.choice(suffixes), " + ".join(product() for _ in range(random.randint(0, 5)))
        equations.append(
            f"{random.choice(['', '/'])}{name}{suffix} = {total or random.choice(['GND', 'VCC'])}"
        )
        if random.random() < 0.6 and (suffix == ".T" or (suffix and device == "GAL22V10")):
            equations.append(f"{pins[number]}.E = {product()}")
    equations += [
        f"{name} = {product()}" for name in ("AR", "SP") if device == "GAL22V10" and random.random() < 0.4
    ]
    return source("; ".join(equations), device, pins)
