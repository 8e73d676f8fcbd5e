// Finds a better order for the variables of a decision diagram, and frees its unused nodes.
#pragma once

#include "base/diagram.hpp"

namespace qm {

// A copy of some of a diagram's functions, in a form in which variables can change places.
class Sifter {
public:
    Sifter(Diagram& diagram, const std::vector<Ref*>& roots);

    size_t size() const { return nodes_.size() - unused_.size(); }

    // Reorders the variables, and stops early after about this many steps.
    void sift(std::uint64_t steps);

    // Makes these functions the diagram's only ones, and updates the roots. Returns the variables
    // that they depend on, each as a pair of its old number and its new one.
    std::vector<std::pair<Ref, Ref>> write_back();

private:
    struct Node {
        Ref variable, low, high, parents;
    };

    void sift_variable(size_t place);
    void exchange(size_t place);
    Ref& slot(Ref low, Ref high);
    Ref shared_node(Ref variable, Ref low, Ref high);

    Diagram& diagram_;
    std::vector<Ref*> roots_;
    std::vector<Ref> copied_roots_;
    std::vector<Node> nodes_;
    std::vector<Ref> unused_;                 // nodes that may be used again
    std::vector<std::vector<Ref>> nodes_of_;  // by variable
    std::vector<Ref> order_;                  // the variables that have nodes, from the top
    std::vector<Ref> moving_, slots_;         // room for `exchange` to work in
};

}  // namespace qm
