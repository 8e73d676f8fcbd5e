// Minato and Morreale's irredundant sum of products, from a decision diagram.
//
// For the first variable it covers the points that need the literal 0, then those that need the
// literal 1, and then what is left with cubes that do not bind the variable. Every cube is a prime,
// and none is redundant. The same subproblem comes up many times, so each is solved once and the
// cover is kept as a graph. Its cubes are thus counted before any is listed, and a cover that is too
// large costs little to refuse.
#pragma once

#include <optional>

#include "base/diagram.hpp"

namespace qm {

class Isop {
public:
    // A cover of `lower` by primes of `upper`, unless that takes more than `most` cubes.
    static std::optional<Isop> between(Diagram& diagram, Ref lower, Ref upper, size_t most);

    size_t count() const { return sums_[root_].count; }

    // Walks through the cubes. `cell(variable, '0' or '1' or '-')` changes the current cube, which
    // starts with no literal, and `emit()` is called whenever that is a cube of the cover.
    template <class Cell, class Emit>
    void list(Cell cell, Emit emit) const {
        list(root_, cell, emit);
    }

private:
    static constexpr Ref no_cubes = 0, one_full_cube = 1;

    struct Sum {
        Ref function, variable;
        Ref parts[3];  // the cubes that have 0, 1 and - for the variable
        size_t count;
    };

    class Solver;

    template <class Cell, class Emit>
    void list(Ref sum, Cell& cell, Emit& emit) const {
        if (stack_is_low()) return on_fresh_stack([&] { list(sum, cell, emit); });
        for (; sum > one_full_cube; sum = sums_[sum].parts[2]) {
            for (size_t value : {0, 1}) {
                if (sums_[sum].parts[value] == no_cubes) continue;
                cell(sums_[sum].variable, "01"[value]);
                list(sums_[sum].parts[value], cell, emit);
            }
            cell(sums_[sum].variable, '-');
        }
        if (sum == one_full_cube) emit();
    }

    std::vector<Sum> sums_{{Diagram::no, 0, {}, 0}, {Diagram::yes, 0, {}, 1}};
    Ref root_ = no_cubes;
};

}  // namespace qm
