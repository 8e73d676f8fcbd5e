// Some functions have a small cover but no small decision diagram in any order: a few hundred short
// products over scattered inputs, say, or a tree of multiplexers with different selects. For them each
// gate's cover is computed from the covers of its operands, by the distributive law, and cubes that lie
// in others are dropped at every step. No order of the inputs is involved.
//
// Where a gate is needed in the other phase, its own few cubes are complemented, and its operands are
// multiplied out in whichever phase that asks for. If that complement is large, the gate's cover is
// subtracted from the product instead, by espresso's unate recursion.
#include "collapse/multiply_out.hpp"

#include <map>

#include "base/diagram.hpp"
#include "base/tuning.hpp"

namespace qm {
namespace {

// Cubes in a tree by their literals, for asking whether one of them contains a given cube.
class CubeTrie {
public:
    CubeTrie(size_t words, Meter& meter) : words_(words), meter_(meter) {
        meter.spend(100);
        edges_.number({~Ref{0}, 0});
    }

    void add(const Word* cube) {
        Ref node = 0;
        each_bit(cube, words_, [&](size_t literal) {
            meter_.spend(25);
            const Ref child = edges_.number({node, static_cast<Ref>(literal)});
            if (child == nodes_.size()) {
                nodes_.push_back({0, nodes_[node].first_child, 0, false});
                nodes_[node].first_child = child;
                ++nodes_[node].children;
            }
            node = child;
        });
        nodes_[node].ends_cube = true;
        meter_.spend(words_);
        meter_.hold(nodes_.size() * sizeof(Node) + edges_.bytes());
    }

    // At each node it goes through the children or the cube's literals, whichever is quicker.
    bool contains(const Word* cube) {
        const size_t steps_by_literals = 12 * count(cube, words_) + words_;
        size_t steps = 10 + words_;
        pending_.assign(1, 0);
        while (!pending_.empty() && !nodes_[pending_.back()].ends_cube) {
            const Ref node = pending_.back();
            pending_.pop_back();
            const size_t steps_by_children = 6 * size_t{nodes_[node].children};
            steps += std::min(steps_by_children, steps_by_literals);
            if (steps_by_children <= steps_by_literals) {
                for (Ref child = nodes_[node].first_child; child; child = nodes_[child].next_sibling)
                    if (test(cube, edges_[child][1])) pending_.push_back(child);
            } else {
                each_bit(cube, words_, [&](size_t literal) {
                    if (const auto child = edges_.find({node, static_cast<Ref>(literal)}))
                        pending_.push_back(*child);
                });
            }
        }
        meter_.spend(steps);
        return !pending_.empty();
    }

private:
    struct Node {
        Ref first_child, next_sibling, children;
        bool ends_cube;
    };

    size_t words_;
    Meter& meter_;
    Tuples<2> edges_;  // for each node, its parent and its literal
    std::vector<Node> nodes_{{0, 0, 0, false}};
    std::vector<Ref> pending_;
};

// Sums, products and complements of lists of cubes.
class CubeAlgebra {
public:
    explicit CubeAlgebra(Meter& meter) : meter_(meter) {}

    // The cubes that lie in no other, the largest first.
    BitRows maximal(const BitRows& cubes) {
        const size_t words = cubes.words();
        meter_.spend(100 + cubes.size() * (60 + 3 * words));
        CubeTrie kept(words, meter_);
        BitRows result(words);
        for (size_t row : order_by(cubes.size(), [&](size_t k) { return count(cubes[k], words); })) {
            if (kept.contains(cubes[row])) continue;
            kept.add(cubes[row]);
            result.push(cubes[row]);
        }
        return result;
    }

    BitRows product(const BitRows& first, const BitRows& second) {
        // A cube that lies in the other cover is part of the product as it is.
        BitRows result(first.words());
        const BitRows first_left = not_inside(first, second, result),
                      second_left = not_inside(second, first, result);
        for (size_t a = 0; a < first_left.size(); ++a) {
            meter_.spend(second_left.size() * (4 + 3 * result.words()));
            meter_.hold(3 * result.bytes());
            for (size_t b = 0; b < second_left.size(); ++b) {
                if (disjoint(first_left[a], second_left[b], result.words())) continue;
                result.push(first_left[a]);
                unite(result[result.size() - 1], second_left[b], result.words());
            }
        }
        return maximal(result);
    }

