// No one method answers every question quickly, and it is hard to tell beforehand which will. So they
// take turns, with more steps in each round, and the time is within a small factor of the best one's.
#include "check/containment.hpp"

#include "check/question.hpp"

namespace qm {
namespace check {

BitRows renumbered(const BitRows& cubes, const std::vector<size_t>& inputs) {
    std::vector<size_t> number(32 * cubes.words());
    for (size_t k = 0; k < inputs.size(); ++k) number[inputs[k]] = k;
    BitRows result(cube_words(inputs.size()), cubes.size());
    for (size_t row = 0; row < cubes.size(); ++row)
        each_bit(cubes[row], cubes.words(),
                 [&, cube = result[row]](size_t l) { insert(cube, 2 * number[l / 2] + l % 2); });
    return result;
}

Bits restored(const Bits& cube, const std::vector<size_t>& inputs, size_t width) {
    Bits result(cube_words(width));
    each_bit(cube.data(), cube.size(), [&](size_t l) { insert(result.data(), 2 * inputs[l / 2] + l % 2); });
    return result;
}

namespace {

constexpr size_t most_table_inputs = 28;  // 32 MB a table
constexpr std::uint64_t most_diagram_bytes = 256 << 20;
// The first round is long enough for a diagram to read the lists, and each has this many times the last.
constexpr std::uint64_t first_steps = 100'000, first_steps_per_literal = 6, growth = 3;

// The cubes that are not themselves in `barred`. A cover often keeps most of the cubes that it was given.
BitRows without_copies(const BitRows& cubes, const BitRows& barred, Meter& meter) {
    const size_t words = cubes.words();
    meter.spend((cubes.size() + barred.size()) * (20 + 2 * words));
    std::vector<const Word*> slots(std::bit_ceil(2 * barred.size() + 1));
    const auto slot = [&](const Word* cube) -> const Word*& {
        Word hash = 0;
        for (size_t w = 0; w < words; ++w) hash = mix(hash + cube[w] + 1);
        for (;; ++hash) {
            const Word*& entry = slots[hash & (slots.size() - 1)];
            if (!entry || std::equal(cube, cube + words, entry)) return entry;
        }
    };
    for (size_t row = 0; row < barred.size(); ++row) slot(barred[row]) = barred[row];
    BitRows left(words);
    for (size_t row = 0; row < cubes.size(); ++row)
        if (!slot(cubes[row])) left.push(cubes[row]);
    return left;
}

// The steps that truth tables would take, or more than any round has.
std::uint64_t table_steps(const Question& question, const Meter& meter) {
    const bool fit =
        question.width <= most_table_inputs && meter.fits((std::uint64_t{1} << question.width) / 4);
    return fit ? steps_by_table(question) : UINT64_MAX;
}

Answer in_turns(const Question& question, Meter& meter) {
    std::uint64_t steps = first_steps;
    for (const BitRows* cubes : {&question.first, &question.second, &question.barred})
        if (!cubes->empty())
            steps += first_steps_per_literal * count((*cubes)[0], cubes->size() * cubes->words());
    const std::uint64_t for_table = table_steps(question, meter);
    std::vector<std::vector<size_t>> orders;  // those whose diagram may yet fit in memory
    for (bool is_first = true;; is_first = false) {
        try {
            const bool has_rival = is_first || !orders.empty() || for_table != UINT64_MAX;
            return by_splitting(question,
                                Turn(has_rival ? std::min(steps, for_table / 2) : UINT64_MAX / 2, meter));
        } catch (const Turn::Over&) {
        }
        steps *= growth;
        if (for_table <= steps) {
            meter.spend(for_table);
            return by_table(question);
        }
        if (is_first) orders = {order_by_runs(question), order_by_correlation(question)};
        if (is_first && orders[0] == orders[1]) orders.pop_back();
        for (auto order = orders.begin(); order != orders.end();) {
            try {
                return by_diagram(question, *order, std::min(most_diagram_bytes, meter.memory()),
                                  Turn(steps, meter));
            } catch (const Turn::Over&) {
                ++order;
            } catch (const std::length_error&) {
                order = orders.erase(order);
            }
        }
    }
}

// Leaves out the inputs that no cube binds, if that makes the cubes shorter or a truth table smaller.
Answer over_used_inputs(const Question& question, Meter& meter) {
    Bits used(cube_words(question.width));
    for (const BitRows* cubes : {&question.first, &question.second, &question.barred}) {
        meter.spend(cubes->size() * used.size());
        for (size_t row = 0; row < cubes->size(); ++row) unite(used.data(), (*cubes)[row], used.size());
    }
    std::vector<size_t> inputs;
    each_bit(used.data(), used.size(), [&](size_t literal) {
        if (inputs.empty() || inputs.back() != literal / 2) inputs.push_back(literal / 2);
    });
    const bool helps = cube_words(inputs.size()) < used.size() ||
                       inputs.size() < std::min(question.width, most_table_inputs + 1);
    if (!helps) return in_turns(question, meter);
    const Answer answer = in_turns({inputs.size(), renumbered(question.first, inputs),
                                    renumbered(question.second, inputs), renumbered(question.barred, inputs)},
                                   meter);
    return answer ? Answer(restored(*answer, inputs, question.width)) : std::nullopt;
}

Answer answer(const Question& question, Meter& meter) {
    if (question.first.empty() || question.second.empty()) return std::nullopt;
    if (question.second.size() > question.first.size())
        return answer({question.width, question.second, question.first, question.barred}, meter);
    // Tables that take a few steps a cube are quicker than anything that could be done to shorten the lists.
    const size_t cubes = question.first.size() + question.second.size() + question.barred.size();
    if (const std::uint64_t steps = table_steps(question, meter); steps <= 40 * cubes) {
        meter.spend(steps);
        return by_table(question);
    }
    const BitRows first = without_copies(question.first, question.barred, meter);
    if (first.empty()) return std::nullopt;
    return over_used_inputs({question.width, first, question.second, question.barred}, meter);
}

std::optional<std::string> some_point(const Question& question, Meter& meter) {
    const Answer cube = answer(question, meter);
    if (!cube) return std::nullopt;
    std::string point = cube_text(cube->data(), question.width);
    std::replace(point.begin(), point.end(), '-', '0');
    return point;
}

template <class Visit>
void each_wanted(std::string_view flags, std::string_view wanted, Visit visit) {
    for (char flag : wanted)
        for (size_t row = flags.find(flag); row != flags.npos; row = flags.find(flag, row + 1)) visit(row);
}

}  // namespace
}  // namespace check

void PointSet::add(std::string_view cells, std::string_view flags, std::string_view wanted) {
    require(cells.size() == flags.size() * width_, "the rows do not fit");
    check::each_wanted(flags, wanted,
                       [&](size_t row) { read_cube(cells.data() + row * width_, width_, cubes_.add()); });
}

void PointSet::add_from(const PointSet& table, std::string_view flags, std::string_view wanted) {
    require(&table != this && table.width_ == width_ && table.cubes_.size() == flags.size(),
            "the rows do not fit");
    check::each_wanted(flags, wanted, [&](size_t row) { cubes_.push(table.cubes_[row]); });
}

std::optional<std::string> PointSet::point_outside(const PointSet& other, Meter& meter) const {
    require(other.width_ == width_, "the widths differ");
    return check::some_point({width_, cubes_, BitRows(cubes_.words(), 1), other.cubes_}, meter);
}

std::optional<std::string> PointSet::point_inside(const PointSet& other, const PointSet& unless,
                                                  Meter& meter) const {
    require(other.width_ == width_ && unless.width_ == width_, "the widths differ");
    return check::some_point({width_, cubes_, other.cubes_, unless.cubes_}, meter);
}

}  // namespace qm
