// Some outputs of a function, packed for the minimizer's loops.
#pragma once

#include <optional>
#include <utility>

#include "base/lazy.hpp"
#include "base/meter.hpp"
#include "base/terms.hpp"

namespace qm {

class Oracle;

// A cover must hold `on` less `free`. It may hold the points outside `off` if that is listed,
// and otherwise only `on` and `free`.
struct Output {
    BitRows on, free, off;
    bool lists_off;

    BitRows on_and_free() const {
        BitRows both = on;
        both.append(free);
        return both;
    }

    // Cubes that hold every don't-care and no point that must be covered, or null if they are many.
    const BitRows* all_free(size_t inputs) const;

    Lazy<std::optional<BitRows>> derived_free = {};
};

// It never changes once it is built, so threads may share it.
struct Specification {
    Specification(size_t width, std::string_view cells, std::string_view marks, std::string_view rest,
                  const std::vector<size_t>& chosen);

    size_t inputs() const { return columns.size(); }
    size_t words() const { return cube_words(inputs()); }
    size_t rows() const;
    Terms no_terms() const { return Terms(inputs(), outputs.size()); }
    std::pair<std::string, std::string> text(const Terms& terms) const;

    // Built when first asked for, since the exact path has no use for it.
    const Oracle& oracle() const;

    size_t width;
    std::vector<size_t> columns;  // each input's column in the table
    std::vector<Output> outputs;
    Terms given;  // the ON rows

private:
    Lazy<Oracle> oracle_;
};

// Whether some point is in no output's ON or don't-care rows.
bool has_common_off_point(const Specification& spec, Meter& meter);

}  // namespace qm
