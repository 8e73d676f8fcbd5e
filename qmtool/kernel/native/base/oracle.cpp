#include "base/oracle.hpp"

#include "base/diagram.hpp"
#include "base/tuning.hpp"

namespace qm {
namespace {

std::optional<BitRows> small_complement(const BitRows& cubes, size_t inputs) {
    using namespace tuning::derived;
    Meter meter(off_steps + off_steps_per_row * cubes.size(), memory, 1e300);
    try {
        Diagram diagram(inputs, meter);
        const Ref off = diagram.negate(diagram.sum(cubes));
        return diagram.cubes_between(off, off, off_cubes + off_cubes_per_row * cubes.size());
    } catch (const Exhausted&) {
        return std::nullopt;
    }
}

}  // namespace

Oracle::Oracle(const Specification& spec) : shape_(spec.no_terms()) {
    for (const Output& output : spec.outputs) {
        const BitRows allowed = output.on_and_free();
        const std::optional<BitRows> off =
            output.lists_off ? output.off : small_complement(allowed, spec.inputs());
        const BitRows& cubes = off ? *off : allowed;
        judges_.push_back({off.has_value(), cubes, CubeIndex(cubes, spec.inputs())});
        judges_words_ += judges_.back().index.words();
    }
    const auto by_off = [](const Judge& judge) { return judge.by_off; };
    if (judges_.size() > 1 && std::all_of(judges_.begin(), judges_.end(), by_off)) join_off_cubes();
}

void Oracle::join_off_cubes() {
    DistinctRows seen(shape_.input_words);
    BitRows cubes(shape_.words());
    for (size_t j = 0; j < judges_.size(); ++j)
        for (size_t row = 0; row < judges_[j].cubes.size(); ++row) {
            const size_t number = seen.number(judges_[j].cubes[row]);
            if (number == cubes.size()) std::copy_n(judges_[j].cubes[row], shape_.input_words, cubes.add());
            insert(cubes[number], shape_.output_bit(j));
            if (2 * words_for(cubes.size()) > judges_words_) return;
        }
    BitRows of_output(words_for(cubes.size()), judges_.size());
    for (size_t row = 0; row < cubes.size(); ++row)
        each_bit(cubes[row] + shape_.input_words, shape_.words() - shape_.input_words,
                 [&](size_t j) { insert(of_output[j], row); });
    joint_.emplace(Joint{std::move(cubes), CubeIndex(seen.rows(), shape_.inputs), std::move(of_output)});
}

const Oracle::Joint* Oracle::joint_for(const Word* term) const {
    if (!joint_) return nullptr;
    const size_t fed = shape_.outputs - count(term + shape_.input_words, shape_.words() - shape_.input_words);
    return fed * judges_words_ > joint_->index.words() * shape_.outputs ? &*joint_ : nullptr;
}

std::optional<Bits> Oracle::gap(const Word* cube, const Judge& judge, Meter& meter) const {
    Meter inner = meter.until_deadline();
    Cofactors stack(shape_.inputs, inner);
    bool inside_one = false;
    inner.afford(100 + judge.index.meeting(cube, [&](size_t row) {
        stack.push(judge.cubes[row], cube);
        return !(inside_one = subset(judge.cubes[row], cube, stack.words));
    }));
    Bits region(cube, cube + stack.words);
    const bool found = !inside_one && stack.find_gap({0, stack.size()}, region.data());
    meter.afford(inner.spent() - meter.spent());
    return found ? std::optional(std::move(region)) : std::nullopt;
}

bool Oracle::allows_cube(const Word* cube, size_t output, Meter& meter) const {
    const Judge& judge = judges_[output];
    if (!judge.by_off) return !gap(cube, judge, meter);
    bool clear = true;
    meter.afford(judge.index.meeting(cube, [&](size_t) { return clear = false; }));
    return clear;
}

bool Oracle::allows(const Word* term, Meter& meter) const {
    bool allowed = true;
    if (joint_for(term))
        meter.afford(20 +
                     joint_->index.meeting(term, [&](size_t row) { return allowed = !bars(row, term); }));
    else
        shape_.each_output(term, [&](size_t j) { allowed = allowed && allows_cube(term, j, meter); });
    return allowed;
}

void Oracle::add_outputs(Word* term, Meter& meter) const {
    if (!joint_) {
        for (size_t j = 0; j < judges_.size(); ++j)
            if (!shape_.feeds(term, j) && allows_cube(term, j, meter)) erase(term, shape_.output_bit(j));
        return;
    }
    const size_t first = shape_.input_words, words = shape_.words() - first;
    std::fill_n(term + first, words, 0);
    meter.afford(joint_->index.meeting(term, [&](size_t row) {
        unite(term + first, joint_->cubes[row] + first, words);
        meter.afford(2);
        return true;
    }));
}

Bits Oracle::locked_by_joint(const Word* term, Meter& meter) const {
    const size_t first = shape_.input_words;
    const std::vector<size_t> literals = members(term, first);
    Bits bits(shape_.words()), barring(joint_->index.words());
    shape_.each_output(term, [&](size_t j) { unite(barring.data(), joint_->of_output[j], barring.size()); });
    size_t steps = 50;
    for (size_t w = 0; w < joint_->index.words(); ++w) {
        Word once = 0, twice = 0;
        for (size_t l : literals) {
            twice |= once & joint_->index.shut_out(l, w);
            once |= joint_->index.shut_out(l, w);
        }
        const Word near = joint_->index.all()[w] & ~twice;
        const Word met = near & ~once, one_away = near & once & barring[w];
        each_bit(&met, 1, [&](size_t bit) {
            unite(bits.data() + first, joint_->cubes[64 * w + bit] + first, bits.size() - first);
        });
        if (one_away)
            for (size_t l : literals)
                bits[l / 64] |= Word{(joint_->index.shut_out(l, w) & one_away) != 0} << l % 64;
        steps += 2 * literals.size() + 4 * ones(near);
    }
    meter.afford(steps);
    return bits;
}

Bits Oracle::locked(const Word* term, Meter& meter) const {
    if (joint_) return locked_by_joint(term, meter);
    Bits bits(shape_.words()), wider(term, term + shape_.input_words);
    const std::vector<size_t> literals = members(term, shape_.input_words);
    for (size_t j = 0; j < judges_.size(); ++j) {
        const CubeIndex& index = judges_[j].index;
        if (!shape_.feeds(term, j)) {
            if (!allows_cube(term, j, meter)) insert(bits.data(), shape_.output_bit(j));
        } else if (judges_[j].by_off) {
            // A literal is locked if it is the only one that shuts out some OFF cube.
            for (size_t w = 0; w < index.words(); ++w) {
                Word once = 0, twice = 0;
                for (size_t l : literals) {
                    twice |= once & index.shut_out(l, w);
                    once |= index.shut_out(l, w);
                }
                if (once == twice) continue;
                for (size_t l : literals)
                    if (index.shut_out(l, w) & ~twice) insert(bits.data(), l);
            }
            meter.afford(4 * index.words() * literals.size());
        } else {
            for (size_t l : literals) {
                erase(wider.data(), l);
                if (!test(bits.data(), l) && !allows_cube(wider.data(), j, meter)) insert(bits.data(), l);
                insert(wider.data(), l);
            }
        }
    }
    return bits;
}

std::optional<Bits> Oracle::conflict(const Word* term, const Word* inner, Meter& meter) const {
    using tuning::oracle::conflict_candidates;
    assert(subset(term, inner, shape_.words()));
    Bits best(shape_.words());
    size_t fewest = ~size_t{0}, looks = 0;
    shape_.each_output(term, [&](size_t j) {
        const auto consider = [&](const Word* off) {
            size_t ways = !shape_.feeds(inner, j);
            for (size_t w = 0; w < shape_.input_words; ++w) ways += ones(inner[w] & opposite(off[w]));
            if (ways < fewest) {
                fewest = ways;
                std::fill(best.begin(), best.end(), 0);
                for (size_t w = 0; w < shape_.input_words; ++w) best[w] = inner[w] & opposite(off[w]);
                if (!shape_.feeds(inner, j)) insert(best.data(), shape_.output_bit(j));
            }
            return ++looks < conflict_candidates && fewest > 1;
        };
        if (looks >= conflict_candidates || fewest <= 1) return;
        const Judge& judge = judges_[j];
        if (judge.by_off)
            meter.afford(judge.index.meeting(term, [&](size_t row) { return consider(judge.cubes[row]); }));
        else if (const std::optional<Bits> off = gap(term, judge, meter))
            consider(off->data());
    });
    meter.afford(10 * looks);
    return looks ? std::optional(std::move(best)) : std::nullopt;
}

}  // namespace qm
