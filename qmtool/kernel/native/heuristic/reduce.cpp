#include "heuristic/reduce.hpp"

#include "base/diagram.hpp"
#include "base/layer.hpp"
#include "base/oracle.hpp"
#include "heuristic/expand.hpp"

namespace qm {
namespace {

// The smallest cube around the ON points of an implicant that the layer leaves out.
std::optional<Bits> around_gaps(const Layer& layer, const Word* implicant, Cofactors& stack) {
    std::optional<Bits> around;
    const size_t words = stack.words;
    layer.each_region(implicant, stack.meter, [&](const Bits& region) {
        if (around && subset(around->data(), region.data(), words)) return true;
        stack.truncate(0);
        const Range covered = layer.push_covered(stack, region.data());
        Bits gap = region;
        if (!stack.find_gap(covered, gap.data())) return true;
        if (around)
            intersect(around->data(), gap.data(), words);
        else
            around = gap;
        for (size_t literal : members(around->data(), words)) {
            if (!test(around->data(), literal) || test(region.data(), literal)) continue;
            gap = region;
            insert(gap.data(), literal ^ 1);
            stack.truncate(covered.end);
            if (stack.find_gap(stack.cofactor(covered, gap.data()), gap.data()))
                intersect(around->data(), gap.data(), words);
        }
        return true;
    });
    return around;
}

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
void trim(const Specification& spec, Terms& cover, std::vector<char>& changed, Meter& meter) {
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
            if (has_gap(layer, cover[t], stack))
                layer.set_alive(k, true);
            else
                insert(cover[t], cover.output_bit(j)), changed[t] = true;
        }
    }
}

}  // namespace

std::pair<Terms, Terms> reduce(const Specification& spec, const Terms& cover, Word seed, Meter& meter) {
    Random random(seed);
    Cofactors stack(spec.inputs(), meter);
    std::vector<Word> turn(cover.size());
    for (Word& key : turn) key = random.next();
    Terms pieces = cover.blank();
    std::vector<std::optional<Bits>> wholes(cover.size());
    const auto feeding = cover.by_output();
    for (size_t j = 0; j < feeding.size(); ++j) {
        Layer layer(spec, j, cover, feeding[j]);
        for (size_t k : order_by(feeding[j].size(), [&](size_t k) { return turn[feeding[j][k]]; })) {
            layer.set_alive(k, false);
            const std::optional<Bits> piece = around_gaps(layer, layer.cube(k), stack);
            if (!piece) continue;
            layer.set_alive(k, true);
            std::copy(piece->begin(), piece->end(), layer.cube(k));
            pieces.add_cube(piece->data(), j);
            std::optional<Bits>& whole = wholes[feeding[j][k]];
            if (whole)
                intersect(whole->data(), pieces[pieces.size() - 1], pieces.words());
            else
                whole = pieces.copy(pieces.size() - 1);
        }
    }
    Terms joined = cover.blank();
    for (const std::optional<Bits>& whole : wholes)
        if (whole) joined.push(whole->data());
    return {std::move(pieces), std::move(joined)};
}

Terms prime_irredundant(Specification& spec, const Terms& start, bool primes) {
    Meter meter = unlimited();
    Random random(1);
    Terms cover = start;
    std::vector<char> suspect(cover.size(), !primes);
    for (bool grew = true; grew;) {
        trim(spec, cover, suspect, meter);
        grew = false;
        Terms kept = cover.blank();
        DistinctRows cubes(spec.words());
        for (size_t t = 0; t < cover.size(); ++t) {
            if (!feeds_any(cover, t)) continue;
            if (suspect[t]) grew |= raise_inputs(spec, cover[t], random, meter);
            if (const size_t twin = cubes.number(cover[t]); twin < kept.size())
                intersect(kept[twin], cover[t], kept.words());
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
