"""Tables of the kinds that users bring, the same on every run. `table("ddt 8 2 0")` is one as a PLA.

aes-ddt                      impossible differentials of the AES S-box, 16 inputs
dump INPUTS OUTPUTS SEED     every row of a PAL with 7 products an output, as a chip reader saves it
dense INPUTS PERCENT SEED    a random function as a list of minterms
band INPUTS LOW HIGH         1 when between LOW and HIGH inputs are 1: no prime is essential
decoder ROWS OUTPUTS SEED    an instruction decoder, 32 inputs, unlisted codes don't-care
ddt BITS COUNT SEED          differentials of an S-box that occur COUNT times; COUNT 0: that occur at all
lat BITS SIZE SEED           masks whose Walsh value is SIZE or -SIZE; SIZE 0: not zero
graph BITS SEED              the pairs x, S(x). In these three, 8 bits with seed 0 is the AES S-box
compare BITS                 a < b, as the products that a collapse gives
adder BITS                   a + b, every row
multiplier BITS              a * b, every row
sine INPUTS OUTPUTS          a quarter wave in a ROM
bcd BITS                     binary to decimal digits
tally TERMS                  the relation between TERMS bits and their sum in binary
"""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterable

Table = tuple[int, int, str, list[str]]


def _sbox(bits: int, seed: int) -> list[int]:
    if (bits, seed) != (8, 0):
        return random.Random(seed).sample(range(1 << bits), 1 << bits)
    powers = [1]
    for _ in range(254):
        x = powers[-1]
        powers.append(x ^ x << 1 ^ (0x11B if x & 0x80 else 0))
    inverse = {0: 0} | {x: powers[-k] for k, x in enumerate(powers)}
    spread = [y ^ y << 1 ^ y << 2 ^ y << 3 ^ y << 4 for y in map(inverse.get, range(256))]
    sbox = [(y ^ y >> 8 ^ 0x63) & 0xFF for y in spread]
    assert sbox[:2] == [0x63, 0x7C] and sbox[0x53] == 0xED
    return sbox


def _minterms(inputs: int, points: Iterable[int]) -> Table:
    return inputs, 1, "fd", [f"{m:0{inputs}b} 1" for m in sorted(points)]


def _rom(inputs: int, outputs: int, word: Callable[[int], int]) -> Table:
    return inputs, outputs, "fd", [f"{m:0{inputs}b} {word(m):0{outputs}b}" for m in range(1 << inputs)]


def ddt(bits: int, count: int, seed: int) -> Table:
    sbox, size = _sbox(bits, seed), 1 << bits
    seen = Counter(d << bits | sbox[x] ^ sbox[x ^ d] for d in range(size) for x in range(size))
    return _minterms(2 * bits, (m for m, times in seen.items() if count in (0, times)))


def lat(bits: int, value: int, seed: int) -> Table:
    sbox, size, points = _sbox(bits, seed), 1 << bits, []
    for mask in range(size):
        walsh = [1 - 2 * ((mask & y).bit_count() & 1) for y in sbox]
        for step in (1 << k for k in range(bits)):
            walsh = [walsh[x ^ step] + (-w if x & step else w) for x, w in enumerate(walsh)]
        points += [a << bits | mask for a, w in enumerate(walsh) if w and value in (0, abs(w))]
    return _minterms(2 * bits, points)


def graph(bits: int, seed: int) -> Table:
    return _minterms(2 * bits, (x << bits | y for x, y in enumerate(_sbox(bits, seed))))


def compare(bits: int) -> Table:
    rows: list[tuple[str, str]] = []
    for done in range(bits):
        rows = [(x + a, y + b) for a, b in rows for x, y in ("0-", "-1")] + [
            ("0" + "-" * done, "1" + "-" * done)
        ]
    return 2 * bits, 1, "fd", [f"{a}{b} 1" for a, b in rows]


def adder(bits: int) -> Table:
    return _rom(2 * bits, bits + 1, lambda m: sum(divmod(m, 1 << bits)))


def multiplier(bits: int) -> Table:
    return _rom(2 * bits, 2 * bits, lambda m: math.prod(divmod(m, 1 << bits)))


def sine(inputs: int, outputs: int) -> Table:
    return _rom(
        inputs, outputs, lambda m: round(math.sin(m * math.pi / (2 << inputs)) * ((1 << outputs) - 1))
    )


def bcd(bits: int) -> Table:
    return _rom(bits, int(str((1 << bits) - 1), 16).bit_length(), lambda m: int(str(m), 16))


def tally(terms: int) -> Table:
    width = terms.bit_length()
    return _minterms(terms + width, (m << width | m.bit_count() for m in range(1 << terms)))


def aes_ddt() -> Table:
    sbox = _sbox(8, 0)
    possible = {d << 8 | sbox[x] ^ sbox[x ^ d] for d in range(256) for x in range(256)}
    return 16, 1, "fd", [f"{m:016b} 1" for m in range(1 << 16) if m not in possible]


def dump(inputs: int, outputs: int, seed: int) -> Table:
    rng, size = random.Random(seed), 1 << inputs
    columns = []
    for _ in range(outputs):
        ones = 0
        for _ in range(7):
            fixed = {v: rng.getrandbits(1) for v in rng.sample(range(inputs), rng.randint(3, 7))}
            points = 1
            for v in range(inputs):
                points = points << (fixed[v] << v) if v in fixed else points | points << (1 << v)
            ones |= points
        columns.append(f"{ones:0{size}b}"[::-1])
    return (
        inputs,
        outputs,
        "fr",
        [f"{m:0{inputs}b} {''.join(c)}" for m, c in enumerate(zip(*columns, strict=True))],
    )


def dense(inputs: int, percent: int, seed: int) -> Table:
    rng = random.Random(seed)
    return inputs, 1, "fd", [f"{m:0{inputs}b} 1" for m in range(1 << inputs) if rng.random() * 100 < percent]


def band(inputs: int, low: int, high: int) -> Table:
    return inputs, 1, "fd", [f"{m:0{inputs}b} 1" for m in range(1 << inputs) if low <= m.bit_count() <= high]


def decoder(rows: int, outputs: int, seed: int) -> Table:
    rng = random.Random(seed)
    codes = []
    for opcode in rng.sample(range(32), 32):
        long_form = rng.random() < 0.4
        for function in rng.sample(range(8), rng.randint(2, 8)):
            tops = [f"{t:07b}" for t in rng.sample(range(128), rng.randint(1, 3))] if long_form else ["-" * 7]
            codes += [(opcode, f"{top}{'-' * 10}{function:03b}{'-' * 5}{opcode:05b}11") for top in tops]
    usual = [[rng.random() < 0.3 for _ in range(outputs)] for _ in range(32)]
    lines = [
        f"{code} {''.join('01'[bit ^ (rng.random() < 0.08)] for bit in usual[opcode])}"
        for opcode, code in codes[:rows]
    ]
    return 32, outputs, "fr", lines


_FAMILIES = aes_ddt, dump, dense, band, decoder, ddt, lat, graph, compare, adder, multiplier, sine, bcd, tally
KINDS = {family.__name__.replace("_", "-"): family for family in _FAMILIES}


def table(description):
    name, *arguments = description.split()
    inputs, outputs, kind, rows = KINDS[name](*map(int, arguments))
    return "\n".join([f".i {inputs}", f".o {outputs}", f".type {kind}", *rows, ".e", ""])
