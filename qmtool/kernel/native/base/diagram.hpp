// Reduced ordered binary decision diagrams (Bryant, 1986). A node is numbered after its children, and
// is never freed. For a diagram that frees nodes and reorders its variables, see collapse/.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "base/cubes.hpp"
#include "base/meter.hpp"
#include "base/stack.hpp"

namespace qm {

using Ref = std::uint32_t;

// Numbers distinct tuples, in order.
template <size_t size>
class Tuples {
public:
    using Tuple = std::array<Ref, size>;

    const Tuple& operator[](Ref number) const { return tuples_[number]; }
    size_t count() const { return tuples_.size(); }
    size_t bytes() const { return tuples_.capacity() * sizeof(Tuple) + slots_.size() * sizeof(Ref); }

    Ref number(const Tuple& tuple) {
        if (2 * tuples_.size() >= slots_.size()) {
            if (tuples_.size() >= size_t{1} << 31) throw Exhausted{};  // The numbers have 32 bits.
            // Filling the table again takes long, so while it is small it grows faster.
            slots_.assign((slots_.size() < 1 << 18 ? 4 : 2) * slots_.size(), 0);
            for (Ref k = 0; k < tuples_.size(); ++k) {
                Word hash = hash_of(tuples_[k]);
                while (slots_[hash & (slots_.size() - 1)]) ++hash;
                slots_[hash & (slots_.size() - 1)] = k + 1;
            }
        }
        Ref& found = slot(tuple);
        if (!found) {
            tuples_.push_back(tuple);
            found = static_cast<Ref>(tuples_.size());
        }
        return found - 1;
    }

    std::optional<Ref> find(const Tuple& tuple) {
        const Ref found = slot(tuple);
        return found ? std::optional(found - 1) : std::nullopt;
    }

private:
    static Word hash_of(const Tuple& tuple) {
        Word hash = 0;
        for (Ref part : tuple) hash = (hash + part) * 0x9E3779B97F4A7C15;
        return hash >> 32;
    }

    Ref& slot(const Tuple& tuple) {
        for (Word hash = hash_of(tuple);; ++hash) {
            Ref& entry = slots_[hash & (slots_.size() - 1)];
            if (!entry) return entry;
            Ref difference = 0;  // quicker than the call to memcmp that == makes
            for (size_t k = 0; k < size; ++k) difference |= tuples_[entry - 1][k] ^ tuple[k];
            if (!difference) return entry;
        }
    }

    std::vector<Tuple> tuples_;
    std::vector<Ref> slots_ = std::vector<Ref>(256);
};

// Remembers recent results of operations on two numbers, and forgets on a collision.
class ResultCache {
public:
    struct Entry {
        Ref operation = 0, f = 0, g = 0, result = 0;  // operations count from 1
    };

    Entry& entry(Ref operation, Ref f, Ref g) {
        const Word hash = ((Word{f} << 32 | g) + (Word{operation} << 29)) * 0x9E3779B97F4A7C15;
        return entries_[hash >> 36 & (entries_.size() - 1)];
    }

    const Ref* find(Ref operation, Ref f, Ref g) {
        const Entry& known = entry(operation, f, g);
        return known.operation == operation && known.f == f && known.g == g ? &known.result : nullptr;
    }

    // The cache grows as results are stored, up to a few times the number of nodes.
    Ref store(Ref operation, Ref f, Ref g, Ref result, size_t nodes) {
        if (++stored_ > entries_.size() && entries_.size() < std::min<size_t>(4 * nodes, 1 << 22))
            entries_.assign(2 * entries_.size(), {});
        entry(operation, f, g) = {operation, f, g, result};
        return result;
    }

    size_t bytes() const { return entries_.size() * sizeof(Entry); }

private:
    std::vector<Entry> entries_ = std::vector<Entry>(512);
    size_t stored_ = 0;
};

class Diagram {
public:
    static constexpr Ref no = 0, yes = 1;

    static constexpr size_t no_limit = ~size_t{0};

    // Thrown by an operation that needs more nodes than `limit_nodes` allows.
    struct Full {};

    Diagram(size_t variables, Meter& meter);

    Meter& meter() const { return *meter_; }
    void charge_to(Meter& meter) { meter_ = &meter; }
    void limit_nodes(size_t most) { most_nodes_ = most; }
    // Forgets every function but the constants.
    void clear();

    // A large table misses the processor's cache.
    size_t steps_per_node() const { return size() < 1 << 15 ? 40 : 120; }
    size_t variables() const { return variables_; }
    size_t size() const { return nodes_.count(); }
    size_t bytes() const { return nodes_.bytes() + cache_.bytes(); }
    Ref top(Ref f) const { return nodes_[f][0]; }
    Ref half(Ref f, Ref variable, bool value) const { return top(f) == variable ? nodes_[f][1 + value] : f; }

    Ref node(Ref variable, Ref low, Ref high);
    Ref conjoin(Ref f, Ref g) { return apply<both>(f, g); }
    Ref disjoin(Ref f, Ref g) { return apply<either>(f, g); }
    Ref exclusive(Ref f, Ref g) { return apply<one_of>(f, g); }
    Ref without(Ref f, Ref g) { return apply<first_only>(f, g); }
    Ref negate(Ref f) { return exclusive(f, yes); }

    // Input k of the cubes is variable k, or else `variables[k]`. Those must rise.
    Ref sum(BitRows cubes, std::span<const Ref> variables = {}) {
        return sum(cubes, 0, cubes.size(), variables);
    }
    Ref compose(const BitRows& cubes, const std::vector<Ref>& operands);
    Bits some_cube(Ref f) const;
    // An irredundant cover of `lower` by primes of `upper`. Throws Exhausted past `most` cubes.
    BitRows cubes_between(Ref lower, Ref upper, size_t most);

private:
    enum Operation : Ref { both = 1, either, one_of, first_only };

    template <Operation operation>
    Ref apply(Ref f, Ref g);
    Ref sum(BitRows& cubes, size_t begin, size_t end, std::span<const Ref> variables);

    size_t variables_, most_nodes_ = no_limit;
    Meter* meter_;
    Tuples<3> nodes_;  // variable, low, high
    ResultCache cache_;
};

template <Diagram::Operation operation>
Ref Diagram::apply(Ref f, Ref g) {
    if constexpr (operation == first_only) {
        if (f == no || g == yes || f == g) return no;
        if (g == no) return f;
    } else {
        if (f > g) std::swap(f, g);
        if (f == g) return operation == one_of ? no : f;
        if (f == no) return operation == both ? no : g;
        if (f == yes && operation != one_of) return operation == both ? g : yes;
    }
    if (const Ref* known = cache_.find(operation, f, g)) return *known;
    if (stack_is_low()) return on_fresh_stack([=, this] { return apply<operation>(f, g); });
    meter_->spend(steps_per_node());
    const Ref v = std::min(top(f), top(g));
    const Ref low = apply<operation>(half(f, v, false), half(g, v, false));
    const Ref high = apply<operation>(half(f, v, true), half(g, v, true));
    return cache_.store(operation, f, g, node(v, low, high), size());
}

}  // namespace qm
