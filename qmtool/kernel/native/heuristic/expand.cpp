// Expand makes an implicant prime, as in espresso, by dropping literals and adding outputs.
//
// An implicant lies in many primes, and the useful ones are those that cover other terms too, since
// those terms can then go. So a seed first grows to the smallest term around itself and a nearby
// target, for as long as that is an implicant. Then it keeps as few of its literals as will shut out
// the OFF cubes, chosen greedily. Noise in the order of the targets gives other primes on each call,
// which widens the choice for the covering step.
#include "heuristic/expand.hpp"

#include <cmath>

#include "base/oracle.hpp"
#include "base/tuning.hpp"

namespace qm {
namespace {

using Numbers = std::vector<size_t>;

// How many members each of the listed rows has in common with a set.
QM_VECTORIZED void count_overlaps(const BitRows& rows, const Numbers& listed, const Word* set,
                                  size_t* counts) {
    const size_t words = rows.words();
    for (size_t row : listed) {
        size_t total = 0;
        for (size_t w = 0; w < words; ++w) total += ones(rows[row][w] & set[w]);
        counts[row] = total;
    }
}

bool knows_off_cubes(const Specification& spec, const Word* term) {
    bool known = true;
    spec.given.each_output(term, [&](size_t j) { known = known && spec.oracle().off_index(j); });
    return known;
}

// Chooses among an implicant's literals until they shut out every OFF cube of its outputs.
class LiteralPicker {
public:
    LiteralPicker(const Specification& spec, const Word* term, Meter& meter)
        : meter_(meter), useful_(members(term, spec.words())), shut_(2 * spec.inputs()) {
        std::vector<const CubeIndex*> indexes;
        if (const Oracle::Joint* joint = spec.oracle().joint_for(term)) {
            indexes = {&joint->index};
            unblocked_.resize(joint->index.words());
            spec.given.each_output(
                term, [&](size_t j) { unite(unblocked_.data(), joint->of_output[j], unblocked_.size()); });
        } else {
            spec.given.each_output(term, [&](size_t j) { indexes.push_back(spec.oracle().off_index(j)); });
            for (const CubeIndex* index : indexes)
                unblocked_.insert(unblocked_.end(), index->all().begin(), index->all().end());
        }
        shuts_ = BitRows(unblocked_.size(), shut_.size());
        for (size_t literal : useful_) {
            Word* row = shuts_[literal];
            for (const CubeIndex* index : indexes)
                for (size_t w = 0; w < index->words(); ++w) *row++ = index->shut_out(literal, w);
        }
        meter.afford(200 + useful_.size() * (4 + 3 * unblocked_.size()));
    }

    void choose(size_t literal) { subtract(unblocked_.data(), shuts_[literal], unblocked_.size()); }

    // Returns how many OFF cubes are not yet shut out, and counts how many of them each literal would
    // shut out. Literals that would shut out none are no longer useful.
    size_t survey() {
        const size_t left = count(unblocked_.data(), unblocked_.size());
        if (left == 0) return 0;
        count_overlaps(shuts_, useful_, unblocked_.data(), shut_.data());
        meter_.afford(useful_.size() * (2 + unblocked_.size()));
        std::erase_if(useful_, [&](size_t literal) { return shut_[literal] == 0; });
        require(!useful_.empty(), "the term is no implicant");
        return left;
    }