    BitRows difference(const BitRows& cubes, const BitRows& removed) {
        BitRows result(cubes.words());
        for (size_t row = 0; row < cubes.size(); ++row)
            append_within(complement(cofactor(removed, cubes[row])), cubes[row], result);
        return maximal(result);
    }

    BitRows complement(const BitRows& cubes) {
        const size_t words = cubes.words();
        if (cubes.empty()) return BitRows(words, 1);
        if (stack_is_low()) return on_fresh_stack([&] { return complement(cubes); });
        meter_.spend(200 + 3 * cubes.size() * words);
        BitRows result(words);
        Bits common = cubes.copy(0);
        for (size_t row = 0; row < cubes.size(); ++row) {
            if (none(cubes[row], words)) return result;
            intersect(common.data(), cubes[row], words);
        }
        if (!none(common.data(), words)) {
            each_bit(common.data(), words, [&](size_t literal) { insert(result.add(), literal ^ 1); });
            result.append(complement(cofactor(cubes, common.data())));
            return result;
        }
        const size_t input = splitting_input(cubes);
        BitRows sides(words, 2), halves[2];
        for (size_t value : {0, 1}) {
            insert(sides[value], 2 * input + value);
            halves[value] = complement(cofactor(cubes, sides[value]));
        }
        // A cube of one half that lies in the other half too needs no literal of the input.
        for (size_t value : {0, 1})
            append_within(not_inside(halves[value], halves[!value], result), sides[value], result);
        return maximal(result);
    }

private:
    // Returns the cubes that no single cube of `others` contains, and appends the rest to `inside`.
    BitRows not_inside(const BitRows& cubes, const BitRows& others, BitRows& inside) {
        meter_.spend(100 + 2 * cubes.size() * cubes.words());
        CubeTrie trie(cubes.words(), meter_);
        for (size_t row = 0; row < others.size(); ++row) trie.add(others[row]);
        BitRows outside(cubes.words());
        for (size_t row = 0; row < cubes.size(); ++row)
            (trie.contains(cubes[row]) ? inside : outside).push(cubes[row]);
        return outside;
    }

    BitRows cofactor(const BitRows& cubes, const Word* region) {
        meter_.spend(50 + cubes.size() * (4 + 3 * cubes.words()));
        BitRows left(cubes.words());
        for (size_t row = 0; row < cubes.size(); ++row) {
            if (disjoint(cubes[row], region, left.words())) continue;
            left.push(cubes[row]);
            subtract(left[left.size() - 1], region, left.words());
        }
        return left;
    }

    void append_within(const BitRows& cubes, const Word* region, BitRows& result) {
        for (size_t row = 0; row < cubes.size(); ++row) {
            result.push(cubes[row]);
            unite(result[result.size() - 1], region, result.words());
        }
        meter_.hold(3 * result.bytes());
    }

    // The input that the most cubes bind.
    size_t splitting_input(const BitRows& cubes) {
        std::vector<size_t> uses(32 * cubes.words());
        size_t steps = uses.size();
        for (size_t row = 0; row < cubes.size(); ++row)
            each_bit(cubes[row], cubes.words(), [&](size_t literal) {
                ++uses[literal / 2];
                steps += 2;
            });
        meter_.spend(steps);
        return static_cast<size_t>(std::max_element(uses.begin(), uses.end()) - uses.begin());
    }

    Meter& meter_;
};

class Multiplier {
public:
    Multiplier(const Gates& gates, const std::vector<Signal>& inputs, Meter& meter)
        : gates_(gates),
          meter_(meter),
          algebra_(meter),
          words_(cube_words(inputs.size())),
          column_of_(gates.inputs()) {
        for (size_t column = 0; column < inputs.size(); ++column) column_of_[inputs[column]] = column;
    }

