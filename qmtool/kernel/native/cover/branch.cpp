// Branch and bound proves a cover best, or finds a better one.
//
// It picks a column, and searches first the covers with it and then those without. Three things keep
// that tree small. Each node is reduced to its cyclic core, and blocks that share no column are
// searched one after another, so that their costs add instead of multiplying. Each node gets a
// Lagrangian lower bound, and is cut off if that rules out a better cover. And the bound's reduced
// costs show columns that every better cover must take or drop, with no branching.
//
// The path from the root is kept as a list of frames instead of on the call stack, so that the search
// can stop when its meter runs out, and go on in the next round.
#include "cover/branch.hpp"

#include <optional>

#include "base/tuning.hpp"
#include "cover/cyclic_core.hpp"
#include "cover/rounding.hpp"

namespace qm {
namespace {

// A count of columns and a weight in one number, which orders covers from best to worst.
using Cost = std::int64_t;
constexpr Cost per_column = Cost{1} << 36, any_weight = per_column / 4;

// Some columns, and their cost.
struct Selection {
    Indices columns;
    Cost cost = 0;
};

// What a cover may have if it is to cost less than `below`: at most `count` columns, and at most
// `weight` if it has exactly that many. `below` can be negative, and the 4 makes the division round down.
struct Ceiling {
    std::int64_t count, weight;

    explicit Ceiling(Cost below)
        : count((below - 1 + 4 * per_column) / per_column - 4), weight(below - 1 - count * per_column) {}
    bool limits_weight() const { return weight < any_weight; }
};

struct Node {
    const Matrix& matrix;
    Weights weights;
    Prices count_prices, weight_prices;
    std::int64_t floor;  // no cover that would improve on the best so far has fewer columns
};

Cost cost_of(const Indices& columns, const Weights& weights) {
    Cost total = 0;
    for (Index column : columns) total += per_column + weights[column];
    return total;
}

// The column to branch on. The best is one that the relaxation uses about half of the time, and that
// lies in many short rows: then both taking it and dropping it raise the bound.
Index branching_column(const Node& node, const Relaxation& relaxed) {
    Index best = 0;
    double best_score = -1;
    for (Index column = 0; column < node.matrix.columns.size(); ++column) {
        double reach = 0;
        for (Index row : node.matrix.columns[column])
            reach += 1.0 / static_cast<double>(node.matrix.rows[row].size() - 1 + 1e-3);
        const double usage = relaxed.usage[column];
        const double score = (tuning::branch::least_fractionality + usage * (1 - usage)) * reach;
        if (score > best_score) {
            best_score = score;
            best = column;
        }
    }
    return best;
}

struct Branch {
    Indices taken, dropped;
};

// What is left of a node in one branch: forced columns, and blocks to be covered one by one.
class Subproblem {
public:
    Subproblem(const Node& parent, Reduction reduction, Meter& meter)
        : blocks_(std::move(reduction.blocks)),
          cover_{reduction.forced, cost_of(reduction.forced, parent.weights)},
          parent_floor_(parent.floor) {
        for (const Block& block : blocks_) {
            Node& node = nodes_.emplace_back(Node{block.matrix,
                                                  pick(parent.weights, block.columns),
                                                  pick(parent.count_prices, block.rows),
                                                  {},
                                                  1});
            if (!parent.weight_prices.empty()) node.weight_prices = pick(parent.weight_prices, block.rows);
            if (blocks_.size() > 1)
                node.floor =
                    std::max(node.floor, bound_count(node.matrix, 0, node.count_prices, 0, meter).floor());
            later_floors_ += node.floor;
        }
    }

    size_t blocks_left() const { return blocks_.size() - covered_; }
    const Selection& cover() const { return cover_; }

    // Returns the next block, and a limit on its cost. The limit is what remains of `below` after the
    // columns chosen so far and the lower bounds of the later blocks.
    std::pair<Node, Cost> next(Cost below) {
        assert(blocks_left() > 0);
        Node& node = nodes_[covered_];
        later_floors_ -= node.floor;
        if (blocks_left() == 1)
            node.floor =
                std::max(node.floor, parent_floor_ - static_cast<std::int64_t>(cover_.columns.size()));
        return {std::move(node), below - cover_.cost - later_floors_ * per_column};
    }

