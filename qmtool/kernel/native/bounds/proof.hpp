// The steps from which a certificate's proof is made. The twins' docstrings say what each gives.
#pragma once

#include "base/specification.hpp"
#include "bounds/lagrange.hpp"
#include "cover/cyclic_core.hpp"

namespace qm {

// The reverse of Specification::text.
Terms terms_of(const Specification& spec, std::string_view cells, std::string_view marks);

// For each of some rows of the chart of `terms`, an ON point that only terms of that row hold.
Terms points_of_rows(const Specification& spec, const Terms& terms, const Matrix& chart, const Indices& rows,
                     Meter& meter);

// The rows that a proof still needs once some columns are taken and some dropped.
struct NeededRows {
    bool feasible = true;
    Indices lone;  // each needs a column of its own; or else the one row that has no column left
    std::vector<Block> blocks;
};
NeededRows needed_rows(const Matrix& matrix, const Indices& taken, const Indices& dropped, Meter& meter);

// Whole prices on the rows, and what they show about the covers of fewer than `goal` columns.
struct Pricing {
    Weights prices;
    std::int64_t bound = 0;
    Indices useless;  // the columns that no such cover has
    Index column = 0;  // the one to branch on
    Indices rows;      // its rows
};
Pricing whole_prices(const Matrix& matrix, std::int64_t goal, Prices& start, size_t rounds, Meter& meter);

}  // namespace qm
