// Row-weighting local search finds good covers of charts that are too large to solve exactly.
// The weights follow Gao, Yao, Weise and Li (2015).
//
// It keeps a set of columns that is cheaper than the best cover known, and so leaves some rows
// uncovered. Each step takes one of those rows, and makes the best swap that covers it: one column in and
// one out. The two are chosen together, since the new column may take over most of an old one's rows.
// When no row is left uncovered, the set is the new best cover.
//
// Every row has a weight, here called its urgency, and each step raises that of one uncovered row. That
// draws the search to the hard rows, and out of local optima. Urgency fades again, so that old troubles
// do not steer the search for ever.
//
// The Lagrangian prices of the rows say from the start which are hard. If the search is given those, a row's
// urgency fades back to a level that follows its price. It then has little to learn, so it can fade fast,
// which keeps few rows uncovered. On a large sparse chart that ends about 1% lower.
//
// A Chart gives `height()`, `width()`, `is_row(row)`, `each_row(column, visit)`, the same for the rows
// in a set as `each_row_in(column, set, visit)`, which may visit others too, and `offers(row, others,
// offers)`. That lists the row's columns, each with the urgency that it would gain among the other rows.
// An estimate will do. All but the first three return the steps that they took.
#pragma once

#include <cmath>
#include <numeric>
#include <utility>

#include "base/tuning.hpp"
#include "cover/containers.hpp"
#include "cover/local_search.hpp"

namespace qm {

struct UrgentRow {
    Index row;
    std::uint32_t urgency;
};

struct Offer {
    Index column;
    std::uint32_t gain;
};

template <class Chart>
class Swaps final : public LocalSearch {
public:
    Swaps(Chart chart, Weights weights, const Indices& start, Word seed, const Prices& prices = {})
        : chart_(std::move(chart)),
          weights_(std::move(weights)),
          weighted_(std::any_of(weights_.begin(), weights_.end(), [](std::int64_t w) { return w != 0; })),
          random_(seed),
          uncovered_(chart_.height()),
          rows_(chart_.height()),
          thin_(words_for(chart_.height())),
          moved_(chart_.width()) {
        for (Index row = 0; row < rows_.size(); ++row) {
            if (chart_.is_row(row)) {
                uncovered_.add(row);
                insert(thin_.data(), row);
            } else {
                rows_[row].times = 2;  // as if it were covered for good
            }
        }
        const size_t height = uncovered_.size();
        follow(prices);
        std::vector<char> added(chart_.width());
        for (Index column : start)
            if (!std::exchange(added[column], true)) add(column);
        complete_greedily();
        keep_if_better();
        // Where a column has many rows, one of them must gain more to make a difference.
        using namespace tuning::swaps;
        const double rows_per_column = static_cast<double>(height) / static_cast<double>(best_.size() + 1);
        const Pace pace = prices.empty() ? without_prices : with_prices;
        raise_ = static_cast<std::uint32_t>(pace.raise *
                                            std::clamp(std::sqrt(rows_per_column), least_root, most_root));
        fade_interval_ = std::max(pace.least_fade_interval, height * pace.raised_per_fade / raise_);
    }

    Indices run(size_t floor, Meter& meter) override {
        steps_ = 1;
        while (best_.size() > (weighted_ ? 0 : std::max<size_t>(floor, 1)) &&
               meter.afford(std::exchange(steps_, 100))) {
            step();
            if (uncovered_.size() == 0) keep_if_better();
        }
        return best_;
    }

private:
    static constexpr Index nobody = ~Index{0};
    static constexpr std::uint32_t most_urgency = 1 << 24;  // so that an offer's gain fits its 32 bits

    struct Row {
        Index times = 0, coverers = 0;  // how many chosen columns cover it, and the XOR of their seats
        std::uint32_t urgency = tuning::swaps::first_urgency, first_urgency = urgency;
    };

    // A chosen column keeps one seat until it is removed. The seats are few and lie close together, so
    // they stay in the processor's cache. Seat 0 is never taken: it stands for "no column".
    struct Seat {
        std::int64_t loss = 0;    // the urgency of the rows that only this column covers
        std::int64_t relief = 0;  // how much of that the column of the judgement `judged` would take over
        Word judged = 0;
        Index column = nobody;
        float cheapness = 1;
    };

    struct Swap {
        Index in = nobody, out = 0;  // a column and a seat
        float gain = -1e30f;
    };

    float cheapness(Index column) const {
        return weighted_ ? 1 / static_cast<float>(weights_[column] + 1) : 1;
    }
    static float worth(const Seat& seat, std::int64_t urgency) {
        return static_cast<float>(urgency) * seat.cheapness;
    }
    size_t chosen() const { return seats_.size() - 1 - free_seats_.size(); }

    void follow(const Prices& prices) {
        using namespace tuning::swaps;
        const double total = std::accumulate(prices.begin(), prices.end(), 0.0);
        for (size_t r = 0; total > 0 && r < rows_.size(); ++r) {
            const double against_mean = prices[r] * static_cast<double>(rows_.size()) / total;
            const double urgency = first_urgency * (1 - price_share + price_share * against_mean);
            rows_[r].urgency = rows_[r].first_urgency =
                static_cast<std::uint32_t>(std::min<double>(urgency, most_urgency / 2));
        }
    }

