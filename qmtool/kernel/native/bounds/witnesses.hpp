// Witnesses: ON points, each with one output. What it takes to cover them bounds every cover.
#pragma once

#include "base/specification.hpp"

namespace qm {

// For each term of `cover`, one ON point in it that `chosen` misses, if there is one, with its
// output. It is steered to lie in few of the other terms and few of the pool.
Terms hard_points(const Specification& spec, const Terms& cover, const Terms& chosen, const Terms& pool,
                  Word seed, Meter& meter);

// Implicants such that any set of the points that fits in one implicant lies in one of these.
// There can be far fewer of them than there are primes through the points.
Terms groups(const Specification& spec, const Terms& points, size_t most, Meter& meter);

// Some of the points, no two of which fit in one implicant. It stops early when the meter runs out.
Terms independent_set(const Specification& spec, const Terms& points, Meter& meter);

// Every prime that holds one of the points. Throws Exhausted past `most`.
Terms primes_through(const Specification& spec, const Terms& points, size_t most, Meter& meter);

}  // namespace qm
