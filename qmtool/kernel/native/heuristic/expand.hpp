// Expand: from an implicant to a prime that contains it.
#pragma once

#include "base/specification.hpp"

namespace qm {

// Drops literals of an implicant until none can be dropped, and tries to keep few.
// Returns whether it changed.
bool raise_inputs(const Specification& spec, Word* term, Random& random, Meter& meter);

// A prime around each seed, made to cover as many of the targets as it can, nearest first.
// The larger the noise, the less that order holds.
Terms expand(const Specification& spec, const Terms& seeds, const Terms& targets, double noise, Word seed,
             Meter& meter);

// Up to `count` primes, each around a random piece. Literals are chosen one by one, to shut out
// many OFF cubes and few pieces. It stops early when the meter runs out.
Terms sample_primes(const Specification& spec, const Terms& pieces, size_t count, Word seed, Meter& meter);

}  // namespace qm