    bool would_be_better() const {
        return std::pair(chosen(), weight_) < std::pair(best_.size(), best_weight_);
    }

    void step() {
        ++clock_;
        const size_t most = best_.size() - !weighted_;
        while (uncovered_.size() == 0 || chosen() > most) remove(cheapest_to_lose());
        const Swap swap = best_swap(some_uncovered_row(), chosen() == most, tuning::swaps::rivals);
        newest_ = add(swap.in);
        if (swap.out) remove(swap.out);
        while (!would_be_better()) remove(cheapest_to_lose());
        if (uncovered_.size() > 0) {
            const Index r = some_uncovered_row();
            if (rows_[r].urgency == rows_[r].first_urgency) raised_.push_back(r);
            rows_[r].urgency = std::min(rows_[r].urgency + raise_, most_urgency);
        }
        if (++raises_ == fade_interval_) fade();
    }

    Index some_uncovered_row() { return uncovered_.items()[random_.below(uncovered_.size())]; }

    // The best column for a row, out of the `most` that promise most, and the one to give up for it.
    Swap best_swap(Index row, bool one_must_go, size_t most) {
        others_.clear();
        const size_t stride = 1 + uncovered_.size() / tuning::swaps::sampled_rows;
        for (size_t k = stride > 1 ? random_.below(stride) : 0; k < uncovered_.size(); k += stride)
            if (const Index other = uncovered_.items()[k]; other != row)
                others_.push_back({other, rows_[other].urgency});
        steps_ += 2 * others_.size() + chart_.offers(row, others_, offers_);
        const Index any = offers_[random_.below(offers_.size())].column;
        if (offers_.size() > most) keep_best_offers(most, rows_[row].urgency);

        const Index cheapest = one_must_go ? cheapest_to_lose() : 0;
        Swap best;
        for (const Offer& offer : offers_) {
            const std::uint32_t moved = moved_[offer.column];
            if (moved && clock_ - moved < tuning::swaps::tabu_steps) continue;
            const Swap swap = judge(offer.column, cheapest);
            if (swap.gain > best.gain || (swap.gain == best.gain && moved < moved_[best.in])) best = swap;
        }
        return best.in == nobody ? Swap{any, cheapest} : best;
    }

    // Of offers with equal gain, those that have rested longest are kept.
    void keep_best_offers(size_t most, std::uint32_t own_urgency) {
        keyed_.clear();
        float least = 0;
        for (const Offer& offer : offers_) {
            const std::int64_t urgency = std::int64_t{offer.gain} + own_urgency;
            const float gain = static_cast<float>(urgency) * cheapness(offer.column);
            if (gain < least) continue;
            keyed_.emplace_back(key(gain, ~moved_[offer.column]), offer.column);
            steps_ += 12;
            if (keyed_.size() < 3 * most) continue;
            trim_keyed(most);
            least = std::bit_cast<float>(static_cast<std::uint32_t>(keyed_.back().first >> 32));
        }
        steps_ += offers_.size();
        if (keyed_.size() > most) trim_keyed(most);
        std::sort(keyed_.begin(), keyed_.end(), std::greater());
        offers_.clear();
        for (const auto& keyed : keyed_) offers_.push_back({keyed.second, 0});
    }

    // Keeps the `most` largest, with the least of them last.
    void trim_keyed(size_t most) {
        const auto last = keyed_.begin() + static_cast<std::ptrdiff_t>(most) - 1;
        std::nth_element(keyed_.begin(), last, keyed_.end(), std::greater());
        keyed_.resize(most);
    }

    // The best swap that adds this column. What goes is `cheapest`, or one whose rows the column takes over.
    // How often a row is covered is hard to predict, so the loop selects with masks and does not branch.
    Swap judge(Index column, Index cheapest) {
        const Word judgement = ++judgements_;
        Seat* const seats = seats_.data();
        const Index spared = newest_;
        std::int64_t gained = 0;
        Word least = cheapest ? key(worth(seats[cheapest], seats[cheapest].loss), cheapest) : 0;
        steps_ += 20 + chart_.each_row_in(column, thin_, [&](Index r) {
            const Row row = rows_[r];
            gained += only_if(row.times == 0, row.urgency);
            const Index rival = only_if(row.times == 1, row.coverers);
            Seat& seat = seats[rival];
            seat.relief = only_if(seat.judged == judgement, seat.relief) + row.urgency;
            seat.judged = judgement;
            const Word barred = only_if((rival == 0) | (rival == spared), Tournament::no_key);
            least = std::min(least, key(worth(seat, seat.loss - seat.relief), rival) | barred);
        });
        const auto lost = std::bit_cast<float>(static_cast<std::uint32_t>(least >> 32));
        return {column, static_cast<Index>(least), static_cast<float>(gained) * cheapness(column) - lost};
    }

