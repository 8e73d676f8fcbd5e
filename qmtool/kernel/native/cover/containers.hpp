// The two containers that make a step of the local search cheap.
#pragma once

#include "cover/matrix.hpp"

namespace qm {

// A set of small numbers. Adding one, removing one and picking one at random take constant time.
class Bag {
public:
    explicit Bag(size_t range) : place_(range, absent) {}

    const Indices& items() const { return items_; }
    size_t size() const { return items_.size(); }
    bool has(Index item) const { return place_[item] != absent; }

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

}  // namespace qm