    Numbers& useful() { return useful_; }
    size_t shut_out_by(size_t literal) const { return shut_[literal]; }

private:
    Meter& meter_;
    Numbers useful_, shut_;
    Bits unblocked_;  // the OFF cubes that no chosen literal shuts out
    BitRows shuts_;   // for each literal, the OFF cubes that it shuts out
};

void drop_redundant_literals(const Specification& spec, Word* term, const std::vector<size_t>& literals,
                             Meter& meter) {
    for (size_t literal : literals) {
        erase(term, literal);
        if (!spec.oracle().allows(term, meter)) insert(term, literal);
    }
}

}  // namespace

bool raise_inputs(const Specification& spec, Word* term, Random& random, Meter& meter) {
    const size_t words = spec.words();
    Bits loose(term, term + words);
    const Bits locked = spec.oracle().locked(term, meter);
    subtract(loose.data(), locked.data(), words);
    std::vector<size_t> literals = members(loose.data(), words);
    if (literals.empty()) return false;
    random.shuffle(literals);
    if (knows_off_cubes(spec, term)) {
        LiteralPicker picker(spec, term, meter);
        each_bit(locked.data(), words, [&](size_t literal) { picker.choose(literal); });
        picker.useful() = std::exchange(literals, {});
        const auto shuts_fewer = [&](size_t a, size_t b) {
            return picker.shut_out_by(a) < picker.shut_out_by(b);
        };
        while (picker.survey()) {
            literals.push_back(
                *std::max_element(picker.useful().begin(), picker.useful().end(), shuts_fewer));
            picker.choose(literals.back());
        }
        std::copy_n(locked.data(), words, term);
        for (size_t literal : literals) insert(term, literal);
    }
    drop_redundant_literals(spec, term, literals, meter);
    return true;
}

Terms expand(const Specification& spec, const Terms& seeds, const Terms& targets, double noise, Word seed,
             Meter& meter) {
    using namespace tuning::expand;
    const size_t words = seeds.words();
    const Oracle& oracle = spec.oracle();
    Random random(seed);
    Terms primes = seeds;
    const BitRows having = targets.transposed(targets.bits());
    const Bits all = first_bits(targets.size());
    Bits trial(words), reachable;
    std::vector<std::pair<double, size_t>> near;
    for (size_t s = 0; s < primes.size(); ++s) {
        Word* term = primes[s];
        // A target that lacks one of the seed's locked bits cannot be covered.
        Bits locked = oracle.locked(term, meter);
        reachable = all;
        each_bit(locked.data(), words,
                 [&](size_t bit) { intersect(reachable.data(), having[bit], all.size()); });
        meter.spend(100 + count(locked.data(), words) * (2 + all.size() / 2));
        near.clear();
        each_bit(reachable.data(), all.size(), [&](size_t t) {
            size_t distance = 0;
            for (size_t w = 0; w < words; ++w) distance += ones(term[w] & ~targets[t][w]);
            if (distance) near.emplace_back(static_cast<double>(distance) * (1 + noise * random.unit()), t);
        });
        meter.spend(15 * near.size());
        for (size_t k = 0, tries = 0, sorted = 0; k < near.size() && tries < most_tries; ++k) {
            if (k == sorted) {
                // Most targets are ruled out as the term grows, so only the nearest few are put in order.
                const auto rest = near.begin() + static_cast<std::ptrdiff_t>(k);
                const auto ruled_out = [&](const auto& each) {
                    return !subset(locked.data(), targets[each.second], words);
                };
                meter.spend(10 * (near.size() - k));
                near.erase(std::remove_if(rest, near.end(), ruled_out), near.end());
                if (k == near.size()) break;
                sorted = std::min(near.size(), 2 * k + first_sorted);
                std::partial_sort(near.data() + k, near.data() + sorted, near.data() + near.size());
            }
            const Word* target = targets[near[k].second];
            if (!subset(locked.data(), target, words) || subset(term, target, words)) continue;
            ++tries;
            for (size_t w = 0; w < words; ++w) trial[w] = term[w] & target[w];
            if (!oracle.allows(trial.data(), meter)) continue;
            std::copy(trial.begin(), trial.end(), term);
            if (near.size() - k > targets_worth_locking + spec.outputs.size())
                locked = oracle.locked(term, meter);
        }
        // Adding outputs first gives a prime with more outputs, and adding them last one with fewer literals.
        if (random.below(2)) spec.oracle().add_outputs(term, meter);
        raise_inputs(spec, term, random, meter);
        spec.oracle().add_outputs(term, meter);
    }
    return primes.distinct();
}

// Sampling builds primes from the top down, which suits functions that are mostly don't-care.
//
// There a prime keeps few of a piece's many literals, and growing towards one target at a time seldom
// finds the best. So a term starts with no literal, and takes those of a random piece one by one until
// it meets no OFF cube. It takes the literal that shuts out the largest share of the OFF cubes left,
// for the smallest share of the pieces still inside. The outputs, the pieces that count and the merits
// all vary at random, so that repeated calls fill the pool with different primes.
Terms sample_primes(const Specification& spec, const Terms& pieces, size_t wanted, Word seed, Meter& meter) {
    Random random(seed);
    Terms primes = pieces.blank();
    const BitRows having = pieces.transposed(pieces.bits());
    const size_t words = having.words();
    std::vector<double> logs(2);
    Numbers still(pieces.bits());
    for (size_t k = 0; k < wanted && !pieces.empty() && meter.afford(300); ++k) {
        const size_t home = random.below(pieces.size());
        Bits term = pieces.copy(home);
        if (!knows_off_cubes(spec, term.data())) continue;
        const double greed = random.unit();
        for (size_t j = 0; j < spec.outputs.size(); ++j)
            if (!pieces.feeds(term.data(), j) && random.unit() < greed &&
                spec.oracle().allows_cube(term.data(), j, meter))
                erase(term.data(), pieces.output_bit(j));
        if (!knows_off_cubes(spec, term.data())) continue;

        Bits inside = first_bits(pieces.size());
        for (size_t j = 0; j < spec.outputs.size(); ++j)
            if (!pieces.feeds(term.data(), j)) intersect(inside.data(), having[pieces.output_bit(j)], words);
        if (random.below(2))
            for (Word& word : inside) word &= random.next() | random.next();
        insert(inside.data(), home);
        const double noise = tuning::sample::most_noise * random.unit();
        LiteralPicker picker(spec, term.data(), meter);
        Numbers literals;
        while (const size_t left = picker.survey()) {
            const size_t kept = count(inside.data(), words);
            while (logs.size() <= std::max(left + 1, kept))
                logs.push_back(std::log(static_cast<double>(logs.size())));
            count_overlaps(having, picker.useful(), inside.data(), still.data());
            meter.afford(picker.useful().size() * (4 + words));
            size_t best = picker.useful()[0];
            double best_merit = 0;
            for (size_t literal : picker.useful()) {
                const double gained = logs[left + 1] - logs[left + 1 - picker.shut_out_by(literal)],
                             lost = logs[kept] - logs[still[literal]] + tuning::sample::least_loss;
                if (gained * (1 + noise) <= best_merit * lost) continue;
                if (const double merit = gained / lost * (1 + noise * random.unit()); merit > best_merit) {
                    best_merit = merit;
                    best = literal;
                }
            }
            literals.push_back(best);
            picker.choose(best);
            intersect(inside.data(), having[best], words);
        }
        std::fill_n(term.begin(), spec.words(), 0);
        for (size_t literal : literals) insert(term.data(), literal);
        random.shuffle(literals);
        drop_redundant_literals(spec, term.data(), literals, meter);
        spec.oracle().add_outputs(term.data(), meter);
        primes.push(term.data());
    }
    return primes.distinct();
}

}  // namespace qm
