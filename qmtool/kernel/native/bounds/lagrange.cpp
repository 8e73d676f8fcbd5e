// A Lagrangian relaxation gives a lower bound on the cost of every cover.
//
// Each row gets a price, and a column's reduced cost is its own cost less the prices of its rows. No
// cover costs less than the sum of all the prices and all the negative reduced costs. That holds for any
// prices that are not negative, so a proof never depends on how well they were chosen. The best prices
// reach the bound of the linear program, and nearly as good ones are far cheaper to find.
//
// They are found by the volume algorithm (Barahona and Anbil, 2000). It raises the prices of the rows
// that the columns of negative reduced cost leave uncovered, and lowers those of the rows that they cover
// twice. It follows a running average of those solutions, which zigzags less than a plain subgradient
// and also estimates how much of each column the linear program uses.
//
// The ascent works in single precision, for speed. The bound is then computed afresh from the prices that
// it found, in double precision and with an allowance for rounding.
#include "bounds/lagrange.hpp"

#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "base/tuning.hpp"

namespace qm {
namespace {

// The value that sorting would put at place `k`. It reorders the values. This is quickselect with no
// branch on a comparison, which makes it some four times as fast as std::nth_element on short lists.
template <class Number>
Number select(Number* values, size_t size, size_t k) {
    const auto move_to_front = [&](auto wanted) {
        size_t moved = 0;
        for (size_t at = 0; at < size; ++at) {
            const Number value = std::exchange(values[at], values[moved]);
            values[moved] = value;
            moved += wanted(value);
        }
        return moved;
    };
    for (Random random(size); size > 1;) {
        const Number pivot = values[random.below(size)];
        size_t low = move_to_front([&](Number value) { return value < pivot; });
        if (low == 0) {
            low = move_to_front([&](Number value) { return value == pivot; });
            if (k < low) break;
        }
        if (k < low) {
            size = low;
        } else {
            values += low;
            size -= low;
            k -= low;
        }
    }
    return values[0];
}

// The columns of a relaxed solution: those of negative reduced cost, or else the `count` cheapest.
// `chosen` may come with the last solution, which then rules most columns out at once.
template <class Number>
void choose(const std::vector<Number>& reduced, size_t count, Indices& chosen, std::vector<Number>& scratch) {
    assert(count <= reduced.size());
    Number limit = 0;
    if (count > 0) {
        Number dearest = std::numeric_limits<Number>::max();
        if (chosen.size() == count) {
            dearest = reduced[chosen[0]];
            for (Index column : chosen) dearest = std::max(dearest, reduced[column]);
        }
        scratch.resize(reduced.size());
        size_t rivals = 0;
        for (Number cost : reduced) {
            scratch[rivals] = cost;
            rivals += cost <= dearest;
        }
        limit = select(scratch.data(), rivals, count - 1);
    }
    chosen.resize(reduced.size());
    size_t taken = 0;
    for (Index column = 0; column < reduced.size(); ++column) {
        chosen[taken] = column;
        taken += reduced[column] < limit;
    }
    for (Index column = 0; taken < count; ++column)
        if (reduced[column] == limit) chosen[taken++] = column;
    chosen.resize(taken);
}

// Sums run in this many lanes. That lets them be vectorized, with the same result on every processor.
constexpr size_t lanes = 8;
using Floats = std::vector<float>;

template <class Term>
inline double sum_in_lanes(size_t size, Term term) {
    constexpr size_t run = 32 * lanes;  // short enough for single precision
    double total = 0;
    for (size_t first = 0; first < size; first += run) {
        float sums[lanes] = {};
        for (size_t k = first; k < std::min(size, first + run); k += lanes)
            for (size_t lane = 0; lane < lanes; ++lane) sums[lane] += term(k + lane);
        for (float sum : sums) total += sum;
    }
    return total;
}

// The squared length of a direction, without the rows whose price it would push below 0.
QM_VECTORIZED double squared_length(const float* direction, const float* prices, float* __restrict free,
                                    size_t size) {
    for (size_t row = 0; row < size; ++row)
        free[row] = std::max(direction[row], prices[row] > 0 ? -1e30f : 0.0f);
    return sum_in_lanes(size, [&](size_t row) { return free[row] * free[row]; });
}

// A matrix's columns in bundles of like length, each with its columns' rows interleaved. Columns are short
// and uneven, so a loop over one at a time spends most of its time on mispredicted branches.
class Bundles {
public:
    Bundles(const Matrix& matrix, const Weights* weights) : column_of(matrix.columns.size()) {
        const Lists& columns = matrix.columns;
        size_t longest = 0;
        for (size_t column = 0; column < columns.size(); ++column)
            longest = std::max(longest, columns[column].size());
        Indices before(longest + 2);
        for (size_t column = 0; column < columns.size(); ++column) ++before[columns[column].size() + 1];
        std::partial_sum(before.begin(), before.end(), before.begin());
        for (Index column = 0; column < columns.size(); ++column)
            column_of[before[columns[column].size()]++] = column;
        costs_.assign((columns.size() + lanes - 1) / lanes * lanes, 1);
        rows_.reserve(matrix.entries() + matrix.entries() / 4);
        for (size_t first = 0; first < columns.size(); first += lanes) {
            const size_t end = std::min(first + lanes, columns.size()), start = rows_.size();
            starts_.push_back(start);
            lengths_.push_back(static_cast<Index>(columns[column_of[end - 1]].size()));
            rows_.resize(start + lanes * lengths_.back(), static_cast<Index>(matrix.rows.size()));
            for (size_t slot = first; slot < end; ++slot) {
                if (weights) costs_[slot] = static_cast<float>((*weights)[column_of[slot]]);
                size_t place = start + slot - first;
                for (Index row : columns[column_of[slot]]) rows_[std::exchange(place, place + lanes)] = row;
            }
        }
    }

