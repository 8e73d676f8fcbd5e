// A network of gates, each a sum of products over earlier signals.
#pragma once

#include <functional>

#include "base/cubes.hpp"
#include "base/meter.hpp"

namespace qm {

// The inputs are the first signals, and each gate is one more.
using Signal = std::uint32_t;

// A number of cubes, and their cells over all the inputs.
using CubeText = std::pair<size_t, std::string>;

struct Gate {
    std::vector<Signal> operands;
    BitRows cubes;  // over the operands
    bool inverted;
    size_t depth;
};

// Orders of the inputs. The first two are depth first, and differ in which operand of a gate leads.
enum class Ordering { shallow_first, deep_first, declared };

class Gates {
public:
    explicit Gates(size_t inputs) : inputs_(inputs) {}

    Signal add(BitRows cubes, std::vector<Signal> operands, bool inverted);

    size_t inputs() const { return inputs_; }
    size_t signals() const { return inputs_ + gates_.size(); }
    bool is_input(Signal signal) const { return signal < inputs_; }
    const Gate& operator[](Signal signal) const { return gates_[signal - inputs_]; }

    // The signals that `root` needs, and itself. The inputs come in the given order, and each gate
    // after its operands. A signal for which `is_known` holds is left out, with what only it needs.
    struct Cone {
        std::vector<Signal> inputs, gates;
    };
    Cone cone(Signal root, Ordering ordering, const std::function<bool(Signal)>& is_known,
              Meter& meter) const;

private:
    size_t depth(Signal signal) const { return is_input(signal) ? 0 : (*this)[signal].depth; }

    size_t inputs_;
    std::vector<Gate> gates_;
    std::vector<std::vector<Signal>> by_first_use_;  // each gate's operands, as its cubes come to them
};

}  // namespace qm
