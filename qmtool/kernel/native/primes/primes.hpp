// All the prime implicants of several outputs together, by either of two methods.
#pragma once

#include <optional>

#include "base/specification.hpp"

namespace qm {

// In a decision diagram, which counts the primes before it lists any.
// The list is absent when there are more than `most`.
std::pair<double, std::optional<Terms>> primes_by_diagram(const Specification& spec, size_t most,
                                                          Meter& meter);

// In truth tables, for few inputs. Throws Exhausted past `most` primes.
Terms primes_by_table(const Specification& spec, size_t most, Meter& meter);

// The primes of one output whose cover is unate, which are its largest cubes; otherwise nothing.
std::optional<Terms> primes_if_unate(const Specification& spec, Meter& meter);

}  // namespace qm
