// Every node is reduced and split into blocks, and bounded by row prices that start from its parent's.
#include "cover/branch.hpp"

#include <optional>

#include "cover/cyclic_core.hpp"
#include "cover/rounding.hpp"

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

struct Branch {
    Indices taken, dropped;
};

// What is left of a node in one branch: forced columns, and blocks to be covered one by one.
class Descent {
public:
    Descent(const Node& parent, Reduction reduction, Meter& meter)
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
            to_come_ += node.floor;
        }
    }

    size_t blocks_left() const { return blocks_.size() - covered_; }
    const Cover& cover() const { return cover_; }

    // The next block, and what it must cost less than for the whole to cost less than `below`.
    std::pair<Node, Cost> next(Cost below) {
        Node& node = nodes_[covered_];
        to_come_ -= node.floor;
        if (blocks_left() == 1)
            node.floor =
                std::max(node.floor, parent_floor_ - static_cast<std::int64_t>(cover_.columns.size()));
        return {std::move(node), below - cover_.cost - to_come_ * per_column};
    }

    // The cover so far, with a cover of that block.
    Cover with(const Cover& part) const {
        Cover both{cover_.columns, cover_.cost + part.cost};
        for (Index column : part.columns) both.columns.push_back(blocks_[covered_].columns[column]);
        return both;
    }

    void add(const Cover& part) { cover_ = with(part), ++covered_; }

private:
    std::vector<Block> blocks_;
    std::vector<Node> nodes_;
    Cover cover_;
    size_t covered_ = 0;
    std::int64_t parent_floor_, to_come_ = 0;
};

}  // namespace

// The search of one node for its best cover that costs less than `below`.
class BranchAndBound::Frame {
public:
    Frame(Node node, Cost below) : node_(std::move(node)), below_(below) {}

    std::int64_t floor() const { return node_.floor; }
    const std::optional<Cover>& best() const { return best_; }
    bool done() const { return hopeless() || (bounded_ && !descent_ && branches_.empty()); }

    size_t bytes() const {
        return 2 * node_.matrix.bytes() + 64 * (node_.matrix.rows.size() + node_.matrix.columns.size());
    }

    // Does one piece of work, and may return a block that has to be searched first.
    std::unique_ptr<Frame> step(bool is_root, Meter& meter) {
        if (!bounded_) {
            branches_ = plan(60 + (is_root ? std::min<size_t>(node_.matrix.rows.size(), 240) : 0), meter);
            // Prices that were cut short would make a poor plan. The next run starts from them.
            bounded_ = branches_.empty() || meter.afford(2000 + 60 * node_.weights.size());
        } else if (!descent_) {
            const Branch branch = std::move(branches_.back());
            branches_.pop_back();
            Reduction reduction =
                cyclic_core_after(node_.matrix, node_.weights, branch.taken, branch.dropped, meter);
            if (reduction.feasible) descent_.emplace(node_, std::move(reduction), meter);
        } else if (descent_->blocks_left() > 0) {
            auto [node, below] = descent_->next(below_);
            return std::make_unique<Frame>(std::move(node), below);
        } else {
            offer(descent_->cover());
            descent_.reset();
        }
        return nullptr;
    }

    // Takes the result of the block that `step` returned.
    void receive(const std::optional<Cover>& part) {
        if (part)
            descent_->add(*part);
        else
            descent_.reset();
    }

    // The best cover known while that block's search has got only as far as `part`.
    std::optional<Cover> best_given(const std::optional<Cover>& part) const {
        return part && descent_->blocks_left() == 1 ? descent_->with(*part) : best_;
    }

private:
    enum Verdict : char { open = 0, take = 1, drop = 2 };

    bool hopeless() const { return node_.floor > Allowance(below_).count; }

    void offer(const Cover& cover) {
        if (cover.cost < below_) below_ = cover.cost, best_ = cover;
    }

