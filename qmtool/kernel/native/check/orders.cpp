// Two guesses at an order of the inputs that keeps the check's diagram small.
#include "check/question.hpp"

namespace qm::check {
namespace {

// The longer of the lists of which a diagram is built.
const BitRows& longest_built(const Question& question) {
    return question.second.size() > question.barred.size() ? question.second : question.barred;
}

}  // namespace

// A program that lists a cover by splitting on one input after another leaves its order in the list:
// the first input keeps its value for long runs of cubes, and the last changes with nearly every cube.
// Inputs with equal runs go by the first cube that binds them.
std::vector<size_t> order_by_runs(const Question& question) {
    const BitRows& longest = longest_built(question);
    std::vector<size_t> inputs, uses(question.width), runs(question.width);
    Bits met(longest.words());
    for (const BitRows* cubes : {&longest, &question.barred, &question.second, &question.first})
        for (size_t row = 0; row < cubes->size(); ++row)
            for (size_t w = 0; w < met.size(); ++w) {
                const Word literals = (*cubes)[row][w], fresh = literals & ~met[w];
                each_bit(&fresh, 1, [&](size_t bit) { inputs.push_back(32 * w + bit / 2); });
                met[w] |= literals | opposite(literals);
            }
    for (size_t row = 0; row < longest.size(); ++row)
        each_bit(longest[row], longest.words(), [&](size_t literal) {
            ++uses[literal / 2];
            runs[literal / 2] += row == 0 || !test(longest[row - 1], literal);
        });
    const auto mean_run = [&](size_t v) {
        return static_cast<double>(uses[v]) / static_cast<double>(std::max<size_t>(runs[v], 1));
    };
    std::stable_sort(inputs.begin(), inputs.end(),
                     [&](size_t a, size_t b) { return mean_run(a) > mean_run(b); });
    return inputs;
}

// A diagram is small when the inputs of one gate lie close together. A cover shows which those are:
// its cubes have their literals together, or one in place of the other, far more often than by chance.
// So each place goes to the input whose literals correlate most with those of the inputs just placed.
std::vector<size_t> order_by_correlation(const Question& question) {
    constexpr size_t sample = 4096, most_inputs = 256;
    constexpr double memory = 0.5;  // how much of an input's pull lasts to the next place
    std::vector<size_t> inputs = order_by_runs(question);
    const BitRows& cubes = longest_built(question);
    if (inputs.size() > most_inputs || cubes.empty()) return inputs;
    BitRows taken(cubes.words());
    Random random(1);
    for (size_t k = 0; k < sample; ++k) taken.push(cubes[random.below(cubes.size())]);
    const BitRows having = taken.transposed(2 * question.width);
    std::vector<double> share(having.size()), pull(question.width);
    for (size_t l = 0; l < share.size(); ++l)
        share[l] = static_cast<double>(count(having[l], having.words())) / sample;
    const auto squared_correlation = [&](size_t a, size_t b) {
        const double variances = share[a] * (1 - share[a]) * share[b] * (1 - share[b]);
        if (variances == 0) return 0.0;
        size_t both = 0;
        for (size_t w = 0; w < having.words(); ++w) both += ones(having[a][w] & having[b][w]);
        const double covariance = static_cast<double>(both) / sample - share[a] * share[b];
        return covariance * covariance / variances;
    };
    for (auto next = inputs.begin(); next != inputs.end(); ++next) {
        const auto best =
            std::max_element(next, inputs.end(), [&](size_t a, size_t b) { return pull[a] < pull[b]; });
        std::rotate(next, best, best + 1);
        for (auto other = next + 1; other != inputs.end(); ++other) {
            pull[*other] *= memory;
            for (size_t k = 0; k < 4; ++k)
                pull[*other] += squared_correlation(2 * *next + k / 2, 2 * *other + k % 2);
        }
    }
    return inputs;
}

}  // namespace qm::check
