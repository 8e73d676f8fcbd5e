// Row-weighting local search (Gao, Yao, Weise and Li, 2015). It holds columns that would be a
// better cover if only they were one, and swaps them. Rows left uncovered gain urgency, and a swap
// may not undo the last.
#include <queue>
#include <utility>

#include "covering.hpp"

namespace qm {
namespace {

// A set of small numbers that can be listed and drawn from.
class Bag {
public:
    explicit Bag(size_t range) : place_(range, absent) {}

    const Indices& items() const { return items_; }
    size_t size() const { return items_.size(); }
    bool has(Index item) const { return place_[item] != absent; }

    void add(Index item) {
        place_[item] = static_cast<Index>(items_.size());
        items_.push_back(item);
    }

    void remove(Index item) {
        place_[items_.back()] = place_[item];
        items_[place_[item]] = items_.back();
        items_.pop_back();
        place_[item] = absent;
    }

private:
    static constexpr Index absent = ~Index{0};
    Indices items_, place_;
};

class Swapper {
public:
    Swapper(const Matrix& matrix, const Weights& weights, Word seed, Meter& meter)
        : matrix_(matrix),
          weights_(weights),
          meter_(meter),
          random_(seed),
          chosen_(weights.size()),
          uncovered_(matrix.rows.size()),
          rows_(matrix.rows.size()),
          columns_(weights.size()),
          weighted_(std::any_of(weights.begin(), weights.end(), [](std::int64_t w) { return w != 0; })) {
        for (Index row = 0; row < rows_.size(); ++row) uncovered_.add(row);
        for (Index column = 0; column < columns_.size(); ++column) {
            columns_[column].score = static_cast<std::int64_t>(matrix.columns[column].size());
            if (weighted_) columns_[column].cheapness = 1 / static_cast<float>(weights[column] + 1);
        }
    }

    Indices run(const Indices& start, size_t floor) {
        for (Index column : start)
            if (!chosen_.has(column)) add(column);
        complete_greedily();
        keep_if_better();
        Index last_added = nobody;
        while ((weighted_ || best_.size() > floor) && !best_.empty() &&
               meter_.afford(std::exchange(steps_, 30))) {
            ++clock_;
            if (uncovered_.size() == 0) keep_if_better();
            if (chosen_.size() > 0) remove(cheapest_to_lose(last_added));
            if (uncovered_.size() == 0) continue;
            if (!weighted_ && chosen_.size() + 1 >= best_.size()) {
                if (chosen_.size() == 0) break;
                continue;
            }
            for (int tries = 0; uncovered_.size() > 0 && tries < 2 &&
                                (tries == 0 || chosen_.size() + !weighted_ < best_.size());
                 ++tries) {
                add(last_added = best_for(uncovered_.items()[random_.below(uncovered_.size())]));
                while (weighted_ && chosen_.size() > 0 && !would_be_better())
                    remove(cheapest_to_lose(last_added));
            }
            raise_urgency();
        }
        if (uncovered_.size() == 0) keep_if_better();
        return best_;
    }

private:
    static constexpr Index nobody = ~Index{0};

    struct Row {
        Index times = 0, coverers = 0;  // how many chosen columns cover it, and their XOR
        std::int64_t urgency = 1;
    };

    struct Column {
        std::int64_t score = 0;  // the urgency that it alone covers, or would cover if chosen
        std::uint32_t moved = 0;
        float cheapness = 1;
        bool may_enter = true;  // false from its removal until a row of it changes
    };

    float value(Index column) const {
        return static_cast<float>(columns_[column].score) * columns_[column].cheapness;
    }

    bool would_be_better() const {
        return std::pair(chosen_.size(), weight_) < std::pair(best_.size(), best_weight_);
    }

    void add(Index column) {
        chosen_.add(column);
        weight_ += weights_[column];
        const std::int64_t score = columns_[column].score;
        for (Index r : matrix_.columns[column]) {
            Row& row = rows_[r];
            if (row.times == 0) uncovered_.remove(r), shift_scores(r, -row.urgency);
            if (row.times == 1) columns_[row.coverers].score -= row.urgency;
            ++row.times, row.coverers ^= column;
        }
        columns_[column].score = score, columns_[column].moved = clock_;
        steps_ += 20 + 4 * matrix_.columns[column].size();
    }

