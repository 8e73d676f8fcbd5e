// A signal's decision diagram is built gate by gate, and its cover is read off the diagram.
//
// A depth-first order of the inputs suits most networks, and lets all the outputs share one diagram.
// Where it does not, a signal is built alone, with a limit on the nodes. Each time that an operation
// reaches the limit, the unused nodes are freed, the inputs are sifted if the diagram has grown,
// and the operation starts again. So a bad order is mended while the diagram is still small.
#include "collapse/gate_diagram.hpp"

#include "base/isop.hpp"
#include "base/tuning.hpp"
#include "collapse/sifting.hpp"

namespace qm {

using namespace tuning::sifting;

GateDiagram::GateDiagram(const Gates& gates, Ordering ordering)
    : gates_(gates),
      ordering_(ordering),
      diagram_(gates.inputs(), idle_),
      variable_of_(gates.inputs(), unplaced) {}

// Gives the signal's new inputs the next places in the order, and returns its gates that are not built.
std::vector<Signal> GateDiagram::prepare(Signal signal, Meter& meter) {
    diagram_.charge_to(meter);
    diagram_.limit_nodes(Diagram::no_limit);
    partial_.clear();
    const auto is_known = [&](Signal s) {
        return gates_.is_input(s) ? variable_of_[s] != unplaced : built_.contains(s);
    };
    Gates::Cone cone = gates_.cone(signal, ordering_, is_known, meter);
    for (Signal input : cone.inputs) {
        variable_of_[input] = static_cast<Ref>(input_of_.size());
        input_of_.push_back(input);
    }
    return std::move(cone.gates);
}

void GateDiagram::build(Signal signal, Meter& meter) {
    sifting_ = false;
    for (Signal next : prepare(signal, meter)) build_gate(next);
}

void GateDiagram::build_sifted(Signal signal, std::uint64_t sifting_steps, Meter& meter) {
    sifting_ = true;
    sifting_steps_ = sifting_steps;
    const std::vector<Signal> cone = prepare(signal, meter);
    std::unordered_map<Signal, Signal> last_reader;
    for (Signal next : cone)
        for (Signal operand : gates_[next].operands) last_reader[operand] = next;
    diagram_.limit_nodes(first_nodes);
    for (Signal next : cone) {
        build_gate(next);
        for (Signal operand : gates_[next].operands)
            if (last_reader[operand] == next && operand != signal) built_.erase(operand);
    }
    tidy(true);
}

bool GateDiagram::gains_by_sifting(Signal signal, Meter& meter) {
    Ref f = built_function(signal, meter);
    Sifter sifter(diagram_, {&f});
    const size_t before = sifter.size();
    sifter.sift(trial_steps + trial_steps_per_node * before);
    return static_cast<double>(sifter.size()) < trial_gain * static_cast<double>(before);
}

std::optional<CubeText> GateDiagram::cover(Signal signal, bool value, size_t most, Meter& meter) {
    const Ref built = built_function(signal, meter), f = value ? built : diagram_.negate(built);
    const std::optional<Isop> isop = Isop::between(diagram_, f, f, most);
    if (!isop) return std::nullopt;
    meter.spend(isop->count() * (30 + gates_.inputs() / 4));
    std::string cube(gates_.inputs(), '-'), cells;
    cells.reserve(isop->count() * cube.size());
    isop->list([&](Ref v, char cell) { cube[input_of_[v]] = cell; }, [&] { cells += cube; });
    return CubeText(isop->count(), std::move(cells));
}

Ref GateDiagram::built_function(Signal signal, Meter& meter) {
    require(gates_.is_input(signal) ? variable_of_[signal] != unplaced : built_.contains(signal),
            "the signal is not built");
    diagram_.charge_to(meter);
    diagram_.limit_nodes(Diagram::no_limit);
    return function(signal);
}

Ref GateDiagram::function(Signal signal) {
    return gates_.is_input(signal) ? diagram_.node(variable_of_[signal], Diagram::no, Diagram::yes)
                                   : built_.at(signal);
}

// Runs an operation, and runs it again with more room for as long as it reaches the limit on nodes.
// Making room renumbers the nodes, so the operation has to look up its operands each time.
template <class Operation>
Ref GateDiagram::with_room(Operation operation) {
    bool sifted = false;
    for (size_t failures = 0;; ++failures) {
        try {
            return operation();
        } catch (const Diagram::Full&) {
            assert(sifting_);
        }
        const size_t reached = diagram_.size();
        sifted |= tidy(failures > 0 && !sifted);
        diagram_.limit_nodes(std::max({first_nodes, room * diagram_.size(), failures > 0 ? 2 * reached : 0}));
    }
}

// Frees the unused nodes, and sifts if asked to or if the diagram has grown. Returns whether it did.
bool GateDiagram::tidy(bool must_sift) {
    std::vector<Ref*> roots;
    for (Ref& f : partial_) roots.push_back(&f);
    // In the order of the signals, so that the result does not depend on the library's hash table.
    std::vector<Signal> signals;
    for (const auto& entry : built_) signals.push_back(entry.first);
    std::sort(signals.begin(), signals.end());
    for (Signal signal : signals) roots.push_back(&built_[signal]);

    Sifter sifter(diagram_, roots);
    const bool sifts = must_sift || sifter.size() >= growth_between_sifts * sifted_size_;
    if (sifts) {
        const std::uint64_t before = diagram_.meter().spent();
        sifter.sift(sifting_steps_);
        sifting_steps_ -= std::min(sifting_steps_, diagram_.meter().spent() - before);
        sifted_size_ = sifter.size();
    }
    diagram_.limit_nodes(Diagram::no_limit);
    const std::vector<Signal> old_input_of = input_of_;
    for (const auto& [old_number, number] : sifter.write_back()) {
        input_of_[number] = old_input_of[old_number];
        variable_of_[input_of_[number]] = number;
    }
    return sifts;
}

void GateDiagram::build_gate(Signal signal) {
    const Gate& gate = gates_[signal];
    diagram_.meter().spend(100);
    if (gate.cubes.size() > first_table_rows && reads_distinct_inputs(gate))
        push_table(gate);
    else
        push_sum(gate);
    const Ref f =
        with_room([&] { return gate.inverted ? diagram_.negate(partial_.back()) : partial_.back(); });
    built_[signal] = f;
    partial_.pop_back();
}

bool GateDiagram::reads_distinct_inputs(const Gate& gate) const {
    std::vector<Signal> sorted = gate.operands;
    std::sort(sorted.begin(), sorted.end());
    return (sorted.empty() || gates_.is_input(sorted.back())) &&
           std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end();
}

// A long list of cubes over inputs is quicker to sum all at once. With sifting, it is summed in
// growing batches instead, so that the order can be mended between them.
void GateDiagram::push_table(const Gate& gate) {
    partial_.push_back(Diagram::no);
    for (size_t begin = 0, end = 0; begin < gate.cubes.size(); begin = end) {
        end = sifting_ ? std::min(gate.cubes.size(), begin + first_table_rows + begin / table_growth)
                       : gate.cubes.size();
        const Ref batch = with_room([&] {
            std::vector<Ref> variables, column_of(gate.operands.size());
            for (size_t k :
                 order_by(column_of.size(), [&](size_t k) { return variable_of_[gate.operands[k]]; })) {
                column_of[k] = static_cast<Ref>(variables.size());
                variables.push_back(variable_of_[gate.operands[k]]);
            }
            BitRows cubes(gate.cubes.words(), end - begin);
            diagram_.meter().spend(30 * variables.size() +
                                   2 * count(gate.cubes[begin], cubes.size() * cubes.words()));
            for (size_t row = begin; row < end; ++row)
                each_bit(gate.cubes[row], cubes.words(),
                         [&](size_t l) { insert(cubes[row - begin], 2 * column_of[l / 2] + l % 2); });
            return diagram_.sum(std::move(cubes), variables);
        });
        partial_.push_back(batch);
        disjoin_top_two();
    }
}

// The products are summed in a balanced tree, so that few operations involve the whole sum.
void GateDiagram::push_sum(const Gate& gate) {
    partial_.push_back(Diagram::no);
    for (size_t row = 0; row < gate.cubes.size(); ++row) {
        push_product(gate, row);
        for (size_t done = row + 1; done % 2 == 0; done /= 2) disjoin_top_two();
    }
    while (partial_.size() > 1) disjoin_top_two();
}

// Taking the last variable first lets each literal of an input add one node on top of the product.
void GateDiagram::push_product(const Gate& gate, size_t row) {
    const std::vector<size_t> literals = members(gate.cubes[row], gate.cubes.words());
    diagram_.meter().spend(60 + gate.cubes.words() + 40 * literals.size());
    const auto lowest_first = [&](size_t k) {
        const Signal operand = gate.operands[literals[k] / 2];
        return ~(gates_.is_input(operand) ? variable_of_[operand] : diagram_.top(built_.at(operand)));
    };
    partial_.push_back(Diagram::yes);
    for (size_t k : order_by(literals.size(), lowest_first))
        partial_.back() = with_room([&] {
            const Ref factor = function(gate.operands[literals[k] / 2]);
            return literals[k] % 2 ? diagram_.conjoin(partial_.back(), factor)
                                   : diagram_.without(partial_.back(), factor);
        });
}

void GateDiagram::disjoin_top_two() {
    const Ref sum =
        with_room([&] { return diagram_.disjoin(partial_[partial_.size() - 2], partial_.back()); });
    partial_.pop_back();
    partial_.back() = sum;
}

}  // namespace qm
