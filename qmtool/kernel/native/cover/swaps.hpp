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
// A Chart gives `height()`, `width()`, `is_row(row)`, `each_row(column, visit)`, the same for the rows
// in a set as `each_row_in(column, set, visit)`, and `offers(row, others, offers)`. That lists the row's
// columns, each with the urgency that it would gain among the other rows. An estimate will do. All but
// the first three return the steps that they took.
#pragma once

#include <cmath>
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
    Swaps(Chart chart, Weights weights, const Indices& start, Word seed)
        : chart_(std::move(chart)),
          weights_(std::move(weights)),
          weighted_(std::any_of(weights_.begin(), weights_.end(), [](std::int64_t w) { return w != 0; })),
          random_(seed),
          chosen_(chart_.width()),
          uncovered_(chart_.height()),
          rows_(chart_.height()),
          thin_(words_for(chart_.height())),
          columns_(chart_.width()) {
        for (Index row = 0; row < rows_.size(); ++row) {
            if (chart_.is_row(row)) {
                uncovered_.add(row);
                insert(thin_.data(), row);
            } else {
                rows_[row].times = 2;  // as if it were covered for good
            }
        }
        const size_t height = uncovered_.size();
        for (Index column = 0; weighted_ && column < columns_.size(); ++column)
            columns_[column].cheapness = 1 / static_cast<float>(weights_[column] + 1);
        for (Index column : start)
            if (!chosen_.has(column)) add(column);
        complete_greedily();
        keep_if_better();
        // Where a column has many rows, one of them must gain more to make a difference.
        using namespace tuning::swaps;
        const double rows_per_column = static_cast<double>(height) / static_cast<double>(best_.size() + 1);
        raise_ = static_cast<std::uint32_t>(
            std::clamp(raise_scale * std::sqrt(rows_per_column), least_raise, most_raise));
        fade_interval_ = std::max(least_fade_interval, height * raised_per_fade / raise_);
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
        Index times = 0, coverers = 0;  // how many chosen columns cover it, and their XOR
        std::uint32_t urgency = tuning::swaps::first_urgency;
    };

    struct Column {
        std::int64_t loss = 0;    // if it is chosen, the urgency of the rows that only it covers
        std::uint32_t moved = 0;  // the step at which it was last added or removed
        float cheapness = 1;      // 1 / (weight + 1)
    };

    struct Swap {
        Index in = nobody, out = nobody;
        float gain = -1e30f;
    };

    float worth(Index column, std::int64_t urgency) const {
        return static_cast<float>(urgency) * columns_[column].cheapness;
    }

    bool would_be_better() const {
        return std::pair(chosen_.size(), weight_) < std::pair(best_.size(), best_weight_);
    }

    void step() {
        ++clock_;
        const size_t most = best_.size() - !weighted_;
        while (uncovered_.size() == 0 || chosen_.size() > most) remove(cheapest_to_lose());
        const Swap swap = best_swap(some_uncovered_row(), chosen_.size() == most, tuning::swaps::rivals);
        add(newest_ = swap.in);
        if (swap.out != nobody) remove(swap.out);
        while (!would_be_better()) remove(cheapest_to_lose());
        if (uncovered_.size() > 0) {
            std::uint32_t& urgency = rows_[some_uncovered_row()].urgency;
            urgency = std::min(urgency + raise_, most_urgency);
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

        const Index cheapest = one_must_go ? cheapest_to_lose() : nobody;
        Swap best;
        for (const Offer& offer : offers_) {
            const std::uint32_t moved = columns_[offer.column].moved;
            if (moved && clock_ - moved < tuning::swaps::tabu_steps) continue;
            const Swap swap = judge(offer.column, cheapest);
            if (swap.gain > best.gain || (swap.gain == best.gain && moved < columns_[best.in].moved))
                best = swap;
        }
        return best.in == nobody ? Swap{any, cheapest} : best;
    }

    // Of offers with equal gain, those that have rested longest are kept.
    void keep_best_offers(size_t most, std::uint32_t own_urgency) {
        keyed_.clear();
        float least = 0;
        for (const Offer& offer : offers_) {
            const std::int64_t urgency = std::int64_t{offer.gain} + own_urgency;
            const float gain = weighted_ ? worth(offer.column, urgency) : static_cast<float>(urgency);
            if (gain < least) continue;
            const Word key = Word{std::bit_cast<std::uint32_t>(gain)} << 32 | ~columns_[offer.column].moved;
            keyed_.emplace_back(key, offer.column);
            steps_ += 12;
            if (keyed_.size() < 3 * most) continue;
            trim_keyed(most);
            least = std::bit_cast<float>(static_cast<std::uint32_t>(keyed_.back().first >> 32));
        }
        steps_ += offers_.size();
        if (keyed_.size() > most) trim_keyed(most);
        std::sort(keyed_.begin(), keyed_.end(), std::greater());
        offers_.clear();
        for (const auto& [key, column] : keyed_) offers_.push_back({column, 0});
    }

    // Keeps the `most` largest, with the least of them last.
    void trim_keyed(size_t most) {
        const auto last = keyed_.begin() + static_cast<std::ptrdiff_t>(most) - 1;
        std::nth_element(keyed_.begin(), last, keyed_.end(), std::greater());
        keyed_.resize(most);
    }

    // The best swap that adds this column. What goes is `cheapest`, or one whose rows the column takes over.
    Swap judge(Index column, Index cheapest) {
        std::int64_t gained = 0;
        Index out = cheapest;
        float lost = cheapest == nobody ? 0 : worth(cheapest, columns_[cheapest].loss);
        touched_.clear();
        steps_ += 20 + chart_.each_row_in(column, thin_, [&](Index r) {
            if (rows_[r].times == 0)
                gained += rows_[r].urgency;
            else if (cheapest != nobody)
                touched_.push_back(r);
        });
        for (Index r : touched_) {
            const Index rival = rows_[r].coverers;
            const float left = worth(rival, columns_[rival].loss -= rows_[r].urgency);
            if (left < lost && rival != newest_) {
                lost = left;
                out = rival;
            }
        }
        for (Index r : touched_) columns_[rows_[r].coverers].loss += rows_[r].urgency;
        steps_ += 8 * touched_.size();
        return {column, out, worth(column, gained) - lost};
    }

    void add(Index column) {
        chosen_.add(column);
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
                columns_[row.coverers].loss -= row.urgency;
                touched_.push_back(row.coverers);
            }
            ++row.times;
            row.coverers ^= column;
        });
        columns_[column].loss = alone;
        columns_[column].moved = clock_;
        rank(column);
        for (Index other : touched_) rank(other);
    }

    void remove(Index column) {
        const Index last = chosen_.items().back();
        chosen_.remove(column);
        losses_.set(chosen_.size(), Tournament::no_key);
        weight_ -= weights_[column];
        touched_.clear();
        if (last != column) touched_.push_back(last);
        steps_ += 50 + 3 * chart_.each_row(column, [&](Index r) {
            Row& row = rows_[r];
            --row.times;
            row.coverers ^= column;
            if (row.times == 0) {
                uncovered_.add(r);
            } else if (row.times == 1) {
                insert(thin_.data(), r);
                columns_[row.coverers].loss += row.urgency;
                touched_.push_back(row.coverers);
            }
        });
        columns_[column].moved = clock_;
        for (Index other : touched_) rank(other);
    }

    // Orders a chosen column by how much it would be missed, and then by age.
    void rank(Index column) {
        const float loss = worth(column, columns_[column].loss);
        const Word key = Word{std::bit_cast<std::uint32_t>(loss)} << 32 | columns_[column].moved;
        losses_.set(chosen_.place(column), key);
        steps_ += 15;
    }

    // The newest column is spared, unless it is the only one.
    Index cheapest_to_lose() {
        const Index cheapest = chosen_.items()[losses_.least()];
        if (cheapest != newest_ || chosen_.size() == 1) return cheapest;
        losses_.set(chosen_.place(newest_), Tournament::no_key);
        const Index next = chosen_.items()[losses_.least()];
        rank(newest_);
        return next;
    }

    void fade() {
        raises_ = 0;
        for (Index column : chosen_.items()) columns_[column].loss = 0;
        for (Row& row : rows_) {
            row.urgency -= (row.urgency - tuning::swaps::first_urgency) / tuning::swaps::fade_divisor;
            if (row.times == 1) columns_[row.coverers].loss += row.urgency;
        }
        for (Index column : chosen_.items()) rank(column);
        steps_ += 3 * rows_.size();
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
        while (chosen_.size() > 0) {
            const Index cheapest = chosen_.items()[losses_.least()];
            if (columns_[cheapest].loss > 0) break;
            remove(cheapest);
        }
        if (!best_.empty() && !would_be_better()) return;
        best_ = chosen_.items();
        best_weight_ = weight_;
        steps_ += chosen_.size() / 8;
    }

    Chart chart_;
    Weights weights_;
    bool weighted_;
    Random random_;
    Bag chosen_, uncovered_;
    Tournament losses_;  // by place in `chosen_`
    std::vector<Row> rows_;
    Bits thin_;  // the rows that at most one chosen column covers
    std::vector<Column> columns_;
    Indices best_;
    std::int64_t weight_ = 0, best_weight_ = 0;
    Index newest_ = nobody;
    std::uint32_t clock_ = 0, raise_ = 0;
    size_t steps_ = 0, raises_ = 0, fade_interval_ = 0;

    // Room for one step's lists, which is kept to save allocating it.
    std::vector<UrgentRow> others_;
    std::vector<Offer> offers_;
    std::vector<std::pair<Word, Index>> keyed_;
    Indices touched_;
};

}  // namespace qm
