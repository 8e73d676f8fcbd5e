// Irredundant removes from a cover whatever the rest of it makes needless.
//
// A term stops feeding an output if the other terms and the don't-cares cover its points there. With
// fewer outputs it may be able to drop literals, and the larger term may make others redundant in turn.
// So the two steps alternate until no term grows. This is greedy and proves no minimum, but it turns any
// cover into an irredundant one of primes.
#include "heuristic/irredundant.hpp"

#include "base/diagram.hpp"
#include "base/layer.hpp"
#include "base/oracle.hpp"
#include "base/tuning.hpp"
#include "heuristic/expand.hpp"
#include "heuristic/gap_finder.hpp"

namespace qm {
namespace {

bool has_gap(const Layer& layer, const Word* implicant, Cofactors& stack) {
    bool found = false;
    layer.each_region(implicant, stack.meter, [&](Bits region) {
        stack.truncate(0);
        return !(found = stack.find_gap(layer.push_covered(stack, region.data()), region.data()));
    });
    return found;
}

bool feeds_any(const Terms& terms, size_t t) {
    return count(terms[t] + terms.input_words, terms.words() - terms.input_words) < terms.outputs;
}

class Irredundant {
public:
    Irredundant(const Specification& spec, Terms& cover, bool primes, Meter& meter)
        : spec_(spec),
          cover_(cover),
          meter_(meter),
          suspect_(cover.size(), !primes),
          own_points_(spec.words(), cover.size()),
          large_(cover.size() >= tuning::gaps::least_terms_to_expand &&
                 std::any_of(spec.outputs.begin(), spec.outputs.end(), [](const Output& output) {
                     return !output.lists_off && output.on.size() >= tuning::gaps::least_cubes;
                 })) {}

    // The terms are a cover at every moment, so this may be stopped anywhere.
    void run() {
        for (bool grew = true; grew;) {
            drop_redundant_outputs();
            grew = false;
            for (size_t t = 0; t < cover_.size(); ++t)
                if (std::exchange(suspect_[t], false) && feeds_any(cover_, t)) grew |= expand(t);
            merge_equal_cubes();
        }
    }

    // Also drops the terms that feed nothing.
    void merge_equal_cubes() {
        size_t kept = 0;
        DistinctRows cubes(spec_.words());
        for (size_t t = 0; t < cover_.size(); ++t) {
            if (!feeds_any(cover_, t)) continue;
            if (const size_t same_cube = cubes.number(cover_[t]); same_cube < kept) {
                intersect(cover_[same_cube], cover_[t], cover_.words());
            } else if (kept++ < t) {
                std::copy_n(cover_[t], cover_.words(), cover_[kept - 1]);
                std::copy_n(own_points_[t], spec_.words(), own_points_[kept - 1]);
            }
        }
        cover_.truncate(kept);
    }

    // Takes from each term the outputs that do not need it. The terms that are likeliest to go whole are
    // tried first.
    void drop_redundant_outputs() {
        Cofactors stack(spec_.inputs(), meter_);
        const auto feeding = cover_.by_output();
        std::vector<std::pair<size_t, size_t>> rank(cover_.size());
        for (size_t t = 0; t < cover_.size(); ++t) {
            cover_.each_output(cover_[t], [&](size_t) { ++rank[t].first; });
            rank[t].second = spec_.inputs() - cover_.literals(t);
        }
        for (size_t j = 0; j < feeding.size(); ++j) {
            const auto sweep = [&](auto& others, auto is_needed) {
                for (size_t k : order_by(feeding[j].size(), [&](size_t k) { return rank[feeding[j][k]]; })) {
                    const size_t t = feeding[j][k];
                    others.set_alive(k, false);
                    if (is_needed(t)) {
                        others.set_alive(k, true);
                    } else {
                        insert(cover_[t], cover_.output_bit(j));
                        suspect_[t] = true;
                    }
                }
            };
            const bool many = feeding[j].size() >= tuning::gaps::least_cubes;
            if (const BitRows* free = many ? spec_.outputs[j].all_free(spec_.inputs()) : nullptr) {
                BitRows cubes(spec_.words());
                for (size_t t : feeding[j]) cubes.push(cover_[t]);
                cubes.append(*free);
                GapFinder others(std::move(cubes), spec_.inputs(), meter_);
                sweep(others, [&](size_t t) { return others.find(cover_[t], own_points_[t]); });
            } else {
                Layer others(spec_, j, cover_, feeding[j]);
                sweep(others, [&](size_t t) { return has_gap(others, cover_[t], stack); });
            }
        }
    }

private:
    // Makes a term prime, and returns whether it grew.
    bool expand(size_t t) {
        meter_.spend(100);
        Bits term = cover_.copy(t);
        const bool grew = large_ ? raise_by_guessing(term.data(), own_points_.copy(t))
                                 : raise_inputs(spec_, term.data(), random_, meter_);
        std::copy(term.begin(), term.end(), cover_[t]);
        return grew;
    }

