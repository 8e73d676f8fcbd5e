// Turns a Lagrangian relaxation into a cover, and into a shortlist of promising columns.
#pragma once

#include "bounds/lagrange.hpp"

namespace qm {

// An irredundant cover, of the columns that the relaxation uses most.
Indices round_off(const Matrix& matrix, const Relaxation& relaxed);

// The `count` columns that row prices favour, with the best few of each row and all of `cover`:
// where a good cover is likely to lie.
struct Shortlist {
    Matrix matrix;  // the other columns are there, but empty
    Indices cover;  // one made from the prices
    size_t floor;   // no cover of the whole matrix has fewer columns
    Prices prices;
};
Shortlist shortlist(const Matrix& matrix, const Indices& cover, size_t count, size_t rounds, Meter& meter);

}  // namespace qm
