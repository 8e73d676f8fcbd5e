from itertools import product
from random import Random

import pytest
from support.command import rows
from support.functions import function_of, random_function
from support.texts import write
from support.truth import holds, points, truth_tables


def brute_force(function, shared):
    tables, width = truth_tables(function), len(function.inputs)
    inside = {
        cube: {k for k, p in enumerate(points(width)) if holds(cube, p)}
        for cube in product("01-", repeat=width)
    }
    terms = set()
    for cube, held in inside.items():
        fits = [j for j, table in enumerate(tables) if all(table[k] != "0" for k in held)]
        terms |= {(cube, frozenset(group)) for group in ([fits] if shared else [[j] for j in fits]) if group}
    return sorted(
        "".join(cube) + " " + "".join("01"[j in group] for j in range(len(tables)))
        for cube, group in terms
        if not any(inside[cube] < inside[other] and group <= theirs for other, theirs in terms)
    )


@pytest.mark.parametrize("shared", [False, True])
def test_primes_are_those_of_brute_force(cli, shared):
    for seed in range(40):
        function = random_function(Random(seed), 4, 3, 6)
        text, flags, wanted = write(function, "pla")[0], ["--shared"] * shared, brute_force(function, shared)
        assert rows(cli("primes", "-", *flags, stdin=text).out) == (wanted or ["---- 000"])
        assert cli("primes", "-", "--count", *flags, stdin=text).out == f"{len(wanted)}\n"


def test_each_outputs_count_and_one_output(cli):
    equations = "-e", "f = a*b + !a*c", "-e", "g = a"
    ran = cli("primes", *equations, "--count")
    assert (ran.out, ran.err) == ("4\n", "f: 3\ng: 1\n")
    assert rows(cli("primes", *equations, "--output", "f").out) == ["-11 1", "0-1 1", "11- 1"]


def product_of_sums(sums):
    """It has 3^sums primes."""
    zeros = [("---" * k + "000").ljust(3 * sums, "-") + " 0" for k in range(sums)]
    return write(function_of(zeros, "1"), "pla")[0]


def test_counting_lists_nothing(cli):
    assert cli("primes", "-", "--count", stdin=product_of_sums(32)).out == f"{3**32}\n"
    assert cli("primes", "-", "--count", stdin=product_of_sums(40)).out == "about 1.21577e+19\n"


def test_too_many_to_list(cli):
    ran = cli("primes", "-", stdin=product_of_sums(32))
    assert (ran.status, ran.out) == (3, "")
    assert "the primes of output 'y0' are too many to list, or too hard to find; try --count" in ran.err