    const BitRows& cover(Signal signal, bool value) {
        if (const auto known = covers_.find({signal, value}); known != covers_.end()) return known->second;
        if (stack_is_low()) return *on_fresh_stack([&] { return &cover(signal, value); });
        BitRows cubes(words_);
        if (gates_.is_input(signal))
            insert(cubes.add(), 2 * column_of_[signal] + value);
        else if (const BitRows* own = own_cubes(signal, value))
            cubes = sum_of_products(*own, gates_[signal].operands);
        else
            cubes = algebra_.complement(cover(signal, !value));
        held_ += cubes.bytes();
        meter_.hold(held_);
        return covers_[{signal, value}] = std::move(cubes);
    }

private:
    // The cubes over a gate's operands on which it has this value, or null if they are many.
    const BitRows* own_cubes(Signal signal, bool value) {
        const Gate& gate = gates_[signal];
        if (value != gate.inverted) return &gate.cubes;
        const auto [entry, is_new] = complements_.try_emplace(signal);
        if (is_new) {
            const size_t size = (gate.cubes.size() + gate.operands.size()) * gate.cubes.words();
            Meter brief(tuning::multiplying::complement_steps_per_word * size, meter_.memory(), 1e300);
            try {
                if (gate.cubes.size() <= tuning::multiplying::few_cubes)
                    entry->second = CubeAlgebra(brief).complement(gate.cubes);
            } catch (const Exhausted&) {
            }
            meter_.spend(brief.spent());
        }
        return entry->second ? &*entry->second : nullptr;
    }

    BitRows sum_of_products(const BitRows& cubes, const std::vector<Signal>& operands) {
        BitRows sum(words_);
        for (size_t row = 0; row < cubes.size(); ++row) {
            sum.append(product(cubes[row], cubes.words(), operands));
            meter_.hold(held_ + 3 * sum.bytes());
        }
        return cubes.size() > 1 ? algebra_.maximal(sum) : sum;
    }

    // The factors that are single cubes are taken first, and then the others from the shortest.
    BitRows product(const Word* literals, size_t words, const std::vector<Signal>& operands) {
        BitRows result(words_, 1);
        std::vector<const BitRows*> factors, removed;
        meter_.spend(100 + count(literals, words) * (40 + words_));
        for (size_t literal : members(literals, words)) {
            const Signal operand = operands[literal / 2];
            const bool value = literal % 2;
            if (!gates_.is_input(operand) && !own_cubes(operand, value))
                removed.push_back(&cover(operand, !value));
            else if (const BitRows& factor = cover(operand, value); factor.size() == 1)
                unite(result[0], factor[0], words_);
            else
                factors.push_back(&factor);
        }
        if (disjoint(result[0], result[0], words_)) return BitRows(words_);
        for (size_t k : order_by(factors.size(), [&](size_t k) { return factors[k]->size(); }))
            result = algebra_.product(result, *factors[k]);
        for (const BitRows* cubes : removed) result = algebra_.difference(result, *cubes);
        return result;
    }

    const Gates& gates_;
    Meter& meter_;
    CubeAlgebra algebra_;
    size_t words_, held_ = 0;
    std::vector<size_t> column_of_;
    std::map<std::pair<Signal, bool>, BitRows> covers_;
    std::map<Signal, std::optional<BitRows>> complements_;
};

}  // namespace

CubeText multiply_out(const Gates& gates, Signal signal, bool value, size_t most, Meter& meter) {
    const std::vector<Signal> inputs =
        gates
            .cone(
                signal, Ordering::shallow_first, [](Signal) { return false; }, meter)
            .inputs;
    Multiplier multiplier(gates, inputs, meter);
    const BitRows& cubes = multiplier.cover(signal, value);
    if (cubes.size() > most) throw Exhausted{};
    std::string cells(cubes.size() * gates.inputs(), '-');
    for (size_t row = 0; row < cubes.size(); ++row)
        each_bit(cubes[row], cubes.words(),
                 [&](size_t l) { cells[row * gates.inputs() + inputs[l / 2]] = "01"[l % 2]; });
    return {cubes.size(), std::move(cells)};
}

}  // namespace qm
