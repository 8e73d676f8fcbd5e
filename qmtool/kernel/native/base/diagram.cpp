#include "base/diagram.hpp"

namespace qm {

Diagram::Diagram(size_t variables, Meter& meter) : variables_(variables), meter_(meter) {
    for (Ref constant : {no, yes}) nodes_.number({static_cast<Ref>(variables), constant, constant});
}

Ref Diagram::node(Ref variable, Ref low, Ref high) {
    assert(variable < top(low) && variable < top(high));
    if (low == high) return low;
    meter_.hold(bytes());
    return nodes_.number({variable, low, high});
}

// Sorts the cubes into three lists by the first variable, and sums each. For a table of minterms,
// that takes linear time.
Ref Diagram::sum(BitRows& cubes, size_t begin, size_t end) {
    if (begin == end) return no;
    if (stack_is_low()) return on_fresh_stack([&] { return sum(cubes, begin, end); });
    const size_t words = cubes.words();
    meter_.spend(20 + 4 * (end - begin) * words);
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
    const Ref low = sum(cubes, begin, zeros_end), high = sum(cubes, zeros_end, ones_end);
    const Ref bound = node(static_cast<Ref>(v), low, high);
    return disjoin(bound, sum(cubes, ones_end, end));
}

Ref Diagram::compose(const BitRows& cubes, const std::vector<Ref>& operands) {
    std::vector<Ref> terms;
    for (size_t row = 0; row < cubes.size(); ++row) {
        meter_.spend(20 + cubes.words());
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
    require(without(lower, upper) == no, "the lower function is not inside the upper");
    Bits prefix(cube_words(variables_));
    BitRows cubes(prefix.size());
    list_between(lower, upper, most, prefix, cubes);
    return cubes;
}

// Minato and Morreale's irredundant sum of products. Returns the function of the cubes that it adds.
Ref Diagram::list_between(Ref lower, Ref upper, size_t most, Bits& prefix, BitRows& cubes) {
    if (lower == no) return no;
    if (stack_is_low())
        return on_fresh_stack([&] { return list_between(lower, upper, most, prefix, cubes); });
    meter_.spend(60);
    if (upper == yes) {
        if (cubes.size() == most) throw Exhausted{};
        meter_.hold(bytes() + cubes.bytes());
        cubes.push(prefix.data());
        return yes;
    }
    const Ref v = std::min(top(lower), top(upper));
    Ref covered[2], left[2];
    for (bool value : {false, true}) {
        insert(prefix.data(), 2 * v + value);
        const Ref only_here = without(half(lower, v, value), half(upper, v, !value));
        covered[value] = list_between(only_here, half(upper, v, value), most, prefix, cubes);
        erase(prefix.data(), 2 * v + value);
        left[value] = without(half(lower, v, value), covered[value]);
    }
    const Ref in_both = conjoin(half(upper, v, false), half(upper, v, true));
    const Ref merged = list_between(disjoin(left[0], left[1]), in_both, most, prefix, cubes);
    return disjoin(node(v, covered[0], covered[1]), merged);
}

}  // namespace qm
