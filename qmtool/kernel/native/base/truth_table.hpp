// Truth tables, 64 points to a word. Input v is bit v of a point's number.
#pragma once

#include "base/bits.hpp"

namespace qm {

constexpr size_t in_word = 6;  // the inputs that index the bits of a word
constexpr Word low_half[in_word] = {0x5555555555555555, 0x3333333333333333, 0x0F0F0F0F0F0F0F0F,
                                    0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF};

// The points of a cube of up to 32 inputs: the same bits in each of several words.
struct CubePoints {
    CubePoints(Word cube, size_t inputs)
        : bits(inputs < in_word ? (Word{1} << (1 << inputs)) - 1 : ~Word{0}),
          free((std::uint32_t{1} << (std::max(inputs, in_word) - in_word)) - 1) {
        each_bit(&cube, 1, [&](size_t literal) {
            const size_t v = literal / 2;
            if (v < in_word) {
                bits &= literal % 2 ? ~low_half[v] : low_half[v];
            } else {
                free ^= std::uint32_t{1} << (v - in_word);
                base |= static_cast<std::uint32_t>(literal % 2) << (v - in_word);
            }
        });
    }

    size_t words() const { return size_t{1} << ones(free); }

    template <class Visit>
    void each_word(Visit visit) const {
        for (std::uint32_t part = free;; part = (part - 1) & free) {
            visit(size_t{base | part});
            if (!part) break;
        }
    }

    Word bits;
    std::uint32_t free, base = 0;  // a word's number is `base` with any of the bits of `free`
};

}  // namespace qm
