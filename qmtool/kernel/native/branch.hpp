// Searches for a cover that are led by a bound. One cover is better than another when it has fewer
// columns, or as many and less weight.
#pragma once

#include "matrix.hpp"
#include "meter.hpp"

namespace qm {

struct Outcome {
    Indices cover;
    size_t floor;   // no cover has fewer columns
    bool finished;  // no cover is better
};

// Looks for a cover better than `start`, given that none has fewer than `floor` columns.
Outcome branch_and_bound(const Matrix& matrix, const Weights& weights, const Indices& start, size_t floor,
                         Meter& meter);

// The `count` columns that row prices favour, with the best few of each row and all of `cover`:
// where a good cover is likely to lie. Also a number of columns that every cover needs.
struct Shortlist {
    Matrix matrix;  // the other columns are there, but empty
    Indices cover;  // one made from the prices
    size_t floor;
};
Shortlist shortlist(const Matrix& matrix, const Indices& cover, size_t count, size_t rounds, Meter& meter);

}  // namespace qm
