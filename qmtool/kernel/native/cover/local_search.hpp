// Row-weighting local search (Gao, Yao, Weise and Li, 2015) finds good covers of charts that are too
// large to solve exactly.
//
// It keeps a set of columns that is cheaper than the best cover known, and so leaves some rows
// uncovered. Each step removes the column that is missed least, and adds the best column of a random
// uncovered row. When no row is left uncovered, the set is the new best cover. Every row has a weight,
// here called its urgency, which grows for as long as the row stays uncovered. That draws the search to
// the hard rows, and out of local optima. A removed column may not come back until one of its rows has
// changed, so a step cannot simply undo the one before.
#pragma once

#include "base/meter.hpp"
#include "cover/matrix.hpp"

namespace qm {

// A set of small numbers. Adding one, removing one and picking one at random take constant time.
class Bag {
public:
    explicit Bag(size_t range) : place_(range, absent) {}

    const Indices& items() const { return items_; }
    size_t size() const { return items_.size(); }
    bool has(Index item) const { return place_[item] != absent; }
    Index place(Index item) const { return place_[item]; }

    void add(Index item) {
        assert(!has(item));
        place_[item] = static_cast<Index>(items_.size());
        items_.push_back(item);
    }

    // The last item of the list moves into the place of the removed one.
    void remove(Index item) {
        assert(has(item));
        place_[items_.back()] = place_[item];
        items_[place_[item]] = items_.back();
        items_.pop_back();
        place_[item] = absent;
    }

private:
    static constexpr Index absent = ~Index{0};
    Indices items_, place_;
};

// An array of keys under a tournament tree, which finds the place of the least in logarithmic time.
class Tournament {
public:
    static constexpr Word no_key = ~Word{0};

    void set(size_t place, Word key) {
        if (place >= leaves_) grow();
        size_t node = leaves_ + place;
        for (; node && keys_[node] != key; node /= 2) {
            keys_[node] = key;
            key = std::min(key, keys_[node ^ 1]);
        }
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

// If all the weights are 0, the search is for fewer columns. Otherwise it is for less weight, with no
// more columns.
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
        std::uint32_t moved = 0;  // the step at which it was last added or removed
        float cheapness = 1;      // 1 / (weight + 1)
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
    std::vector<std::int64_t> score_;  // the urgency that removing a column loses, or adding it gains
    std::vector<char> may_enter_;      // false from a column's removal until a row of it changes
    Indices best_;
    std::int64_t weight_ = 0, best_weight_ = 0;
    Index newest_ = nobody;
    std::uint32_t clock_ = 0;
    size_t steps_ = 0;
};

}  // namespace qm
