#include "base/cofactors.hpp"

#include "base/stack.hpp"
#include "base/tuning.hpp"

namespace qm {
namespace {

// Most cubes have one word or two. This compiles `work` for each of those, so that its loops unroll.
template <class Work>
auto with_words(size_t words, Work work) {
    if (words == 1) return work(std::integral_constant<size_t, 1>{});
    if (words == 2) return work(std::integral_constant<size_t, 2>{});
    return work(words);
}

// The share of all points that a cube with this many literals holds, or about none.
float volume(size_t literals) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(127 - std::min<size_t>(literals, 40)) << 23);
}

}  // namespace

Range Cofactors::cofactor(Range list, const Word* region) {
    assert(list.begin <= list.end && list.end <= size_);
    meter.spend(10 + list.size() * (words + 1));
    reserve(list.size());
    const size_t begin = size_;
    Word* const clash = scratch_.data();
    for (size_t w = 0; w < words; ++w) clash[w] = opposite(region[w]);
    size_ += with_words(words, [&](auto width) {
        const Word *from = cube(list.begin), *__restrict dropped = region, *__restrict barred = clash;
        Word* __restrict to = data_.data() + begin * (width + 1);
        size_t kept = 0;
        for (size_t left = list.size(); left--; from += width + 1) {
            Word conflicts = 0, *entry = to + kept * (width + 1);
            for (size_t w = 0; w < width; ++w) {
                conflicts |= from[w] & barred[w];
                entry[w] = from[w] & ~dropped[w];
            }
            entry[width] = from[width];
            kept += !conflicts;
        }
        return kept;
    });
    return {begin, size_};
}

Range Cofactors::unfinished(Range list) {
    assert(list.end == size_);
    size_ = with_words(words, [list, data = data_.data()](auto width) {
        size_t kept = list.begin;
        for (size_t entry = list.begin; entry < list.end; ++entry) {
            const bool open = !none(data + entry * (width + 1), width);
            for (size_t w = 0; w <= width; ++w) data[kept * (width + 1) + w] = data[entry * (width + 1) + w];
            kept += open;
        }
        return kept;
    });
    return {list.begin, size_};
}

Cofactors::Step Cofactors::narrow(Range hard, Range soft, Word* region) {
    meter.spend(10 + (2 * hard.size() + soft.size()) * words);
    std::fill(scratch_.begin(), scratch_.end(), 0);
    Word *seen = scratch_.data(), *last = seen + words;
    for (size_t entry = hard.begin; entry < hard.end; ++entry) {
        const size_t literals = count(cube(entry), words);
        if (literals == 0) return Step::covered;
        unite(literals == 1 ? last : seen, cube(entry), words);
    }
    if (disjoint(last, last, words)) return Step::covered;
    Word any = 0;
    for (size_t w = 0; w < words; ++w) {
        Word all = seen[w] | last[w];
        for (size_t entry = soft.begin; entry < soft.end; ++entry) all |= cube(entry)[w];
        const Word avoided = last[w] | (all & ~opposite(all));
        region[w] |= opposite(avoided);
        any |= avoided;
    }
    return any ? Step::narrowed : Step::stuck;
}

size_t Cofactors::best_literal(Range hard, Range soft, bool balanced) {
    using namespace tuning::split;
    std::fill(scratch_.begin(), scratch_.end(), 0);
    Word *in_hard = scratch_.data(), *in_any = in_hard + words;
    const auto tally = [&](Range list, float weight, Word* seen) {
        const size_t stride = 1 + list.size() / std::clamp(list.size() / one_in, least_sample, most_sample);
        for (size_t entry = list.begin; entry < list.end; entry += stride) {
            const size_t literals = count(cube(entry), words);
            const float share = weight * static_cast<float>(stride) * volume(literals);
            each_bit(cube(entry), words, [&](size_t literal) { score_[literal] += share; });
            unite(seen, cube(entry), words);
            meter.afford(4 + 2 * literals);
        }
    };
    tally(hard, hard_weight, in_hard);
    tally(soft, 1, in_any);
    unite(in_any, in_hard, words);

    size_t best = 0;
    float best_value = -1e30f;
    each_bit(hard.empty() ? in_any : in_hard, words, [&](size_t literal) {
        const float avoided = score_[literal], shortened = score_[literal ^ 1];
        const float value =
            balanced ? avoided + shortened + std::min(avoided, shortened) : avoided - shortened;
        if (value > best_value) {
            best_value = value;
            best = avoided >= shortened ? literal ^ 1 : literal;
        }
    });
    each_bit(in_any, words, [&](size_t literal) { score_[literal] = 0; });
    return best;
}

bool Cofactors::find_gap(Range list, Word* region) {
    if (stack_is_low()) return on_fresh_stack([=, this] { return find_gap(list, region); });
    const size_t top = size_;
    Step step = Step::stuck;
    while (!list.empty() && (step = narrow(list, {}, region)) == Step::narrowed)
        list = cofactor(list, region);
    bool found = list.empty();
    if (!found && step == Step::stuck) {
        const size_t literal = best_literal(list, {}, true), base = size_;
        const Bits before(region, region + words);
        for (size_t side : {literal, literal ^ 1}) {
            std::copy(before.begin(), before.end(), region);
            insert(region, side);
            truncate(base);
            if ((found = find_gap(cofactor(list, region), region))) break;
        }
    }
    truncate(top);
    return found;
}

}  // namespace qm
