// Irredundant removes from a cover whatever the rest of it makes needless.
//
// A term stops feeding an output if the other terms and the don't-cares cover its points there. With
// fewer outputs it may be able to drop literals, and the larger term may make others redundant in turn.
// So the two steps alternate until no term grows. This is greedy and proves no minimum, but every result
// passes through it, so even a search that was cut short gives an irredundant cover of primes.
#include "heuristic/irredundant.hpp"

#include "base/diagram.hpp"
#include "base/layer.hpp"
#include "base/oracle.hpp"
#include "heuristic/expand.hpp"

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

// Takes from each term the outputs that do not need it, and marks the terms that lost one.
// The terms that are likeliest to go whole are tried first.
void drop_redundant_outputs(const Specification& spec, Terms& cover, std::vector<char>& changed,
                            Meter& meter) {
    Cofactors stack(spec.inputs(), meter);
    const auto feeding = cover.by_output();
    std::vector<std::pair<size_t, size_t>> rank(cover.size());
    for (size_t t = 0; t < cover.size(); ++t) {
        cover.each_output(cover[t], [&](size_t) { ++rank[t].first; });
        rank[t].second = spec.inputs() - cover.literals(t);
    }
    for (size_t j = 0; j < feeding.size(); ++j) {
        Layer layer(spec, j, cover, feeding[j]);
        for (size_t k : order_by(feeding[j].size(), [&](size_t k) { return rank[feeding[j][k]]; })) {
            const size_t t = feeding[j][k];
            layer.set_alive(k, false);
            if (has_gap(layer, cover[t], stack)) {
                layer.set_alive(k, true);
            } else {
                insert(cover[t], cover.output_bit(j));
                changed[t] = true;
            }
        }
    }
}

}  // namespace

Terms prime_irredundant(const Specification& spec, const Terms& start, bool primes) {
    Meter meter = unlimited();
    Random random(1);
    Terms cover = start;
    std::vector<char> suspect(cover.size(), !primes);
    for (bool grew = true; grew;) {
        drop_redundant_outputs(spec, cover, suspect, meter);
        grew = false;
        Terms kept = cover.blank();
        DistinctRows cubes(spec.words());
        for (size_t t = 0; t < cover.size(); ++t) {
            if (!feeds_any(cover, t)) continue;
            if (suspect[t]) grew |= raise_inputs(spec, cover[t], random, meter);
            if (const size_t same_cube = cubes.number(cover[t]); same_cube < kept.size())
                intersect(kept[same_cube], cover[t], kept.words());
            else
                kept.push(cover[t]);
        }
        cover = std::move(kept);
        suspect.assign(cover.size(), false);
    }
    return cover;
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