    // The columns chosen so far, together with a cover of the current block.
    Selection with(const Selection& part) const {
        Selection both{cover_.columns, cover_.cost + part.cost};
        for (Index column : part.columns) both.columns.push_back(blocks_[covered_].columns[column]);
        return both;
    }

    void add(const Selection& part) {
        cover_ = with(part);
        ++covered_;
    }

private:
    std::vector<Block> blocks_;
    std::vector<Node> nodes_;
    Selection cover_;
    size_t covered_ = 0;
    std::int64_t parent_floor_, later_floors_ = 0;
};

}  // namespace

// The search of one node for its best cover that costs less than `below`.
class BranchAndBound::Frame {
public:
    Frame(Node node, Cost below) : node_(std::move(node)), below_(below) {}

    std::int64_t floor() const { return node_.floor; }
    const std::optional<Selection>& best() const { return best_; }
    bool done() const { return hopeless() || (bounded_ && !subproblem_ && branches_.empty()); }

    size_t bytes() const {
        return 2 * node_.matrix.bytes() + 64 * (node_.matrix.rows.size() + node_.matrix.columns.size());
    }

    // Does one piece of work, and may return a block that has to be searched first.
    std::unique_ptr<Frame> step(bool is_root, Meter& meter) {
        if (!bounded_) {
            const size_t extra = std::min(node_.matrix.rows.size(), tuning::branch::most_extra_root_rounds);
            branches_ = plan(tuning::branch::rounds + (is_root ? extra : 0), meter);
            // If the meter ran out during the ascent, the branches rest on poor prices. The node then
            // stays unbounded, and the next run goes on from those prices and plans again.
            bounded_ = branches_.empty() || meter.afford(2000 + 60 * node_.weights.size());
        } else if (!subproblem_) {
            const Branch branch = std::move(branches_.back());
            branches_.pop_back();
            Reduction reduction =
                cyclic_core_after(node_.matrix, node_.weights, branch.taken, branch.dropped, meter);
            if (reduction.feasible) subproblem_.emplace(node_, std::move(reduction), meter);
        } else if (subproblem_->blocks_left() > 0) {
            auto [node, below] = subproblem_->next(below_);
            return std::make_unique<Frame>(std::move(node), below);
        } else {
            offer(subproblem_->cover());
            subproblem_.reset();
        }
        return nullptr;
    }

    // Takes the result of the block that `step` returned.
    void receive(const std::optional<Selection>& part) {
        if (part)
            subproblem_->add(*part);
        else
            subproblem_.reset();
    }

    // This node's best cover when the search is stopped. `part` is the best cover so far of the block
    // being searched, which completes a cover of the node only if that block is the last.
    std::optional<Selection> best_given(const std::optional<Selection>& part) const {
        return part && subproblem_->blocks_left() == 1 ? subproblem_->with(*part) : best_;
    }

private:
    enum Verdict : char { open = 0, take = 1, drop = 2 };

    bool hopeless() const { return node_.floor > Ceiling(below_).count; }

    void offer(const Selection& cover) {
        assert(is_cover(node_.matrix, cover.columns));
        assert(cover.cost == cost_of(cover.columns, node_.weights));
        if (cover.cost < below_) {
            below_ = cover.cost;
            best_ = cover;
        }
    }

    void offer_rounded(const Relaxation& relaxed) {
        const Indices columns = round_off(node_.matrix, relaxed);
        offer({columns, cost_of(columns, node_.weights)});
    }

    // Reduced-cost fixing. If taking a column would lift the bound above `allowed`, the column must be
    // dropped, and if dropping it would, it must be taken.
    static void fix_columns(const Relaxation& relaxed, std::int64_t allowed, std::vector<char>& verdicts) {
        for (size_t column = 0; column < verdicts.size(); ++column)
            if (Relaxation::beyond(relaxed.bound + std::abs(relaxed.penalty[column]), allowed))
                verdicts[column] |= relaxed.penalty[column] > 0 ? drop : take;
    }

