// The terms that feed one output, and the ON points that they leave out.
#pragma once

#include <optional>

#include "base/cofactors.hpp"
#include "base/cube_index.hpp"
#include "base/specification.hpp"

namespace qm {

class Layer {
public:
    Layer(const Specification& spec, size_t output, const Terms& terms, const std::vector<size_t>& feeding)
        : output_(spec.outputs[output]),
          all_free_(output_.all_free(spec.inputs())),
          cubes_(gather(terms, feeding, all_free_ ? *all_free_ : output_.free)),
          alive_(cubes_.size(), true),
          index_(cubes_, spec.inputs()) {
        if (!all_free_) on_index_.emplace(output_.on, spec.inputs());
    }

    // The cube of `feeding[k]`. It may be shrunk in place.
    Word* cube(size_t k) { return cubes_[k]; }

    void set_alive(size_t k, bool alive) { alive_[k] = alive; }

    // Visits cubes that make up the ON points of an implicant, don't-cares aside, until `visit`
    // returns false.
    template <class Visit>
    void each_region(const Word* implicant, Meter& meter, Visit visit) const {
        const Bits whole(implicant, implicant + cubes_.words());
        if (!on_index_) {
            visit(whole);
            return;
        }
        meter.spend(on_index_->meeting(implicant, [&](size_t row) {
            Bits region = whole;
            unite(region.data(), output_.on[row], region.size());
            return visit(region);
        }));
    }

    // Pushes the live cubes and the don't-cares, within a region.
    Range push_covered(Cofactors& stack, const Word* region) const {
        const size_t begin = stack.size();
        stack.meter.spend(50 + index_.meeting(region, [&](size_t k) {
            if (alive_[k]) stack.push(cubes_[k], region);
            return true;
        }));
        return {begin, stack.size()};
    }

private:
    static BitRows gather(const Terms& terms, const std::vector<size_t>& feeding, const BitRows& free) {
        BitRows cubes(terms.input_words);
        for (size_t t : feeding) cubes.push(terms[t]);
        cubes.append(free);
        return cubes;
    }

    const Output& output_;
    const BitRows* all_free_;  // if null, an implicant is checked against each ON row that it meets
    BitRows cubes_;
    std::vector<char> alive_;
    CubeIndex index_;
    std::optional<CubeIndex> on_index_;
};

}  // namespace qm
