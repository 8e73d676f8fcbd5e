#include "cover/point_chart.hpp"

#include "base/cube_index.hpp"
#include "cover/swaps.hpp"

namespace qm {
namespace {

constexpr size_t most_inputs = 26;

// Adds `urgency` to the gain of each column that has none of the bits of `apart`.
QM_VECTORIZED void add_where_clear(const std::uint32_t* __restrict bound, std::uint32_t* __restrict gains,
                                   size_t size, std::uint32_t apart, std::uint32_t urgency) {
    for (size_t k = 0; k < size; ++k) gains[k] += bound[k] & apart ? 0 : urgency;
}

// A PointChart as the chart of a local search.
//
// A prime through one point holds another point just when it binds none of the inputs in which the two
// differ. So the gains of all a point's primes take one AND for each prime and uncovered point.
class ImpliedChart {
public:
    ImpliedChart(const PointChart& chart, size_t memory)
        : chart_(chart),
          index_(chart.cubes, chart.terms.inputs),
          most_kept_(memory / (4 * sizeof(Index))),
          place_(height(), unknown),
          binds_(width()) {
        for (size_t column = 0; column < width(); ++column) {
            std::uint32_t fed = 0;
            chart.terms.each_output(chart.terms[column], [&](size_t j) { fed |= output_bit(j); });
            binds_[column] = ~fed >> chart.point_bits << chart.point_bits;
            each_bit(chart.cubes[column], 1, [&](size_t literal) { binds_[column] |= 1u << literal / 2; });
        }
    }

    size_t height() const { return 64 * chart_.on.size(); }
    size_t width() const { return chart_.terms.size(); }
    bool is_row(Index row) const { return test(chart_.on.data(), row); }

    template <class Visit>
    size_t each_row(Index column, Visit visit) const {
        return each_row_in(column, chart_.on, visit);
    }

    template <class Visit>
    size_t each_row_in(Index column, const Bits& set, Visit visit) const {
        size_t rows = 0;
        const size_t words = chart_.each_word(column, [&](size_t word, Word bits) {
            for (Word rest = set[word] & bits; rest; rest &= rest - 1, ++rows)
                visit(static_cast<Index>(64 * word + std::countr_zero(rest)));
        });
        return 3 * words + 2 * rows;
    }

    size_t offers(Index row, const std::vector<UrgentRow>& others, std::vector<Offer>& offers) {
        size_t steps = place_[row] == unknown ? look_up(row) : 0;
        const Kept kept = kept_[place_[row]];
        const Index points = (Index{1} << chart_.point_bits) - 1;
        gains_.assign(kept.size, 0);
        for (const UrgentRow& other : others) {
            const std::uint32_t apart = (other.row ^ row) & points;
            if (apart & kept.always_bound || ones(apart) > kept.most_free) continue;
            add_where_clear(bound_.data() + kept.begin, gains_.data(), kept.size,
                            apart | output_bit(other.row >> chart_.point_bits), other.urgency);
            steps += 10 + kept.size / 6;
        }
        offers.resize(kept.size);
        for (size_t k = 0; k < kept.size; ++k) offers[k] = {columns_[kept.begin + k], gains_[k]};
        return steps + 3 * others.size() + 2 * kept.size;
    }

private:
    static constexpr Index unknown = ~Index{0};

    // The primes of one row, as a range of `columns_` and `bound_`.
    struct Kept {
        size_t begin, size = 0;
        std::uint32_t always_bound = ~0u, most_free = 0;
    };

    // Outputs share the bits that the inputs leave, if they must. The gains are only estimates.
    std::uint32_t output_bit(size_t output) const {
        return 1u << (chart_.point_bits + output % (32 - chart_.point_bits));
    }

    size_t look_up(Index row) {
        if (columns_.size() > most_kept_) {
            std::fill(place_.begin(), place_.end(), unknown);
            kept_.clear();
            columns_.clear();
            bound_.clear();
        }
        const size_t inputs = chart_.terms.inputs, output = row >> chart_.point_bits;
        Word point = 0;
        for (size_t v = 0; v < inputs; ++v) insert(&point, 2 * v + (row >> v & 1));
        Kept kept{columns_.size()};
        const size_t steps = index_.meeting(&point, [&](size_t column) {
            if (!chart_.terms.feeds(chart_.terms[column], output)) return true;
            columns_.push_back(static_cast<Index>(column));
            bound_.push_back(binds_[column]);
            kept.always_bound &= binds_[column];
            kept.most_free =
                std::max(kept.most_free, static_cast<unsigned>(inputs) - ones(*chart_.cubes[column]));
            return true;
        });
        kept.size = columns_.size() - kept.begin;
        place_[row] = static_cast<Index>(kept_.size());
        kept_.push_back(kept);
        return steps + 20 * kept.size;
    }

