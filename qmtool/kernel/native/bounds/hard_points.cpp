// Picks witnesses: ON points that are hard to cover.
//
// The products needed for a few ON points are a lower bound for the whole function, and the bound is
// strong if few primes hold more than one of the points. So each term of a good cover gives one point,
// which if possible no other term of the cover holds. Its inputs are set one by one to avoid as many of
// the known primes as possible.
#include "base/layer.hpp"
#include "base/tuning.hpp"
#include "bounds/witnesses.hpp"

namespace qm {
namespace {

using namespace tuning::witness;

// Narrows a region until it misses every cube of `hard`, which must leave a gap, and each cube of
// `soft` either misses it or holds it whole. Returns how many hold it, which it tries to keep low.
size_t steer(Cofactors& stack, Range hard, Range soft, Bits& region) {
    size_t holding = 0;
    for (;;) {
        hard = stack.cofactor(hard, region.data());
        const Range meeting = stack.cofactor(soft, region.data());
        soft = stack.unfinished(meeting);
        holding += meeting.size() - soft.size();
        if (hard.empty() && soft.empty()) return holding;
        if (stack.narrow(hard, soft, region.data()) == Cofactors::Step::narrowed) continue;
        const size_t literal = stack.best_literal(hard, soft, false);
        Bits trial = region;
        insert(trial.data(), literal);
        const bool open = stack.find_gap(stack.cofactor(hard, trial.data()), trial.data());
        insert(region.data(), open ? literal : literal ^ 1);
    }
}

class PointPicker {
public:
    PointPicker(const Specification& spec, const Terms& cover, const Terms& pool, Word seed, Meter& meter)
        : spec_(spec),
          cover_(cover),
          pool_(pool),
          random_(seed),
          stack_(spec.inputs(), meter),
          best_(cover.size()) {}

    Terms pick(const Terms& chosen) && {
        const auto in_cover = cover_.by_output(), in_chosen = chosen.by_output(), in_pool = pool_.by_output();
        std::vector<size_t> outputs = members(first_bits(in_cover.size()).data(), words_for(in_cover.size()));
        random_.shuffle(outputs);
        for (size_t j : outputs) {
            const Layer missed(spec_, j, chosen, in_chosen[j]);
            for (size_t t : in_cover[j])
                missed.each_region(cover_[t], stack_.meter, [&](const Bits& region) {
                    if (best_[t].tries == most_tries) return false;
                    try_region(missed, region, t, j, in_cover[j], in_pool[j]);
                    return true;
                });
        }
        Terms points = cover_.blank();
        for (const Candidate& candidate : best_)
            if (candidate.tries) points.add_cube(candidate.point.data(), candidate.output);
        return points.distinct();
    }

private:
    struct Candidate {
        Bits point;
        size_t output = 0, penalty = ~size_t{0}, tries = 0;
    };

    bool leaves_gap(Range list, Bits region) { return stack_.find_gap(list, region.data()); }

    void try_region(const Layer& missed, Bits point, size_t t, size_t j, const std::vector<size_t>& siblings,
                    const std::vector<size_t>& pool) {
        stack_.truncate(0);
        Range hard = missed.push_covered(stack_, point.data());
        if (!leaves_gap(hard, point)) return;
        stack_.meter.spend(siblings.size() + pool.size() + cover_.size());
        for (size_t other : siblings)
            if (other != t) stack_.push(cover_[other], point.data());
        const bool alone = leaves_gap({0, stack_.size()}, point);
        if (alone) hard.end = stack_.size();
        if (!alone && best_[t].penalty < if_shared) return;

        for (size_t term : pool) stack_.push(pool_[term], point.data());
        size_t penalty =
            (alone ? 0 : if_shared) + per_holder * steer(stack_, hard, {hard.end, stack_.size()}, point);
        // A point that is OFF in the other outputs lies in no product that they could share.
        stack_.truncate(0);
        for (size_t other = 0; other < cover_.size(); ++other)
            if (!cover_.feeds(cover_[other], j)) stack_.push(cover_[other], point.data());
        penalty += steer(stack_, {}, {0, stack_.size()}, point);
        for (size_t v = 0; v < spec_.inputs(); ++v)
            if (!binds(point.data(), v)) insert(point.data(), 2 * v + random_.below(2));

        assert(subset(cover_[t], point.data(), spec_.words()));
        Candidate& best = best_[t];
        ++best.tries;
        if (penalty < best.penalty) {
            best.point = std::move(point);
            best.output = j;
            best.penalty = penalty;
        }
    }

    const Specification& spec_;
    const Terms &cover_, &pool_;
    Random random_;
    Cofactors stack_;
    std::vector<Candidate> best_;
};

}  // namespace

Terms hard_points(const Specification& spec, const Terms& cover, const Terms& chosen, const Terms& pool,
                  Word seed, Meter& meter) {
    return PointPicker(spec, cover, pool, seed, meter).pick(chosen);
}

}  // namespace qm
