#include "collapse/gates.hpp"

#include <unordered_set>

namespace qm {
namespace {

// The operands that some cube binds, by the first cube that does, and then the most used first.
// That keeps the operands of one cube close together, which keeps a decision diagram small.
std::vector<Signal> by_first_use(const BitRows& cubes, const std::vector<Signal>& operands) {
    std::vector<std::pair<size_t, size_t>> ranks(operands.size(), {cubes.size(), cubes.size()});
    for (size_t row = cubes.size(); row--;)
        each_bit(cubes[row], cubes.words(), [&](size_t literal) {
            auto& [first_row, dashes] = ranks[literal / 2];
            first_row = row;
            --dashes;
        });
    std::vector<Signal> used;
    for (size_t k : order_by(ranks.size(), [&](size_t k) { return ranks[k]; }))
        if (ranks[k].first < cubes.size()) used.push_back(operands[k]);
    return used;
}

}  // namespace

Signal Gates::add(BitRows cubes, std::vector<Signal> operands, bool inverted) {
    size_t deepest = 0;
    for (Signal operand : operands) {
        require(operand < signals(), "no such signal");
        deepest = std::max(deepest, depth(operand));
    }
    by_first_use_.push_back(by_first_use(cubes, operands));
    gates_.push_back({std::move(operands), std::move(cubes), inverted, deepest + 1});
    return static_cast<Signal>(signals() - 1);
}

Gates::Cone Gates::cone(Signal root, Ordering ordering, const std::function<bool(Signal)>& is_known,
                        Meter& meter) const {
    require(root < signals(), "no such signal");
    Cone cone;
    std::unordered_set<Signal> seen;
    std::vector<std::pair<Signal, bool>> pending{{root, false}};  // with whether its operands are done
    while (!pending.empty()) {
        const auto [signal, is_ready] = pending.back();
        pending.pop_back();
        meter.spend(50);
        if (is_ready) {
            cone.gates.push_back(signal);
        } else if (is_known(signal) || !seen.insert(signal).second) {
            continue;
        } else if (is_input(signal)) {
            cone.inputs.push_back(signal);
        } else {
            pending.emplace_back(signal, true);
            const std::vector<Signal>& operands = by_first_use_[signal - inputs_];
            const std::vector<size_t> order = order_by(operands.size(), [&](size_t k) {
                return ordering == Ordering::deep_first ? ~depth(operands[k]) : depth(operands[k]);
            });
            for (size_t k = order.size(); k--;) pending.emplace_back(operands[order[k]], false);
        }
    }
    if (ordering == Ordering::declared) std::sort(cone.inputs.begin(), cone.inputs.end());
    return cone;
}

}  // namespace qm
