// Finds out which witnesses one product can cover together, without listing all the primes.
//
// A set of witnesses fits in one product if the smallest term around them is an implicant. The largest
// such sets, the groups, are the columns of a small chart whose minimum is a lower bound for the whole
// function. An independent set, in which no two witnesses fit together, gives a cheaper and weaker bound.
//
// The searches for groups and for primes both start from a term that is too large. The oracle names an
// OFF cube that it meets, and they branch on the literals that would shut that cube out.
#include "base/oracle.hpp"
#include "base/stack.hpp"
#include "bounds/witnesses.hpp"

namespace qm {
namespace {

// Finds the groups that contain one witness, the leader. Its partners are the later witnesses that each
// fit with it.
class Grouper {
public:
    Grouper(const Oracle& oracle, const Word* leader, const Terms& partners, Terms& found, size_t most,
            Meter& meter)
        : oracle_(oracle),
          leader_(leader),
          partners_(partners),
          found_(found),
          most_(most),
          meter_(meter),
          words_(words_for(partners.size())),
          having_(partners.transposed(partners.bits())),
          settled_(words_),
          finished_(words_) {}

    void run() {
        meter_.spend(found_.size() + 4 * partners_.size() * partners_.inputs);
        for (size_t g = 0; g < found_.size(); ++g) {
            if (!subset(found_[g], leader_, found_.words())) continue;
            Word* inside = settled_.add();
            for (size_t p = 0; p < partners_.size(); ++p)
                if (subset(found_[g], partners_[p], found_.words())) insert(inside, p);
            meter_.spend(2 * partners_.size());
        }
        search(first_bits(partners_.size()));
    }

private:
    bool within(const Bits& set, const BitRows& sets) {
        meter_.spend(sets.size());
        for (size_t k = sets.size(); k--;)
            if (subset(set.data(), sets[k], words_)) return true;
        return false;
    }

    void search(const Bits& set) {
        if (stack_is_low()) return on_fresh_stack([&] { search(set); });
        if (within(set, finished_) || within(set, settled_)) return;
        Bits term(leader_, leader_ + found_.words());
        each_bit(set.data(), words_, [&](size_t p) { intersect(term.data(), partners_[p], term.size()); });
        meter_.spend(200 + 2 * count(set.data(), words_) * term.size());
        const std::optional<Bits> ways = oracle_.conflict(term.data(), leader_, meter_);
        if (!ways) {
            if (found_.size() == most_) throw Exhausted{};
            found_.push(term.data());
            settled_.push(set.data());
            return;
        }
        std::vector<Bits> parts;
        each_bit(ways->data(), ways->size(),
                 [&](size_t bit) { intersect(parts.emplace_back(set).data(), having_[bit], words_); });
        const size_t before = finished_.size();
        for (size_t k : order_by(parts.size(), [&](size_t k) { return ~count(parts[k].data(), words_); })) {
            search(parts[k]);
            finished_.push(parts[k].data());
        }
        finished_.truncate(before);
    }

    const Oracle& oracle_;
    const Word* leader_;
    const Terms& partners_;
    Terms& found_;
    size_t most_;
    Meter& meter_;
    size_t words_;
    BitRows having_;
    BitRows settled_;   // the groups found
    BitRows finished_;  // sets that have been searched, so their subsets need not be
};

// Lists the primes through a point: the minimal sets of its bits that shut out every OFF cube.
class PrimeLister {
public:
    PrimeLister(const Oracle& oracle, size_t words, size_t most, Meter& meter)
        : oracle_(oracle), most_(most), meter_(meter), primes_(words) {}

    // Narrows `term` in every way that uses only the bits in `spare`.
    void search(const Word* point, Bits term, Bits spare) {
        if (stack_is_low()) return on_fresh_stack([&] { search(point, term, spare); });
        meter_.spend(200);
        std::optional<Bits> ways = oracle_.conflict(term.data(), point, meter_);
        if (!ways) {
            if (subset(term.data(), oracle_.locked(term.data(), meter_).data(), term.size()))
                primes_.add(term.data());
            if (primes_.rows().size() > most_) throw Exhausted{};
            return;
        }
        intersect(ways->data(), spare.data(), spare.size());
        for (size_t bit : members(ways->data(), ways->size())) {
            erase(spare.data(), bit);
            insert(term.data(), bit);
            search(point, term, spare);
            erase(term.data(), bit);
        }
    }

    const BitRows& primes() const { return primes_.rows(); }

private:
    const Oracle& oracle_;
    size_t most_;
    Meter& meter_;
    DistinctRows primes_;
};

}  // namespace

Terms groups(const Specification& spec, const Terms& points, size_t most, Meter& meter) {
    const Oracle& oracle = spec.oracle();
    const size_t words = points.words();
    BitRows locked(words);
    for (size_t p = 0; p < points.size(); ++p) locked.push(oracle.locked(points[p], meter).data());

    Terms found = points.blank();
    Bits pair(words);
    for (size_t a = 0; a < points.size(); ++a) {
        meter.spend(2 * (points.size() - a));
        Terms partners = points.blank();
        for (size_t b = a + 1; b < points.size(); ++b) {
            if (!subset(locked[a], points[b], words) || !subset(locked[b], points[a], words)) continue;
            for (size_t w = 0; w < words; ++w) pair[w] = points[a][w] & points[b][w];
            if (oracle.allows(pair.data(), meter)) partners.push(points[b]);
        }
        Grouper(oracle, points[a], partners, found, most, meter).run();
    }
    return found;
}

Terms independent_set(const Specification& spec, const Terms& points, Meter& meter) {
    const size_t words = points.words();
    Terms kept = points.blank();
    Bits pair(words);
    for (size_t p = 0; p < points.size() && meter.afford(10 + kept.size()); ++p) {
        const Bits locked = spec.oracle().locked(points[p], meter);
        bool alone = true;
        for (size_t k = 0; alone && k < kept.size(); ++k) {
            if (!subset(locked.data(), kept[k], words)) continue;
            for (size_t w = 0; w < words; ++w) pair[w] = points[p][w] & kept[k][w];
            alone = !spec.oracle().allows(pair.data(), meter);
        }
        if (alone) kept.push(points[p]);
    }
    return kept;
}

Terms primes_through(const Specification& spec, const Terms& points, size_t most, Meter& meter) {
    PrimeLister lister(spec.oracle(), points.words(), most, meter);
    for (size_t p = 0; p < points.size(); ++p)
        lister.search(points[p], spec.oracle().locked(points[p], meter), points.copy(p));
    Terms primes = points.blank();
    primes.append(lister.primes());
    return primes;
}

}  // namespace qm