    void remove(Index column) {
        chosen_.remove(column);
        weight_ -= weights_[column];
        const std::int64_t score = columns_[column].score;
        for (Index r : matrix_.columns[column]) {
            Row& row = rows_[r];
            --row.times, row.coverers ^= column;
            if (row.times == 0) uncovered_.add(r), shift_scores(r, row.urgency);
            if (row.times == 1) columns_[row.coverers].score += row.urgency;
        }
        columns_[column].score = score, columns_[column].moved = clock_, columns_[column].may_enter = false;
        steps_ += 20 + 4 * matrix_.columns[column].size();
    }

    void shift_scores(Index row, std::int64_t change) {
        for (Index column : matrix_.rows[row])
            columns_[column].score += change, columns_[column].may_enter = true;
        steps_ += 10 + matrix_.rows[row].size();
    }

    void raise_urgency() {
        for (Index row : uncovered_.items()) {
            ++rows_[row].urgency;
            for (Index column : matrix_.rows[row]) ++columns_[column].score;
            steps_ += 10 + matrix_.rows[row].size();
        }
    }

    // The chosen column that would be missed least, of all or of a sample; the oldest among equals.
    Index cheapest_to_lose(Index spared) {
        constexpr size_t sample = 128;
        const Indices& items = chosen_.items();
        const size_t looks = std::min(sample, items.size());
        Index best = items[0];
        float least = 1e38f;
        for (size_t k = 0, at = random_.below(items.size()); k < looks;
             ++k, at = at + 1 < items.size() ? at + 1 : 0) {
            const Index column = items[at];
            const float loss = value(column);
            if (loss > least || column == spared) continue;
            if (loss < least || columns_[column].moved < columns_[best].moved) least = loss, best = column;
        }
        steps_ += 2 * looks;
        return best;
    }

    Index best_for(Index row) {
        const auto columns = matrix_.rows[row];
        Index best = columns[random_.below(columns.size())];
        float most = -1;
        for (Index column : columns) {
            const float gain = value(column);
            if (gain < most || !columns_[column].may_enter) continue;
            if (gain > most || columns_[column].moved < columns_[best].moved) most = gain, best = column;
        }
        steps_ += 2 * columns.size();
        return best;
    }

    void complete_greedily() {
        std::priority_queue<std::pair<float, Index>> waiting;
        for (Index column = 0; uncovered_.size() > 0 && column < columns_.size(); ++column)
            if (!chosen_.has(column) && columns_[column].score > 0) waiting.emplace(value(column), column);
        while (uncovered_.size() > 0) {
            const auto [promised, column] = waiting.top();
            waiting.pop();
            meter_.afford(50);
            if (value(column) == promised)
                add(column);
            else if (columns_[column].score > 0)
                waiting.emplace(value(column), column);
        }
    }

    // Drops the needless columns of a cover first.
    void keep_if_better() {
        for (size_t k = chosen_.size(); k--;)
            if (columns_[chosen_.items()[k]].score == 0) remove(chosen_.items()[k]);
        if (best_.empty() || would_be_better()) best_ = chosen_.items(), best_weight_ = weight_;
        steps_ += 2 * chosen_.size();
    }

    const Matrix& matrix_;
    const Weights& weights_;
    Meter& meter_;
    Random random_;
    Bag chosen_, uncovered_;
    std::vector<Row> rows_;
    std::vector<Column> columns_;
    bool weighted_;
    Indices best_;
    std::int64_t weight_ = 0, best_weight_ = 0;
    std::uint32_t clock_ = 0;
    size_t steps_ = 0;
};

}  // namespace

Indices local_search(const Matrix& matrix, const Weights& weights, const Indices& start, size_t floor,
                     Word seed, Meter& meter) {
    return Swapper(matrix, weights, seed, meter).run(start, floor);
}

}  // namespace qm
