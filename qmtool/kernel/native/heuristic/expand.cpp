#include "heuristic/expand.hpp"

#include <cmath>

#include "base/oracle.hpp"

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

bool knows_off_cubes(Specification& spec, const Word* term) {
    bool known = true;
    spec.given.each_output(term, [&](size_t j) { known = known && spec.oracle().off_index(j); });
    return known;
}

// Chooses among an implicant's literals until they shut out every OFF cube of its outputs.
class LiteralPicker {
public:
    LiteralPicker(Specification& spec, const Word* term, Meter& meter)
        : meter_(meter), useful_(members(term, spec.words())), shut_(2 * spec.inputs()) {
        std::vector<const CubeIndex*> indexes;
        spec.given.each_output(term, [&](size_t j) { indexes.push_back(spec.oracle().off_index(j)); });
        for (const CubeIndex* index : indexes)
            threats_.insert(threats_.end(), index->all().begin(), index->all().end());
        shuts_ = BitRows(threats_.size(), shut_.size());
        for (size_t literal : useful_) {
            Word* row = shuts_[literal];
            for (const CubeIndex* index : indexes)
                for (size_t w = 0; w < index->words(); ++w) *row++ = index->shut_out(literal, w);
        }
        meter.afford(200 + useful_.size() * (4 + 3 * threats_.size()));
    }

    void choose(size_t literal) { subtract(threats_.data(), shuts_[literal], threats_.size()); }

    // Counts what is left to shut out, and what each literal would. Returns the former.
    size_t survey() {
        const size_t left = count(threats_.data(), threats_.size());
        if (left == 0) return 0;
        count_overlaps(shuts_, useful_, threats_.data(), shut_.data());
        meter_.afford(useful_.size() * (2 + threats_.size()));
        std::erase_if(useful_, [&](size_t literal) { return shut_[literal] == 0; });
        require(!useful_.empty(), "the term is no implicant");
        return left;
    }

    Numbers& useful() { return useful_; }
    size_t shut_out_by(size_t literal) const { return shut_[literal]; }

private:
    Meter& meter_;
    Numbers useful_, shut_;
    Bits threats_;
    BitRows shuts_;  // by literal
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

}  // namespace

bool raise_inputs(Specification& spec, Word* term, Random& random, Meter& meter) {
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
    drop_needless(spec, term, literals, meter);
    return true;
}

Terms expand(Specification& spec, const Terms& seeds, const Terms& targets, double noise, Word seed,
             Meter& meter) {
    constexpr size_t most_tries = 400;
    const size_t words = seeds.words();
    Oracle& oracle = spec.oracle();
    Random random(seed);
    Terms primes = seeds;
    const BitRows having = targets.transposed(targets.bits());
    const Bits all = first_bits(targets.size());
    Bits trial(words), reachable;
    std::vector<std::pair<double, size_t>> near;
    for (size_t s = 0; s < primes.size(); ++s) {
        Word* term = primes[s];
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

Terms sample_primes(Specification& spec, const Terms& pieces, size_t wanted, Word seed, Meter& meter) {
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
        const double noise = 0.6 * random.unit();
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
                             lost = logs[kept] - logs[still[literal]] + 0.1;
                if (gained * (1 + noise) <= best_merit * lost) continue;
                if (const double merit = gained / lost * (1 + noise * random.unit()); merit > best_merit)
                    best_merit = merit, best = literal;
            }
            literals.push_back(best);
            picker.choose(best);
            intersect(inside.data(), having[best], words);
        }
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
