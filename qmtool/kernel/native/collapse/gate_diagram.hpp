// Collapses gates by way of a decision diagram.
#pragma once

#include <optional>
#include <unordered_map>

#include "base/diagram.hpp"
#include "collapse/gates.hpp"

namespace qm {

// After `build_sifted` has thrown, the diagram is of no further use.
class GateDiagram {
public:
    GateDiagram(const Gates& gates, Ordering ordering);

    // Builds a signal in the order as it stands, and keeps every gate for the signals to come.
    void build(Signal signal, Meter& meter);

    // Builds a signal and keeps nothing else. Up to `sifting_steps` go to reordering the inputs.
    void build_sifted(Signal signal, std::uint64_t sifting_steps, Meter& meter);

    // Whether a brief try at sifting shrinks a built signal's diagram much. Nothing is changed.
    bool gains_by_sifting(Signal signal, Meter& meter);

    // An irredundant cover, by primes, of the points at which a built signal has this value.
    std::optional<CubeText> cover(Signal signal, bool value, size_t most, Meter& meter);

private:
    static constexpr Ref unplaced = ~Ref{0};

    std::vector<Signal> prepare(Signal signal, Meter& meter);
    Ref built_function(Signal signal, Meter& meter);
    Ref function(Signal signal);
    void build_gate(Signal signal);
    bool reads_distinct_inputs(const Gate& gate) const;
    void push_table(const Gate& gate);
    void push_sum(const Gate& gate);
    void push_product(const Gate& gate, size_t row);
    void disjoin_top_two();
    template <class Operation>
    Ref with_room(Operation operation);
    bool tidy(bool must_sift);

    const Gates& gates_;
    Ordering ordering_;
    Meter idle_{0, UINT64_MAX, 0};  // until a method brings its own
    Diagram diagram_;
    std::vector<Ref> variable_of_;  // by input
    std::vector<Signal> input_of_;  // by variable
    std::unordered_map<Signal, Ref> built_;
    std::vector<Ref> partial_;  // a stack of the parts of the gate that is being built
    bool sifting_ = false;
    std::uint64_t sifting_steps_ = 0;
    size_t sifted_size_ = 0;
};

}  // namespace qm
