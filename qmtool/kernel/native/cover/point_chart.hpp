// The chart of a function of few inputs, with a row for each ON point of its truth table.
//
// It is never stored: the rows of a prime are its points, and the primes of a point are found in an
// index. So it serves where the chart would take gigabytes, as for the clauses of an S-box, in which every
// point lies in hundreds of primes. Points and primes are put in an order of their own, so nothing that is
// done with this chart depends on how the function was written.
#pragma once

#include "base/specification.hpp"
#include "base/truth_table.hpp"
#include "cover/local_search.hpp"

namespace qm {

struct PointChart {
    // The terms must cover the function. Those that hold no ON point are left out.
    PointChart(const Specification& spec, const Terms& primes, Meter& meter);

    // The same chart with its entries listed.
    Matrix matrix(Meter& meter) const;

    // The chart must outlive the search, which keeps up to `memory` bytes of the points' primes.
    std::unique_ptr<LocalSearch> local_search(Weights weights, const Indices& start, Word seed,
                                              size_t memory) const;

    // Visits each word of a column's points, in each of its outputs. Returns how many there are.
    template <class Visit>
    size_t each_word(size_t column, Visit visit) const {
        const CubePoints shape = shapes[column];
        size_t words = 0;
        const auto in_output = [&](size_t output) {
            const size_t first = output << (point_bits - in_word);
            shape.each_word([&](size_t word) { visit(first | word, shape.bits); });
            words += shape.words();
        };
        if (terms.outputs == 1)
            in_output(0);
        else
            terms.each_output(terms[column], in_output);
        return words;
    }

    size_t point_bits;  // a row's number is its output, and then its point in this many bits
    Bits on;            // the rows that must be covered
    Terms terms;        // the columns
    BitRows cubes;      // their cubes, with the inputs in the table's order
    std::vector<CubePoints> shapes;
    size_t height = 0, entries = 0;
};

// The points in the terms, once for each term and output: what it costs to build their PointChart.
double points_held(const Terms& terms);

}  // namespace qm