    // A literal is needed if the cube on its other side has an OFF point. The likeliest such point lies
    // across from one that only this term covers.
    bool raise_by_guessing(Word* term, const Bits& own_point) {
        for (size_t j = judges_.size(); j < spec_.outputs.size(); ++j) {
            const Output& output = spec_.outputs[j];
            judges_.emplace_back(output.lists_off ? output.off : output.on_and_free(), spec_.inputs(),
                                 meter_);
        }
        bool grew = false;
        Bits across, guess;
        for (size_t literal : members(term, spec_.words())) {
            across.assign(term, term + spec_.words());
            erase(across.data(), literal);
            insert(across.data(), literal ^ 1);
            bool allowed = true;
            cover_.each_output(term, [&](size_t j) {
                guess = own_point;
                allowed =
                    allowed && !(spec_.outputs[j].lists_off ? judges_[j].meets(across.data())
                                                            : judges_[j].find(across.data(), guess.data()));
            });
            if (allowed) erase(term, literal);
            grew |= allowed;
        }
        return grew;
    }

    const Specification& spec_;
    Terms& cover_;
    Meter& meter_;
    Random random_{1};
    std::vector<char> suspect_;  // the terms that may not be prime
    BitRows own_points_;         // for a term, a point that no other covered when last asked, if one is known
    bool large_;                 // then the oracle's complements would be too long to look through
    std::vector<GapFinder> judges_;  // for each output, its OFF cubes if it lists them, or else the others
};

}  // namespace

std::pair<Terms, bool> prime_irredundant(const Specification& spec, const Terms& start, bool primes,
                                         Meter& meter) {
    Terms cover = start;
    Irredundant work(spec, cover, primes, meter);
    try {
        work.run();
    } catch (const Exhausted&) {
        work.merge_equal_cubes();
        return {std::move(cover), false};
    }
    return {std::move(cover), true};
}

std::pair<Terms, bool> irredundant(const Specification& spec, const Terms& start, Meter& meter) {
    Terms cover = start;
    try {
        Irredundant(spec, cover, true, meter).drop_redundant_outputs();
    } catch (const Exhausted&) {
        return {std::move(cover), false};
    }
    return {std::move(cover), true};
}

Terms irredundant_sum(const Specification& spec, size_t most, Meter& meter) {
    Terms cover = spec.no_terms();
    DistinctRows seen(spec.words());
    for (size_t j = 0; j < spec.outputs.size(); ++j) {
        const Output& output = spec.outputs[j];
        Diagram diagram(spec.inputs(), meter);
        const Ref on = diagram.sum(output.on), free = diagram.sum(output.free);
        const Ref allowed =
            output.lists_off ? diagram.negate(diagram.sum(output.off)) : diagram.disjoin(on, free);
        const BitRows cubes = diagram.cubes_between(diagram.without(on, free), allowed, most);
        for (size_t row = 0; row < cubes.size(); ++row) {
            const size_t t = seen.number(cubes[row]);
            erase(t < cover.size() ? cover[t] : cover.add_cube(cubes[row]), cover.output_bit(j));
        }
    }
    return cover;
}

}  // namespace qm
