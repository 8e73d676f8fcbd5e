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
#include "bounds/lagrange.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include "base/tuning.hpp"

namespace qm {
namespace {

class Ascent {
public:
    // With no weights each column costs 1, and any number may be chosen.
    Ascent(const Matrix& matrix, const Weights* weights, size_t count)
        : matrix_(matrix),
          weights_(weights),
          count_(count),
          reduced_(matrix.columns.size()),
          shortfall_(matrix.rows.size()) {}

    Relaxation run(std::int64_t most, Prices& prices, size_t rounds, Meter& meter) {
        using namespace tuning::ascent;
        const size_t height = matrix_.rows.size(), width = matrix_.columns.size();
        if (prices.empty()) prices = first_prices();
        Relaxation best{evaluate(prices), {}, std::vector<double>(width)};
        for (Index column : chosen_) best.usage[column] = 1;
        std::vector<double> direction = shortfall_;
        Prices trial(height);
        const size_t patience = std::clamp<size_t>(rounds / patience_divisor, least_patience, most_patience);
        double stride = weights_ ? first_stride_for_weight : first_stride_for_count;
        double blend = first_blend;
        for (size_t round = 0, failures = 0; round < rounds && stride > least_stride; ++round) {
            if (Relaxation::beyond(best.bound, most)) break;
            if (!meter.afford(100 + matrix_.entries() + 6 * height + (weights_ ? 8 : 4) * width)) break;
            double norm = 0;
            for (size_t row = 0; row < height; ++row)
                norm += prices[row] > 0 || direction[row] > 0 ? direction[row] * direction[row] : 0;
            if (norm < 1e-12) break;
            const double step = stride * (static_cast<double>(most) + 1 - best.bound) / norm;
            for (size_t row = 0; row < height; ++row)
                trial[row] = std::clamp(prices[row] + step * direction[row], 0.0, highest_price);
            const double bound = evaluate(trial);

            // The first solutions are averaged evenly, so that the start is soon forgotten.
            const double share = std::max(blend, 1 / static_cast<double>(round + 2));
            double agreement = 0;
            for (size_t row = 0; row < height; ++row) {
                agreement += direction[row] * shortfall_[row];
                direction[row] += share * (shortfall_[row] - direction[row]);
            }
            for (double& usage : best.usage) usage *= 1 - share;
            for (Index column : chosen_) best.usage[column] += share;
            if (bound > best.bound + 1e-9) {
                best.bound = bound;
                prices.swap(trial);
                failures = 0;
                if (agreement >= 0) stride = std::min(most_stride, stride * stride_growth);
            } else if (++failures % patience == 0) {
                stride *= stride_decay;
                blend = std::max(least_blend, blend * blend_decay);
            }
        }
        best.bound = evaluate(prices);
        best.penalty = penalties();
        return best;
    }

private:
    // Keeps the rounding error of one column's reduced cost far below the slack.
    static constexpr double highest_price = 1e4;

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

    // Returns the bound that these prices give. It leaves the relaxed solution in `chosen_`, and in
    // `shortfall_` 1 less the number of times that this covers each row.
    double evaluate(const Prices& prices) {
        assert(prices.size() == matrix_.rows.size());
        assert(std::all_of(prices.begin(), prices.end(), [](double price) { return price >= 0; }));
        chosen_.clear();
        for (Index column = 0; column < reduced_.size(); ++column) {
            double value = cost(column);
            for (Index row : matrix_.columns[column]) value -= prices[row];
            reduced_[column] = value;
            if (!weights_ && value < 0) chosen_.push_back(column);
        }
        if (weights_) choose_cheapest();
        double bound = 0;
        for (double price : prices) bound += price;
        // A long sum can err by its length times its largest value times half an epsilon.
        double largest = bound;
        std::fill(shortfall_.begin(), shortfall_.end(), 1);
        for (Index column : chosen_) {
            bound += reduced_[column];
            largest += std::abs(reduced_[column]);
            for (Index row : matrix_.columns[column]) shortfall_[row] -= 1;
        }
        const auto length = static_cast<double>(prices.size() + chosen_.size());
        return bound - length * largest * std::numeric_limits<double>::epsilon();
    }

    void choose_cheapest() {
        assert(0 < count_ && count_ <= reduced_.size());
        sorted_ = reduced_;
        std::nth_element(sorted_.begin(), sorted_.begin() + static_cast<std::ptrdiff_t>(count_ - 1),
                         sorted_.end());
        const double dearest = sorted_[count_ - 1];
        for (Index column = 0; column < reduced_.size(); ++column)
            if (reduced_[column] < dearest) chosen_.push_back(column);
        for (Index column = 0; chosen_.size() < count_; ++column)
            if (reduced_[column] == dearest) chosen_.push_back(column);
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
    std::vector<double> reduced_, shortfall_, sorted_;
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
