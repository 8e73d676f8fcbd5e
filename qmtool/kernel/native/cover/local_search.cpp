#include "cover/local_search.hpp"

#include <queue>
#include <utility>

#include "base/tuning.hpp"

namespace qm {

LocalSearch::LocalSearch(const Matrix& matrix, Weights weights, const Indices& start, Word seed)
    : matrix_(matrix),
      weights_(std::move(weights)),
      weighted_(std::any_of(weights_.begin(), weights_.end(), [](std::int64_t w) { return w != 0; })),
      random_(seed),
      chosen_(weights_.size()),
      uncovered_(matrix.rows.size()),
      rows_(matrix.rows.size()),
      columns_(weights_.size()),
      score_(weights_.size()),
      may_enter_(weights_.size(), true) {
    const auto first_urgency = static_cast<std::int64_t>(
        rows_.size() / tuning::local_search::rows_per_urgency + tuning::local_search::first_urgency);
    for (Index row = 0; row < rows_.size(); ++row) {
        rows_[row].urgency = first_urgency;
        uncovered_.add(row);
        shift_scores(row, first_urgency);
    }
    for (Index column = 0; weighted_ && column < columns_.size(); ++column)
        columns_[column].cheapness = 1 / static_cast<float>(weights_[column] + 1);
    for (Index column : start)
        if (!chosen_.has(column)) add(column);
    complete_greedily();
    keep_if_better();
}

Indices LocalSearch::run(size_t floor, Meter& meter) {
    steps_ = 1;
    while (best_.size() > (weighted_ ? 0 : std::max<size_t>(floor, 1)) &&
           meter.afford(std::exchange(steps_, 30))) {
        swap();
        if (uncovered_.size() == 0) keep_if_better();
    }
    return best_;
}

void LocalSearch::swap() {
    ++clock_;
    const size_t most = best_.size() - !weighted_;
    while (chosen_.size() >= most) remove(cheapest_to_lose());
    for (int added = 0;
         added < tuning::local_search::additions && uncovered_.size() > 0 && chosen_.size() < most; ++added) {
        add(newest_ = best_for(uncovered_.items()[random_.below(uncovered_.size())]));
        while (!would_be_better()) remove(cheapest_to_lose());
    }
    raise_urgency();
}

bool LocalSearch::would_be_better() const {
    return std::pair(chosen_.size(), weight_) < std::pair(best_.size(), best_weight_);
}

// Orders a chosen column by how much it would be missed, and then by age.
void LocalSearch::rank(Index column) {
    losses_.set(chosen_.place(column),
                Word{std::bit_cast<std::uint32_t>(value(column))} << 32 | columns_[column].moved);
    steps_ += 10;
}

void LocalSearch::add(Index column) {
    chosen_.add(column);
    weight_ += weights_[column];
    const std::int64_t score = score_[column];
    for (Index r : matrix_.columns[column]) {
        Row& row = rows_[r];
        if (row.times == 0) {
            uncovered_.remove(r);
            shift_scores(r, -row.urgency);
        }
        if (row.times == 1) {
            score_[row.coverers] -= row.urgency;
            rank(row.coverers);
        }
        ++row.times;
        row.coverers ^= column;
    }
    score_[column] = score;
    columns_[column].moved = clock_;
    rank(column);
    steps_ += 20 + 4 * matrix_.columns[column].size();
}

void LocalSearch::remove(Index column) {
    const Index last = chosen_.items().back();
    chosen_.remove(column);
    losses_.set(chosen_.size(), Tournament::no_key);
    if (last != column) rank(last);
    weight_ -= weights_[column];
    const std::int64_t score = score_[column];
    for (Index r : matrix_.columns[column]) {
        Row& row = rows_[r];
        --row.times;
        row.coverers ^= column;
        if (row.times == 0) {
            uncovered_.add(r);
            shift_scores(r, row.urgency);
        }
        if (row.times == 1) {
            score_[row.coverers] += row.urgency;
            rank(row.coverers);
        }
    }
    score_[column] = score;
    columns_[column].moved = clock_;
    may_enter_[column] = false;
    steps_ += 40 + 4 * matrix_.columns[column].size();
}

void LocalSearch::shift_scores(Index row, std::int64_t change) {
    std::int64_t* score = score_.data();
    char* may_enter = may_enter_.data();
    for (Index column : matrix_.rows[row]) {
        score[column] += change;
        may_enter[column] = true;
    }
    steps_ += 15 + matrix_.rows[row].size();
}

void LocalSearch::raise_urgency() {
    for (Index row : uncovered_.items()) {
        ++rows_[row].urgency;
        for (Index column : matrix_.rows[row]) ++score_[column];
        steps_ += 10 + matrix_.rows[row].size();
    }
}

// The newest column is spared, unless it is the only one.
Index LocalSearch::cheapest_to_lose() {
    const Index cheapest = chosen_.items()[losses_.least()];
    if (cheapest != newest_ || chosen_.size() == 1) return cheapest;
    losses_.set(chosen_.place(newest_), Tournament::no_key);
    const Index next = chosen_.items()[losses_.least()];
    rank(newest_);
    return next;
}

Index LocalSearch::best_for(Index row) {
    const auto columns = matrix_.rows[row];
    Index best = columns[random_.below(columns.size())];
    float most = -1;
    for (Index column : columns) {
        const float gain = value(column);
        if (gain < most || !may_enter_[column]) continue;
        if (gain > most || columns_[column].moved < columns_[best].moved) {
            most = gain;
            best = column;
        }
    }
    steps_ += 2 * columns.size();
    return best;
}

void LocalSearch::complete_greedily() {
    std::priority_queue<std::pair<float, Index>> waiting;
    for (Index column = 0; uncovered_.size() > 0 && column < columns_.size(); ++column)
        if (!chosen_.has(column) && score_[column] > 0) waiting.emplace(value(column), column);
    for (size_t turn = 1; uncovered_.size() > 0; ++turn) {
        if (turn % 65536 == 0) check_signals();
        const auto [promised, column] = waiting.top();
        waiting.pop();
        if (value(column) == promised)
            add(column);
        else if (score_[column] > 0)
            waiting.emplace(value(column), column);
    }
}

// Drops the needless columns of a cover first.
void LocalSearch::keep_if_better() {
    while (chosen_.size() > 0) {
        const Index cheapest = chosen_.items()[losses_.least()];
        if (score_[cheapest] > 0) break;
        remove(cheapest);
    }
    if (best_.empty() || would_be_better()) {
        assert(is_cover(matrix_, chosen_.items()));
        best_ = chosen_.items();
        best_weight_ = weight_;
    }
    steps_ += chosen_.size() / 8;
}

}  // namespace qm
