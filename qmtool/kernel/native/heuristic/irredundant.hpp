// Irredundant covers of primes.
#pragma once

#include "base/specification.hpp"

namespace qm {

// The cover with no term, output of a term or literal that it can do without. Also returns whether
// it finished; if the meter ran out, the result is still a cover.
// If the terms are primes already, only those that lose an output are looked at again.
std::pair<Terms, bool> prime_irredundant(const Specification& spec, const Terms& cover, bool primes,
                                         Meter& meter);

// The same for a cover with the fewest products and then literals, which can only have outputs to spare.
std::pair<Terms, bool> irredundant(const Specification& spec, const Terms& cover, Meter& meter);

// Such a cover straight from each output's decision diagram, with no regard to its size.
Terms irredundant_sum(const Specification& spec, size_t most, Meter& meter);

}  // namespace qm
