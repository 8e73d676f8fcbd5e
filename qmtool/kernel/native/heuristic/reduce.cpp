// Reduce shrinks each term of a cover, as in espresso, to the smallest cube around the ON points that
// no other term covers.
//
// A cover of primes is a local optimum: no term can grow. A reduced term can be expanded again in
// another direction, and may then cover a neighbour. Terms that are reduced early shrink most, so a
// random order gives different pieces on each call.
#include "heuristic/reduce.hpp"

#include "base/layer.hpp"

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
        // A literal stays only if no uncovered point lies on its other side.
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
            assert(subset(layer.cube(k), piece->data(), spec.words()));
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

}  // namespace qm
