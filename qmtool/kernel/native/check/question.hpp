// The one question that the check asks, and its three ways to answer.
//
// Nothing here uses the minimizer's searches, index or decision diagram, so that a fault in one of
// those cannot hide itself.
#pragma once

#include <optional>

#include "base/cubes.hpp"
#include "base/meter.hpp"

namespace qm::check {

// Is there a point in a cube of `first` and a cube of `second` that is in no cube of `barred`?
struct Question {
    size_t width;
    const BitRows &first, &second, &barred;
};

// A cube of such points, if there are any.
using Answer = std::optional<Bits>;

// The steps that one method may spend before the next has its turn.
class Turn {
public:
    struct Over {};

    Turn(std::uint64_t steps, Meter& meter) : end_(meter.spent() + steps), meter_(meter) {}

    void spend(std::uint64_t steps) {
        meter_.spend(steps);
        if (meter_.spent() > end_) throw Over{};
    }

private:
    std::uint64_t end_;
    Meter& meter_;
};

// The cubes with input `inputs[k]` as their input k. They must bind no other.
BitRows renumbered(const BitRows& cubes, const std::vector<size_t>& inputs);

// The inverse of that, for one cube.
Bits restored(const Bits& cube, const std::vector<size_t>& inputs, size_t width);

// Paints the lists into truth tables. The question must have at most 32 inputs.
Answer by_table(const Question& question);
std::uint64_t steps_by_table(const Question& question);

// Splits the lists until they are short, and then checks each cube by unate recursion.
Answer by_splitting(const Question& question, Turn turn);

// Builds a decision diagram of `second` less `barred`, with the inputs in this order, and looks for
// each cube of `first` in it. Throws std::length_error if that takes more than these bytes.
Answer by_diagram(const Question& question, const std::vector<size_t>& inputs, std::uint64_t bytes,
                  Turn turn);

// Each lists all the inputs that some cube binds.
std::vector<size_t> order_by_runs(const Question& question);
std::vector<size_t> order_by_correlation(const Question& question);

}  // namespace qm::check
