// A cover of a hundred thousand cubes that overlap heavily comes from a small circuit, such as a
// comparator, and then its decision diagram is small too. Building that takes time in step with the
// cover's literals, where comparing its cubes would take their square.
//
// This is a diagram of the check's own, with only what the question needs.
#include <array>

#include "base/stack.hpp"
#include "check/question.hpp"

namespace qm::check {
namespace {

class SetDiagram {
public:
    using Set = std::uint32_t;
    static constexpr Set nothing = 0, everything = 1;

    SetDiagram(std::uint64_t bytes, Turn turn) : bytes_(bytes), turn_(turn) {}

    Set of(const BitRows& cubes) {
        std::vector<Reader> readers;
        for (size_t row = 0; row < cubes.size(); ++row) {
            if (none(cubes[row], cubes.words())) return everything;
            readers.push_back({cubes[row][0], cubes[row], 0, static_cast<std::uint32_t>(cubes.words())});
            readers.back().skip_empty_words();
        }
        return united(readers.data(), readers.data() + readers.size());
    }

    // The points of `a` where `chooser` holds, and those of `b` elsewhere.
    Set choose(Set chooser, Set a, Set b) {
        if (a == chooser) a = everything;
        if (b == chooser) b = nothing;
        if (chooser == everything || a == b) return a;
        if (chooser == nothing) return b;
        if (a == everything && b == nothing) return chooser;
        const Triple operands{chooser, a, b};
        if (const Choice& known = choices_[place(operands)]; same(known.operands, operands))
            return known.result;
        if (stack_is_low()) return on_fresh_stack([=, this] { return choose(chooser, a, b); });
        turn_.spend(nodes_.size() < 1 << 15 ? 40 : 120);
        const Set v = std::min({nodes_[chooser][0], nodes_[a][0], nodes_[b][0]});
        const auto half = [&](Set set, bool value) {
            return nodes_[set][0] == v ? nodes_[set][1 + value] : set;
        };
        const Set low = choose(half(chooser, false), half(a, false), half(b, false));
        const Set high = choose(half(chooser, true), half(a, true), half(b, true));
        const Set result = node(v, low, high);
        choices_[place(operands)] = {operands, result};
        return result;
    }

    // Whether a cube has a point in the set. It takes one path down, since an input that the cube
    // leaves open is passed by uniting the two halves, and that union is kept.
    bool meets(Set set, const Word* cube, size_t words) {
        size_t steps = words;
        for (; set > everything; steps += 4) {
            const auto [v, low, high] = nodes_[set];
            if (binds(cube, v)) {
                set = test(cube, 2 * v) ? low : high;
                continue;
            }
            if (either_half_.size() <= set) either_half_.resize(nodes_.size(), nothing);
            if (either_half_[set] == nothing) either_half_[set] = choose(low, everything, high);
            set = either_half_[set];
        }
        turn_.spend(steps);
        return set == everything;
    }

    Bits some_cube(Set set, size_t width) const {
        Bits cube(cube_words(width));
        while (set != everything) {
            const bool value = nodes_[set][1] == nothing;
            insert(cube.data(), 2 * nodes_[set][0] + value);
            set = nodes_[set][1 + value];
        }
        return cube;
    }

private:
    using Triple = std::array<Set, 3>;
    static constexpr Set no_input = ~Set{0};
    static constexpr size_t first_slots = 1 << 12;

    struct Choice {
        Triple operands;
        Set result;
    };

    // Goes through the literals of a cube.
    struct Reader {
        Word unread;  // of the current word
        const Word* cube;
        std::uint32_t word, words;

        size_t literal() const { return 64 * size_t{word} + std::countr_zero(unread); }

        // Returns false if no literal is left.
        bool skip_empty_words() {
            while (!unread && ++word < words) unread = cube[word];
            return unread != 0;
        }

        bool advance() {
            unread &= unread - 1;
            return skip_empty_words();
        }
    };

    // The union of what is left of some cubes. They are sorted by their next literal, and those that
    // share it are united without it.
    Set united(Reader* begin, Reader* end) {
        if (begin == end) return nothing;
        if (stack_is_low()) return on_fresh_stack([=, this] { return united(begin, end); });
        turn_.spend(30 + 6 * static_cast<size_t>(end - begin));
        size_t first = begin->literal();
        for (const Reader* reader = begin; reader != end; ++reader)
            first = std::min(first, reader->literal());
        const size_t v = first / 2;
        Set halves[2];
        for (size_t value : {0, 1}) {
            Reader* const rest = std::partition(
                begin, end, [&](const Reader& each) { return each.literal() == 2 * v + value; });
            const bool all_go_on = std::all_of(begin, rest, [](Reader& each) { return each.advance(); });
            halves[value] = all_go_on ? united(begin, rest) : everything;
            begin = rest;
        }
        const Set bound = node(static_cast<Set>(v), halves[0], halves[1]);
        return choose(bound, everything, united(begin, end));
    }

    static bool same(const Triple& a, const Triple& b) {
        return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
    }

    size_t place(const Triple& triple) const {
        return mix((Word{triple[1]} << 32 | triple[2]) + triple[0] * 0x9E3779B97F4A7C15) &
               (slots_.size() - 1);
    }

    Set& slot(const Triple& triple) {
        size_t k = place(triple);
        while (slots_[k] && !same(nodes_[slots_[k]], triple)) k = (k + 1) & (slots_.size() - 1);
        return slots_[k];
    }

    Set node(Set v, Set low, Set high) {
        if (low == high) return low;
        if (2 * nodes_.size() > slots_.size()) grow();
        Set& set = slot({v, low, high});
        if (!set) {
            set = static_cast<Set>(nodes_.size());
            nodes_.push_back({v, low, high});
        }
        return set;
    }

    void grow() {
        const size_t slots = 2 * slots_.size();
        if (slots * (sizeof(Set) + sizeof(Choice) + sizeof(Triple)) > bytes_)
            throw std::length_error("the diagram is too large");
        slots_.assign(slots, 0);
        choices_.assign(slots, {});
        for (Set set = everything + 1; set < nodes_.size(); ++set) slot(nodes_[set]) = set;
    }

    std::uint64_t bytes_;
    Turn turn_;
    std::vector<Triple> nodes_{{no_input, 0, 0},
                               {no_input, 1, 1}};  // an input, and the sets where it is 0 and 1
    std::vector<Set> slots_ = std::vector<Set>(first_slots);
    std::vector<Choice> choices_ = std::vector<Choice>(first_slots);  // recent results of `choose`
    std::vector<Set> either_half_;  // by node: the union of its halves, or `nothing` until that is needed
};

}  // namespace

Answer by_diagram(const Question& question, const std::vector<size_t>& inputs, std::uint64_t bytes,
                  Turn turn) {
    SetDiagram diagram(bytes, turn);
    const SetDiagram::Set barred = diagram.of(renumbered(question.barred, inputs));
    const SetDiagram::Set second = diagram.of(renumbered(question.second, inputs));
    const SetDiagram::Set sought = diagram.choose(barred, SetDiagram::nothing, second);
    const BitRows first = renumbered(question.first, inputs);
    for (size_t row = 0; row < first.size(); ++row) {
        if (!diagram.meets(sought, first[row], first.words())) continue;
        BitRows cube(first.words());
        cube.push(first[row]);
        const SetDiagram::Set found = diagram.choose(diagram.of(cube), sought, SetDiagram::nothing);
        return restored(diagram.some_cube(found, inputs.size()), inputs, question.width);
    }
    return std::nullopt;
}

}  // namespace qm::check