    const PointChart& chart_;
    CubeIndex index_;
    size_t most_kept_;
    Indices place_;  // of each row in `kept_`
    std::vector<std::uint32_t>
        binds_;  // for each column, its bound inputs and the outputs that it does not feed
    std::vector<Kept> kept_;
    Indices columns_;
    std::vector<std::uint32_t> bound_, gains_;
};

}  // namespace

PointChart::PointChart(const Specification& spec, const Terms& primes, Meter& meter)
    : point_bits(std::max(spec.inputs(), in_word)), terms(spec.no_terms()) {
    const size_t inputs = spec.inputs();
    if (inputs > most_inputs || spec.outputs.size() << point_bits > most_indices) throw Exhausted{};
    // A local search takes 24 bytes for each point, and as many for each prime as this chart does.
    meter.hold((spec.outputs.size() << point_bits) * 24 +
               2 * primes.size() * (primes.words() + 3) * sizeof(Word));
    on.resize(spec.outputs.size() << (point_bits - in_word));

    const std::vector<size_t> inputs_in_order = order_by(inputs, [&](size_t v) { return spec.columns[v]; });
    std::vector<size_t> place(inputs);
    for (size_t k = 0; k < inputs; ++k) place[inputs_in_order[k]] = k;
    const auto in_table_order = [&](const Word* cube) {
        Word placed = 0;
        each_bit(cube, 1, [&](size_t literal) { insert(&placed, 2 * place[literal / 2] + literal % 2); });
        return placed;
    };

    for (size_t j = 0; j < spec.outputs.size(); ++j)
        for (const BitRows* rows : {&spec.outputs[j].on, &spec.outputs[j].free})
            for (size_t row = 0; row < rows->size(); ++row) {
                const CubePoints shape(in_table_order((*rows)[row]), inputs);
                meter.spend(4 * inputs + shape.words());
                shape.each_word([&](size_t number) {
                    Word& word = on[j << (point_bits - in_word) | number];
                    word = rows == &spec.outputs[j].on ? word | shape.bits : word & ~shape.bits;
                });
            }
    height = count(on.data(), on.size());

    Bits covered(on.size());
    for (size_t t : order_by(primes.size(), [&](size_t k) { return in_table_order(primes[k]); })) {
        const Word cube = in_table_order(primes[t]);
        terms.push(primes[t]);
        shapes.emplace_back(cube, inputs);
        size_t held = 0;
        meter.spend(200 + 3 * each_word(cubes.size(), [&](size_t word, Word bits) {
                              held += ones(on[word] & bits);
                              covered[word] |= bits;
                          }));
        entries += held;
        if (held > 0) {
            cubes.push(&cube);
        } else {
            terms.truncate(cubes.size());
            shapes.pop_back();
        }
    }
    require(subset(on.data(), covered.data(), on.size()), "the terms do not cover the function");
}

Matrix PointChart::matrix(Meter& meter) const {
    meter.hold(3 * entries * sizeof(Index));
    Indices rows_before(on.size());
    for (size_t word = 1; word < on.size(); ++word)
        rows_before[word] = rows_before[word - 1] + ones(on[word - 1]);
    Lists columns;
    columns.reserve(terms.size(), entries);
    for (Index column = 0; column < terms.size(); ++column) {
        const size_t before = columns.entries();
        const size_t words = each_word(column, [&](size_t word, Word bits) {
            for (Word rest = on[word] & bits; rest; rest &= rest - 1)
                columns.push(rows_before[word] + ones(on[word] & ~rest & (rest - 1)));
        });
        columns.close();
        meter.spend(3 * words + 12 * (columns.entries() - before));
    }
    return Matrix(columns.transposed(height), terms.size());
}

std::unique_ptr<LocalSearch> PointChart::local_search(Weights weights, const Indices& start, Word seed,
                                                      size_t memory) const {
    return std::make_unique<Swaps<ImpliedChart>>(ImpliedChart(*this, memory), std::move(weights), start,
                                                 seed);
}

double points_held(const Terms& terms) {
    require(terms.inputs < 64, "too many inputs for a table");
    double total = 0;
    for (size_t t = 0; t < terms.size(); ++t) {
        const double points = static_cast<double>(Word{1} << (terms.inputs - terms.literals(t)));
        const size_t unfed = count(terms[t] + terms.input_words, terms.words() - terms.input_words);
        total += points * static_cast<double>(terms.outputs - unfed);
    }
    return total;
}

}  // namespace qm
