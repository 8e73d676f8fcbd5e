// Reduce: from a cover to the parts of its terms that are needed.
#pragma once

#include "base/specification.hpp"

namespace qm {

// Reduces the terms in a random order, one output at a time. Returns two lists. The first has the
// pieces, each of one output, which together still cover the function. The second has, for each term,
// the smallest term around its pieces.
std::pair<Terms, Terms> reduce(const Specification& spec, const Terms& cover, Word seed, Meter& meter);

}  // namespace qm
