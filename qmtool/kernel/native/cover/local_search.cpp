#include "cover/local_search.hpp"

#include "cover/swaps.hpp"

namespace qm {
namespace {

// A matrix as the chart of a local search.
class ListedChart {
public:
    explicit ListedChart(const Matrix& matrix) : matrix_(matrix), gains_(matrix.columns.size()) {}

    size_t height() const { return matrix_.rows.size(); }
    size_t width() const { return matrix_.columns.size(); }
    bool is_row(Index) const { return true; }

    template <class Visit>
    size_t each_row(Index column, Visit visit) const {
        for (Index row : matrix_.columns[column]) visit(row);
        return 2 * matrix_.columns[column].size();
    }

    template <class Visit>
    size_t each_row_in(Index column, const Bits&, Visit visit) const {
        for (Index row : matrix_.columns[column]) visit(row);
        return 7 * matrix_.columns[column].size();
    }

    size_t offers(Index row, const std::vector<UrgentRow>& others, std::vector<Offer>& offers) {
        const auto columns = matrix_.rows[row];
        size_t steps = 2 * columns.size();
        for (Index column : columns) gains_[column] = 0;
        // The columns of a short row are all judged in full, so they need no estimate.
        if (columns.size() > tuning::swaps::rivals)
            for (const UrgentRow& other : others) {
                for (Index column : matrix_.rows[other.row]) gains_[column] += other.urgency;
                steps += 10 + matrix_.rows[other.row].size();
            }
        offers.resize(columns.size());
        for (size_t k = 0; k < columns.size(); ++k) offers[k] = {columns[k], gains_[columns[k]]};
        return steps;
    }

private:
    const Matrix& matrix_;
    std::vector<std::uint32_t> gains_;  // only those of the last row's columns mean anything
};

}  // namespace

std::unique_ptr<LocalSearch> local_search(const Matrix& matrix, Weights weights, const Indices& start,
                                          Word seed, const Prices& prices) {
    return std::make_unique<Swaps<ListedChart>>(ListedChart(matrix), std::move(weights), start, seed, prices);
}

}  // namespace qm
