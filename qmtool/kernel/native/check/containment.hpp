// The checker's two questions about sets of points. None of the minimizer's searches is used here.
#pragma once

#include <optional>

#include "base/cubes.hpp"
#include "base/meter.hpp"

namespace qm {

// A union of cubes.
class PointSet {
public:
    explicit PointSet(size_t width) : width_(width), cubes_(cube_words(width)) {}

    // Adds the rows of a table whose flag is one of `wanted`.
    void add(std::string_view cells, std::string_view flags, std::string_view wanted);

    // The same for a table whose rows are the cubes of another set, so that it is read only once.
    void add_from(const PointSet& table, std::string_view flags, std::string_view wanted);

    std::optional<std::string> point_outside(const PointSet& other, Meter& meter) const;
    std::optional<std::string> point_inside(const PointSet& other, const PointSet& unless,
                                            Meter& meter) const;

private:
    size_t width_;
    BitRows cubes_;
};

}  // namespace qm
