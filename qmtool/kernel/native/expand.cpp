#include "expand.hpp"

#include <cmath>

#include "oracle.hpp"

namespace qm {
namespace {

// The OFF cubes of a term's outputs that the literals chosen so far have not shut out.
class Threats {
public:
    Threats(Specification& spec, const Word* term, Meter& meter) : meter_(meter) {
        spec.given.each_output(term, [&](size_t j) {
            const CubeIndex* index = spec.oracle().off_index(j);
            known_ = known_ && index;
            for (size_t w = 0; index && w < index->words(); ++w)
                if (index->all()[w]) live_.push_back({index, w, index->all()[w]});
        });
    }

    bool known() const { return known_; }
    bool any() const { return !live_.empty(); }

    size_t size() const {
        size_t total = 0;
        for (const Slice& slice : live_) total += ones(slice.cubes);
        return total;
    }

    size_t shut_out_by(size_t literal) const {
        size_t total = 0;
        for (const Slice& slice : live_)
            total += ones(slice.cubes & slice.index->shut_out(literal, slice.word));
        return total;
    }

    void choose(size_t literal, size_t among) {
        meter_.afford(among * (2 + 3 * live_.size()));
        for (Slice& slice : live_) slice.cubes &= ~slice.index->shut_out(literal, slice.word);
        std::erase_if(live_, [](const Slice& slice) { return !slice.cubes; });
    }

private:
    struct Slice {
        const CubeIndex* index;
        size_t word;
        Word cubes;
    };

