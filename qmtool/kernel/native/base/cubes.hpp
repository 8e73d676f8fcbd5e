// A cube is the set of its literals: bit 2v says that input v is 0, and bit 2v + 1 that it is 1.
// So a cube contains another when its bits are a subset, and the AND of two is their supercube.
#pragma once

#include <cstring>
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

// The literals of eight cells at once. Bit 4 of a character tells a digit from a dash, and bit 0 which digit.
inline Word read_eight_cells(const char* cells) {
    Word bytes;
    std::memcpy(&bytes, cells, sizeof bytes);
    const Word digits = bytes >> 4 & 0x0101010101010101;
    Word literals = digits + (digits & bytes);
    literals = (literals | literals >> 6) & 0x000F000F000F000F;
    literals = (literals | literals >> 12) & 0x000000FF000000FF;
    return (literals | literals >> 24) & 0xFFFF;
}

// Adds the literals of a text such as "10-" to a cube.
inline void read_cube(const char* cells, size_t inputs, Word* cube) {
    size_t v = 0;
    if constexpr (std::endian::native == std::endian::little)
        for (; v + 8 <= inputs; v += 8) cube[v / 32] |= read_eight_cells(cells + v) << v % 32 * 2;
    for (; v < inputs; ++v)
        cube[v / 32] |= (Word{cells[v] == '1'} << 1 | Word{cells[v] == '0'}) << v % 32 * 2;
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
