// Rounding turns the work spent on a lower bound into good covers.
//
// The relaxation estimates how much of each column the linear program would use, and a best cover
// mostly consists of columns that it uses much. `round_off` takes columns in that order until every row
// is covered, and then drops the redundant ones. `shortlist` keeps only the columns of low reduced
// cost, so that a local search on a very wide chart spends its swaps where they are likely to pay.
#include "cover/rounding.hpp"

#include "base/tuning.hpp"

namespace qm {

Indices round_off(const Matrix& matrix, const Relaxation& relaxed) {
    Indices times(matrix.rows.size()), taken, cover;
    size_t left = times.size();
    const auto rank = [&](size_t column) {
        return tuning::rounding::penalty_share * relaxed.penalty[column] - relaxed.usage[column];
    };
    for (size_t column : order_by(matrix.columns.size(), rank)) {
        if (left == 0) break;
        const auto rows = matrix.columns[column];
        if (std::all_of(rows.begin(), rows.end(), [&](Index row) { return times[row] > 0; })) continue;
        taken.push_back(static_cast<Index>(column));
        for (Index row : rows) left -= times[row]++ == 0;
    }
    for (size_t k = taken.size(); k--;) {
        const auto rows = matrix.columns[taken[k]];
        if (std::any_of(rows.begin(), rows.end(), [&](Index row) { return times[row] == 1; }))
            cover.push_back(taken[k]);
        else
            for (Index row : rows) --times[row];
    }
    assert(is_cover(matrix, cover));
    return cover;
}

Shortlist shortlist(const Matrix& matrix, const Indices& cover, size_t count, size_t rounds, Meter& meter) {
    Prices prices;
    const Relaxation relaxed =
        bound_count(matrix, static_cast<std::int64_t>(cover.size()) - 1, prices, rounds, meter);
    Indices rounded = round_off(matrix, relaxed);

    std::vector<char> listed(matrix.columns.size());
    Indices rivals(matrix.rows.size());
    size_t rank = 0;
    for (size_t column : order_by(listed.size(), [&](size_t k) { return relaxed.penalty[k]; })) {
        listed[column] = rank++ < count;
        for (Index row : matrix.columns[column])
            if (rivals[row]++ < tuning::rounding::columns_per_row) listed[column] = true;
    }
    for (Index column : cover) listed[column] = true;
    for (Index column : rounded) listed[column] = true;
    Lists rows;
    for (size_t row = 0; row < matrix.rows.size(); ++row) {
        for (Index column : matrix.rows[row])
            if (listed[column]) rows.push(column);
        rows.close();
    }
    const auto floor = static_cast<size_t>(std::max<std::int64_t>(0, relaxed.floor()));
    return {Matrix(std::move(rows), listed.size()), std::move(rounded), floor, std::move(prices)};
}

}  // namespace qm
