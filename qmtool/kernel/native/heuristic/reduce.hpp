// What each term of a cover is needed for.
#pragma once

#include "base/specification.hpp"

namespace qm {

// Shrinks the terms in a random order, each to what no other covers by then. Returns the pieces,
// each of one output, which together still cover the function; and each term's pieces joined.
std::pair<Terms, Terms> reduce(const Specification& spec, const Terms& cover, Word seed, Meter& meter);

// The cover with no term, output of a term or literal that it can do without. It always finishes.
// If the terms are primes already, only those that lose an output are looked at again.
Terms prime_irredundant(Specification& spec, const Terms& cover, bool primes);

// Such a cover straight from each output's decision diagram, with no regard to its size.
Terms irredundant_sum(const Specification& spec, size_t most, Meter& meter);

}  // namespace qm
