// A cube is the set of its literals: bit 2v says that input v is 0, and bit 2v + 1 that it is 1.
// So a cube contains another when its bits are a subset, and the AND of two is their supercube.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "base/bits.hpp"

namespace qm {

inline size_t cube_words(size_t inputs) { return words_for(2 * inputs); }

// Each literal turned into its opposite.
inline Word opposite(Word literals) {
    constexpr Word zeros = 0x5555555555555555;
    return (literals & zeros) << 1 | (literals >> 1 & zeros);
}

inline bool disjoint(const Word* a, const Word* b, size_t words) {
    for (size_t w = 0; w < words; ++w)
        if (a[w] & opposite(b[w])) return true;
    return false;
}

inline bool binds(const Word* cube, size_t input) { return cube[input / 32] >> input % 32 * 2 & 3; }

// Adds the literals of a text such as "10-" to a cube.
inline void read_cube(const char* cells, size_t inputs, Word* cube) {
    for (size_t first = 0; first < inputs; first += 32) {
        Word literals = 0;
        for (size_t v = std::min(inputs, first + 32); v-- > first;)
            literals = literals << 2 | Word{cells[v] == '1'} << 1 | Word{cells[v] == '0'};
        cube[first / 32] |= literals;
    }
}

inline std::string cube_text(const Word* cube, size_t inputs) {
    std::string cells(inputs, '-');
    each_bit(cube, cube_words(inputs), [&](size_t literal) { cells[literal / 2] = "01"[literal % 2]; });
    return cells;
}

inline void require(bool holds, const char* otherwise) {
    if (!holds) throw std::invalid_argument(otherwise);
}

}  // namespace qm
