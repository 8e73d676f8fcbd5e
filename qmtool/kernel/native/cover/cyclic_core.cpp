// Reduces a covering problem by three rules, until none applies. A row with one column makes that
// column essential. A row that contains another row is dominated, and so is a column whose rows all lie
// in another column that is no heavier. What is left is split into blocks that share no column.
#include "cover/cyclic_core.hpp"

#include <utility>

namespace qm {
namespace {

// The state of all the rows, or of all the columns; a line is one of either. A line is queued when it
// loses an entry, since only then can it have become a subset of another.
struct Side {
    explicit Side(const Lists& lists)
        : lists(lists),
          length(lists.size()),
          signature(lists.size()),
          alive(lists.size(), true),
          queued(lists.size()),
          mark(lists.size()) {
        for (size_t line = 0; line < lists.size(); ++line) {
            length[line] = static_cast<Index>(lists[line].size());
            for (Index entry : lists[line]) signature[line] |= bit(entry);
        }
    }

    static Word bit(Index entry) { return Word{1} << (entry * 0x9E3779B1u >> 26); }

    void enqueue(Index line) {
        if (!std::exchange(queued[line], true)) queue.push_back(line);
    }

    const Lists& lists;
    Indices length;
    Bits signature;  // a hash with a bit for each live entry, which rules out most subsets at once
    std::vector<char> alive, queued;
    Indices queue;
    Indices mark;  // equals the reducer's stamp for the entries of the line being compared
};

class Reducer {
public:
    Reducer(const Matrix& matrix, const Weights& weights, Meter& meter)
        : rows_(matrix.rows), columns_(matrix.columns), weights_(weights), meter_(meter) {
        meter.afford(500 + 8 * matrix.entries());
    }

    void suspect_all() {
        for (Index row = 0; row < rows_.lists.size(); ++row) shortened(row);
        for (Index column = 0; column < columns_.lists.size(); ++column) columns_.enqueue(column);
    }

    void take(Index column) {
        result_.forced.push_back(column);
        columns_.alive[column] = false;
        for (Index row : columns_.lists[column])
            if (rows_.alive[row]) drop_row(row);
    }

    void drop_column(Index column) {
        columns_.alive[column] = false;
        for (Index row : columns_.lists[column])
            if (rows_.alive[row]) {
                assert(rows_.length[row] > 0);
                --rows_.length[row];
                shortened(row);
            }
    }

    Reduction finish() && {
        while (take_essentials() && (!rows_.queue.empty() || !columns_.queue.empty())) {
            drain(rows_, [&](Index row) { drop_rows_containing(row); });
            drain(columns_, [&](Index column) { drop_if_dominated(column); });
        }
        if (result_.feasible) split();
        return std::move(result_);
    }

private:
    void shortened(Index row) {
        rows_.enqueue(row);
        if (rows_.length[row] <= 1) short_rows_.push_back(row);
    }

    void drop_row(Index row) {
        rows_.alive[row] = false;
        for (Index column : rows_.lists[row])
            if (columns_.alive[column]) {
                assert(columns_.length[column] > 0);
                --columns_.length[column];
                columns_.enqueue(column);
            }
    }

    bool take_essentials() {
        for (Index row : std::exchange(short_rows_, {})) {
            if (!rows_.alive[row]) continue;
            result_.forcing_rows.push_back(row);
            if (rows_.length[row] == 0) {
                result_.feasible = false;
                return false;
            }
            const auto columns = rows_.lists[row];
            take(*std::find_if(columns.begin(), columns.end(), [&](Index c) { return columns_.alive[c]; }));
        }
        return true;
    }

    template <class Check>
    void drain(Side& side, Check check) {
        for (Index line : std::exchange(side.queue, {})) {
            side.queued[line] = false;
            if (side.alive[line] && meter_.afford(10)) check(line);
        }
    }

    // Calls `visit` on the live lines that contain this one and that `wanted` accepts, until it
    // returns false.
    template <class Wanted, class Visit>
    void supersets(Side& side, Side& across, Index line, Wanted wanted, Visit visit) {
        ++stamp_;
        Word signature = 0;
        const Index* rarest = nullptr;
        for (const Index& entry : side.lists[line]) {
            if (!across.alive[entry]) continue;
            across.mark[entry] = stamp_;
            signature |= Side::bit(entry);
            if (!rarest || across.length[entry] < across.length[*rarest]) rarest = &entry;
        }
        assert(rarest);
        side.signature[line] = signature;
        const Index length = side.length[line];
        size_t steps = 3 * side.lists[line].size();
        for (Index other : across.lists[*rarest]) {
            steps += 2;
            if (signature & ~side.signature[other]) continue;
            if (other == line || !side.alive[other] || side.length[other] < length || !wanted(other))
                continue;
            Index shared = 0;
            for (Index entry : side.lists[other]) shared += across.mark[entry] == stamp_;
            steps += 10 + side.lists[other].size();
            if (shared == length && !visit(other)) break;
        }
        meter_.afford(steps);
    }

    void drop_rows_containing(Index row) {
        supersets(
            rows_, columns_, row, [](Index) { return true; },
            [&](Index other) {
                drop_row(other);
                return true;
            });
    }

    void drop_if_dominated(Index column) {
        if (columns_.length[column] == 0) return drop_column(column);
        supersets(
            columns_, rows_, column, [&](Index other) { return weights_[other] <= weights_[column]; },
            [&](Index) {
                drop_column(column);
                return false;
            });
    }

    // Gathers the connected parts of what is alive.
    void split() {
        Indices place(columns_.lists.size());
        std::vector<char> waiting = columns_.alive;
        for (Index start = 0; start < rows_.lists.size(); ++start) {
            if (!std::exchange(rows_.alive[start], false)) continue;
            Indices rows{start}, columns;
            size_t entries = 0;
            for (size_t next = 0; next < rows.size(); ++next)
                for (Index column : rows_.lists[rows[next]]) {
                    if (!std::exchange(waiting[column], false)) continue;
                    columns.push_back(column);
                    entries += columns_.length[column];
                    for (Index row : columns_.lists[column])
                        if (std::exchange(rows_.alive[row], false)) rows.push_back(row);
                }
            for (Index k = 0; k < columns.size(); ++k) place[columns[k]] = k;
            Lists lists;
            lists.reserve(rows.size(), entries);
            for (Index row : rows) {
                for (Index column : rows_.lists[row])
                    if (columns_.alive[column]) lists.push(place[column]);
                lists.close();
            }
            meter_.afford(500 + 12 * entries);
            result_.blocks.push_back(
                {Matrix(std::move(lists), columns.size()), std::move(rows), std::move(columns)});
        }
        std::stable_sort(result_.blocks.begin(), result_.blocks.end(), [](const Block& a, const Block& b) {
            return a.matrix.entries() < b.matrix.entries();
        });
    }

    Side rows_, columns_;
    const Weights& weights_;
    Meter& meter_;
    Indices short_rows_;
    Index stamp_ = 0;
    Reduction result_;
};

}  // namespace

Reduction cyclic_core(const Matrix& matrix, const Weights& weights, Meter& meter) {
    Reducer reducer(matrix, weights, meter);
    reducer.suspect_all();
    return std::move(reducer).finish();
}

Reduction cyclic_core_after(const Matrix& matrix, const Weights& weights, const Indices& taken,
                            const Indices& dropped, Meter& meter) {
    Reducer reducer(matrix, weights, meter);
    for (Index column : taken) reducer.take(column);
    for (Index column : dropped) reducer.drop_column(column);
    return std::move(reducer).finish();
}

}  // namespace qm
