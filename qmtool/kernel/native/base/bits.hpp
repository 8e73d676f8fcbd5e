// Sets of bits in machine words, and tables of such sets.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

// Compiles a function twice and lets the loader pick by the processor. It must not throw.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define QM_VECTORIZED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define QM_VECTORIZED
#endif

namespace qm {

using std::size_t;
using Word = std::uint64_t;
using Bits = std::vector<Word>;

inline size_t words_for(size_t bits) { return std::max<size_t>(1, (bits + 63) / 64); }
inline bool test(const Word* set, size_t bit) { return set[bit / 64] >> bit % 64 & 1; }
inline void insert(Word* set, size_t bit) { set[bit / 64] |= Word{1} << bit % 64; }
inline void erase(Word* set, size_t bit) { set[bit / 64] &= ~(Word{1} << bit % 64); }

// Counts a word's bits. In a portable build, std::popcount would be a slow library call.
inline unsigned ones(Word word) {
    word -= word >> 1 & 0x5555555555555555;
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
    return static_cast<unsigned>(((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

inline size_t count(const Word* set, size_t words) {
    size_t total = 0;
    for (size_t w = 0; w < words; ++w) total += ones(set[w]);
    return total;
}

inline bool none(const Word* set, size_t words) {
    for (size_t w = 0; w < words; ++w)
        if (set[w]) return false;
    return true;
}

inline bool subset(const Word* small, const Word* large, size_t words) {
    for (size_t w = 0; w < words; ++w)
        if (small[w] & ~large[w]) return false;
    return true;
}

inline void intersect(Word* set, const Word* other, size_t words) {
    for (size_t w = 0; w < words; ++w) set[w] &= other[w];
}

inline void unite(Word* set, const Word* other, size_t words) {
    for (size_t w = 0; w < words; ++w) set[w] |= other[w];
}

inline void subtract(Word* set, const Word* other, size_t words) {
    for (size_t w = 0; w < words; ++w) set[w] &= ~other[w];
}

// The set of the first `size` numbers.
inline Bits first_bits(size_t size) {
    Bits set(words_for(size));
    std::fill_n(set.begin(), size / 64, ~Word{0});
    if (size % 64) set[size / 64] = (Word{1} << size % 64) - 1;
    return set;
}

template <class Visit>
void each_bit(const Word* set, size_t words, Visit visit) {
    for (size_t w = 0; w < words; ++w)
        for (Word rest = set[w]; rest; rest &= rest - 1) visit(w * 64 + std::countr_zero(rest));
}

inline std::vector<size_t> members(const Word* set, size_t words) {
    std::vector<size_t> found;
    each_bit(set, words, [&](size_t bit) { found.push_back(bit); });
    return found;
}

inline Word mix(Word value) {
    value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
    value = (value ^ value >> 27) * 0x94D049BB133111EB;
    return value ^ value >> 31;
}

// Sets of equal size, back to back.
class BitRows {
public:
    explicit BitRows(size_t words = 1, size_t rows = 0) : words_(words), rows_(rows), data_(words * rows) {}

    size_t words() const { return words_; }
    size_t size() const { return rows_; }
    bool empty() const { return rows_ == 0; }
    size_t bytes() const { return data_.capacity() * sizeof(Word); }
    Word* operator[](size_t row) { return data_.data() + offset(row); }
    const Word* operator[](size_t row) const { return data_.data() + offset(row); }
    Bits copy(size_t row) const { return Bits((*this)[row], (*this)[row] + words_); }

    // Appends an empty set. It may move the others.
    Word* add() {
        for (size_t w = 0; w < words_; ++w) data_.push_back(0);
        return (*this)[rows_++];
    }

    // Appends the first words of a set that is not in this table.
    void push(const Word* set) { std::copy_n(set, words_, add()); }

    void append(const BitRows& other) {
        assert(other.words_ == words_);
        data_.insert(data_.end(), other.data_.begin(), other.data_.end());
        rows_ += other.rows_;
    }

    void truncate(size_t rows) {
        assert(rows <= rows_);
        rows_ = rows;
        data_.resize(rows * words_);
    }

    // Row b of the result says which of these rows have bit b.
    BitRows transposed(size_t bits) const {
        BitRows columns(words_for(rows_), bits);
        for (size_t row = 0; row < rows_; ++row)
            each_bit((*this)[row], words_, [&](size_t bit) { insert(columns[bit], row); });
        return columns;
    }

private:
    size_t offset(size_t row) const {
        assert(row < rows_);
        return row * words_;
    }

    size_t words_, rows_;
    Bits data_;
};

// Numbers the distinct sets that it is shown, in order.
class DistinctRows {
public:
    explicit DistinctRows(size_t words) : rows_(words), slots_(16) {}

    // Returns the set's number. A set that is new gets the next one.
    size_t number(const Word* set) {
        if (2 * rows_.size() >= slots_.size()) {
            slots_.assign(4 * slots_.size(), 0);
            for (size_t row = 0; row < rows_.size(); ++row)
                slot(rows_[row]) = static_cast<std::uint32_t>(row + 1);
        }
        std::uint32_t& found = slot(set);
        if (!found) {
            assert(rows_.size() < UINT32_MAX);
            rows_.push(set);
            found = static_cast<std::uint32_t>(rows_.size());
        }
        return found - 1;
    }

    bool add(const Word* set) {
        const size_t before = rows_.size();
        return number(set) == before;
    }

    const BitRows& rows() const { return rows_; }

private:
    std::uint32_t& slot(const Word* set) {
        Word hash = 0;
        for (size_t w = 0; w < rows_.words(); ++w) hash = mix(hash + set[w] + 1);
        for (;; ++hash) {
            std::uint32_t& entry = slots_[hash & (slots_.size() - 1)];
            if (!entry || std::equal(set, set + rows_.words(), rows_[entry - 1])) return entry;
        }
    }

    BitRows rows_;
    std::vector<std::uint32_t> slots_;
};

// The SplitMix64 generator. The standard's distributions would give other results with each library.
class Random {
public:
    explicit Random(Word seed) : state_(mix(seed)) {}

    Word next() { return mix(state_ += 0x9E3779B97F4A7C15); }
    size_t below(size_t bound) { return static_cast<size_t>((next() >> 32) * bound >> 32); }
    double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }

    template <class Item>
    void shuffle(std::vector<Item>& items) {
        for (size_t size = items.size(); size > 1; --size) std::swap(items[size - 1], items[below(size)]);
    }

private:
    Word state_;
};

// The numbers below `size`, by rising key; equal keys keep their order.
template <class Key>
std::vector<size_t> order_by(size_t size, Key key) {
    std::vector<std::pair<decltype(key(size)), size_t>> keyed;
    keyed.reserve(size);
    for (size_t k = 0; k < size; ++k) keyed.emplace_back(key(k), k);
    std::sort(keyed.begin(), keyed.end());
    std::vector<size_t> order(size);
    for (size_t k = 0; k < size; ++k) order[k] = keyed[k].second;
    return order;
}

}  // namespace qm
