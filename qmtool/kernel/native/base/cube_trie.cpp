#include "base/cube_trie.hpp"

#include <utility>

namespace qm {

CubeTrie::CubeTrie(const BitRows& cubes, Meter& meter) : shared_(cubes.words()) {
    // Some cubes that become one branch. If `begin == end`, it says that the branch of node `literal` is
    // done.
    struct Task {
        size_t begin, end;
        std::uint32_t literal;
    };
    const size_t words = cubes.words();
    std::vector<std::pair<Word, std::uint32_t>> sorted(
        cubes.size());  // a cube, by its place among its siblings
    for (std::uint32_t k = 0; k < sorted.size(); ++k) sorted[k].second = k;
    std::vector<Task> tasks;
    if (!cubes.empty()) tasks.push_back({0, cubes.size(), nothing});
    std::vector<std::uint32_t> uses(64 * words);
    Bits own(words), any(words);
    while (!tasks.empty()) {
        const auto [begin, end, literal] = tasks.back();
        tasks.pop_back();
        const auto number = static_cast<std::uint32_t>(nodes_.size());
        if (begin == end) {
            nodes_[literal].next = number;
            continue;
        }
        shared_.push(cubes[sorted[begin].second]);
        nodes_.push_back({literal, end - begin == 1 ? sorted[begin].second : nothing, number + 1});
        if (end - begin == 1) continue;

        Word* shared = shared_[number];
        std::fill(any.begin(), any.end(), 0);
        for (size_t k = begin; k < end; ++k) {
            intersect(shared, cubes[sorted[k].second], words);
            unite(any.data(), cubes[sorted[k].second], words);
        }
        size_t steps = 50;
        const auto each_own_literal = [&](size_t k, auto visit) {
            for (size_t w = 0; w < words; ++w) own[w] = cubes[sorted[k].second][w] & ~shared[w];
            each_bit(own.data(), words, visit);
            steps += 15 + 2 * words;
        };
        for (size_t k = begin; k < end; ++k) each_own_literal(k, [&](size_t l) { ++uses[l]; });
        for (size_t k = begin; k < end; ++k) {
            sorted[k].first = nothing;
            each_own_literal(k, [&](size_t l) {
                sorted[k].first = std::max(sorted[k].first, Word{uses[l]} << 32 | l);
                steps += 3;
            });
        }
        each_bit(any.data(), words, [&](size_t l) { uses[l] = 0; });
        meter.spend(steps);

        std::sort(sorted.data() + begin, sorted.data() + end);
        tasks.push_back({0, 0, number});
        for (size_t last = end; last > begin;) {
            size_t first = last - 1;
            const Word key = sorted[first].first;
            while (key != nothing && first > begin && sorted[first - 1].first == key) --first;
            tasks.push_back({first, last, static_cast<std::uint32_t>(key)});
            last = first;
        }
    }
}

}  // namespace qm
