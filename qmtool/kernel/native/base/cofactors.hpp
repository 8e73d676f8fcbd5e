// Searches that split a list of cubes on one input after another, as in espresso's unate recursion.
//
// The cofactor of a list by a region keeps the cubes that meet the region, without its literals. The
// basic search is for a gap: a cube that the list leaves out. If the list binds an input one way only,
// that input can be set the other way with no split, and so can the input of a cube that has one
// literal left. Real covers have many such inputs, so the search seldom branches much. All the lists
// live on one stack, which spares an allocation at each step.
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
    const Word* cube(size_t entry) const {
        assert(entry <= size_);
        return data_.data() + entry * (words + 1);
    }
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

    // Adds to `region` the literals that need no split, in a search that must avoid the cubes of `hard`
    // and would like to avoid those of `soft`. These are the opposite of a hard cube's only literal, and
    // the opposite of a literal in which both lists are unate. `covered` means that `hard` has no gap.
    enum class Step { stuck, narrowed, covered };
    Step narrow(Range hard, Range soft, Word* region);

    // The literal to split on: the one that avoids the most cubes, with short cubes counting most. If
    // `balanced`, both sides will be searched, so an input that shortens the lists on both is preferred.
    // The input is one that `hard` binds, unless that is empty. The lists must have some literal.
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
