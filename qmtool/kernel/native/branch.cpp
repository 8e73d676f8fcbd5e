// Branch and bound. Every node is reduced and split into blocks, and bounded by row prices that
// start from its parent's.
#include <cmath>
#include <optional>

#include "branch.hpp"
#include "lagrange.hpp"
#include "reduce.hpp"

namespace qm {
namespace {

// A count of columns and a weight in one number, which orders covers from best to worst.
using Cost = std::int64_t;
constexpr Cost per_column = Cost{1} << 36, any_weight = per_column / 4;

struct Cover {
    Indices columns;
    Cost cost = 0;
};

// The most columns that a cover below some cost can have, and the most weight if it has that many.
struct Allowance {
    std::int64_t count, weight;

    explicit Allowance(Cost below)
        : count((below - 1 + 4 * per_column) / per_column - 4), weight(below - 1 - count * per_column) {}
    bool limits_weight() const { return weight < any_weight; }
};

struct Node {
    const Matrix& matrix;
    Weights weights;
    Prices count_prices, weight_prices;
    std::int64_t floor;  // holds for every cover that is still of interest
};

Cost cost_of(const Indices& columns, const Weights& weights) {
    Cost total = 0;
    for (Index column : columns) total += per_column + weights[column];
    return total;
}

std::int64_t round_up(double bound) {
    return static_cast<std::int64_t>(std::ceil(bound - Relaxation::slack));
}

// Takes the columns that the relaxation uses most until all is covered, then drops the needless.
Cover round_off(const Node& node, const Relaxation& relaxed) {
    const Matrix& matrix = node.matrix;
    Indices times(matrix.rows.size()), taken;
    const auto rank = [&](size_t column) { return 1e-3 * relaxed.penalty[column] - relaxed.usage[column]; };
    for (size_t column : order_by(matrix.columns.size(), rank)) {
        const auto rows = matrix.columns[column];
        if (std::all_of(rows.begin(), rows.end(), [&](Index row) { return times[row] > 0; })) continue;
        taken.push_back(static_cast<Index>(column));
        for (Index row : rows) ++times[row];
    }
    Cover cover;
    for (size_t k = taken.size(); k--;) {
        const auto rows = matrix.columns[taken[k]];
        if (std::any_of(rows.begin(), rows.end(), [&](Index row) { return times[row] == 1; }))
            cover.columns.push_back(taken[k]);
        else
            for (Index row : rows) --times[row];
    }
    cover.cost = cost_of(cover.columns, node.weights);
    return cover;
}

// The column that most of the relaxation's doubt lies on.
Index branching_column(const Node& node, const Relaxation& relaxed) {
    Index best = 0;
    double best_score = -1;
    for (Index column = 0; column < node.matrix.columns.size(); ++column) {
        double reach = 0;
        for (Index row : node.matrix.columns[column])
            reach += 1.0 / static_cast<double>(node.matrix.rows[row].size() - 1 + 1e-3);
        const double usage = relaxed.usage[column], score = (1e-3 + usage * (1 - usage)) * reach;
        if (score > best_score) best_score = score, best = column;
    }
    return best;
}

class Search {
public:
    explicit Search(Meter& meter) : meter_(meter) {}

    Outcome run(const Matrix& matrix, const Weights& weights, const Indices& start, size_t floor) {
        root_floor_ = static_cast<std::int64_t>(floor);
        Node root{matrix, weights, {}, {}, root_floor_};
        std::optional<Cover> better = explore(root, cost_of(start, weights));
        Indices cover = better ? std::move(better->columns) : start;
        const size_t bound =
            cut_short_ ? std::min(static_cast<size_t>(root_floor_), cover.size()) : cover.size();
        return {std::move(cover), bound, !cut_short_};
    }

private:
    static constexpr size_t deepest = 2000;

