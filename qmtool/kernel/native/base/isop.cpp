#include "base/isop.hpp"

namespace qm {

class Isop::Solver {
public:
    struct TooMany {};

    Solver(Diagram& diagram, std::vector<Sum>& sums, size_t most)
        : diagram_(diagram), sums_(sums), room_(most) {}

    Ref solve(Ref lower, Ref upper) {
        if (lower == Diagram::no) return no_cubes;
        if (upper == Diagram::yes) return counted(one_full_cube);
        if (stack_is_low()) return on_fresh_stack([=, this] { return solve(lower, upper); });
        const Ref problem = problems_.number({lower, upper});
        if (problem < answers_.size()) return counted(answers_[problem]);
        answers_.push_back(no_cubes);
        diagram_.meter().spend(2 * diagram_.steps_per_node());
        diagram_.meter().hold(diagram_.bytes() + problems_.bytes() + sums_.size() * sizeof(Sum));

        const Ref v = std::min(diagram_.top(lower), diagram_.top(upper));
        Ref parts[3], left[2];
        for (bool value : {false, true}) {
            const Ref here = diagram_.half(lower, v, value);
            const Ref only_here = diagram_.without(here, diagram_.half(upper, v, !value));
            parts[value] = solve(only_here, diagram_.half(upper, v, value));
            left[value] = diagram_.without(here, sums_[parts[value]].function);
        }
        const Ref rest = diagram_.disjoin(left[0], left[1]);
        parts[2] = rest == Diagram::no ? no_cubes
                                       : solve(rest, diagram_.conjoin(diagram_.half(upper, v, false),
                                                                      diagram_.half(upper, v, true)));
        if (parts[0] == no_cubes && parts[1] == no_cubes) return answers_[problem] = parts[2];

        const Sum zero = sums_[parts[0]], one = sums_[parts[1]], dash = sums_[parts[2]];
        const Ref function =
            lower == upper ? lower
                           : diagram_.disjoin(diagram_.node(v, zero.function, one.function), dash.function);
        sums_.push_back({function, v, {parts[0], parts[1], parts[2]}, zero.count + one.count + dash.count});
        return answers_[problem] = static_cast<Ref>(sums_.size() - 1);
    }

private:
    Ref counted(Ref sum) {
        if (sums_[sum].count > room_) throw TooMany{};
        room_ -= sums_[sum].count;
        return sum;
    }

    Diagram& diagram_;
    std::vector<Sum>& sums_;
    size_t room_;  // how many more cubes the cover may have
    Tuples<2> problems_;
    std::vector<Ref> answers_;
};

std::optional<Isop> Isop::between(Diagram& diagram, Ref lower, Ref upper, size_t most) {
    require(diagram.without(lower, upper) == Diagram::no, "the lower function is not inside the upper");
    Isop isop;
    try {
        isop.root_ = Solver(diagram, isop.sums_, most).solve(lower, upper);
    } catch (const Solver::TooMany&) {
        return std::nullopt;
    }
    return isop;
}

}  // namespace qm
