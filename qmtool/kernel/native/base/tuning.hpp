// The constants that steer the kernel's searches, each with its meaning and its reason.
//
// None can make a cover wrong or a bound false. They decide how soon a good one is found. The steps
// that a loop charges to its meter are not here: they estimate its running time, and steer nothing.
// Include this in .cpp files only, so that a change recompiles little.
#pragma once

#include <cstddef>
#include <cstdint>

namespace qm::tuning {

using std::size_t;

// The order of the inputs: base/specification.cpp.
namespace order {
// So few inputs keep their order: their primes come from a truth table, and any diagram is small.
constexpr size_t few_inputs = 11;
// Only about this many literals are read, or this many for each input if that is more. A sample
// shows which inputs go together, and keeps the cost small beside that of reading the table.
constexpr size_t sample_literals = 4096, sample_literals_per_input = 16;
// A cube with more literals ties no inputs together: it says little, and costs its length squared.
constexpr size_t long_cube = 64;
// When an input is placed, each of its cubes shares out this score among its inputs. One use of an
// input scores 1, so finishing a short cube counts for more than being used often.
constexpr double pull = 8;
}  // namespace order

// Lists that are derived from an output's rows if that is cheap. Each has a slower way round it, so
// the limits only keep the attempt in proportion to the table: a fixed part, and a part for each row.
namespace derived {
constexpr std::uint64_t memory = 64 << 20;
// The OFF cubes of an output that lists none: base/oracle.cpp.
constexpr std::uint64_t off_steps = 10'000'000, off_steps_per_row = 4000;
constexpr size_t off_cubes = 1024, off_cubes_per_row = 16;
// The don't-care cubes of an output that is given as ON and OFF rows: base/specification.cpp.
constexpr std::uint64_t free_steps = 5'000'000, free_steps_per_row = 2000;
constexpr size_t free_cubes = 64, free_cubes_per_row = 2;
}  // namespace derived

// Diagrams of gates: collapse/gate_diagram.cpp and collapse/sifting.cpp.
namespace sifting {
// A diagram is first sifted at this size, at which that still takes only milliseconds.
constexpr size_t first_nodes = 2000;
// Unused nodes are freed when the diagram is this many times the size of the last ones in use, and it
// is sifted again when those have grown by this factor. Both thus cost a fixed share of the work.
constexpr size_t room = 4, growth_between_sifts = 2;
// A variable moves no further once the diagram is this much larger than the best, as Rudell advises.
constexpr double most_growth = 1.2;
// A table is summed in batches of this many rows, and one more for each so many that are done. A
// batch can then not do much harm before the order is mended.
constexpr size_t first_table_rows = 8, table_growth = 4;
// A trial of sifting gets these steps, which move a few variables of a large diagram. It counts as a gain
// if it leaves less than this share of the nodes. A random function keeps nearly all of them.
constexpr std::uint64_t trial_steps = 2'000'000, trial_steps_per_node = 500;
constexpr double trial_gain = 0.85;
}  // namespace sifting

// collapse/multiply_out.cpp
namespace multiplying {
// A gate's own cubes are complemented if they are this few, and it takes this many steps for each word
// of its cubes and operands. That admits the gates of a netlist, and no wide sum of products.
constexpr size_t few_cubes = 8, complement_steps_per_word = 2000;
}  // namespace multiplying

// The choice of a literal to split on: base/cofactors.cpp.
namespace split {
// One in so many cubes of a list is scored, within these limits, so that choosing costs less than splitting.
constexpr size_t one_in = 16, least_sample = 32, most_sample = 256;
// A cube that must be avoided counts this many times as much as one that should be.
constexpr float hard_weight = 8;
}  // namespace split

// base/oracle.cpp
namespace oracle {
// The OFF cubes that are compared for the smallest conflict. Any conflict is right, and a smaller
// one only saves branches, so the search for it is cut short.
constexpr size_t conflict_candidates = 64;
}  // namespace oracle

// cover/chart.cpp
namespace chart {
// The ON cubes that are read to find an input that halves their list. A shorter list is not halved.
constexpr size_t sample = 32;
// Nor is it halved for fewer terms and don't-cares than this, which are quick to compare with each.
constexpr size_t few_terms = 128;
}  // namespace chart

// heuristic/expand.cpp
namespace expand {
// The targets that one seed tries to cover. They come nearest first, so later ones seldom fit.
constexpr size_t most_tries = 400;
// Finding a term's locked bits costs about a try for each output. It is done again after the term
// has grown only if the targets left, which it may rule out, exceed the outputs by this many.
constexpr size_t targets_worth_locking = 16;
// The targets that are put in order at first. Each later batch is twice as long.
constexpr size_t first_sorted = 32;
}  // namespace expand

// sample_primes, in heuristic/expand.cpp.
namespace sample {
// A literal's merit is raised at random by up to this share, so that one piece gives many primes.
constexpr double most_noise = 0.6;
// Added to a literal's loss, so that those which lose no piece are still ranked by their gain.
constexpr double least_loss = 0.1;
}  // namespace sample

// bounds/hard_points.cpp
namespace witness {
// The regions of one term that are tried. A term can meet thousands of ON rows, and needs one point.
constexpr size_t most_tries = 6;
// A point's penalty for each prime of the pool that holds it. A term of another output counts 1,
// since it only suggests that a shared product may hold the point.
constexpr size_t per_holder = 4;
// Its penalty if another term of the cover holds it too. That outweighs all else, since such a
// point does not show that its own term is needed.
constexpr size_t if_shared = 1 << 20;
}  // namespace witness

// The subgradient ascent: bounds/lagrange.cpp.
namespace ascent {
// A stride is the length of a step, as a share of the one that would reach the target if the bound
// rose linearly. It starts short, since the prices that a node inherits are nearly right.
constexpr double first_stride_for_count = 0.05, first_stride_for_weight = 0.15;
// It grows slowly while steps succeed, and falls fast when they fail. Subgradient steps longer than
// 2 need not converge, and below the least stride the prices no longer move.
constexpr double stride_growth = 1.1, stride_decay = 0.5, most_stride = 2, least_stride = 1e-5;
// The failures in a row before it falls: the rounds over this divisor, within these limits. A
// short run cannot afford to wait as long.
constexpr size_t patience_divisor = 20, least_patience = 3, most_patience = 5;
// The newest solution's share in the running average. It falls with the stride, so that the
// direction steadies near the optimum.
constexpr double first_blend = 0.1, blend_decay = 0.65, least_blend = 0.01;
// The starting prices that are tried. With k squarings, a row claims a share of each column's cost
// that goes as its length to the power -2^k; with none, all claim alike. Charts differ in which is best.
constexpr int start_squarings[] = {0, 1, 3, 5};
// The ascent stops once its rough bound is this far past the goal, so that the exact one is past it too.
constexpr double rough_margin = 1e-3;
}  // namespace ascent

// cover/rounding.cpp
namespace rounding {
// Columns are ranked by their usage. Their penalty, scaled by this, serves to break ties.
constexpr double penalty_share = 1e-3;
// A shortlist keeps this many of each row's best columns, so that every row still has a choice.
constexpr size_t columns_per_row = 2;
}  // namespace rounding

// cover/branch.cpp
namespace branch {
// The rounds of ascent at a node, which starts from its parent's prices.
constexpr size_t rounds = 60;
// The root has no prices to start from, and gets one more round for each row, up to this many.
constexpr size_t most_extra_root_rounds = 240;
// If the bound rules out more than one column in this many, the node is reduced again before it
// branches, since dominance is then likely to remove more.
constexpr size_t dropped_worth_reducing = 8;
// Added to each column's fractionality, so that the rows decide when no column is fractional.
constexpr double least_fractionality = 1e-3;
}  // namespace branch

// cover/swaps.hpp
namespace swaps {
// The rows' mean first urgency, to which they fade back, and the share of it that follows their prices.
// Half that share gains half as much. A larger one slows the start.
constexpr std::uint32_t first_urgency = 1000;
constexpr double price_share = 0.35;
// A step raises a row by `raise` times the root of the rows for each chosen column, taken within these
// limits. With less the search stays near its start, and with more it seldom comes back to a cover.
constexpr double least_root = 2, most_root = 8;
// Once the rows have gained `raised_per_fade` each on average, they lose one part in `fade_divisor` of all
// their gains. Without fading, a long search ends some 0.3% higher. Without prices, fast fading forgets
// which rows are hard.
constexpr std::uint32_t fade_divisor = 10;
struct Pace {
    double raise;
    size_t raised_per_fade, least_fade_interval;
};
constexpr Pace without_prices{10, 20, 1000}, with_prices{28, 1, 100};
// A removed column may not come back for this many steps, so that a step cannot undo the one before.
constexpr std::uint32_t tabu_steps = 2;
// The columns of a row that are judged in full. With 8, S-boxes end 1% higher, and 32 is no better.
constexpr size_t rivals = 24;
// They are chosen by their gain among about this many of the uncovered rows. A step seldom has more.
constexpr size_t sampled_rows = 64;
}  // namespace swaps

// heuristic/gap_finder.cpp and heuristic/irredundant.cpp
namespace gaps {
// From this many cubes on, guessing points is quicker than listing the cubes that meet a cube.
constexpr size_t least_cubes = 2000;
// Fewer terms than this are expanded with the oracle all the same. It is built once, and the finder each
// time.
constexpr size_t least_terms_to_expand = 5000;
// After this many wrong guesses they are listed all the same.
constexpr size_t most_guesses = 64;
// The cubes that hold a wrong guess and are kept to steer the next. More make each guess slower.
constexpr size_t cubes_per_guess = 2;
}  // namespace gaps

}  // namespace qm::tuning
