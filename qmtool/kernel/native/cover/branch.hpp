// Branch and bound for a covering problem. It can be stopped, and resumed later. One cover is better
// than another when it has fewer columns, or as many and less weight.
#pragma once

#include <memory>

#include "base/meter.hpp"
#include "cover/matrix.hpp"

namespace qm {

struct BranchResult {
    Indices cover;
    size_t floor;   // no cover has fewer columns
    bool finished;  // no cover is better
};

class BranchAndBound {
public:
    // Looks for a cover better than `start`, given that none has fewer than `floor` columns.
    BranchAndBound(const Matrix& matrix, Weights weights, Indices start, size_t floor);
    BranchAndBound(const BranchAndBound&) = delete;
    ~BranchAndBound();

    BranchResult run(Meter& meter);

private:
    class Frame;

    Indices start_;
    std::vector<std::unique_ptr<Frame>> path_;  // from the root to the block being searched
    size_t held_ = 0;
};

}  // namespace qm
