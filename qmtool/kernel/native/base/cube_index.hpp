// An index that finds the cubes which meet a given cube, 64 at a time.
//
// A literal shuts out the cubes that have its opposite. The index keeps that set for each literal,
// and the cubes that meet a cube are those that none of its literals shuts out.
#pragma once

#include <span>

#include "base/cubes.hpp"

namespace qm {

class CubeIndex {
public:
    CubeIndex(const BitRows& cubes, size_t inputs)
        : all_(first_bits(cubes.size())), used_(cube_words(inputs)), place_(2 * inputs) {
        for (size_t row = 0; row < cubes.size(); ++row)
            for (size_t w = 0; w < used_.size(); ++w) used_[w] |= opposite(cubes[row][w]);
        each_bit(used_.data(), used_.size(),
                 [&](size_t literal) { place_[literal] = static_cast<std::uint32_t>(stride_++); });
        shuts_.resize(stride_ * words());
        for (size_t row = 0; row < cubes.size(); ++row)
            each_bit(cubes[row], used_.size(),
                     [&](size_t l) { shuts_[row / 64 * stride_ + place_[l ^ 1]] |= Word{1} << row % 64; });
        shuts_whole_.resize(stride_ * words_for(words()));
        for (size_t w = 0; w < words(); ++w)
            for (size_t place = 0; place < stride_; ++place)
                if (shuts_[w * stride_ + place] == all_[w])
                    shuts_whole_[w / 64 * stride_ + place] |= Word{1} << w % 64;
    }

    size_t words() const { return all_.size(); }
    const Bits& all() const { return all_; }

    // Word `w` of the set of cubes that have the opposite of a literal.
    Word shut_out(size_t literal, size_t w) const {
        return test(used_.data(), literal) ? shuts_[w * stride_ + place_[literal]] : 0;
    }

    // Visits the cubes that meet this one until `visit` returns false, and returns the steps taken.
    template <class Visit>
    size_t meeting(const Word* cube, Visit visit) const {
        // The list of the cube's literals is local, so that threads can share an index.
        std::uint32_t short_list[short_cube];
        std::vector<std::uint32_t> long_list;
        if (stride_ > short_cube)
            if (const size_t literals = count(cube, used_.size()); literals > short_cube)
                long_list.resize(literals);
        std::uint32_t* const list = long_list.empty() ? short_list : long_list.data();
        size_t listed = 0;
        for (size_t w = 0; w < used_.size(); ++w)
            for (Word rest = cube[w] & used_[w]; rest; rest &= rest - 1)
                list[listed++] = place_[64 * w + std::countr_zero(rest)];
        const std::span<const std::uint32_t> places(list, listed);
        size_t looks = 2;
        Word skipped = 0;
        for (size_t w = 0; w < words(); ++w) {
            if (words() > few_words && w % 64 == 0) {
                skipped = any_of(places, shuts_whole_.data() + w / 64 * stride_);
                looks += 4;
            }
            if (skipped >> w % 64 & 1) continue;
            ++looks;
            for (Word live = all_[w] & ~any_of(places, shuts_.data() + w * stride_); live; live &= live - 1)
                if (!visit(64 * w + std::countr_zero(live))) return 10 + looks * places.size();
        }
        return 10 + looks * places.size();
    }

private:
    static constexpr size_t few_words = 16, short_cube = 256;

    static Word any_of(std::span<const std::uint32_t> places, const Word* by_place) {
        Word any = 0;
        for (std::uint32_t place : places) any |= by_place[place];
        return any;
    }

    Bits all_, used_, shuts_;
    // For each literal, the words in which it shuts out all 64 cubes. In a sorted table that skips most.
    Bits shuts_whole_;
    std::vector<std::uint32_t> place_;
    size_t stride_ = 0;
};

}  // namespace qm