    // The reduced costs, by slot. Short columns are padded with the row after the last, whose price is 0.
    QM_VECTORIZED void reduced_costs(const float* prices, float* __restrict reduced) const {
        const Index* rows = rows_.data();
        for (size_t bundle = 0; bundle < lengths_.size(); ++bundle) {
            float sums[lanes] = {};
            for (Index left = lengths_[bundle]; left--; rows += lanes)
                for (size_t lane = 0; lane < lanes; ++lane) sums[lane] += prices[rows[lane]];
            for (size_t lane = 0; lane < lanes; ++lane)
                reduced[bundle * lanes + lane] = costs_[bundle * lanes + lane] - sums[lane];
        }
    }

    // Takes 1 from the number of each row of a slot's column, and perhaps more from that of the padding.
    void take_from_rows(Index slot, float* numbers) const {
        const Index* rows = rows_.data() + starts_[slot / lanes] + slot % lanes;
        for (Index left = lengths_[slot / lanes]; left--; rows += lanes) numbers[*rows] -= 1;
    }

    Indices column_of;  // for each slot

private:
    Indices rows_, lengths_;
    std::vector<size_t> starts_;
    Floats costs_;
};

class Ascent {
public:
    // With no weights each column costs 1, and any number may be chosen.
    Ascent(const Matrix& matrix, const Weights* weights, size_t count)
        : matrix_(matrix), weights_(weights), count_(count), reduced_(matrix.columns.size()) {}

    Relaxation run(std::int64_t most, Prices& prices, size_t rounds, Meter& meter) {
        if (prices.empty()) prices = first_prices();
        Relaxation best{0, {}, std::vector<double>(matrix_.columns.size())};
        if (rounds > 0) climb(most, prices, rounds, best.usage, meter);
        best.bound = evaluate(prices);
        if (rounds == 0)
            for (Index column : chosen_) best.usage[column] = 1;
        best.penalty = penalties();
        return best;
    }

private:
    // Keeps the rounding error of one column's reduced cost far below the slack.
    static constexpr double highest_price = 1e4;

    void climb(std::int64_t most, Prices& result, size_t rounds, std::vector<double>& usage, Meter& meter) {
        using namespace tuning::ascent;
        const size_t height = matrix_.rows.size(), width = matrix_.columns.size();
        const size_t padded = (height / lanes + 1) * lanes;
        const Bundles bundles(matrix_, weights_);
        Floats prices(padded), trial(padded), shortfall(padded), reduced, scratch;
        Indices slots;
        std::copy(result.begin(), result.end(), prices.begin());
        // Returns the bound, roughly. `shortfall` is left at 1 less the times that each row is covered.
        const auto estimate = [&](const Floats& these) {
            reduced.resize(width + lanes);
            bundles.reduced_costs(these.data(), reduced.data());
            reduced.resize(width);
            choose(reduced, count_, slots, scratch);
            chosen_ = slots;
            double bound = sum_in_lanes(padded, [&](size_t row) { return these[row]; });
            std::fill_n(shortfall.begin(), height, 1.0f);
            for (Index& slot : chosen_) {
                bound += reduced[slot];
                bundles.take_from_rows(slot, shortfall.data());
                slot = bundles.column_of[slot];
            }
            shortfall[height] = 0;
            return bound;
        };
        double best = estimate(prices), usage_scale = 1;
        for (Index column : chosen_) usage[column] = 1;
        Floats direction = shortfall;
        const size_t patience = std::clamp<size_t>(rounds / patience_divisor, least_patience, most_patience);
        double stride = weights_ ? first_stride_for_weight : first_stride_for_count;
        double blend = first_blend;
        for (size_t round = 0, failures = 0; round < rounds && stride > least_stride; ++round) {
            if (Relaxation::beyond(best - rough_margin, most)) break;
            if (!meter.afford(100 + matrix_.entries() + 6 * height + (weights_ ? 8 : 4) * width)) break;
            const double norm = squared_length(direction.data(), prices.data(), trial.data(), padded);
            if (norm < 1e-12) break;
            const auto step = static_cast<float>(stride * (static_cast<double>(most) + 1 - best) / norm);
            for (size_t row = 0; row < padded; ++row)
                trial[row] =
                    std::min(std::max(prices[row] + step * direction[row], 0.0f), float{highest_price});
            const double bound = estimate(trial);

            // The first solutions are averaged evenly, so that the start is soon forgotten.
            const auto share = static_cast<float>(std::max(blend, 1 / static_cast<double>(round + 2)));
            const double agreement =
                sum_in_lanes(padded, [&](size_t row) { return direction[row] * shortfall[row]; });
            // The last term keeps an idle row's direction from decaying into numbers that are slow to compute
            // with.
            for (size_t row = 0; row < height; ++row)
                direction[row] += share * (shortfall[row] - direction[row]) + 1e-12f;
            // Scaling all the columns' usage down is put off until the scale gets small.
            usage_scale *= 1 - share;
            for (Index column : chosen_) usage[column] += share / usage_scale;
            if (usage_scale < 1e-100) {
                for (double& each : usage) each *= usage_scale;
                usage_scale = 1;
            }
            if (bound > best) {
                best = bound;
                prices.swap(trial);
                failures = 0;
                if (agreement >= 0) stride = std::min(most_stride, stride * stride_growth);
            } else if (++failures % patience == 0) {
                stride *= stride_decay;
                blend = std::max(least_blend, blend * blend_decay);
            }
        }
        for (double& each : usage) each *= usage_scale;
        std::copy_n(prices.begin(), height, result.begin());
    }

