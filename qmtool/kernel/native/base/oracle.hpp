// The oracle says whether a term is an implicant, and if not, why not.
//
// Expanding a term and grouping witnesses ask this millions of times. With a list of an output's OFF
// cubes it is one look into an index, since a cube is allowed just when it meets none of them. So the
// OFF cubes are used where they are listed, or few enough to derive. A complement can be exponentially
// large, and then the oracle looks instead for a point of the cube that the ON and don't-care cubes
// leave out. That is a tautology check: slower, but it needs no complement.
#pragma once

#include <optional>

#include "base/cofactors.hpp"
#include "base/cube_index.hpp"
#include "base/specification.hpp"

namespace qm {

// The methods charge the meter, but finish even if its steps run out. Past its deadline they may
// throw Exhausted.
class Oracle {
public:
    explicit Oracle(const Specification& spec);

    bool allows_cube(const Word* cube, size_t output, Meter& meter) const;
    bool allows(const Word* term, Meter& meter) const;

    // Makes an implicant feed every output that it can.
    void add_outputs(Word* term, Meter& meter) const;

    // The bits of an implicant that every larger implicant has too: clearing any one lets in an OFF point.
    Bits locked(const Word* term, Meter& meter) const;

    // Returns nothing if `term` is an implicant. Otherwise it returns some bits of `inner`, an implicant
    // inside `term`. Every implicant between the two has at least one of those bits.
    std::optional<Bits> conflict(const Word* term, const Word* inner, Meter& meter) const;

    // An output's OFF cubes, or null.
    const CubeIndex* off_index(size_t output) const {
        return judges_[output].by_off ? &judges_[output].index : nullptr;
    }

    // The OFF cubes of all the outputs in one list, each with the bits of the outputs that it is OFF in.
    // There is one if it is much shorter than the outputs' own lists together, as in most tables that are
    // inverted or list their OFF rows. Then one look answers for all the outputs.
    struct Joint {
        BitRows cubes;
        CubeIndex index;
        BitRows of_output;  // for each output, the set of its cubes
    };

    // That list, if it is shorter than those of the outputs that the term feeds. Otherwise null.
    const Joint* joint_for(const Word* term) const;

private:
    void join_off_cubes();

    // Whether a cube of the joint list is OFF in an output that the term feeds.
    bool bars(size_t row, const Word* term) const {
        const size_t first = shape_.input_words;
        return !subset(joint_->cubes[row] + first, term + first, shape_.words() - first);
    }

    Bits locked_by_joint(const Word* term, Meter& meter) const;

    struct Judge {
        bool by_off;
        BitRows cubes;  // OFF, or else allowed
        CubeIndex index;
    };

    std::optional<Bits> gap(const Word* cube, const Judge& judge, Meter& meter) const;

    Terms shape_;
    std::vector<Judge> judges_;
    std::optional<Joint> joint_;
    size_t judges_words_ = 0;  // the length of their indexes together
};

}  // namespace qm
