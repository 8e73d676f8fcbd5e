#include "bounds/proof.hpp"

#include <numeric>

#include "base/layer.hpp"

namespace qm {
namespace {

std::int64_t divide_up(std::int64_t value, std::int64_t unit) { return (value + unit - 1) / unit; }

// Prices in whole numbers, under which no column costs more than `unit`.
struct Rounded {
    Weights prices, costs;
    std::int64_t unit, total = 0;

    // Lowering the rows of a column that costs too much loses no more than the Lagrangian bound had
    // already subtracted for it. Raising each row as far as its columns allow then wins back most of
    // what rounding lost.
    Rounded(const Matrix& matrix, const Prices& exact, std::int64_t unit)
        : prices(exact.size()), costs(matrix.columns.size()), unit(unit) {
        const auto raise = [&](size_t row, std::int64_t by) {
            if (by == 0) return;
            prices[row] += by;
            total += by;
            for (Index column : matrix.rows[row]) costs[column] += by;
        };
        for (size_t row = 0; row < prices.size(); ++row)
            raise(row, std::llround(exact[row] * static_cast<double>(unit)));
        for (size_t column = 0; column < costs.size(); ++column)
            for (Index row : matrix.columns[column]) {
                if (costs[column] <= unit) break;
                raise(row, -std::min(prices[row], costs[column] - unit));
            }
        for (size_t row = 0; row < prices.size(); ++row) {
            std::int64_t room = unit;
            for (Index column : matrix.rows[row]) room = std::min(room, unit - costs[column]);
            raise(row, room);
        }
    }

    std::int64_t bound() const { return divide_up(total, unit); }
};

// The prices with the fewest digits that reach the goal, or else lose next to nothing of the bound.
Rounded shortest(const Matrix& matrix, const Prices& exact, const Relaxation& relaxed, std::int64_t goal,
                 Meter& meter) {
    constexpr std::int64_t finest_unit = 1'000'000'000;
    constexpr double negligible = 0.005;
    for (std::int64_t unit = 1;; unit *= 10) {
        meter.afford(4 * matrix.entries());
        Rounded rounded(matrix, exact, unit);
        const double value = static_cast<double>(rounded.total) / static_cast<double>(unit);
        const bool close = rounded.bound() >= relaxed.floor() && value > relaxed.bound - negligible;
        if (rounded.bound() >= goal || close || unit == finest_unit) return rounded;
    }
}

// A column that the relaxation uses about half the time, with many short rows, raises both branches.
double branching_merit(const Matrix& matrix, const Relaxation& relaxed, Index column) {
    constexpr double least = 1e-3;
    double reach = 0;
    for (Index row : matrix.columns[column])
        reach += 1 / (static_cast<double>(matrix.rows[row].size()) - 1 + least);
    return (least + relaxed.usage[column] * (1 - relaxed.usage[column])) * reach;
}

}  // namespace

Terms terms_of(const Specification& spec, std::string_view cells, std::string_view marks) {
    const size_t outputs = spec.outputs.size(), count = outputs ? marks.size() / outputs : 0;
    require(marks.size() == count * outputs && cells.size() == count * spec.width, "the rows do not fit");
    Terms terms = spec.no_terms();
    const Bits everywhere(spec.words());
    for (size_t t = 0; t < count; ++t) {
        Word* term = terms.add_cube(everywhere.data());
        for (size_t v = 0; v < spec.inputs(); ++v)
            if (const char cell = cells[t * spec.width + spec.columns[v]]; cell != '-')
                insert(term, 2 * v + (cell == '1'));
        for (size_t j = 0; j < outputs; ++j)
            if (marks[t * outputs + j] == '1') erase(term, terms.output_bit(j));
    }
    return terms;
}

Terms points_of_rows(const Specification& spec, const Terms& terms, const Matrix& chart, const Indices& rows,
                     Meter& meter) {
    require(chart.columns.size() == terms.size(), "the chart is not of these terms");
    // What all the terms of a row hold: its point lies there, in one of the outputs that they all feed.
    Terms common = terms.blank();
    for (Index row : rows) {
        require(row < chart.rows.size(), "no such row");
        Word* term = common.add();
        for (Index t : chart.rows[row]) unite(term, terms[t], terms.words());
    }
    std::vector<std::pair<Bits, size_t>> found(rows.size());
    const auto feeding = terms.by_output(), candidates = common.by_output();
    Cofactors stack(spec.inputs(), meter);
    std::vector<size_t> place(terms.size());
    for (size_t j = 0; j < feeding.size(); ++j) {
        if (candidates[j].empty()) continue;
        Layer others(spec, j, terms, feeding[j]);
        for (size_t k = 0; k < feeding[j].size(); ++k) place[feeding[j][k]] = k;
        for (size_t k : candidates[j]) {
            if (!found[k].first.empty()) continue;
            for (Index t : chart.rows[rows[k]]) others.set_alive(place[t], false);
            others.each_region(common[k], meter, [&](Bits region) {
                stack.truncate(0);
                if (!stack.find_gap(others.push_covered(stack, region.data()), region.data())) return true;
                found[k] = {std::move(region), j};
                return false;
            });
            for (Index t : chart.rows[rows[k]]) others.set_alive(place[t], true);
        }
    }
    Terms points = terms.blank();
    for (auto& [point, output] : found) {
        require(!point.empty(), "the chart is not of these terms");
        for (size_t v = 0; v < spec.inputs(); ++v)
            if (!binds(point.data(), v)) insert(point.data(), 2 * v);
        points.add_cube(point.data(), output);
    }
    return points;
}

NeededRows needed_rows(const Matrix& matrix, const Indices& taken, const Indices& dropped, Meter& meter) {
    const Weights none(matrix.columns.size());
    std::vector<char> named(none.size());
    for (const Indices* columns : {&taken, &dropped})
        for (Index column : *columns) {
            require(column < named.size() && !named[column], "no such column, or one named twice");
            named[column] = true;
        }
    Reduction reduction = taken.empty() && dropped.empty()
                              ? cyclic_core(matrix, none, meter)
                              : cyclic_core_after(matrix, none, taken, dropped, meter);
    if (!reduction.feasible) return {false, {reduction.forcing_rows.back()}, {}};
    return {true, std::move(reduction.forcing_rows), std::move(reduction.blocks)};
}

Pricing whole_prices(const Matrix& matrix, std::int64_t goal, Prices& start, size_t rounds, Meter& meter) {
    require(start.empty() || start.size() == matrix.rows.size(), "each row needs a price");
    const Relaxation relaxed = bound_count(matrix, goal - 1, start, rounds, meter);
    const Rounded rounded = shortest(matrix, start, relaxed, goal, meter);
    Pricing pricing;
    pricing.prices = rounded.prices;
    pricing.bound = rounded.bound();
    double best_merit = -1;
    for (Index column = 0; pricing.bound < goal && column < rounded.costs.size(); ++column) {
        if (1 + divide_up(rounded.total - rounded.costs[column], rounded.unit) >= goal) {
            pricing.useless.push_back(column);
        } else if (const double merit = branching_merit(matrix, relaxed, column); merit > best_merit) {
            best_merit = merit;
            pricing.column = column;
            pricing.rows.assign(matrix.columns[column].begin(), matrix.columns[column].end());
        }
    }
    return pricing;
}

}  // namespace qm