    double cost(size_t column) const { return weights_ ? static_cast<double>((*weights_)[column]) : 1; }

    // Prices to start from. Each column's cost is shared among its rows, and a row's price is the least
    // share that it gets. Several ways of sharing are tried, from even to strongly favouring short rows.
    Prices first_prices() const {
        Prices best;
        double best_total = -1;
        for (int squarings : tuning::ascent::start_squarings) {
            std::vector<double> claim(matrix_.rows.size(), 1);
            for (size_t row = 0; squarings && row < claim.size(); ++row) {
                claim[row] /= static_cast<double>(matrix_.rows[row].size());
                for (int k = 0; k < squarings; ++k) claim[row] *= claim[row];
            }
            Prices prices(claim.size(), highest_price);
            for (size_t column = 0; column < matrix_.columns.size(); ++column) {
                double claims = 0;
                for (Index row : matrix_.columns[column]) claims += claim[row];
                for (Index row : matrix_.columns[column])
                    prices[row] = std::min(prices[row], cost(column) / claims * claim[row]);
            }
            const double total = std::accumulate(prices.begin(), prices.end(), 0.0);
            if (total > best_total) {
                best_total = total;
                best = std::move(prices);
            }
        }
        return best;
    }

    // Returns the bound that these prices give, and leaves the relaxed solution in `chosen_`.
    double evaluate(const Prices& prices) {
        assert(prices.size() == matrix_.rows.size());
        assert(std::all_of(prices.begin(), prices.end(), [](double price) { return price >= 0; }));
        for (Index column = 0; column < reduced_.size(); ++column) {
            double value = cost(column);
            for (Index row : matrix_.columns[column]) value -= prices[row];
            reduced_[column] = value;
        }
        std::vector<double> scratch;
        choose(reduced_, count_, chosen_, scratch);
        double bound = 0;
        for (double price : prices) bound += price;
        // A long sum can err by its length times its largest value times half an epsilon.
        double largest = bound;
        for (Index column : chosen_) {
            bound += reduced_[column];
            largest += std::abs(reduced_[column]);
        }
        const auto length = static_cast<double>(prices.size() + chosen_.size());
        return bound - length * largest * std::numeric_limits<double>::epsilon();
    }

    std::vector<double> penalties() const {
        if (!weights_) return reduced_;
        // With a fixed count, a column that is forced in or out trades places with another.
        std::vector<char> in(reduced_.size());
        for (Index column : chosen_) in[column] = true;
        double last_in = -1e18, first_out = 1e18;
        for (size_t column = 0; column < in.size(); ++column) {
            if (in[column])
                last_in = std::max(last_in, reduced_[column]);
            else
                first_out = std::min(first_out, reduced_[column]);
        }
        std::vector<double> penalty = reduced_;
        for (size_t column = 0; column < in.size(); ++column)
            penalty[column] -= in[column] ? first_out : last_in;
        return penalty;
    }

    const Matrix& matrix_;
    const Weights* weights_;
    size_t count_;
    std::vector<double> reduced_;
    Indices chosen_;
};

}  // namespace

Relaxation bound_count(const Matrix& matrix, std::int64_t most, Prices& prices, size_t rounds, Meter& meter) {
    return Ascent(matrix, nullptr, 0).run(most, prices, rounds, meter);
}

Relaxation bound_weight(const Matrix& matrix, const Weights& weights, size_t count, std::int64_t most,
                        Prices& prices, size_t rounds, Meter& meter) {
    return Ascent(matrix, &weights, count).run(most, prices, rounds, meter);
}

}  // namespace qm
