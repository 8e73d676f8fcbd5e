// Builds the prime implicant chart without listing the ON points.
//
// Points that lie in the same terms give the same row, and a row that contains another adds no
// constraint. So each ON cube is split into regions until every term either holds a region whole or
// misses it, and the terms that hold it are a row. A region is given up as soon as the terms that hold
// all of it include a known row, since every row from inside it would contain that one. The work thus
// follows the number of rows that matter, not the number of points. A row found early may still contain
// one found later; the reduction to the cyclic core removes it.
#include "cover/chart.hpp"

#include "base/cofactors.hpp"
#include "base/stack.hpp"
#include "base/tuning.hpp"

namespace qm {
namespace {

// `holding_` lists the terms that hold the whole of the current region. To notice cheaply when they
// include a known row, each row watches one of its terms that is not in `holding_`, as a clause does in
// a SAT solver. The cubes come in three lists: `on`, the ON cubes; `done`, the don't-cares and essential
// terms, whose points need no row; and `open`, the other terms.
class ChartBuilder {
public:
    ChartBuilder(const Specification& spec, const Terms& terms, Meter& meter)
        : spec_(spec),
          terms_(terms),
          stack_(spec.inputs(), meter),
          words_(spec.words()),
          holds_(terms.size()),
          essential_(terms.size()),
          first_watcher_(terms.size(), nobody) {}

    // A first pass probes each ON cube for just one row, as short as it can find. That reveals most of
    // the essential terms, and gives short rows that let the full pass give up regions early.
    Matrix build() && {
        const auto feeding = terms_.by_output();
        for (bool probing : {true, false}) {
            probing_ = probing;
            for (size_t j = 0; j < feeding.size(); ++j) chart_output(spec_.outputs[j], feeding[j]);
            if (!split_any_) break;
        }
        return Matrix(std::move(rows_), terms_.size());
    }

private:
    static constexpr Index nobody = ~Index{0};

    void chart_output(const Output& output, const std::vector<size_t>& feeding) {
        const Bits everywhere(words_);
        stack_.truncate(0);
        stack_.push(output.on, everywhere.data());
        const Range on{0, stack_.size()};
        stack_.push(output.free, everywhere.data());
        for (size_t t : feeding)
            if (essential_[t]) stack_.push(terms_[t], everywhere.data());
        const Range done{on.end, stack_.size()};
        for (size_t t : feeding)
            if (!essential_[t]) stack_.push(terms_[t], everywhere.data(), t);
        distribute(on, done, {done.end, stack_.size()});
    }

    // Halves a long list of ON cubes, so that none is compared with every term.
    void distribute(Range on, Range done, Range open) {
        if (stack_is_low()) return on_fresh_stack([=, this] { distribute(on, done, open); });
        const size_t top = stack_.size();
        if (const size_t v = halving_input(on, done.size() + open.size()); v < spec_.inputs()) {
            for (size_t literal : {2 * v, 2 * v + 1}) {
                Bits half(words_);
                insert(half.data(), literal);
                const Range on_half = stack_.cofactor(on, half.data()),
                            done_half = stack_.cofactor(done, half.data());
                distribute(on_half, done_half, stack_.cofactor(open, half.data()));
                stack_.truncate(top);
            }
            return;
        }
        Bits region(words_);
        for (size_t entry = on.begin; entry < on.end; ++entry) {
            std::copy_n(stack_.cube(entry), words_, region.begin());
            explore(done, open, region);
        }
    }

    // An input that all the sampled ON cubes bind, as evenly as possible, or else the number of inputs.
    size_t halving_input(Range on, size_t others) {
        using namespace tuning::chart;
        size_t best = spec_.inputs(), best_smaller = 0, taken = 0;
        if (on.size() < sample || others < few_terms) return best;
        std::vector<size_t> having(2 * spec_.inputs());
        for (size_t entry = on.begin; entry < on.end; entry += on.size() / sample) {
            each_bit(stack_.cube(entry), words_, [&](size_t literal) { ++having[literal]; });
            ++taken;
        }
        for (size_t v = 0; v < spec_.inputs(); ++v) {
            const size_t smaller = std::min(having[2 * v], having[2 * v + 1]);
            if (having[2 * v] + having[2 * v + 1] == taken && smaller > best_smaller) {
                best = v;
                best_smaller = smaller;
            }
        }
        return best;
    }

