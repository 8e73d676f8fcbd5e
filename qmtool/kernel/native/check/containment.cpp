#include "check/containment.hpp"

#include "base/stack.hpp"

namespace qm {
namespace {

// Looks for a point that is in a cube of each of two lists and in no cube of a third.
// The lists hold only cubes that meet the part of the space in hand, less that part's literals.
class Finder {
public:
    Finder(size_t width, Meter& meter)
        : width_(width), words_(cube_words(width)), meter_(meter), point_(words_) {}

    std::optional<std::string> find(const BitRows& first, const BitRows& second, const BitRows& barred) {
        if (!in_both(first, second, barred)) return std::nullopt;
        std::string point = cube_text(point_.data(), width_);
        std::replace(point.begin(), point.end(), '-', '0');
        return point;
    }

private:
    static constexpr size_t sample = 64;

    BitRows within(const BitRows& cubes, const Word* part) {
        meter_.spend(30 + 3 * cubes.size() * words_);
        BitRows left(words_);
        for (size_t row = 0; row < cubes.size(); ++row) {
            if (disjoint(cubes[row], part, words_)) continue;
            left.push(cubes[row]);
            subtract(left[left.size() - 1], part, words_);
        }
        return left;
    }

    // The point is put together on the way back up.
    bool found_in(const Word* part) {
        unite(point_.data(), part, words_);
        return true;
    }

    std::vector<size_t> tally(const BitRows& cubes, size_t& looked) {
        std::vector<size_t> having(2 * width_);
        looked = 0;
        for (size_t row = 0; row < cubes.size(); row += 1 + cubes.size() / sample, ++looked)
            each_bit(cubes[row], words_, [&](size_t literal) { ++having[literal]; });
        meter_.spend(width_ + 20 * looked);
        return having;
    }

    // An input that sends nearly every cube to one side only, and a fair share to each.
    std::optional<size_t> divider(const BitRows& cubes) {
        size_t looked = 0, best_share = 0;
        std::optional<size_t> best;
        const std::vector<size_t> having = tally(cubes, looked);
        for (size_t v = 0; v < width_; ++v) {
            const size_t zeros = having[2 * v], ones = having[2 * v + 1], share = std::min(zeros, ones);
            if (4 * (zeros + ones) >= 3 * looked && share > best_share) {
                best = v;
                best_share = share;
            }
        }
        return best;
    }

    template <class Search>
    bool either_side(size_t v, Search search) {
        for (size_t literal : {2 * v, 2 * v + 1}) {
            Bits side(words_);
            insert(side.data(), literal);
            if (search(side.data())) return found_in(side.data());
        }
        return false;
    }

    bool in_both(const BitRows& first, const BitRows& second, const BitRows& barred) {
        if (first.size() < second.size()) return in_both(second, first, barred);
        if (second.empty()) return false;
        if (stack_is_low()) return on_fresh_stack([&] { return in_both(first, second, barred); });
        if (first.size() > sample && second.size() + barred.size() > 2 * sample)
            if (const std::optional<size_t> v = divider(first))
                return either_side(*v, [&](const Word* side) {
                    return in_both(within(first, side), within(second, side), within(barred, side));
                });
        Bits part(words_);
        for (size_t b = 0; b < second.size(); ++b) {
            meter_.spend(first.size() * words_);
            for (size_t a = 0; a < first.size(); ++a) {
                if (disjoint(first[a], second[b], words_)) continue;
                for (size_t w = 0; w < words_; ++w) part[w] = first[a][w] | second[b][w];
                if (!inside_one(part.data(), barred) && outside(within(barred, part.data())))
                    return found_in(part.data());
            }
        }
        return false;
    }

    bool inside_one(const Word* part, const BitRows& cubes) {
        meter_.spend(cubes.size());
        for (size_t row = 0; row < cubes.size(); ++row)
            if (subset(cubes[row], part, words_)) return true;
        return false;
    }

    // Whether the cubes leave a point out: the tautology check by unate recursion.
    bool outside(const BitRows& cubes) {
        if (cubes.empty()) return true;
        if (stack_is_low()) return on_fresh_stack([&] { return outside(cubes); });
        Bits used(words_), away(words_);
        for (size_t row = 0; row < cubes.size(); ++row) {
            if (none(cubes[row], words_)) return false;
            unite(used.data(), cubes[row], words_);
        }
        for (size_t w = 0; w < words_; ++w) away[w] = opposite(used[w]) & ~used[w];
        if (!none(away.data(), words_)) return outside(within(cubes, away.data())) && found_in(away.data());

        // The busiest input of the shortest cube, so that a branch soon ends.
        size_t looked = 0, shortest = 0, fewest = 2 * width_, best = 0, best_uses = 0;
        for (size_t row = 0; row < cubes.size(); ++row)
            if (const size_t literals = count(cubes[row], words_); literals < fewest) {
                fewest = literals;
                shortest = row;
            }
        const std::vector<size_t> having = tally(cubes, looked);
        each_bit(cubes[shortest], words_, [&](size_t literal) {
            const size_t uses = 1 + having[literal] + having[literal ^ 1];
            if (uses > best_uses) {
                best_uses = uses;
                best = literal / 2;
            }
        });
        return either_side(best, [&](const Word* side) { return outside(within(cubes, side)); });
    }

    size_t width_, words_;
    Meter& meter_;
    Bits point_;
};

}  // namespace

void PointSet::add(std::string_view cells, std::string_view flags, std::string_view wanted) {
    require(cells.size() == flags.size() * width_, "the rows do not fit");
    bool is_wanted[256] = {};
    for (unsigned char flag : wanted) is_wanted[flag] = true;
    for (size_t row = 0; row < flags.size(); ++row)
        if (is_wanted[static_cast<unsigned char>(flags[row])])
            read_cube(cells.data() + row * width_, width_, cubes_.add());
}

std::optional<std::string> PointSet::point_outside(const PointSet& other, Meter& meter) const {
    require(other.width_ == width_, "the widths differ");
    return Finder(width_, meter).find(cubes_, BitRows(cubes_.words(), 1), other.cubes_);
}

std::optional<std::string> PointSet::point_inside(const PointSet& other, const PointSet& unless,
                                                  Meter& meter) const {
    require(other.width_ == width_ && unless.width_ == width_, "the widths differ");
    return Finder(width_, meter).find(cubes_, other.cubes_, unless.cubes_);
}

}  // namespace qm