    // The best cover that costs less than `below`, or the best found if the search is cut short.
    std::optional<Cover> explore(Node& node, Cost below) {
        std::optional<Cover> best;
        const auto offer = [&](std::optional<Cover> cover) {
            if (cover && cover->cost < below) below = cover->cost, best = std::move(cover);
        };
        const auto hopeless = [&] { return node.floor > Allowance(below).count; };
        if (hopeless()) return best;
        const size_t bytes =
            2 * node.matrix.bytes() + 64 * (node.matrix.rows.size() + node.matrix.columns.size());
        if (!meter_.afford(2000 + 60 * node.weights.size()) || !meter_.fits(held_ + bytes) ||
            depth_ == deepest)
            cut_short_ = true;
        if (cut_short_) return best;

        const size_t rounds = depth_ == 0 ? 60 + 10 * std::min<size_t>(node.matrix.rows.size(), 200) : 60;
        const std::int64_t most = std::min<std::int64_t>(Allowance(below).count,
                                                         static_cast<std::int64_t>(node.matrix.rows.size()));
        Relaxation relaxed = bound_count(node.matrix, most, node.count_prices, rounds, meter_);
        node.floor = std::max(node.floor, round_up(relaxed.bound));
        if (depth_ == 0) root_floor_ = node.floor;
        if (hopeless()) return best;
        offer(round_off(node, relaxed));
        if (hopeless()) return best;

        enum Verdict : char { open = 0, take = 1, drop = 2 };
        std::vector<char> verdicts(node.weights.size());
        const auto judge = [&](std::int64_t allowed) {
            for (size_t column = 0; column < verdicts.size(); ++column)
                if (Relaxation::beyond(relaxed.bound + std::abs(relaxed.penalty[column]), allowed))
                    verdicts[column] |= relaxed.penalty[column] > 0 ? drop : take;
        };
        judge(Allowance(below).count);
        if (const Allowance allowed(below); allowed.limits_weight() && node.floor == allowed.count) {
            if (static_cast<size_t>(allowed.count) > node.weights.size()) return best;
            relaxed = bound_weight(node.matrix, node.weights, static_cast<size_t>(allowed.count),
                                   allowed.weight, node.weight_prices, rounds, meter_);
            if (Relaxation::beyond(relaxed.bound, allowed.weight)) return best;
            offer(round_off(node, relaxed));
            if (hopeless() || Relaxation::beyond(relaxed.bound, Allowance(below).weight)) return best;
            judge(Allowance(below).weight);
        }
        Indices taken, dropped;
        for (Index column = 0; column < verdicts.size(); ++column) {
            if (verdicts[column] == (take | drop)) return best;
            if (verdicts[column] != open) (verdicts[column] == take ? taken : dropped).push_back(column);
        }

        ++depth_, held_ += bytes;
        if (!taken.empty() || 8 * dropped.size() > verdicts.size()) {
            offer(descend(node, taken, dropped, below));
        } else {
            for (Index column : dropped) relaxed.usage[column] = -1;
            const Index column = branching_column(node, relaxed);
            offer(descend(node, {column}, dropped, below));
            dropped.push_back(column);
            if (!hopeless()) offer(descend(node, {}, dropped, below));
        }
        --depth_, held_ -= bytes;
        return best;
    }

    std::optional<Cover> descend(const Node& parent, const Indices& taken, const Indices& dropped,
                                 Cost below) {
        if (cut_short_) return std::nullopt;
        const Reduction reduction = reduce_after(parent.matrix, parent.weights, taken, dropped, meter_);
        if (!reduction.feasible) return std::nullopt;
        Cover cover{reduction.forced, cost_of(reduction.forced, parent.weights)};

        std::vector<Node> nodes;
        std::int64_t to_come = 0;
        for (const Block& block : reduction.blocks) {
            Node& node = nodes.emplace_back(Node{block.matrix,
                                                 pick(parent.weights, block.columns),
                                                 pick(parent.count_prices, block.rows),
                                                 {},
                                                 1});
            if (!parent.weight_prices.empty()) node.weight_prices = pick(parent.weight_prices, block.rows);
            if (reduction.blocks.size() > 1)
                node.floor = std::max<std::int64_t>(
                    1, round_up(bound_count(node.matrix, 0, node.count_prices, 0, meter_).bound));
            to_come += node.floor;
        }
        for (size_t k = 0; k < nodes.size(); ++k) {
            to_come -= nodes[k].floor;
            if (k + 1 == nodes.size())
                nodes[k].floor =
                    std::max(nodes[k].floor, parent.floor - static_cast<std::int64_t>(cover.columns.size()));
            const std::optional<Cover> part = explore(nodes[k], below - cover.cost - to_come * per_column);
            if (!part) return std::nullopt;
            for (Index column : part->columns) cover.columns.push_back(reduction.blocks[k].columns[column]);
            cover.cost += part->cost;
        }
        return cover;
    }

    Meter& meter_;
    std::int64_t root_floor_ = 0;
    size_t depth_ = 0, held_ = 0;
    bool cut_short_ = false;
};

}  // namespace

Outcome branch_and_bound(const Matrix& matrix, const Weights& weights, const Indices& start, size_t floor,
                         Meter& meter) {
    return Search(meter).run(matrix, weights, start, floor);
}

Shortlist shortlist(const Matrix& matrix, const Indices& cover, size_t count, size_t rounds, Meter& meter) {
    constexpr size_t per_row = 2;
    Node node{matrix, Weights(matrix.columns.size()), {}, {}, 0};
    const Relaxation relaxed =
        bound_count(matrix, static_cast<std::int64_t>(cover.size()) - 1, node.count_prices, rounds, meter);
    Cover rounded = round_off(node, relaxed);

    std::vector<char> listed(matrix.columns.size());
    Indices rivals(matrix.rows.size());
    size_t rank = 0;
    for (size_t column : order_by(listed.size(), [&](size_t k) { return relaxed.penalty[k]; })) {
        listed[column] = rank++ < count;
        for (Index row : matrix.columns[column])
            if (rivals[row]++ < per_row) listed[column] = true;
    }
    for (Index column : cover) listed[column] = true;
    for (Index column : rounded.columns) listed[column] = true;
    Lists rows;
    for (size_t row = 0; row < matrix.rows.size(); ++row) {
        for (Index column : matrix.rows[row])
            if (listed[column]) rows.push(column);
        rows.close();
    }
    const auto floor = static_cast<size_t>(std::max<std::int64_t>(0, round_up(relaxed.bound)));
    return {Matrix(std::move(rows), listed.size()), std::move(rounded.columns), floor};
}

}  // namespace qm
