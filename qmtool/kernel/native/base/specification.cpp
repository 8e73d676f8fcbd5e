#include "base/specification.hpp"

#include <queue>

#include "base/diagram.hpp"
#include "base/oracle.hpp"
#include "base/tuning.hpp"

namespace qm {
namespace {

// Orders the inputs that some cube binds, so that decision diagrams stay small.
//
// A diagram has to remember every cube of which it has tested some inputs but not all, and its
// width can double with each. So the inputs of a cube should lie close together. The order is built
// greedily. It starts with the most used input, and placing an input raises the score of those that
// share a cube with it, the more so the shorter the cube.
std::vector<size_t> order_inputs(const BitRows& cubes, size_t width) {
    using namespace tuning::order;
    Bits used(cubes.words());
    size_t literals = 0;
    for (size_t row = 0; row < cubes.size(); ++row) {
        unite(used.data(), cubes[row], cubes.words());
        literals += count(cubes[row], cubes.words());
    }
    std::vector<size_t> order;
    for (size_t v = 0; v < width; ++v)
        if (binds(used.data(), v)) order.push_back(v);
    if (order.size() <= few_inputs) return order;
    order.clear();
    std::vector<std::vector<size_t>> rows_with(width);
    std::vector<double> score(width);
    const size_t stride = 1 + literals / std::max(sample_literals, sample_literals_per_input * width);
    for (size_t row = 0; row < cubes.size(); row += stride) {
        const bool is_short = count(cubes[row], cubes.words()) <= long_cube;
        each_bit(cubes[row], cubes.words(), [&](size_t literal) {
            score[literal / 2] += 1;
            if (is_short) rows_with[literal / 2].push_back(row);
        });
    }
    // An input waits as `width - v`, so that the leftmost wins a tie.
    std::priority_queue<std::pair<double, size_t>> waiting;
    for (size_t v = 0; v < width; ++v)
        if (binds(used.data(), v)) waiting.emplace(score[v], width - v);
    Bits raised(cubes.words()), literals_left(cubes.words());
    while (!waiting.empty()) {
        const size_t next = width - waiting.top().second;
        waiting.pop();
        if (!binds(used.data(), next)) continue;
        erase(used.data(), 2 * next);  // it now holds the inputs that are not yet placed
        erase(used.data(), 2 * next + 1);
        order.push_back(next);
        for (size_t row : rows_with[next]) {
            const double share = pull / static_cast<double>(count(cubes[row], cubes.words()));
            for (size_t w = 0; w < used.size(); ++w) raised[w] |= literals_left[w] = cubes[row][w] & used[w];
            each_bit(literals_left.data(), used.size(), [&](size_t literal) { score[literal / 2] += share; });
        }
        each_bit(raised.data(), raised.size(), [&](size_t literal) {
            const size_t v = literal / 2;
            if (literal % 2 || !test(raised.data(), literal + 1)) waiting.emplace(score[v], width - v);
        });
        std::fill(raised.begin(), raised.end(), 0);
    }
    return order;
}

// The don't-cares of an output that lists its OFF rows, if they take few cubes and little time.
std::optional<BitRows> derive_free(const Output& output, size_t inputs) {
    using namespace tuning::derived;
    Meter meter(free_steps + free_steps_per_row * (output.on.size() + output.off.size()), memory, 1e300);
    try {
        Diagram diagram(inputs, meter);
        const Ref needless =
            diagram.negate(diagram.without(diagram.sum(output.on), diagram.sum(output.free)));
        return diagram.cubes_between(diagram.without(needless, diagram.sum(output.off)), needless,
                                     free_cubes + free_cubes_per_row * output.on.size());
    } catch (const Exhausted&) {
        return std::nullopt;
    }
}

}  // namespace

const BitRows* Output::all_free(size_t inputs) const {
    if (!lists_off) return &free;
    const std::optional<BitRows>& cubes = derived_free.get(
        [&] { return std::make_shared<std::optional<BitRows>>(derive_free(*this, inputs)); });
    return cubes ? &*cubes : nullptr;
}

Specification::Specification(size_t width, std::string_view cells, std::string_view marks,
                             std::string_view rest, const std::vector<size_t>& chosen)
    : width(width), given(0, 0) {
    require(!rest.empty() && cells.size() * rest.size() == marks.size() * width, "the rows do not fit");
    for (size_t j : chosen) require(j < rest.size() && rest[j] != '1', "no such output, or no ON rows");

    BitRows wide(cube_words(width));
    std::vector<const char*> row_marks;
    for (size_t row = 0; row < marks.size() / rest.size(); ++row) {
        const char* these = marks.data() + row * rest.size();
        if (std::all_of(chosen.begin(), chosen.end(), [&](size_t j) { return these[j] == '~'; })) continue;
        read_cube(cells.data() + row * width, width, wide.add());
        row_marks.push_back(these);
    }
    columns = order_inputs(wide, width);
    std::vector<size_t> place(width);
    for (size_t v = 0; v < inputs(); ++v) place[columns[v]] = v;

    for (size_t j : chosen)
        outputs.push_back({BitRows(words()), BitRows(words()), BitRows(words()), rest[j] == '-'});
    given = no_terms();
    Bits cube(words());
    for (size_t row = 0; row < wide.size(); ++row) {
        std::fill(cube.begin(), cube.end(), 0);
        each_bit(wide[row], wide.words(), [&](size_t l) { insert(cube.data(), 2 * place[l / 2] + l % 2); });
        Word* term = nullptr;
        for (size_t k = 0; k < chosen.size(); ++k) {
            const char mark = row_marks[row][chosen[k]];
            if (mark == '-') outputs[k].free.push(cube.data());
            if (mark == '0') outputs[k].off.push(cube.data());
            if (mark != '1') continue;
            outputs[k].on.push(cube.data());
            if (!term) term = given.add_cube(cube.data());
            erase(term, given.output_bit(k));
        }
    }
}

size_t Specification::rows() const {
    size_t total = 0;
    for (const Output& output : outputs) total += output.on.size() + output.free.size() + output.off.size();
    return total;
}

std::pair<std::string, std::string> Specification::text(const Terms& terms) const {
    assert(given.same_shape(terms));
    std::string cells(terms.size() * width, '-'), marks(terms.size() * outputs.size(), '~');
    for (size_t t = 0; t < terms.size(); ++t) {
        each_bit(terms[t], words(), [&](size_t l) { cells[t * width + columns[l / 2]] = "01"[l % 2]; });
        terms.each_output(terms[t], [&](size_t j) { marks[t * outputs.size() + j] = '1'; });
    }
    return {cells, marks};
}

const Oracle& Specification::oracle() const {
    return oracle_.get([&] { return std::make_shared<Oracle>(*this); });
}

bool has_common_off_point(const Specification& spec, Meter& meter) {
    Cofactors stack(spec.inputs(), meter);
    Bits region(spec.words());
    for (const Output& output : spec.outputs) stack.push(output.on_and_free(), region.data());
    return stack.find_gap({0, stack.size()}, region.data());
}

}  // namespace qm
