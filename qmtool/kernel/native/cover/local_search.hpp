// Row-weighting local search (Gao, Yao, Weise and Li, 2015). It holds columns that would be a
// better cover if only they were one, and swaps them. Rows left uncovered gain urgency, and a swap
// may not undo the last.
#pragma once

#include "base/meter.hpp"
#include "cover/matrix.hpp"

namespace qm {

// A set of small numbers that can be listed and drawn from.
class Bag {
public:
    explicit Bag(size_t range) : place_(range, absent) {}

    const Indices& items() const { return items_; }
    size_t size() const { return items_.size(); }
    bool has(Index item) const { return place_[item] != absent; }
    Index place(Index item) const { return place_[item]; }

    void add(Index item) {
        place_[item] = static_cast<Index>(items_.size());
        items_.push_back(item);
    }

    // The last item takes its place.
    void remove(Index item) {
        place_[items_.back()] = place_[item];
        items_[place_[item]] = items_.back();
        items_.pop_back();
        place_[item] = absent;
    }

private:
    static constexpr Index absent = ~Index{0};
    Indices items_, place_;
};

// Keys by place, with the least always at hand.
class Tournament {
public:
    static constexpr Word no_key = ~Word{0};

    void set(size_t place, Word key) {
        if (place >= leaves_) grow();
        size_t node = leaves_ + place;
        for (; node && keys_[node] != key; node /= 2) keys_[node] = key, key = std::min(key, keys_[node ^ 1]);
    }

    size_t least() const {
        size_t node = 1;
        while (node < leaves_) node = 2 * node + (keys_[2 * node] != keys_[node]);
        return node - leaves_;
    }

private:
    void grow() {
        Bits keys(4 * leaves_, no_key);
        std::copy_n(keys_.data() + leaves_, leaves_, keys.data() + 2 * leaves_);
        leaves_ *= 2;
        for (size_t node = leaves_; --node;) keys[node] = std::min(keys[2 * node], keys[2 * node + 1]);
        keys_ = std::move(keys);
    }

    size_t leaves_ = 1;
    Bits keys_ = Bits(2, no_key);
};

// With weights that are all 0 it seeks fewer columns, and otherwise less weight.
class LocalSearch {
public:
    // Any columns will do as a start. They are completed to an irredundant cover.
    LocalSearch(const Matrix& matrix, Weights weights, const Indices& start, Word seed);

    // Goes on from where it stopped, and returns the best cover so far. A search for fewer
    // columns ends at `floor`.
    Indices run(size_t floor, Meter& meter);

private:
    static constexpr Index nobody = ~Index{0};

    struct Row {
        Index times = 0, coverers = 0;  // how many chosen columns cover it, and their XOR
        std::int64_t urgency = 0;
    };

    struct Column {
        std::uint32_t moved = 0;
        float cheapness = 1;
    };

    float value(Index column) const {
        return static_cast<float>(score_[column]) * columns_[column].cheapness;
    }
    bool would_be_better() const;
    void rank(Index column);
    void add(Index column);
    void remove(Index column);
    void shift_scores(Index row, std::int64_t change);
    void raise_urgency();
    Index cheapest_to_lose();
    Index best_for(Index row);
    void complete_greedily();
    void keep_if_better();
    void swap();

    const Matrix& matrix_;
    Weights weights_;
    bool weighted_;
    Random random_;
    Bag chosen_, uncovered_;
    Tournament losses_;  // by place in `chosen_`
    std::vector<Row> rows_;
    std::vector<Column> columns_;
    std::vector<std::int64_t> score_;  // the urgency that a column alone covers, or would if chosen
    std::vector<char> may_enter_;      // false from a column's removal until a row of it changes
    Indices best_;
    std::int64_t weight_ = 0, best_weight_ = 0;
    Index newest_ = nobody;
    std::uint32_t clock_ = 0;
    size_t steps_ = 0;
};

}  // namespace qm
