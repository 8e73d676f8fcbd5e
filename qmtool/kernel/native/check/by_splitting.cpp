// The longer of the two lists is sorted into three by an input, as that is 0, 1 or not bound, and each
// part keeps only the cubes of the other lists that can meet it. Once the lists are short, each cube
// that is left gets a tautology check. This suits wide functions whose cubes overlap little.
#include "base/stack.hpp"
#include "check/question.hpp"

namespace qm::check {
namespace {

// The lists hold only cubes that meet the part of the space in hand, without that part's literals.
class Splitter {
public:
    Splitter(size_t width, Turn turn)
        : width_(width), words_(cube_words(width)), turn_(turn), found_(words_) {}

    Answer answer(const Question& question) {
        return in_both(question.first, question.second, question.barred) ? Answer(found_) : std::nullopt;
    }

private:
    // Lists this short are not worth splitting, and this many cubes of a list choose its split.
    static constexpr size_t few_cubes = 12, sample = 48;

    BitRows within(const BitRows& cubes, const Word* part) {
        turn_.spend(40 + 3 * cubes.size() * words_);
        BitRows left(words_, cubes.size());
        size_t kept = 0;
        for (size_t row = 0; row < cubes.size(); ++row) {
            const Word* from = cubes[row];
            Word *to = left[kept], clash = 0;
            for (size_t w = 0, words = words_; w < words; ++w) {
                clash |= from[w] & opposite(part[w]);
                to[w] = from[w] & ~part[w];
            }
            kept += !clash;
        }
        left.truncate(kept);
        return left;
    }

    // The answer is put together on the way back up.
    bool found_in(const Bits& part) {
        unite(found_.data(), part.data(), words_);
        return true;
    }

    Bits only(size_t literal) const {
        Bits cube(words_);
        insert(cube.data(), literal);
        return cube;
    }

    // Adds to each literal's count an estimate of the cubes that have it.
    void tally(const BitRows& cubes, std::vector<float>& having) {
        const size_t stride = 1 + cubes.size() / sample, looked = (cubes.size() + stride - 1) / stride;
        size_t steps = width_;
        for (size_t row = 0; row < cubes.size(); row += stride)
            each_bit(cubes[row], words_, [&](size_t literal) {
                having[literal] += static_cast<float>(cubes.size()) / static_cast<float>(looked);
                steps += 3;
            });
        turn_.spend(steps);
    }

    // The input whose split spares the most pairs of cubes from being compared, if that is a fair share.
    std::optional<size_t> divider(const BitRows& first, const BitRows& second, const BitRows& barred) {
        std::vector<float> ours(2 * width_), theirs(2 * width_);
        tally(first, ours);
        tally(second, theirs);
        tally(barred, theirs);
        std::optional<size_t> best;
        float most =
            static_cast<float>(first.size()) * static_cast<float>(second.size() + barred.size()) / 16;
        for (size_t v = 0; v < width_; ++v) {
            const float spared = ours[2 * v] * theirs[2 * v + 1] + ours[2 * v + 1] * theirs[2 * v];
            if (spared > most) {
                most = spared;
                best = v;
            }
        }
        return best;
    }

    bool in_both(const BitRows& first, const BitRows& second, const BitRows& barred) {
        if (first.size() < second.size()) return in_both(second, first, barred);
        if (second.empty()) return false;
        if (stack_is_low()) return on_fresh_stack([&] { return in_both(first, second, barred); });
        const bool are_long = first.size() > few_cubes && second.size() + barred.size() > few_cubes;
        if (!are_long) return in_a_pair(first, second, barred);
        return in_a_part(at_their_weakest(first, second, barred), second, barred);
    }

    // Where `barred` binds an input one way only, the other value is the one likelier to escape it. So
    // the cubes that leave the input open need only be searched there, unless `second` needs the input too.
    BitRows at_their_weakest(BitRows cubes, const BitRows& second, const BitRows& barred) {
        turn_.spend((3 * cubes.size() + second.size() + barred.size()) * words_);
        Bits in_barred(words_), in_second(words_), away(words_);
        for (size_t row = 0; row < barred.size(); ++row) unite(in_barred.data(), barred[row], words_);
        for (size_t row = 0; row < second.size(); ++row) unite(in_second.data(), second[row], words_);
        for (size_t w = 0; w < words_; ++w) away[w] = opposite(in_barred[w] & ~in_second[w]) & ~in_barred[w];
        for (size_t row = 0; row < cubes.size(); ++row)
            for (size_t w = 0; w < words_; ++w) cubes[row][w] |= away[w] & ~opposite(cubes[row][w]);
        return cubes;
    }

