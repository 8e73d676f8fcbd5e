#include "heuristic/gap_finder.hpp"

#include "base/tuning.hpp"

namespace qm {

GapFinder::GapFinder(BitRows cubes, size_t inputs, Meter& meter)
    : cubes_(std::move(cubes)),
      alive_(cubes_.size(), true),
      trie_(cubes_, meter),
      stack_(inputs, meter),
      rare_(cubes_.words()),
      gap_(rare_),
      point_(rare_) {
    std::vector<size_t> uses(2 * inputs);
    for (size_t k = 0; k < cubes_.size(); ++k) {
        each_bit(cubes_[k], cubes_.words(), [&](size_t literal) { ++uses[literal]; });
    }
    for (size_t v = 0; v < inputs; ++v) insert(rare_.data(), 2 * v + (uses[2 * v + 1] < uses[2 * v]));
}

bool GapFinder::find(const Word* region, Word* guess) {
    const size_t words = cubes_.words();
    const Word* near = none(guess, words) ? rare_.data() : guess;
    stack_.truncate(0);
    for (size_t round = 0;; ++round) {
        if (round == tuning::gaps::most_guesses) {
            stack_.truncate(0);
            stack_.meter.spend(trie_.meeting(region, [&](size_t k) {
                if (alive_[k]) stack_.push(cubes_[k], region);
                return true;
            }));
        }
        std::copy_n(region, words, gap_.begin());
        if (!stack_.find_gap({0, stack_.size()}, gap_.data())) return false;
        for (size_t w = 0; w < words; ++w) point_[w] = gap_[w] | (near[w] & ~opposite(gap_[w]));
        const size_t before = stack_.size();
        stack_.meter.spend(trie_.containing(point_.data(), [&](size_t k) {
            if (alive_[k]) stack_.push(cubes_[k], region);
            return stack_.size() - before < tuning::gaps::cubes_per_guess;
        }));
        if (stack_.size() > before) continue;
        std::copy(point_.begin(), point_.end(), guess);
        return true;
    }
}

bool GapFinder::meets(const Word* region) {
    bool met = false;
    stack_.meter.spend(trie_.meeting(region, [&](size_t) { return !(met = true); }));
    return met;
}

}  // namespace qm
