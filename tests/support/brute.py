"""Primes and cheapest covers, by brute force and from the definitions alone.

A term is a cube and its marks, such as `("1-0", "1~")`. A need is a point's number and an output.
"""

import math
from functools import cache
from itertools import product

from support.truth import holds, points, truth_tables


@cache
def points_of(cube):
    return frozenset(number for number, point in enumerate(points(len(cube))) if holds(cube, point))


def held(term):
    """The needs that a term would meet."""
    cube, marks = term
    return {(point, j) for j, mark in enumerate(marks) if mark == "1" for point in points_of(cube)}


def wider(cube):
    return [cube[:k] + "-" + cube[k + 1 :] for k, cell in enumerate(cube) if cell != "-"]


def cost(terms):
    return len(terms), sum(len(cube) - cube.count("-") for cube, _ in terms)


def cheapest(rows, weights):
    """The least count, then weight, of columns that cover these rows."""

    @cache
    def best(rows):
        if not rows:
            return 0, 0
        least = math.inf, math.inf
        for column in min(rows, key=len):
            count, weight = best(frozenset(row for row in rows if column not in row))
            least = min(least, (count + 1, weight + weights[column]))
        return least

    return best(frozenset(map(frozenset, rows)))


class Truth:
    """Some truth tables, and all that follows from them."""

    def __init__(self, tables, width):
        self.tables = tuple(tables)
        self.width = width
        self.needs = {
            (p, j) for j, table in enumerate(tables) for p, value in enumerate(table) if value == "1"
        }
        self._off = [{p for p, value in enumerate(table) if value == "0"} for table in tables]

    @classmethod
    def of(cls, function):
        return cls(truth_tables(function), len(function.inputs))

    def alone(self, output):
        return Truth(self.tables[output : output + 1], self.width)

    def inverted(self, flags):
        swap = str.maketrans("01", "10")
        pairs = zip(self.tables, flags, strict=True)
        return Truth([table.translate(swap) if flag else table for table, flag in pairs], self.width)

    def allowed_marks(self, cube):
        return "".join("1" if off.isdisjoint(points_of(cube)) else "~" for off in self._off)

    def allows(self, cube, marks):
        return all(
            off.isdisjoint(points_of(cube)) for off, m in zip(self._off, marks, strict=True) if m == "1"
        )

    def is_tight(self, cube, marks):
        """Whether a term is an implicant that can lose no literal."""
        return self.allows(cube, marks) and not any(self.allows(other, marks) for other in wider(cube))

    def primes(self):
        terms = ((cube, self.allowed_marks(cube)) for cube in map("".join, product("01-", repeat=self.width)))
        return sorted(term for term in terms if "1" in term[1] and self.is_tight(*term))

    def chart(self, terms):
        """For each need, the numbers of the terms that meet it."""
        met = [held(term) for term in terms]
        return {frozenset(k for k, needs in enumerate(met) if need in needs) for need in self.needs}

    def least_cost(self):
        primes = self.primes()
        return cheapest(self.chart(primes), [cost([prime])[1] for prime in primes])

    def assert_covered_by(self, terms):
        assert all(self.allows(*term) for term in terms)
        assert frozenset() not in self.chart(terms)

    def assert_prime_irredundant(self, terms):
        """The terms are a cover with no term, output of a term or literal to spare."""
        self.assert_covered_by(terms)
        assert len({cube for cube, _ in terms}) == len(terms)
        for k, term in enumerate(terms):
            assert "1" in term[1] and self.is_tight(*term)
            own = (held(term) & self.needs).difference(*map(held, terms[:k] + terms[k + 1 :]))
            assert {j for _, j in own} == {j for j, mark in enumerate(term[1]) if mark == "1"}