    void offer_rounded(const Relaxation& relaxed) {
        const Indices columns = round_off(node_.matrix, relaxed);
        offer({columns, cost_of(columns, node_.weights)});
    }

    // Marks the columns whose price alone says whether a cover within `allowed` has them.
    static void judge(const Relaxation& relaxed, std::int64_t allowed, std::vector<char>& verdicts) {
        for (size_t column = 0; column < verdicts.size(); ++column)
            if (Relaxation::beyond(relaxed.bound + std::abs(relaxed.penalty[column]), allowed))
                verdicts[column] |= relaxed.penalty[column] > 0 ? drop : take;
    }

    // Bounds the node, and returns the branches that hold every better cover, the first last.
    std::vector<Branch> plan(size_t rounds, Meter& meter) {
        const Matrix& matrix = node_.matrix;
        const std::int64_t most =
            std::min(Allowance(below_).count, static_cast<std::int64_t>(matrix.rows.size()));
        Relaxation relaxed = bound_count(matrix, most, node_.count_prices, rounds, meter);
        node_.floor = std::max(node_.floor, relaxed.floor());
        if (hopeless()) return {};
        offer_rounded(relaxed);
        if (hopeless()) return {};

        std::vector<char> verdicts(node_.weights.size());
        const Allowance allowed(below_);
        judge(relaxed, allowed.count, verdicts);
        if (allowed.limits_weight() && node_.floor == allowed.count) {
            const auto count = static_cast<size_t>(allowed.count);
            if (count > node_.weights.size()) return {};
            relaxed = bound_weight(matrix, node_.weights, count, allowed.weight, node_.weight_prices, rounds,
                                   meter);
            if (Relaxation::beyond(relaxed.bound, allowed.weight)) return {};
            offer_rounded(relaxed);
            if (hopeless() || Relaxation::beyond(relaxed.bound, Allowance(below_).weight)) return {};
            judge(relaxed, Allowance(below_).weight, verdicts);
        }
        return branch_out(verdicts, relaxed);
    }

    std::vector<Branch> branch_out(const std::vector<char>& verdicts, Relaxation& relaxed) const {
        Branch certain;
        for (Index column = 0; column < verdicts.size(); ++column) {
            if (verdicts[column] == (take | drop)) return {};
            if (verdicts[column] != open)
                (verdicts[column] == take ? certain.taken : certain.dropped).push_back(column);
        }
        if (!certain.taken.empty() || 8 * certain.dropped.size() > verdicts.size()) return {certain};
        for (Index column : certain.dropped) relaxed.usage[column] = -1;
        const Index column = branching_column(node_, relaxed);
        Branch with = certain, without = certain;
        with.taken.push_back(column), without.dropped.push_back(column);
        return {without, with};
    }

    Node node_;
    Cost below_;
    std::optional<Cover> best_;
    bool bounded_ = false;
    std::vector<Branch> branches_;
    std::optional<Descent> descent_;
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

Outcome BranchAndBound::run(Meter& meter) {
    for (;;) {
        Frame& top = *path_.back();
        if (!top.done()) {
            if (!meter.afford(100) || !meter.fits(held_)) break;
            if (std::unique_ptr<Frame> block = top.step(path_.size() == 1, meter)) {
                held_ += block->bytes();
                path_.push_back(std::move(block));
            }
        } else if (path_.size() > 1) {
            const std::optional<Cover> part = top.best();
            held_ -= top.bytes();
            path_.pop_back();
            path_.back()->receive(part);
        } else {
            const Indices& cover = top.best() ? top.best()->columns : start_;
            return {cover, cover.size(), true};
        }
    }
    std::optional<Cover> best;
    for (size_t k = path_.size(); k--;) best = path_[k]->best_given(best);
    const Indices& cover = best ? best->columns : start_;
    return {cover, std::min(static_cast<size_t>(path_[0]->floor()), cover.size()), false};
}

}  // namespace qm