    Meter& meter_;
    std::vector<Slice> live_;
    bool known_ = true;
};

void drop_needless(Specification& spec, Word* term, const std::vector<size_t>& literals, Meter& meter) {
    for (size_t literal : literals) {
        erase(term, literal);
        if (!spec.oracle().allows(term, meter)) insert(term, literal);
    }
}

void add_outputs(Specification& spec, Word* term, Meter& meter) {
    for (size_t j = 0; j < spec.outputs.size(); ++j)
        if (!spec.given.feeds(term, j) && spec.oracle().allows_cube(term, j, meter))
            erase(term, spec.given.output_bit(j));
}

// Picks literals, the one of most merit first, until no threat is left.
template <class Merit, class Chosen>
std::vector<size_t> pick_literals(Threats& threats, std::vector<size_t> literals, Merit merit,
                                  Chosen on_chosen) {
    std::vector<size_t> picked;
    while (threats.any()) {
        const size_t left = threats.size();
        size_t best = 0, useful = 0;
        double best_merit = -1;
        for (size_t literal : literals) {
            const size_t shut = threats.shut_out_by(literal);
            if (!shut) continue;
            literals[useful++] = literal;
            if (const double value = merit(literal, shut, left); value > best_merit)
                best_merit = value, best = literal;
        }
        require(useful > 0, "the term is no implicant");
        threats.choose(best, literals.size());
        literals.resize(useful);
        picked.push_back(best);
        on_chosen(best);
    }
    return picked;
}

}  // namespace

bool raise_inputs(Specification& spec, Word* term, Random& random, Meter& meter) {
    const size_t words = spec.words();
    Bits loose(term, term + words);
    const Bits locked = spec.oracle().locked(term, meter);
    subtract(loose.data(), locked.data(), words);
    std::vector<size_t> literals = members(loose.data(), words);
    if (literals.empty()) return false;
    random.shuffle(literals);
    if (Threats threats(spec, term, meter); threats.known()) {
        each_bit(locked.data(), words, [&](size_t literal) { threats.choose(literal, 1); });
        literals = pick_literals(
            threats, literals, [](size_t, size_t shut, size_t) { return static_cast<double>(shut); },
            [](size_t) {});
        std::copy_n(locked.data(), words, term);
        for (size_t literal : literals) insert(term, literal);
    }
    drop_needless(spec, term, literals, meter);
    return true;
}

Terms grow(Specification& spec, const Terms& seeds, const Terms& targets, double noise, Word seed,
           Meter& meter) {
    constexpr size_t most_tries = 400;
    const size_t words = seeds.words();
    Oracle& oracle = spec.oracle();
    Random random(seed);
    Terms primes = seeds;
    Bits trial(words);
    std::vector<std::pair<double, size_t>> near;
    for (size_t s = 0; s < primes.size(); ++s) {
        Word* term = primes[s];
        Bits locked = oracle.locked(term, meter);
        meter.spend(100 + targets.size());
        near.clear();
        for (size_t t = 0; t < targets.size(); ++t) {
            if (!subset(locked.data(), targets[t], words)) continue;
            size_t distance = 0;
            for (size_t w = 0; w < words; ++w) distance += ones(term[w] & ~targets[t][w]);
            if (distance) near.emplace_back(static_cast<double>(distance) * (1 + noise * random.unit()), t);
        }
        meter.spend(40 * near.size());
        std::sort(near.begin(), near.end());
        for (size_t k = 0, tries = 0; k < near.size() && tries < most_tries; ++k) {
            const Word* target = targets[near[k].second];
            if (!subset(locked.data(), target, words) || subset(term, target, words)) continue;
            ++tries;
            for (size_t w = 0; w < words; ++w) trial[w] = term[w] & target[w];
            if (!oracle.allows(trial.data(), meter)) continue;
            std::copy(trial.begin(), trial.end(), term);
            if (near.size() - k > 16 + spec.outputs.size()) locked = oracle.locked(term, meter);
        }
        if (random.below(2)) add_outputs(spec, term, meter);
        raise_inputs(spec, term, random, meter);
        add_outputs(spec, term, meter);
    }
    return primes.distinct();
}

Terms sample(Specification& spec, const Terms& pieces, size_t wanted, Word seed, Meter& meter) {
    Random random(seed);
    Terms primes = pieces.blank();
    const BitRows having = pieces.transposed(pieces.bits());
    const size_t words = having.words();
    std::vector<double> logs(2);
    const auto log_of = [&](size_t number) {
        while (logs.size() <= number) logs.push_back(std::log(static_cast<double>(logs.size())));
        return logs[number];
    };
    for (size_t k = 0; k < wanted && !pieces.empty() && meter.afford(300); ++k) {
        const size_t home = random.below(pieces.size());
        Bits term = pieces.copy(home);
        const double greed = random.unit();
        for (size_t j = 0; j < spec.outputs.size(); ++j)
            if (!pieces.feeds(term.data(), j) && random.unit() < greed &&
                spec.oracle().allows_cube(term.data(), j, meter))
                erase(term.data(), pieces.output_bit(j));
        Threats threats(spec, term.data(), meter);
        if (!threats.known()) continue;

        Bits inside = first_bits(pieces.size());
        for (size_t j = 0; j < spec.outputs.size(); ++j)
            if (!pieces.feeds(term.data(), j)) intersect(inside.data(), having[pieces.output_bit(j)], words);
        if (random.below(2))
            for (Word& word : inside) word &= random.next() | random.next();
        insert(inside.data(), home);
        size_t kept = count(inside.data(), words);
        const double noise = 0.6 * random.unit();
        const auto merit = [&](size_t literal, size_t shut, size_t left) {
            size_t still = 0;
            for (size_t w = 0; w < words; ++w) still += ones(inside[w] & having[literal][w]);
            meter.afford(8 + 2 * words);
            const double gained = log_of(left + 1) - log_of(left - shut + 1),
                         lost = log_of(kept) - log_of(still);
            return gained / (lost + 0.1) * (1 + noise * random.unit());
        };
        std::vector<size_t> literals =
            pick_literals(threats, members(term.data(), spec.words()), merit, [&](size_t literal) {
                intersect(inside.data(), having[literal], words);
                kept = count(inside.data(), words);
            });
        std::fill_n(term.begin(), spec.words(), 0);
        for (size_t literal : literals) insert(term.data(), literal);
        random.shuffle(literals);
        drop_needless(spec, term.data(), literals, meter);
        add_outputs(spec, term.data(), meter);
        primes.push(term.data());
    }
    return primes.distinct();
}

}  // namespace qm
