// A covering problem: every row must have one of its columns chosen.
#pragma once

#include <span>

#include "base/bits.hpp"
#include "base/meter.hpp"

namespace qm {

using Index = std::uint32_t;
using Indices = std::vector<Index>;
using Weights = std::vector<std::int64_t>;
using Prices = std::vector<double>;  // of rows: see bounds/lagrange.cpp

// The most rows, columns or entries of a matrix. Numbers and offsets have 32 bits, since the searches
// are bound by memory traffic. A larger matrix would take over 32 GB, and throws Exhausted.
constexpr size_t most_indices = UINT32_MAX - 2;

// Lists of numbers, back to back.
class Lists {
public:
    size_t size() const { return starts_.size() - 1; }
    size_t entries() const { return items_.size(); }
    size_t bytes() const { return (items_.capacity() + starts_.capacity()) * sizeof(Index); }
    std::span<const Index> operator[](size_t k) const {
        return {items_.data() + starts_[k], starts_[k + 1] - starts_[k]};
    }

    void reserve(size_t lists, size_t entries) {
        starts_.reserve(lists + 1);
        items_.reserve(entries);
    }

    void push(size_t item) { items_.push_back(static_cast<Index>(item)); }

    // Ends the list that the items were pushed to.
    void close() {
        if (items_.size() > most_indices || size() >= most_indices) throw Exhausted{};
        starts_.push_back(static_cast<Index>(items_.size()));
    }

    // List k of the result says which of these lists hold k.
    Lists transposed(size_t range) const {
        if (range > most_indices) throw Exhausted{};
        assert(starts_.back() == items_.size());
        assert(std::all_of(items_.begin(), items_.end(), [&](Index item) { return item < range; }));
        Lists other;
        other.starts_.assign(range + 2, 0);
        other.items_.resize(items_.size());
        for (Index item : items_) ++other.starts_[item + 2];
        for (size_t k = 2; k < range + 2; ++k) other.starts_[k] += other.starts_[k - 1];
        for (Index list = 0; list < size(); ++list)
            for (Index item : (*this)[list]) other.items_[other.starts_[item + 1]++] = list;
        other.starts_.pop_back();
        return other;
    }

private:
    Indices starts_{0}, items_;
};

struct Matrix {
    Lists rows, columns;

    Matrix(Lists row_lists, size_t width) : rows(std::move(row_lists)), columns(rows.transposed(width)) {}

    size_t entries() const { return rows.entries(); }
    size_t bytes() const { return rows.bytes() + columns.bytes(); }
};

// Whether every row has one of these columns.
inline bool is_cover(const Matrix& matrix, const Indices& columns) {
    std::vector<char> covered(matrix.rows.size());
    for (Index column : columns)
        for (Index row : matrix.columns[column]) covered[row] = true;
    return std::find(covered.begin(), covered.end(), false) == covered.end();
}

template <class Value>
std::vector<Value> pick(const std::vector<Value>& values, const Indices& indices) {
    std::vector<Value> picked;
    picked.reserve(indices.size());
    for (Index index : indices) picked.push_back(values[index]);
    return picked;
}

}  // namespace qm
