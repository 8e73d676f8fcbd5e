// A covering problem: every row must have one of its columns chosen.
#pragma once

#include <span>

#include "base/bits.hpp"

namespace qm {

using Index = std::uint32_t;
using Indices = std::vector<Index>;
using Weights = std::vector<std::int64_t>;

// Lists of numbers, back to back.
class Lists {
public:
    size_t size() const { return starts_.size() - 1; }
    size_t entries() const { return items_.size(); }
    size_t bytes() const { return (items_.capacity() + starts_.capacity()) * sizeof(Index); }
    std::span<const Index> operator[](size_t k) const {
        return {items_.data() + starts_[k], starts_[k + 1] - starts_[k]};
    }

    void reserve(size_t lists, size_t entries) { starts_.reserve(lists + 1), items_.reserve(entries); }
    void push(size_t item) { items_.push_back(static_cast<Index>(item)); }
    void close() { starts_.push_back(static_cast<Index>(items_.size())); }

    // List k of the result says which of these lists hold k.
    Lists transposed(size_t range) const {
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

template <class Value>
std::vector<Value> pick(const std::vector<Value>& values, const Indices& indices) {
    std::vector<Value> picked;
    picked.reserve(indices.size());
    for (Index index : indices) picked.push_back(values[index]);
    return picked;
}

}  // namespace qm
