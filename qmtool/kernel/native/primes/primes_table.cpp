// Bit-sliced merging. For each set of free inputs one table says which of those cubes are
// implicants, 64 to a word, and a merge is the AND of a table's halves. It visits the cubes that
// DenseQMC (Udovenko, 2023) does, but depth first: memory stays near 2^n, and empty tables end it.
#include "base/truth_table.hpp"
#include "primes/primes.hpp"

namespace qm {
namespace {

// Merges along an input that indexes words; `run` words lie between a word and its partner.
QM_VECTORIZED Word merge_words(const Word* from, Word* to, size_t size, size_t run) {
    Word any = 0;
    for (size_t base = 0; base < size; base += 2 * run)
        for (size_t k = 0; k < run; ++k) any |= to[base / 2 + k] = from[base + k] & from[base + run + k];
    return any;
}

// Merges along an input inside the word. The result stays where that input is 0.
QM_VECTORIZED Word merge_bits(const Word* from, Word* to, size_t size, size_t v) {
    const Word mask = low_half[v];
    Word any = 0;
    for (size_t k = 0; k < size; ++k) any |= to[k] = from[k] & from[k] >> (1 << v) & mask;
    return any;
}

class Merger {
public:
    Merger(const Specification& spec, size_t most, Meter& meter)
        : inputs_(spec.inputs()),
          outputs_(spec.outputs.size()),
          most_(most),
          meter_(meter),
          primes_(spec.no_terms()),
          tables_(inputs_ + 1) {
        require(inputs_ <= 32, "too many inputs for a table");
        const size_t size = outputs_ << (std::max(inputs_, in_word) - in_word);
        meter.hold(size * sizeof(Word) * (in_word + 3));
        tables_[0].resize(size);
        for (size_t j = 0; j < outputs_; ++j) paint(spec.outputs[j], j);
        for (size_t v = 0; v < inputs_; ++v) (v < in_word ? low_ : high_).push_back(v);
        descend(0, size, inputs_);
    }

    Terms primes() && { return std::move(primes_); }

private:
    void paint(const Output& output, size_t j) {
        const BitRows cubes = output.lists_off ? output.off : output.on_and_free();
        const Word valid = CubePoints(0, inputs_).bits;
        Bits& table = tables_[0];
        for (size_t row = 0; row < cubes.size(); ++row) {
            const CubePoints points(*cubes[row], inputs_);
            meter_.spend(inputs_ + points.words());
            points.each_word([&](size_t word) { table[word * outputs_ + j] |= points.bits; });
        }
        if (output.lists_off)
            for (size_t k = j; k < table.size(); k += outputs_) table[k] ^= valid;
    }

    // Inputs are freed from the highest down. So each input below `bound` still indexes the table by
    // the same bit as at the start.
    void descend(size_t depth, size_t size, size_t bound) {
        collect(tables_[depth].data(), size);
        for (size_t v = 0; v < bound; ++v) {
            const size_t merged = v < in_word ? size : size / 2;
            meter_.spend(10 + merged / 2);
            Bits& next = tables_[depth + 1];
            if (next.size() < merged) next.resize(merged);
            const Word* from = tables_[depth].data();
            if (!(v < in_word ? merge_bits(from, next.data(), size, v)
                              : merge_words(from, next.data(), size, outputs_ << (v - in_word))))
                continue;
            std::vector<size_t>& fixed = v < in_word ? low_ : high_;
            const auto place = static_cast<std::ptrdiff_t>(v < in_word ? v : v - in_word);
            fixed.erase(fixed.begin() + place);
            descend(depth + 1, merged, v);
            fixed.insert(fixed.begin() + place, v);
        }
    }

    // Lists the table's primes. A cube is prime if dropping any one of its literals would cost it an output.
    void collect(const Word* table, size_t size) {
        size_t steps = size;
        for (size_t index = 0; index * outputs_ < size; ++index) {
            const Word* here = table + index * outputs_;
            Word prime = 0;
            for (size_t j = 0; j < outputs_; ++j) prime |= here[j];
            for (size_t k = 0; prime && k < high_.size(); ++k) {
                steps += 2 + outputs_;
                const Word* there = table + (index ^ size_t{1} << k) * outputs_;
                Word lost = 0;
                for (size_t j = 0; j < outputs_; ++j) lost |= here[j] & ~there[j];
                prime &= lost;
            }
            for (size_t k = 0; prime && k < low_.size(); ++k) {
                steps += 2 + outputs_;
                const Word mask = low_half[low_[k]];
                const size_t shift = size_t{1} << low_[k];
                Word lost = 0;
                for (size_t j = 0; j < outputs_; ++j)
                    lost |= here[j] & ~((here[j] & mask) << shift | (here[j] >> shift & mask));
                prime &= lost;
            }
            each_bit(&prime, 1, [&](size_t bit) { emit(here, index, bit); });
        }
        meter_.spend(steps);
    }

    void emit(const Word* here, size_t index, size_t bit) {
        if (primes_.size() == most_) throw Exhausted{};
        meter_.hold(2 * primes_.bytes());
        Word cube = 0;
        for (size_t v : low_) insert(&cube, 2 * v + (bit >> v & 1));
        for (size_t k = 0; k < high_.size(); ++k) insert(&cube, 2 * high_[k] + (index >> k & 1));
        Word* term = primes_.add_cube(&cube);
        for (size_t j = 0; j < outputs_; ++j)
            if (here[j] >> bit & 1) erase(term, primes_.output_bit(j));
    }

    size_t inputs_, outputs_, most_;
    Meter& meter_;
    Terms primes_;
    std::vector<Bits> tables_;        // one a depth; the outputs of one index lie together
    std::vector<size_t> low_, high_;  // the inputs not yet freed, inside and outside the word
};

}  // namespace

Terms primes_by_table(const Specification& spec, size_t most, Meter& meter) {
    return Merger(spec, most, meter).primes();
}

}  // namespace qm