    bool in_a_part(const BitRows& first, const BitRows& second, const BitRows& barred) {
        const std::optional<size_t> v = divider(first, second, barred);
        if (!v) return in_a_pair(first, second, barred);

        turn_.spend(first.size() * (6 + 3 * words_));
        BitRows parts[3] = {BitRows(words_), BitRows(words_), BitRows(words_)};
        for (size_t row = 0; row < first.size(); ++row)
            parts[binds(first[row], *v) ? test(first[row], 2 * *v + 1) : 2].push(first[row]);
        for (size_t value : {0, 1}) {
            if (parts[value].empty()) continue;
            const Bits side = only(2 * *v + value);
            if (in_both(within(parts[value], side.data()), within(second, side.data()),
                        within(barred, side.data())))
                return found_in(side);
        }
        return in_both(parts[2], second, barred);
    }

    bool in_a_pair(const BitRows& first, const BitRows& second, const BitRows& barred) {
        Bits part(words_);
        for (size_t b = 0; b < second.size(); ++b) {
            turn_.spend(first.size() * words_);
            for (size_t a = 0; a < first.size(); ++a) {
                if (disjoint(first[a], second[b], words_)) continue;
                for (size_t w = 0; w < words_; ++w) part[w] = first[a][w] | second[b][w];
                if (!inside_one(part.data(), barred) && leave_a_point(within(barred, part.data())))
                    return found_in(part);
            }
        }
        return false;
    }

    bool inside_one(const Word* part, const BitRows& cubes) {
        size_t row = 0;
        while (row < cubes.size() && !subset(cubes[row], part, words_)) ++row;
        turn_.spend(5 + row * (1 + words_ / 2));
        return row < cubes.size();
    }

    // Whether the cubes leave a point out: the tautology check by unate recursion.
    bool leave_a_point(BitRows cubes) {
        if (stack_is_low()) return on_fresh_stack([&] { return leave_a_point(std::move(cubes)); });
        Bits settled(words_), used(words_), away(words_);
        for (;;) {
            if (cubes.empty()) return found_in(settled);
            turn_.spend(60 + 4 * cubes.size() * words_);
            size_t shortest = 0, fewest = 2 * width_;
            std::fill(used.begin(), used.end(), 0);
            for (size_t row = 0; row < cubes.size(); ++row) {
                const size_t literals = count(cubes[row], words_);
                if (literals == 0) return false;
                if (literals < fewest) {
                    fewest = literals;
                    shortest = row;
                }
                unite(used.data(), cubes[row], words_);
            }
            // An input that the cubes bind one way only is set the other way.
            for (size_t w = 0; w < words_; ++w) away[w] = opposite(used[w]) & ~used[w];
            if (none(away.data(), words_)) {
                // Otherwise the split is on the shortest cube, so that one side soon ends.
                const size_t literal = busiest_literal(cubes, shortest);
                const Bits side = only(literal);
                if (fewest > 1 && leave_a_point(within(cubes, side.data())))
                    return found_in(side) && found_in(settled);
                away = only(literal ^ 1);
            }
            cubes = within(cubes, away.data());
            unite(settled.data(), away.data(), words_);
        }
    }

    // The literal of one cube whose input the most cubes bind.
    size_t busiest_literal(const BitRows& cubes, size_t cube) {
        const size_t stride = 1 + cubes.size() / sample;
        size_t best = 0, most = 0;
        each_bit(cubes[cube], words_, [&](size_t literal) {
            size_t uses = 1;
            for (size_t row = 0; row < cubes.size(); row += stride) uses += binds(cubes[row], literal / 2);
            turn_.spend(cubes.size() / stride);
            if (uses > most) {
                most = uses;
                best = literal;
            }
        });
        return best;
    }

    size_t width_, words_;
    Turn turn_;
    Bits found_;
};

}  // namespace

Answer by_splitting(const Question& question, Turn turn) {
    return Splitter(question.width, turn).answer(question);
}

}  // namespace qm::check
