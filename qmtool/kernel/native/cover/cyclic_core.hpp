// Essential columns, dominance and independent blocks: what is left is the cyclic core.
#pragma once

#include "base/meter.hpp"
#include "cover/matrix.hpp"

namespace qm {

// Part of a matrix, with the numbers that its rows and columns had there.
struct Block {
    Matrix matrix;
    Indices rows, columns;
};

// The forced columns and a best cover of each block make a best cover of the whole: the fewest
// columns, and then the least weight.
struct Reduction {
    bool feasible = true;
    Indices forced;
    // The rows that were left with one column, and last, if it is not feasible, the one with none.
    // A certificate's proof keeps these and the blocks' rows, and must lose no bound by that.
    Indices forcing_rows;
    std::vector<Block> blocks;  // the smallest first
};

// If the meter runs out, the reduction is valid but not complete.
Reduction cyclic_core(const Matrix& matrix, const Weights& weights, Meter& meter);

// The same for a matrix that is already reduced, once some columns are taken and some dropped.
Reduction cyclic_core_after(const Matrix& matrix, const Weights& weights, const Indices& taken,
                            const Indices& dropped, Meter& meter);

}  // namespace qm
