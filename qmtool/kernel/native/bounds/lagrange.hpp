// Lower bounds on a cover, from prices on its rows.
#pragma once

#include <cmath>

#include "base/meter.hpp"
#include "cover/matrix.hpp"

namespace qm {

// What a set of row prices says about the covers of a matrix.
struct Relaxation {
    double bound = 0;
    // What forcing a column in (if positive) or out (if negative) adds to the bound.
    std::vector<double> penalty;
    // How often each column was chosen in recent rounds: an estimate of the linear program's solution.
    std::vector<double> usage;

    // The rounding error of the long sums is already subtracted from the bound. This margin is for the
    // error in single reduced costs, which is far smaller.
    static constexpr double slack = 1e-5;
    static bool beyond(double bound, std::int64_t most) { return bound > static_cast<double>(most) + slack; }
    std::int64_t floor() const { return static_cast<std::int64_t>(std::ceil(bound - slack)); }
};

// Raises a bound on the number of columns, and stops early once it is beyond `most`.
// `prices` is where it starts, unless that is empty, and is left at the best ones found.
Relaxation bound_count(const Matrix& matrix, std::int64_t most, Prices& prices, size_t rounds, Meter& meter);

// The same for the weight of the covers that have exactly `count` columns.
Relaxation bound_weight(const Matrix& matrix, const Weights& weights, size_t count, std::int64_t most,
                        Prices& prices, size_t rounds, Meter& meter);

}  // namespace qm