    template <class Number>
    static Number only_if(bool condition, Number value) {
        return value & (Number{0} - condition);
    }

    // One word that orders by an amount, which must not be negative, and then by `tie`.
    static Word key(float amount, std::uint32_t tie) {
        return Word{std::bit_cast<std::uint32_t>(amount)} << 32 | tie;
    }

    // Returns the column's seat.
    Index add(Index column) {
        if (free_seats_.empty()) {
            free_seats_.push_back(static_cast<Index>(seats_.size()));
            seats_.emplace_back();
        }
        const Index seat = free_seats_.back();
        free_seats_.pop_back();
        weight_ += weights_[column];
        std::int64_t alone = 0;
        touched_.clear();
        steps_ += 30 + 3 * chart_.each_row(column, [&](Index r) {
            Row& row = rows_[r];
            if (row.times == 0) {
                uncovered_.remove(r);
                alone += row.urgency;
            } else if (row.times == 1) {
                erase(thin_.data(), r);
                seats_[row.coverers].loss -= row.urgency;
                touched_.push_back(row.coverers);
            }
            ++row.times;
            row.coverers ^= seat;
        });
        seats_[seat] = {alone, 0, 0, column, cheapness(column)};
        moved_[column] = clock_;
        rank(seat);
        for (Index other : touched_) rank(other);
        return seat;
    }

    void remove(Index seat) {
        const Index column = std::exchange(seats_[seat].column, nobody);
        free_seats_.push_back(seat);
        losses_.set(seat, Tournament::no_key);
        weight_ -= weights_[column];
        touched_.clear();
        steps_ += 50 + 3 * chart_.each_row(column, [&](Index r) {
            Row& row = rows_[r];
            --row.times;
            row.coverers ^= seat;
            if (row.times == 0) {
                uncovered_.add(r);
            } else if (row.times == 1) {
                insert(thin_.data(), r);
                seats_[row.coverers].loss += row.urgency;
                touched_.push_back(row.coverers);
            }
        });
        moved_[column] = clock_;
        for (Index other : touched_) rank(other);
    }

    // Orders a chosen column by how much it would be missed, and then by age.
    void rank(Index seat) {
        losses_.set(seat, key(worth(seats_[seat], seats_[seat].loss), moved_[seats_[seat].column]));
        steps_ += 15;
    }

    // The newest column is spared, unless it is the only one.
    Index cheapest_to_lose() {
        const auto cheapest = static_cast<Index>(losses_.least());
        if (cheapest != newest_ || chosen() == 1) return cheapest;
        losses_.set(newest_, Tournament::no_key);
        const auto next = static_cast<Index>(losses_.least());
        rank(newest_);
        return next;
    }

    void fade() {
        using tuning::swaps::fade_divisor;
        raises_ = 0;
        steps_ += 10 * raised_.size();
        std::erase_if(raised_, [&](Index r) {
            Row& row = rows_[r];
            const std::uint32_t less = (row.urgency - row.first_urgency + fade_divisor - 1) / fade_divisor;
            row.urgency -= less;
            if (row.times == 1) {
                seats_[row.coverers].loss -= less;
                rank(row.coverers);
            }
            return row.urgency == row.first_urgency;
        });
    }

    void complete_greedily() {
        while (uncovered_.size() > 0) {
            add(best_swap(some_uncovered_row(), false, tuning::swaps::rivals).in);
            if (steps_ < 1 << 24) continue;
            steps_ = 0;
            check_signals();
        }
    }

    // Drops the needless columns of a cover first.
    void keep_if_better() {
        while (chosen() > 0) {
            const auto cheapest = static_cast<Index>(losses_.least());
            if (seats_[cheapest].loss > 0) break;
            remove(cheapest);
        }
        if (!best_.empty() && !would_be_better()) return;
        best_.clear();
        for (const Seat& seat : seats_)
            if (seat.column != nobody) best_.push_back(seat.column);
        best_weight_ = weight_;
        steps_ += chosen() / 8;
    }

    Chart chart_;
    Weights weights_;
    bool weighted_;
    Random random_;
    Bag uncovered_;
    std::vector<Seat> seats_ = std::vector<Seat>(1);
    Indices free_seats_;
    Tournament losses_;  // by seat
    std::vector<Row> rows_;
    Indices raised_;  // the rows that are more urgent than at first
    Bits thin_;       // the rows that at most one chosen column covers
    Indices moved_;   // for each column, the step at which it was last added or removed
    Indices best_;
    std::int64_t weight_ = 0, best_weight_ = 0;
    Index newest_ = 0;  // a seat
    Word judgements_ = 0;
    std::uint32_t clock_ = 0, raise_ = 0;
    size_t steps_ = 0, raises_ = 0, fade_interval_ = 0;

    // Room for one step's lists, which is kept to save allocating it.
    std::vector<UrgentRow> others_;
    std::vector<Offer> offers_;
    std::vector<std::pair<Word, Index>> keyed_;
    Indices touched_;
};

}  // namespace qm
