// The two searches for a cover. One is better than another when it has fewer columns, or as many
// and less weight.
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

// An irredundant cover, from any columns as a start; it is no worse than a start that is a cover.
// With weights that are all 0 it seeks fewer columns, down to `floor`, and otherwise less weight.
Indices local_search(const Matrix& matrix, const Weights& weights, const Indices& start, size_t floor,
                     Word seed, Meter& meter);

}  // namespace qm
