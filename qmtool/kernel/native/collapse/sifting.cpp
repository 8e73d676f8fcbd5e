// Sifting (Rudell, 1993) shrinks a decision diagram by reordering its variables.
//
// The order can make the difference between a linear size and an exponential one. Two neighbouring
// variables can change places by rewriting only their own nodes. So each variable in turn is moved
// up and down through the whole order, and left where the diagram was smallest.
#include "collapse/sifting.hpp"

#include "base/tuning.hpp"

namespace qm {

Sifter::Sifter(Diagram& diagram, const std::vector<Ref*>& roots)
    : diagram_(diagram), roots_(roots), nodes_of_(diagram.variables()) {
    diagram.meter().spend(10 * (diagram.size() + diagram.variables() + roots.size()));
    // A node is numbered after its children, so one pass down finds all that the roots reach.
    std::vector<Ref> copy(diagram.size());
    for (const Ref* root : roots) copy[*root] = true;
    for (size_t f = copy.size(); --f > Diagram::yes;)
        if (const auto node = static_cast<Ref>(f); copy[f])
            for (bool value : {false, true}) copy[diagram.half(node, diagram.top(node), value)] = true;
    for (Ref constant : {Diagram::no, Diagram::yes}) {
        copy[constant] = constant;
        nodes_.push_back({diagram.top(constant), constant, constant, 1});
    }
    for (Ref f = Diagram::yes + 1; f < copy.size(); ++f) {
        if (!copy[f]) continue;
        const Ref v = diagram.top(f), low = copy[diagram.half(f, v, false)],
                  high = copy[diagram.half(f, v, true)];
        copy[f] = static_cast<Ref>(nodes_.size());
        nodes_of_[v].push_back(copy[f]);
        nodes_.push_back({v, low, high, 0});
        ++nodes_[low].parents;
        ++nodes_[high].parents;
    }
    for (const Ref* root : roots) {
        copied_roots_.push_back(copy[*root]);
        ++nodes_[copy[*root]].parents;
    }
    for (Ref v = 0; v < nodes_of_.size(); ++v)
        if (!nodes_of_[v].empty()) order_.push_back(v);
}

void Sifter::sift(std::uint64_t steps) {
    const std::uint64_t end = diagram_.meter().spent() + steps;
    const std::vector<Ref> variables = order_;
    for (size_t k : order_by(variables.size(), [&](size_t k) { return ~nodes_of_[variables[k]].size(); })) {
        if (diagram_.meter().spent() >= end) break;
        sift_variable(
            static_cast<size_t>(std::find(order_.begin(), order_.end(), variables[k]) - order_.begin()));
    }
}

void Sifter::sift_variable(size_t place) {
    const size_t start = place;
    size_t best_place = place, best_size = size();
    const auto move_to = [&](size_t target) {
        while (place < target) exchange(place++);
        while (place > target) exchange(--place);
    };
    const bool top_is_nearer = 2 * place < order_.size();
    for (bool up : {top_is_nearer, !top_is_nearer}) {
        move_to(start);
        while (place != (up ? 0 : order_.size() - 1) &&
               static_cast<double>(size()) <= tuning::sifting::most_growth * static_cast<double>(best_size)) {
            move_to(up ? place - 1 : place + 1);
            if (size() < best_size) {
                best_size = size();
                best_place = place;
            }
        }
    }
    move_to(best_place);
}

// Lets the variable x at this place and the variable y below it change places. Each node keeps its
// number and its function, so nothing above them changes.
void Sifter::exchange(size_t place) {
    const Ref x = order_[place], y = order_[place + 1];
    std::swap(order_[place], order_[place + 1]);
    std::vector<Ref>&xs = nodes_of_[x], &ys = nodes_of_[y];
    moving_.clear();
    std::erase_if(xs, [&](Ref f) {
        const bool reads_y = nodes_[nodes_[f].low].variable == y || nodes_[nodes_[f].high].variable == y;
        if (reads_y) moving_.push_back(f);
        return reads_y;
    });
    diagram_.meter().spend(10 + 6 * xs.size());
    if (moving_.empty()) return;
    diagram_.meter().spend(30 + 10 * xs.size() + 70 * moving_.size() + 6 * ys.size());
    diagram_.meter().hold(diagram_.bytes() + 2 * nodes_.size() * sizeof(Node));

    slots_.assign(std::bit_ceil(2 * (xs.size() + 2 * moving_.size())), 0);
    for (Ref f : xs) slot(nodes_[f].low, nodes_[f].high) = f;
    const auto halves = [&](Ref f) {
        return nodes_[f].variable == y ? std::pair(nodes_[f].low, nodes_[f].high) : std::pair(f, f);
    };
    for (Ref f : moving_) {
        const Node old = nodes_[f];
        const auto [x0_y0, x0_y1] = halves(old.low);
        const auto [x1_y0, x1_y1] = halves(old.high);
        const Ref low = shared_node(x, x0_y0, x1_y0), high = shared_node(x, x0_y1, x1_y1);
        --nodes_[old.low].parents;
        --nodes_[old.high].parents;
        nodes_[f] = {y, low, high, old.parents};
    }
    // The children of a y node that has lost its parents live on under the new x nodes.
    std::erase_if(ys, [&](Ref f) {
        if (nodes_[f].parents) return false;
        --nodes_[nodes_[f].low].parents;
        --nodes_[nodes_[f].high].parents;
        assert(nodes_[nodes_[f].low].parents && nodes_[nodes_[f].high].parents);
        unused_.push_back(f);
        return true;
    });
    ys.insert(ys.end(), moving_.begin(), moving_.end());
}

// Where the hash table of the x nodes has the one with these children, or would have it.
Ref& Sifter::slot(Ref low, Ref high) {
    for (Word hash = (Word{low} << 32 | high) * 0x9E3779B97F4A7C15 >> 35;; ++hash) {
        Ref& f = slots_[hash & (slots_.size() - 1)];
        if (!f || (nodes_[f].low == low && nodes_[f].high == high)) return f;
    }
}

// Finds or makes an x node, and counts one more parent for it.
Ref Sifter::shared_node(Ref variable, Ref low, Ref high) {
    Ref f = low;
    if (low != high) {
        Ref& found = slot(low, high);
        if (!found) {
            if (unused_.empty()) {
                unused_.push_back(static_cast<Ref>(nodes_.size()));
                nodes_.emplace_back();
            }
            found = unused_.back();
            unused_.pop_back();
            nodes_[found] = {variable, low, high, 0};
            nodes_of_[variable].push_back(found);
            ++nodes_[low].parents;
            ++nodes_[high].parents;
        }
        f = found;
    }
    ++nodes_[f].parents;
    return f;
}

std::vector<std::pair<Ref, Ref>> Sifter::write_back() {
    diagram_.meter().spend(60 * size());
    diagram_.clear();
    // The variables trade numbers among themselves, so those that have no node yet keep theirs.
    std::vector<Ref> numbers = order_;
    std::sort(numbers.begin(), numbers.end());
    std::vector<std::pair<Ref, Ref>> renumbered;
    std::vector<Ref> copy(nodes_.size());
    copy[Diagram::yes] = Diagram::yes;
    for (size_t place = order_.size(); place--;) {
        renumbered.emplace_back(order_[place], numbers[place]);
        for (Ref f : nodes_of_[order_[place]])
            copy[f] = diagram_.node(numbers[place], copy[nodes_[f].low], copy[nodes_[f].high]);
    }
    for (size_t k = 0; k < roots_.size(); ++k) *roots_[k] = copy[copied_roots_[k]];
    return renumbered;
}

}  // namespace qm
