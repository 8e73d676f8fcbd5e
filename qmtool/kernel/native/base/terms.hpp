// Products, each with the outputs that it feeds.
#pragma once

#include "base/cubes.hpp"

namespace qm {

// A term is a cube and then, from a fresh word, a bit for each output that it does NOT feed.
// Every bit is thus a restriction, and containment and supercubes work as they do for cubes.
struct Terms : BitRows {
    size_t inputs, outputs, input_words;

    Terms(size_t inputs, size_t outputs)
        : BitRows(cube_words(inputs) + words_for(outputs)),
          inputs(inputs),
          outputs(outputs),
          input_words(cube_words(inputs)) {}

    Terms blank() const { return Terms(inputs, outputs); }
    bool same_shape(const Terms& other) const { return inputs == other.inputs && outputs == other.outputs; }
    size_t output_bit(size_t output) const { return 64 * input_words + output; }
    size_t bits() const { return output_bit(outputs); }
    bool feeds(const Word* term, size_t output) const { return !test(term, output_bit(output)); }
    size_t literals(size_t term) const { return count((*this)[term], input_words); }

    template <class Visit>
    void each_output(const Word* term, Visit visit) const {
        for (size_t w = 0; 64 * w < outputs; ++w)
            for (Word fed = ~term[input_words + w]; fed; fed &= fed - 1) {
                const size_t output = 64 * w + std::countr_zero(fed);
                if (output >= outputs) break;
                visit(output);
            }
    }

    // Appends a term that feeds no output yet.
    Word* add_cube(const Word* cube) {
        Word* term = add();
        std::copy_n(cube, input_words, term);
        std::fill_n(term + input_words, outputs / 64, ~Word{0});
        if (outputs % 64) term[input_words + outputs / 64] = (Word{1} << outputs % 64) - 1;
        return term;
    }

    void add_cube(const Word* cube, size_t output) { erase(add_cube(cube), output_bit(output)); }

    // For each output, the terms that feed it.
    std::vector<std::vector<size_t>> by_output() const {
        std::vector<std::vector<size_t>> feeding(outputs);
        for (size_t t = 0; t < size(); ++t)
            each_output((*this)[t], [&](size_t j) { feeding[j].push_back(t); });
        return feeding;
    }

    Terms distinct() const {
        DistinctRows seen(words());
        Terms kept = blank();
        for (size_t t = 0; t < size(); ++t)
            if (seen.add((*this)[t])) kept.push((*this)[t]);
        return kept;
    }
};

}  // namespace qm
