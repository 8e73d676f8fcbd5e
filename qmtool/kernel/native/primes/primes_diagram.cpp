// The merge rule on whole sets (Coudert and Madre, 1992). With B the primes of f0 & f1, those of
// f are B, x'(primes(f0) - B) and x(primes(f1) - B). Here f is a list of outputs.
#include "base/cube_trie.hpp"
#include "base/diagram.hpp"
#include "primes/primes.hpp"

namespace qm {
namespace {

Ref allowed_points(Diagram& diagram, const Output& output) {
    return output.lists_off ? diagram.negate(diagram.sum(output.off)) : diagram.sum(output.on_and_free());
}

class PrimeSets {
public:
    PrimeSets(const Specification& spec, Meter& meter)
        : meter_(meter), diagram_(spec.inputs(), meter), leaf_(static_cast<Ref>(spec.inputs())) {
        lists_.number({~Ref{0}, 0, 0});
        sets_.number({leaf_, 0, 0, 0});
        Ref list = empty;
        for (size_t j = spec.outputs.size(); j--;)
            list = prepend(static_cast<Ref>(j), allowed_points(diagram_, spec.outputs[j]), list);
        root_ = primes(list);
    }

    double count() const {
        std::vector<double> sizes(sets_.count());
        for (Ref set = 1; set < sets_.count(); ++set) {
            const auto [v, zero, one, dash] = sets_[set];
            sizes[set] = v == leaf_ ? 1 : sizes[zero] + sizes[one] + sizes[dash];
        }
        return sizes[root_];
    }

    void list(Terms& terms) {
        Bits cube(terms.input_words);
        list(root_, cube, terms);
    }

private:
    static constexpr Ref empty = 0, unknown = ~Ref{0};

    Ref prepend(Ref output, Ref f, Ref rest) {
        return f == Diagram::no ? rest : lists_.number({output, f, rest});
    }

    Ref set(Ref v, Ref zero, Ref one, Ref dash) {
        return zero == empty && one == empty ? dash : sets_.number({v, zero, one, dash});
    }

    Ref primes(Ref list) {
        if (list == empty) return empty;
        if (known_.size() <= list) known_.resize(2 * lists_.count(), unknown);
        if (known_[list] != unknown) return known_[list];
        if (stack_is_low()) return on_fresh_stack([=, this] { return primes(list); });
        meter_.hold(diagram_.bytes() + lists_.bytes() + sets_.bytes() + cache_.bytes() + 4 * known_.size());

        Ref v = leaf_;
        cells_.clear();
        for (Ref cell = list; cell != empty; cell = lists_[cell][2]) {
            cells_.push_back(cell);
            v = std::min(v, diagram_.top(lists_[cell][1]));
        }
        meter_.spend(60 + 60 * cells_.size());
        if (v == leaf_) return known_[list] = sets_.number({leaf_, list, 0, 0});

        // The outputs at the end of the list that do not depend on v are shared by the three new lists.
        while (diagram_.top(lists_[cells_.back()][1]) != v) cells_.pop_back();
        Ref low = lists_[cells_.back()][2], high = low, both = low;
        for (size_t k = cells_.size(); k--;) {
            const auto [output, f, rest] = lists_[cells_[k]];
            const Ref f0 = diagram_.half(f, v, false), f1 = diagram_.half(f, v, true);
            low = prepend(output, f0, low);
            high = prepend(output, f1, high);
            both = prepend(output, diagram_.conjoin(f0, f1), both);
        }
        const Ref merged = primes(both);
        const Ref zero = minus(primes(low), merged), one = minus(primes(high), merged);
        return known_[list] = set(v, zero, one, merged);
    }

    Ref minus(Ref a, Ref b) {
        while (a != empty && sets_[b][0] < sets_[a][0]) b = sets_[b][3];
        if (a == empty || a == b) return empty;
        if (b == empty || sets_[a][0] == leaf_) return a;
        if (const Ref* known = cache_.find(1, a, b)) return *known;
        if (stack_is_low()) return on_fresh_stack([=, this] { return minus(a, b); });
        meter_.spend(50);
        auto [v, zero, one, dash] = sets_[a];
        const auto other = sets_[b];
        if (other[0] == v) {
            zero = minus(zero, other[1]);
            one = minus(one, other[2]);
        }
        dash = minus(dash, other[0] == v ? other[3] : b);
        return cache_.store(1, a, b, set(v, zero, one, dash), sets_.count());
    }

    void list(Ref set, Bits& cube, Terms& terms) {
        if (stack_is_low()) return on_fresh_stack([&] { list(set, cube, terms); });
        for (; sets_[set][0] != leaf_; set = sets_[set][3])
            for (size_t value : {0, 1}) {
                const size_t literal = 2 * sets_[set][0] + value;
                insert(cube.data(), literal);
                list(sets_[set][1 + value], cube, terms);
                erase(cube.data(), literal);
            }
        if (set == empty) return;
        meter_.afford(50);
        Word* term = terms.add_cube(cube.data());
        for (Ref cell = sets_[set][1]; cell != empty; cell = lists_[cell][2])
            erase(term, terms.output_bit(lists_[cell][0]));
    }

    Meter& meter_;
    Diagram diagram_;
    Ref leaf_, root_;
    Tuples<3> lists_;  // an output, its function, and the rest of the list
    Tuples<4> sets_;   // a variable and the primes with 0, 1 and - there; or leaf_ and a list of outputs
    ResultCache cache_;
    std::vector<Ref> known_, cells_;
};

}  // namespace

std::pair<double, std::optional<Terms>> primes_by_diagram(const Specification& spec, size_t most,
                                                          Meter& meter) {
    PrimeSets sets(spec, meter);
    const double total = sets.count();
    Terms primes = spec.no_terms();
    if (total > static_cast<double>(std::min<size_t>(most, meter.memory() / (16 * primes.words()))))
        return {total, std::nullopt};
    sets.list(primes);
    return {total, std::move(primes)};
}

std::optional<Terms> primes_if_unate(const Specification& spec, Meter& meter) {
    if (spec.outputs.size() != 1 || spec.outputs[0].lists_off) return std::nullopt;
    const BitRows cubes = spec.outputs[0].on_and_free();
    const size_t words = spec.words();
    Bits used(words);
    for (size_t row = 0; row < cubes.size(); ++row) unite(used.data(), cubes[row], words);
    if (disjoint(used.data(), used.data(), words)) return std::nullopt;

    const CubeTrie trie(cubes, meter);
    std::vector<char> dropped(cubes.size());
    Terms primes = spec.no_terms();
    for (size_t row = 0; row < cubes.size(); ++row) {
        meter.spend(trie.containing(cubes[row], [&](size_t other) {
            dropped[row] = other != row && !dropped[other];
            return !dropped[row];
        }));
        if (!dropped[row]) primes.add_cube(cubes[row], 0);
    }
    return primes;
}

}  // namespace qm