    // Bounds the node, and returns branches that between them hold every better cover. They are
    // searched from the back of the list. The weight is bounded only once the count cannot fall.
    std::vector<Branch> plan(size_t rounds, Meter& meter) {
        const Matrix& matrix = node_.matrix;
        const std::int64_t most =
            std::min(Ceiling(below_).count, static_cast<std::int64_t>(matrix.rows.size()));
        Relaxation relaxed = bound_count(matrix, most, node_.count_prices, rounds, meter);
        node_.floor = std::max(node_.floor, relaxed.floor());
        if (hopeless()) return {};
        offer_rounded(relaxed);
        if (hopeless()) return {};

        std::vector<char> verdicts(node_.weights.size());
        const Ceiling allowed(below_);
        fix_columns(relaxed, allowed.count, verdicts);
        if (allowed.limits_weight() && node_.floor == allowed.count) {
            const auto count = static_cast<size_t>(allowed.count);
            if (count > node_.weights.size()) return {};
            relaxed = bound_weight(matrix, node_.weights, count, allowed.weight, node_.weight_prices, rounds,
                                   meter);
            if (Relaxation::beyond(relaxed.bound, allowed.weight)) return {};
            offer_rounded(relaxed);
            if (hopeless() || Relaxation::beyond(relaxed.bound, Ceiling(below_).weight)) return {};
            fix_columns(relaxed, Ceiling(below_).weight, verdicts);
        }
        return branch_out(verdicts, relaxed);
    }

    // Applies the fixed columns. That is the only branch if it changes much, and otherwise a column is
    // chosen to branch on. There is no branch if some column must be both taken and dropped.
    std::vector<Branch> branch_out(const std::vector<char>& verdicts, Relaxation& relaxed) const {
        Branch certain;
        for (Index column = 0; column < verdicts.size(); ++column) {
            if (verdicts[column] == (take | drop)) return {};
            if (verdicts[column] != open)
                (verdicts[column] == take ? certain.taken : certain.dropped).push_back(column);
        }
        if (!certain.taken.empty() ||
            tuning::branch::dropped_worth_reducing * certain.dropped.size() > verdicts.size())
            return {certain};
        for (Index column : certain.dropped) relaxed.usage[column] = -1;
        const Index column = branching_column(node_, relaxed);
        Branch with = certain, without = certain;
        with.taken.push_back(column);
        without.dropped.push_back(column);
        return {without, with};
    }

    Node node_;
    Cost below_;
    std::optional<Selection> best_;
    bool bounded_ = false;
    std::vector<Branch> branches_;
    std::optional<Subproblem> subproblem_;
};

BranchAndBound::BranchAndBound(const Matrix& matrix, Weights weights, Indices start, size_t floor)
    : start_(std::move(start)) {
    const Cost below = cost_of(start_, weights);
    path_.push_back(std::make_unique<Frame>(
        Node{matrix, std::move(weights), {}, {}, static_cast<std::int64_t>(floor)}, below));
    held_ = path_.back()->bytes();
}

BranchAndBound::~BranchAndBound() {
    while (!path_.empty()) path_.pop_back();  // a frame's matrix belongs to the one before it
}

BranchResult BranchAndBound::run(Meter& meter) {
    for (;;) {
        Frame& top = *path_.back();
        if (!top.done()) {
            if (!meter.afford(100) || !meter.fits(held_)) break;
            if (std::unique_ptr<Frame> block = top.step(path_.size() == 1, meter)) {
                held_ += block->bytes();
                path_.push_back(std::move(block));
            }
        } else if (path_.size() > 1) {
            const std::optional<Selection> part = top.best();
            held_ -= top.bytes();
            path_.pop_back();
            path_.back()->receive(part);
        } else {
            const Indices& cover = top.best() ? top.best()->columns : start_;
            return {cover, cover.size(), true};
        }
    }
    std::optional<Selection> best;
    for (size_t k = path_.size(); k--;) best = path_[k]->best_given(best);
    const Indices& cover = best ? best->columns : start_;
    return {cover, std::min(static_cast<size_t>(path_[0]->floor()), cover.size()), false};
}

}  // namespace qm
