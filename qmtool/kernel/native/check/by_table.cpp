// With few inputs, each list becomes a truth table of one bit a point. That takes a few steps for a
// minterm, and does not depend on how the cubes overlap.
#include <array>

#include "check/question.hpp"

namespace qm::check {
namespace {

constexpr size_t in_word = 6;  // the inputs that choose a bit within a word of the table

// The even bits of a word, moved together: of a cube, the inputs that must be 0.
Word even_bits(Word word) {
    word &= 0x5555555555555555;
    word = (word | word >> 1) & 0x3333333333333333;
    word = (word | word >> 2) & 0x0F0F0F0F0F0F0F0F;
    word = (word | word >> 4) & 0x00FF00FF00FF00FF;
    word = (word | word >> 8) & 0x0000FFFF0000FFFF;
    return (word | word >> 16) & 0xFFFFFFFF;
}

// For each set of the first six inputs, the points of a word at which all of them have this value.
constexpr std::array<Word, 64> points_with(bool value) {
    std::array<Word, 64> points{};
    for (size_t inputs = 0; inputs < 64; ++inputs)
        for (size_t point = 0; point < 64; ++point)
            if ((point & inputs) == (value ? inputs : 0)) points[inputs] |= Word{1} << point;
    return points;
}

size_t table_words(size_t width) { return size_t{1} << (std::max(width, in_word) - in_word); }

Bits painted(const BitRows& cubes, size_t width) {
    static constexpr std::array<Word, 64> with_zeros = points_with(false), with_ones = points_with(true);
    Bits table(table_words(width));
    for (size_t row = 0; row < cubes.size(); ++row) {
        const Word zeros = even_bits(cubes[row][0]), ones = even_bits(cubes[row][0] >> 1);
        const Word points = with_zeros[zeros % 64] & with_ones[ones % 64];
        const Word base = ones >> in_word, free = (table.size() - 1) & ~((zeros | ones) >> in_word);
        for (Word part = free;; part = (part - 1) & free) {
            table[base | part] |= points;
            if (!part) break;
        }
    }
    return table;
}

}  // namespace

std::uint64_t steps_by_table(const Question& question) {
    const size_t words = table_words(question.width);
    std::uint64_t steps = 3 * words;
    for (const BitRows* cubes : {&question.first, &question.second, &question.barred})
        for (size_t row = 0; row < cubes->size(); ++row)
            steps += 8 + 2 * (words >> ones((*cubes)[row][0] >> 2 * in_word));
    return steps;
}

Answer by_table(const Question& question) {
    const size_t width = question.width;
    assert(width <= 32);
    Bits table = painted(question.first, width);
    intersect(table.data(), painted(question.second, width).data(), table.size());
    subtract(table.data(), painted(question.barred, width).data(), table.size());
    for (size_t w = 0; w < table.size(); ++w) {
        if (!table[w]) continue;
        const size_t point = 64 * w + std::countr_zero(table[w]);
        Bits cube(1);
        for (size_t v = 0; v < width; ++v) insert(cube.data(), 2 * v + (point >> v & 1));
        return cube;
    }
    return std::nullopt;
}

}  // namespace qm::check
