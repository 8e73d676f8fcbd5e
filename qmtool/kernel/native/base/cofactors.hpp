// A stack of cube lists, each the cofactor of one below it: the state of a search by splitting.
#pragma once

#include "base/cubes.hpp"
#include "base/meter.hpp"

namespace qm {

// The entries from `begin` up to `end`.
struct Range {
    size_t begin, end;

    size_t size() const { return end - begin; }
    bool empty() const { return begin == end; }
};

// An entry is the literals of a cube that are still open, and a tag.
class Cofactors {
public:
    Cofactors(size_t inputs, Meter& meter)
        : words(cube_words(inputs)), meter(meter), score_(64 * words), scratch_(3 * words) {}

    size_t size() const { return size_; }
    const Word* cube(size_t entry) const { return data_.data() + entry * (words + 1); }
    Word tag(size_t entry) const { return cube(entry)[words]; }
    void truncate(size_t size) { size_ = size; }

    // Pushes what is left of a cube within `region`, if they meet.
    void push(const Word* cube, const Word* region, Word tag = 0) {
        if (disjoint(cube, region, words)) return;
        reserve(1);
        Word* entry = data_.data() + size_++ * (words + 1);
        for (size_t w = 0; w < words; ++w) entry[w] = cube[w] & ~region[w];
        entry[words] = tag;
    }

    void push(const BitRows& cubes, const Word* region) {
        meter.spend(cubes.size() * words);
        for (size_t row = 0; row < cubes.size(); ++row) push(cubes[row], region);
    }

    // Pushes the cofactor of a list by a cube that is not on this stack.
    Range cofactor(Range list, const Word* region);

    // Drops the cubes with no literal left from the topmost list.
    Range unfinished(Range list);

    // Adds literals to `region` so that it misses every cube of the list, if that can be done.
    // The list must already be a cofactor by the region.
    bool find_gap(Range list, Word* region);

    // Adds to `region` the literals that a search for a gap in `hard` may take for free: they are
    // forced by a last literal in `hard`, or bring no cube of either list closer.
    enum class Step { stuck, narrowed, covered };
    Step narrow(Range hard, Range soft, Word* region);

    // The literal that leaves the most of the cubes behind, short ones counting most. It is on an
    // input that `hard` binds, if that has any cube. The lists must have some literal.
    size_t best_literal(Range hard, Range soft, bool balanced);

    const size_t words;
    Meter& meter;

private:
    void reserve(size_t more) {
        const size_t needed = (size_ + more) * (words + 1);
        if (needed > data_.size()) data_.resize(needed + needed / 2);
    }

    Bits data_;
    size_t size_ = 0;
    std::vector<float> score_;
    Bits scratch_;
};

}  // namespace qm
