// An index for covers of many thousands of cubes, in which a query looks at few of them.
//
// The cubes are sorted into a tree by their most frequent literals. Each node has the literals that all
// the cubes below it share, so one test can rule out the whole branch.
#pragma once

#include "base/cubes.hpp"
#include "base/meter.hpp"

namespace qm {

class CubeTrie {
public:
    CubeTrie(const BitRows& cubes, Meter& meter);

    // Visits the cubes that contain this one until `visit` returns false, and returns the steps taken.
    template <class Visit>
    size_t containing(const Word* cube, Visit visit) const {
        const auto fits = [&](size_t k) {
            return (nodes_[k].literal == nothing || test(cube, nodes_[k].literal)) &&
                   subset(shared_[k], cube, shared_.words());
        };
        return walk(fits, visit);
    }

    // The same for the cubes that meet it.
    template <class Visit>
    size_t meeting(const Word* cube, Visit visit) const {
        return walk([&](size_t k) { return !disjoint(shared_[k], cube, shared_.words()); }, visit);
    }

private:
    static constexpr std::uint32_t nothing = ~std::uint32_t{0};

    // A node's branch follows it in the list, up to `next`.
    struct Node {
        std::uint32_t literal;  // the one that parts it from its siblings, which is the quickest to test
        std::uint32_t cube;     // only a leaf has one
        std::uint32_t next;
    };

    template <class Fits, class Visit>
    size_t walk(Fits fits, Visit visit) const {
        size_t steps = 10;
        for (size_t k = 0; k < nodes_.size(); steps += 6) {
            if (!fits(k)) {
                k = nodes_[k].next;
            } else if (const size_t cube = nodes_[k++].cube; cube != nothing && !visit(cube)) {
                break;
            }
        }
        return steps;
    }

    std::vector<Node> nodes_;
    BitRows shared_;
};

}  // namespace qm
