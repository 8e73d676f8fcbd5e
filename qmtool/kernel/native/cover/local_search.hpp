// Good covers by local search. The search itself is in swaps.hpp.
#pragma once

#include <memory>

#include "base/meter.hpp"
#include "cover/matrix.hpp"

namespace qm {

// If all the weights are 0, the search is for fewer columns. Otherwise it is for less weight, with no
// more columns. Any columns will do as its start. They are completed to an irredundant cover.
class LocalSearch {
public:
    virtual ~LocalSearch() = default;

    // Goes on from where it stopped, and returns the best cover so far. A search for fewer
    // columns ends at `floor`.
    virtual Indices run(size_t floor, Meter& meter) = 0;
};

// The matrix must outlive the search. `prices` has one for each row, or is empty.
std::unique_ptr<LocalSearch> local_search(const Matrix& matrix, Weights weights, const Indices& start,
                                          Word seed, const Prices& prices);

}  // namespace qm
