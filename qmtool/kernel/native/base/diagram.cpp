#include "base/diagram.hpp"

#include "base/isop.hpp"

namespace qm {

Diagram::Diagram(size_t variables, Meter& meter) : variables_(variables), meter_(&meter) { clear(); }

void Diagram::clear() {
    nodes_ = {};
    cache_ = {};
    for (Ref constant : {no, yes}) nodes_.number({static_cast<Ref>(variables_), constant, constant});
}

Ref Diagram::node(Ref variable, Ref low, Ref high) {
    assert(variable < top(low) && variable < top(high));
    if (low == high) return low;
    if (size() >= most_nodes_) throw Full{};
    meter_->hold(bytes());
    return nodes_.number({variable, low, high});
}

// Sorts the cubes into three lists by the first variable, and sums each. For a table of minterms,
// that takes linear time.
Ref Diagram::sum(BitRows& cubes, size_t begin, size_t end, std::span<const Ref> variables) {
    if (begin == end) return no;
    if (stack_is_low()) return on_fresh_stack([&] { return sum(cubes, begin, end, variables); });
    const size_t words = cubes.words();
    meter_->spend(20 + 4 * (end - begin) * words);
    size_t first = 64 * words;
    for (size_t row = begin; row < end; ++row) {
        size_t w = 0;
        while (w < words && !cubes[row][w]) ++w;
        if (w == words) return yes;
        first = std::min(first, 64 * w + std::countr_zero(cubes[row][w]));
    }
    const auto gather = [&](size_t from, size_t literal) {
        for (size_t row = from; row < end; ++row) {
            const bool has = test(cubes[row], literal);
            erase(cubes[row], literal);
            for (size_t w = 0; w < words; ++w) std::swap(cubes[row][w], cubes[from][w]);
            from += has;
        }
        return from;
    };
    const size_t v = first / 2, zeros_end = gather(begin, 2 * v), ones_end = gather(zeros_end, 2 * v + 1);
    const Ref low = sum(cubes, begin, zeros_end, variables),
              high = sum(cubes, zeros_end, ones_end, variables);
    const Ref bound = node(variables.empty() ? static_cast<Ref>(v) : variables[v], low, high);
    return disjoin(bound, sum(cubes, ones_end, end, variables));
}

Ref Diagram::compose(const BitRows& cubes, const std::vector<Ref>& operands) {
    std::vector<Ref> terms;
    for (size_t row = 0; row < cubes.size(); ++row) {
        meter_->spend(20 + cubes.words());
        // Taking the last variable first lets each literal add one node on top of the product so far.
        std::vector<size_t> literals = members(cubes[row], cubes.words());
        std::stable_sort(literals.begin(), literals.end(),
                         [&](size_t a, size_t b) { return top(operands[a / 2]) > top(operands[b / 2]); });
        Ref term = yes;
        for (size_t l : literals)
            term = l % 2 ? conjoin(term, operands[l / 2]) : without(term, operands[l / 2]);
        terms.push_back(term);
    }
    for (size_t step = 1; step < terms.size(); step *= 2)
        for (size_t k = 0; k + step < terms.size(); k += 2 * step)
            terms[k] = disjoin(terms[k], terms[k + step]);
    return terms.empty() ? no : terms[0];
}

Bits Diagram::some_cube(Ref f) const {
    Bits cube(cube_words(variables_));
    while (f > yes) {
        const bool value = half(f, top(f), false) == no;
        insert(cube.data(), 2 * top(f) + value);
        f = half(f, top(f), value);
    }
    return cube;
}

BitRows Diagram::cubes_between(Ref lower, Ref upper, size_t most) {
    const std::optional<Isop> isop = Isop::between(*this, lower, upper, most);
    if (!isop) throw Exhausted{};
    Bits cube(cube_words(variables_));
    meter_->spend(isop->count() * (30 + cube.size()));
    meter_->hold(bytes() + isop->count() * cube.size() * sizeof(Word));
    BitRows cubes(cube.size());
    const auto set_cell = [&](Ref v, char cell) {
        erase(cube.data(), 2 * v);
        erase(cube.data(), 2 * v + 1);
        if (cell != '-') insert(cube.data(), 2 * v + (cell == '1'));
    };
    isop->list(set_cell, [&] { cubes.push(cube.data()); });
    return cubes;
}

}  // namespace qm
