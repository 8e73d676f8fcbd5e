// Is this term an implicant, and if not, why not?
#pragma once

#include <optional>

#include "base/cofactors.hpp"
#include "base/cube_index.hpp"
#include "base/specification.hpp"

namespace qm {

// An output is judged by its OFF cubes, where they are listed or few enough to derive, and
// otherwise by searching its allowed cubes for a gap. No method throws when the meter runs out.
class Oracle {
public:
    explicit Oracle(const Specification& spec);

    bool allows_cube(const Word* cube, size_t output, Meter& meter);
    bool allows(const Word* term, Meter& meter);

    // The bits of an implicant that cannot be cleared, each taken alone.
    Bits locked(const Word* term, Meter& meter);

    // If `term` is no implicant: some bits of the implicant `inner`, of which every implicant
    // between the two has at least one.
    std::optional<Bits> conflict(const Word* term, const Word* inner, Meter& meter);

    // An output's OFF cubes, or null.
    const CubeIndex* off_index(size_t output) const {
        return judges_[output].by_off ? &judges_[output].index : nullptr;
    }

private:
    struct Judge {
        bool by_off;
        BitRows cubes;  // OFF, or else allowed
        CubeIndex index;
    };

    std::optional<Bits> gap(const Word* cube, const Judge& judge, Meter& meter) const;

    Terms shape_;
    std::vector<Judge> judges_;
};

// A meter for work that has to finish. It still hears Ctrl-C.
inline Meter unlimited() { return Meter(~std::uint64_t{0}, ~std::uint64_t{0}, 1e300); }

}  // namespace qm