    // Finds the rows within `region`, given the lists of a region around it. Returns false if it met
    // no point that needs a term.
    bool explore(Range done, Range open, Bits region) {
        if (stack_is_low()) return on_fresh_stack([&] { return explore(done, open, region); });
        const size_t top = stack_.size(), held = holding_.size();
        const bool reached = descend(done, open, region);
        stack_.truncate(top);
        for (; holding_.size() > held; holding_.pop_back()) holds_[holding_.back()] = false;
        if (held < settled_at_) settled_at_ = nobody;
        return reached;
    }

    bool descend(Range done, Range open, Bits& region) {
        using Step = Cofactors::Step;
        for (Step step = Step::narrowed; step != Step::stuck;) {
            done = stack_.cofactor(done, region.data());
            for (size_t entry = done.begin; entry < done.end; ++entry)
                if (none(stack_.cube(entry), words_)) return false;
            open = stack_.cofactor(open, region.data());
            size_t partial = 0;
            for (size_t entry = open.begin; entry < open.end; ++entry) {
                if (!none(stack_.cube(entry), words_))
                    ++partial;
                else if (!hold(static_cast<Index>(stack_.tag(entry))))
                    return true;
            }
            if (partial == 0) {
                if (!stack_.find_gap(done, region.data())) return false;
                record();
                return true;
            }
            if (partial < open.size()) open = stack_.unfinished(open);
            if ((step = stack_.narrow(done, open, region.data())) == Step::covered) return false;
        }
        split_any_ = true;
        const size_t literal = stack_.best_literal(done, open, !probing_ || !done.empty());
        bool reached = false;
        for (size_t side : {literal, literal ^ 1}) {
            Bits half(words_);
            insert(half.data(), side);
            reached |= explore(done, open, std::move(half));
            if ((reached && probing_) || settled_at_ != nobody) break;
        }
        return reached;
    }

    // Adds a term to `holding_`. Returns false if that now includes a known row.
    bool hold(Index term) {
        assert(!holds_[term]);
        holding_.push_back(term);
        holds_[term] = true;
        while (first_watcher_[term] != nobody) {
            const Index row = first_watcher_[term];
            const auto columns = rows_[row];
            const auto other =
                std::find_if(columns.rbegin(), columns.rend(), [&](Index c) { return !holds_[c]; });
            stack_.meter.afford(10 + static_cast<size_t>(other - columns.rbegin()));
            if (other == columns.rend()) return false;
            first_watcher_[term] = next_watcher_[row];
            next_watcher_[row] = std::exchange(first_watcher_[*other], row);
        }
        return true;
    }

    void record() {
        require(!holding_.empty(), "the terms do not cover the function");
        stack_.meter.spend(20 + 4 * holding_.size());
        stack_.meter.hold(3 * rows_.bytes());
        next_watcher_.push_back(
            std::exchange(first_watcher_[holding_.back()], static_cast<Index>(rows_.size())));
        for (Index term : holding_) rows_.push(term);
        rows_.close();
        settled_at_ = holding_.size();
        if (holding_.size() == 1) essential_[holding_[0]] = true;
    }

    const Specification& spec_;
    const Terms& terms_;
    Cofactors stack_;
    size_t words_;
    Lists rows_;
    Indices holding_;
    std::vector<char> holds_, essential_;
    Indices first_watcher_, next_watcher_;
    // The length of the newest row, for as long as `holding_` includes it. No split is needed meanwhile.
    size_t settled_at_ = nobody;
    bool probing_ = true, split_any_ = false;
};

}  // namespace

Matrix chart(const Specification& spec, const Terms& terms, Meter& meter) {
    return ChartBuilder(spec, terms, meter).build();
}

Matrix holders(const Terms& pieces, const Terms& terms, Meter& meter) {
    const BitRows having = pieces.transposed(pieces.bits());
    const Bits all = first_bits(pieces.size());
    Lists columns;
    for (size_t t = 0; t < terms.size(); ++t) {
        Bits inside = all;
        each_bit(terms[t], terms.input_words,
                 [&](size_t l) { intersect(inside.data(), having[l], all.size()); });
        each_bit(inside.data(), inside.size(), [&](size_t piece) {
            if (subset(terms[t], pieces[piece], terms.words())) columns.push(piece);
        });
        columns.close();
        meter.spend(50 + terms.literals(t) * (2 + all.size() / 2));
        meter.hold(4 * columns.bytes());
    }
    return Matrix(columns.transposed(pieces.size()), terms.size());
}

}  // namespace qm
